# Options, which have the same names in R and in Python.

# `frame` is the environment of an exported function.
options_of <- function(frame, except = NULL) {
  elsewhere <- c("x", "y", "data", "groups", "covariates", "estimator", "progress", "...", except)
  names <- setdiff(names(formals(rlang::frame_fn(frame))), elsewhere)
  settle(mget(names, frame))
}

# Draws the seed that follows set.seed().
settle <- function(options) {
  if ("random_state" %in% names(options) && is.null(options$random_state)) {
    options$random_state <- sample.int(.Machine$integer.max, 1)
  }
  options
}

# Python takes folds as pairs of training and test rows.
send_options <- function(options, samples) {
  if (is.list(options$cv)) {
    options$cv <- lapply(unname(options$cv), complete_fold, n = nrow(samples$parts))
  } else if (length(options$cv) > 1) {
    refuse("cv must be one number or a list of folds. From labels: split(seq_along(cv), cv).")
  }
  plain <- setdiff(names(options), c("cv", "detection_limits"))
  options[plain] <- lapply(options[plain], unname)
  options
}

complete_fold <- function(fold, n) {
  if (!is.list(fold)) {
    fold <- list(setdiff(seq_len(n), fold), fold)
  } else if (setequal(names(fold), c("train", "test"))) {
    fold <- fold[c("train", "test")]
  }
  valid <- function(rows) is.numeric(rows) && length(rows) && all(rows %in% seq_len(n))
  if (length(fold) != 2 || !all(vapply(fold, valid, NA))) {
    refuse(
      "Each fold in cv must be its test rows, or list(train, test), as row numbers from 1 to ",
      n, "."
    )
  }
  lapply(unname(fold), as.integer)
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
  estimator$options <- settle(estimator$options)
  estimator
}
