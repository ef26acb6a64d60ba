#' Would the same parts come up again?
#'
#' Refits on subsamples, drawn without replacement, within each class and of whole groups, and
#' counts where each part ends up.
#'
#' @inheritParams plspb
#' @param x A fit, which brings its options, samples and design. Or parts or a formula, as in
#'   [plspb()].
#' @param ... Options of the model, as in [plspb()].
#' @param estimator A fit whose options are to be used on `x` and `y`, such as one from
#'   [load_model()].
#' @param n_resamples The number of subsamples.
#' @param fraction The share of samples, or groups, in a subsample.
#' @param progress Show a progress bar on long runs. By default `getOption("plspb.progress")`,
#'   or else whether R is interactive.
#' @return A list of class `plspb_stability`. `frequency` has a row a part: the share of
#'   subsamples that put it in the `numerator` or the `denominator` of the first balance, or in
#'   `any` balance. `agreement` is the mean Jaccard index of their first balance with the full
#'   fit's.
#' @examples
#' balances <- pls_balances(ph ~ ., data = soils, n_balances = 2)
#' stability <- balance_stability(balances, n_resamples = 20)
#' stability
#' plot(stability)
#' @export
balance_stability <- function(x, y = NULL, ..., data = NULL, groups = NULL, covariates = NULL,
                              estimator = NULL, n_resamples = 100, fraction = 0.8,
                              random_state = 0, n_jobs = NULL, progress = NULL, assay = NULL,
                              cohorts = NULL, sampled_at = NULL) {
  new_study(refit("stability", environment(), list(...)), "stability")
}

#' Do the parts predict the response?
#'
#' Each permutation repeats the whole procedure: zero replacement, search, cross-validation and
#' the choice of size. Whole groups exchange their responses where each group has one; otherwise
#' responses move within groups.
#'
#' @inheritParams balance_stability
#' @param n_permutations The smallest possible p-value is `1 / (n_permutations + 1)`.
#' @param stop_after Stop once this many permutations have gained as much as the real response. The
#'   p-value is then their share, and is as valid. 10 is usual.
#' @param metric The measure of the gain: by default that on which the verdict rests.
#' @param legacy `"0.2"` for the p-values of that release.
#' @return A list of class `plspb_permutation`: `p_value`, the model's `gain` in cross-validated
#'   error over the baseline, the permutations' `null_gains`, and the `scheme` in words.
#' @examples
#' fit <- plspb(ph ~ ., data = soils, max_balances = 3, n_repeats = 1)
#' permutation_test(fit, n_permutations = 19)
#' @export
permutation_test <- function(x, y = NULL, ..., data = NULL, groups = NULL, covariates = NULL,
                             estimator = NULL, n_permutations = 199, random_state = 0,
                             n_jobs = NULL, progress = NULL, metric = NULL, stop_after = NULL,
                             assay = NULL, cohorts = NULL, sampled_at = NULL, legacy = NULL) {
  new_study(refit("permutation_test", environment(), list(...)), "permutation")
}

#' The error of the whole procedure
#'
#' A model's own cross-validated error comes from the folds that chose its size, and is a little
#' optimistic. This refits the model, choice of size included, in outer folds.
#'
#' @inheritParams balance_stability
#' @param cv The number of outer folds, or a list of them.
#' @param n_repeats How often they are drawn.
#' @param legacy `"0.2"` for the intervals of that release.
#' @return A list of class `plspb_nested`: `error`, `spread`, `baseline`, `verdict`, and each
#'   sample's `observed` and `predicted` response; for classes also `auc` and `probabilities`,
#'   for a number `r2`, and for survival `concordance`. Their 95% intervals are `error_interval`,
#'   `auc_interval` and so on. `tidy()` gives one row with the error's interval, or with
#'   `type = "measures"` a row for each measure. `error_label` and `class` in those tables are as
#'   in [tidy.plspb()], and `checks` are as a model's. With `cohorts`, `by_cohort` and
#'   `type = "cohorts"` have a row for each held-out cohort: its size `n`, the `model`'s `measure`
#'   with its 95% interval, the `baseline`'s, and whether it is `in_mean`.
#' @examples
#' fit <- plspb(ph ~ ., data = soils, max_balances = 3, n_repeats = 1)
#' nested_cross_validation(fit, n_repeats = 1)
#' @export
nested_cross_validation <- function(x, y = NULL, ..., data = NULL, groups = NULL,
                                    covariates = NULL, estimator = NULL, cv = 5, n_repeats = 3,
                                    random_state = 0, n_jobs = NULL, progress = NULL,
                                    assay = NULL, cohorts = NULL, sampled_at = NULL,
                                    legacy = NULL) {
  new_study(with_class_names(refit("nested_cv", environment(), list(...))), "nested")
}

