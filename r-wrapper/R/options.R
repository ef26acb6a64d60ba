# Options, which have the same names in R and in Python.

sample_arguments <- c(
  "x", "y", "data", "groups", "covariates", "subset", "na.action", "rank", "assay", "cohorts",
  "sampled_at"
)

# `frame` is the environment of an exported function.
options_of <- function(frame, except = NULL) {
  arguments <- names(formals(rlang::frame_fn(frame)))
  about_samples <- if ("x" %in% arguments) sample_arguments
  names <- setdiff(arguments, c(about_samples, "estimator", "progress", "...", except))
  with_seed_drawn(mget(names, frame))
}

# random_state = NULL is replaced by a seed from R's generator, so that it follows set.seed().
with_seed_drawn <- function(options) {
  if ("random_state" %in% names(options) && is.null(options$random_state)) {
    options$random_state <- sample.int(.Machine$integer.max, 1)
  }
  options
}

send_options <- function(options, samples) {
  if (!is.null(options$cv)) {
    options$cv <- read_folds(options$cv, samples)
  }
  plain <- setdiff(names(options), c("cv", "detection_limits"))
  options[plain] <- lapply(options[plain], unname)
  options
}

send_estimator <- function(estimator, samples) {
  list(kind = estimator$kind, options = send_options(estimator$options, samples))
}

# Unlike modifyList(), this keeps an option that is set to NULL.
with_options <- function(estimator, changes) {
  if (length(changes) && !rlang::is_named(changes)) {
    refuse("Options must be given by name.")
  }
  estimator$options[names(changes)] <- changes
  estimator$options <- with_seed_drawn(estimator$options)
  estimator
}
