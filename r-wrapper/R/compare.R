#' Methods side by side
#'
#' Cross-validates several methods on the same folds, with the same zero handling. The original
#' selbal runs in your R process, so a comparison that holds it does not use `n_jobs`.
#' `"selbal-native"` is the same search and needs no package.
#'
#' @inheritParams plspb
#' @inheritParams balance_stability
#' @param x Parts or a formula, as in [plspb()]. Or a fit, which brings its samples, zero rule
#'   and design.
#' @param methods Any of `"pls-pb"`, `"pls-pb-short"`, `"pls-pb-deflated"`, `"pca-pb"`, `"pls"`,
#'   `"lasso"`, `"selbal-native"` and `"selbal"`, the original package, which must be installed.
#'   A list may also hold
#'   [balances of your own][balances_from_signs], and models, which are refitted with their
#'   options. Names in the list label the methods. Where the default's native selbal cannot run,
#'   it is left out with a warning.
#' @param cv The number of folds, `"loo"`, or folds as in [plspb()].
#' @param max_parts The most parts in a balance of `"pls-pb-short"`. Giving it adds that method.
#' @param metric `"rmsep"`, `"misclassification"`, `"auc"` or `"concordance"`; by default the first
#'   that suits the response. A robust regression gives `"robust-rmsep"` beside the RMSEP.
#' @return A list of class `plspb_comparison`. `errors` has `method`, `size`, `error` and
#'   `spread`; size 0 is the baseline. `summary()` gives a row a method, at the size that the
#'   one-standard-error rule picks; its `n_parts` is the mean number of parts that the method used.
#'   For the AUC and the concordance, the error is 1 less the score, as `metric_label` says.
#' @examples
#' own <- balances_from_parts("OTU_697997", "OTU_203969")
#' comparison <- compare_methods(
#'   ph ~ ., soils,
#'   methods = list("pls-pb", "pca-pb", "pls", mine = own), max_balances = 5, n_repeats = 2
#' )
#' comparison
#' plot(comparison)
#' @export
compare_methods <- function(x, y = NULL, methods = c("pls-pb", "pca-pb", "pls", "selbal-native"),
                            data = NULL, groups = NULL, covariates = NULL, max_balances = 20,
                            cv = 5, n_repeats = 10, random_state = 0, n_jobs = NULL,
                            metric = NULL, task = "auto", zeros = "replace", pseudocount = 1,
                            detection_limits = NULL, min_prevalence = 0, progress = NULL,
                            subset = NULL, rank = NULL,
                            na.action = NULL, # nolint: object_name_linter.
                            missing = "error", categorical = NULL, adjust_total = FALSE,
                            max_parts = NULL, paired = FALSE, robust = FALSE, assay = NULL,
                            curved = NULL, cohorts = NULL, sampled_at = NULL, window = NULL) {
  options <- options_of(environment(), "methods")
  if (inherits(x, "plspb_fit")) {
    samples <- stored_samples(x, environment(), "Give samples as x and y.")
    about_data <- c(
      "task", "zeros", "pseudocount", "detection_limits", "min_prevalence", "missing",
      "categorical", "adjust_total", "paired", "robust", "curved", "window"
    )
    inherited <- intersect(setdiff(about_data, names(match.call())), names(x$estimator$options))
    options[inherited] <- x$estimator$options[inherited]
  } else {
    samples <- samples_of(environment())
  }
  result <- python(
    "compare",
    samples = send_samples(samples), methods = if (!base::missing(methods)) send_methods(methods),
    options = send_options(options, samples), progress = progress
  )
  new_study(result, "comparison")
}

#' The simulation study of the paper
#'
#' Each run draws a new table with [make_markers()] and cross-validates it in 5 folds.
#'
#' @inheritParams compare_methods
#' @inheritParams make_markers
#' @param n_runs The number of tables.
#' @return A list of class `plspb_simulation`. `errors` has the mean and the standard deviation
#'   (`spread`) of the RMSEP over the runs. `inclusion`, methods by parts, is the share of runs in
#'   which a part is in the first balance, and `found` the share in which [find_markers()] lists it.
#'   `summary()` gives the paper's Table 1.
#' @examples
#' simulation_study("one-block", n_runs = 2, methods = c("pls-pb", "pca-pb"), max_balances = 3)
#' @export
simulation_study <- function(design = "one-block", n_runs = 100,
                             methods = c("pls-pb", "pca-pb", "pls", "selbal-native"),
                             max_balances = 99, random_state = 0, n_jobs = NULL, progress = NULL) {
  result <- python(
    "simulation_study",
    methods = send_methods(methods), options = options_of(environment(), "methods"),
    progress = progress
  )
  new_study(result, "simulation")
}

send_methods <- function(methods) {
  methods <- if (is.object(methods) && is.list(methods)) list(methods) else as.list(methods)
  unname(Map(send_method, methods, names(methods) %||% rep("", length(methods))))
}

send_method <- function(method, name) {
  named <- function(default, value) list(name = if (nzchar(name)) name else default, method = value)
  if (is_string(method)) {
    return(named(method, method))
  }
  if (inherits(method, "plspb")) {
    if (is.list(method$estimator$options$cv)) {
      refuse("A model with a list of folds cannot be refitted in a comparison. Give it a number.")
    }
    return(named(method$estimator$kind, method$estimator))
  }
  if (!inherits(method, "plspb_balances")) {
    refuse("Each method must be a name, balances or a model, not ", class(method)[1], ".")
  }
  if (!anyNA(method$strength)) {
    notify(
      "Balances that were found in data are held fixed. If these same samples gave them, ",
      "their error is too low: compare the method \"pls-pb\" or \"pca-pb\" instead."
    )
  }
  named("balances", send_balances(method))
}

#' @export
summary.plspb_comparison <- function(object, ...) {
  refuse_dots(...)
  object$summary
}

#' @export
summary.plspb_simulation <- summary.plspb_comparison

#' @export
tidy.plspb_comparison <- function(x, ...) {
  refuse_dots(...)
  tibble::as_tibble(x$errors)
}

#' @export
tidy.plspb_simulation <- tidy.plspb_comparison