with_class_names <- function(result) {
  if (!is.null(result$probabilities)) {
    labels <- c("observed", "predicted")
    classes <- colnames(result$probabilities)
    result[labels] <- lapply(result[labels], factor, classes)
    result$summary <- with_classes(result$summary, classes, result$positive)
  }
  result
}

#' The loadings of ordinary PLS
#'
#' The loadings on the clr, which the balances simplify.
#'
#' @inheritParams balance_stability
#' @param n_components The number of components.
#' @return A matrix of components by parts. Each row has length 1.
#' @examples
#' pls_loadings(ph ~ ., data = soils, n_components = 2)[, 1:4]
#' @export
pls_loadings <- function(x, y = NULL, ..., data = NULL, covariates = NULL, estimator = NULL,
                         n_components = 5, groups = NULL, assay = NULL, cohorts = NULL,
                         sampled_at = NULL) {
  refit("pls_loadings", environment(), list(...), "PLSPB")
}

refit <- function(study, frame, changes, kind = "PLSPB model") {
  fit <- if (inherits(frame$x, "plspb_fit")) frame$x else frame$estimator
  if (!is.null(fit)) {
    check_fit(fit, "estimator")
  }
  samples <- if (inherits(frame$x, "plspb_fit")) {
    stored_samples(fit, frame, "Give samples as x and y, and the fit as estimator.")
  } else {
    samples_of(frame, fit)
  }
  if (!is.null(fit$n_groups) && is.null(samples$groups)) {
    notify(
      "The estimator was fitted with groups, but these samples have none. If subjects recur, ",
      "noise can seem to predict: give groups."
    )
  }
  estimator <- with_options(fit$estimator %||% list(kind = kind), changes)
  result <- python(
    "refit",
    study = study, estimator = send_estimator(estimator, samples), samples = send_samples(samples),
    options = send_options(options_of(frame), samples), progress = frame$progress
  )
  if (study %in% c("stability", "find_markers")) {
    result$labels <- samples$labels
    result$lineages <- samples$lineages
  }
  result
}

stored_samples <- function(fit, frame, remedy) {
  others <- list(frame$y, frame$data, frame$covariates, frame$estimator, frame$na.action)
  if (any(lengths(c(others, frame$rank, frame$assay))) || has_subset(frame)) {
    refuse("A fit brings its own samples. ", remedy)
  }
  samples <- training_samples(fit, remedy)
  with_design(samples, read_design(frame, stored_source(samples)))
}

# All that a fit knows of its samples.
stored_source <- function(samples) {
  design <- do.call(c, unname(design_of(samples)))
  columns <- c(response_columns(samples), design, samples$covariates, samples$metadata)
  about <- columns[lengths(columns) > 0 & nzchar(names(columns))]
  list(table = samples$parts, ids = samples$ids, about = about)
}

check_model <- function(model, argument) {
  if (!inherits(model, "plspb")) {
    refuse(argument, " must be the result of plspb() or selbal_model(), not ", class(model)[1], ".")
  }
}

check_fit <- function(fit, argument) {
  if (!inherits(fit, "plspb_fit")) {
    refuse(argument, " must be a fit, such as the result of plspb(), not ", class(fit)[1], ".")
  }
}

new_study <- function(fields, name) {
  structure(fields, class = c(paste0("plspb_", name), "plspb_study"))
}

#' @export
print.plspb_study <- function(x, ...) {
  show_text(x$text)
  invisible(x)
}

#' @export
tidy.plspb_stability <- function(x, ...) {
  refuse_dots(...)
  with_labels(tibble::as_tibble(x$frequency, rownames = "part"), x)
}

#' @export
tidy.plspb_permutation <- function(x, ...) {
  refuse_dots(...)
  tibble::tibble(gain = x$gain, p.value = x$p_value, n_permutations = length(x$null_gains))
}

#' @export
tidy.plspb_nested <- function(x, type = "error", ...) {
  refuse_dots(...)
  type <- choose_type(type, c("error", "measures", "cohorts"))
  if (type != "error") {
    return(if (type == "cohorts") cohort_table(x) else tibble::as_tibble(x$summary))
  }
  interval <- list(low = x$error_interval[1], high = x$error_interval[2])
  errors <- x[c("metric", "error", "spread", "baseline", "verdict")]
  tibble::as_tibble(c(errors, interval, error_label = x$metric_label))
}

by_cohort <- function(result) {
  result$by_cohort %||% refuse("This result has no cohorts. Fit the model with cohorts.")
}

cohort_table <- function(result) {
  tibble::as_tibble(by_cohort(result), rownames = "cohort")
}

# What a study prints is its summary already.
#' @export
summary.plspb_study <- function(object, ...) {
  refuse_dots(...)
  object
}
