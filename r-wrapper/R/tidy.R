#' Results as tibbles
#'
#' @param x A model or balances.
#' @param type For a model: the parts of its `"balances"`, its `"coefficients"`, those of the
#'   `"parts"`, the cross-validated `"errors"`, the held-out `"measures"`, or the `"checks"` that
#'   were raised. For survival, the `"hazard_ratios"`, or the p-values of the test of
#'   `"proportional_hazards"`, as in `survival::cox.zph()`. For a robust fit, each sample's scores
#'   as one of the `"outliers"`. For a model or balances with `sampled_at`, the `"trajectories"`:
#'   each balance's `value` in each sample, with its `group`, `time` and `response`.
#' @param newdata,covariates,groups,cohorts,sampled_at,assay As in [predict.plspb()].
#' @param ... Not used.
#' @return `tidy()`: by default a row for each part in each balance, with `balance`, `part`,
#'   `side` and `coefficient`, and the part's `label` and `lineage` where there is a taxonomy.
#'   The parts on one side share a coefficient, so rank them by `abs(r)`, as `print()` does. `r` is
#'   the correlation of the part's centred log-ratio with the response in the training samples,
#'   after any covariates; for more than two classes, a multiple correlation. It is not a test.
#'   Balances without a response have no `r`, and nor has a model from [load_model()].
#'   For a model, `marker` says whether the part is one of [find_markers()]; the others may be there
#'   as a reference, or by chance. It is `NA` if the model was not cross-validated.
#'
#'   With `type = "measures"` and two classes, `class` names the class that a row is about. The
#'   sensitivity is the share of the `positive` class that is recognised, by default the last
#'   class, and the specificity that of the other. For "case" and "control" in alphabetical order,
#'   the last is "control", so fit with `positive = "case"`.
#'
#'   `glance()`: one row for the model.
#'   * `error`, `spread` and `baseline` are cross-validated errors, so lower is better, and
#'     `error_label` says what they measure. Where `metric` is `"auc"` or `"concordance"`, the error
#'     is 1 less that score.
#'   * `auc`, `r2`, `concordance` and `robust_rmsep`, where they apply, are the scores themselves.
#'   * `n_parts` counts all parts of the table, and `n_parts_used` those in the balances. The latter
#'     corresponds to `n_parts` in the summary of [compare_methods()].
#'   * `n_balances`, `nobs`, the `verdict`, the kinds of the `checks` that were raised, and for two
#'     classes the `positive` one.
#'
#'   `augment()`: the samples, with
#'   `.fitted`, `.resid` where the response is known and numeric, `.prob_` for each class, and
#'   the balances' values `.PB1`, `.PB2`, ...
#' @examples
#' fit <- plspb(ph ~ ., data = soils, n_repeats = 2)
#' tidy(fit)
#' glance(fit)
#' augment(fit)[c("ph", ".fitted", ".resid", ".PB1")]
#' @export
tidy.plspb <- function(x, type = "balances", ...) {
  refuse_dots(...)
  types <- c("balances", "coefficients", "parts", "errors", "measures", "outliers", "hazard_ratios")
  switch(choose_type(type, c(types, "checks", "proportional_hazards", "trajectories")),
    balances = with_markers(tidy(x$balances), x[["markers"]]),
    coefficients = tidy_terms(x$coefficients),
    parts = tidy_terms(x$part_coefficients),
    errors = tibble::as_tibble(cv_results(x)),
    measures = tibble::as_tibble(x$measures %||% cv_results(x)),
    checks = tibble::as_tibble(x$checks),
    outliers = outlier_table(x),
    hazard_ratios = tibble::as_tibble(
      x$hazard_ratios %||% refuse("Only a survival model has hazard ratios."),
      rownames = "term"
    ),
    proportional_hazards = tibble::enframe(
      x$proportional_hazards %||% refuse("Only a survival model has this test. Fit one anew."),
      "term", "p_value"
    ),
    trajectories = trajectory_table(x)
  )
}

with_markers <- function(table, markers) {
  table$marker <- if (is.null(markers)) NA else table$part %in% markers
  table
}

outlier_table <- function(fit) {
  scores <- fit$outlier_scores %||% refuse("Only a fit with robust = TRUE looks for outliers.")
  tibble::tibble(sample = rownames(scores), !!!as.list(scores))
}

#' @rdname tidy.plspb
#' @export
tidy.plspb_balances <- function(x, type = "balances", ...) {
  refuse_dots(...)
  if (choose_type(type, c("balances", "trajectories")) == "trajectories") {
    return(trajectory_table(x))
  }
  table <- with_labels(tibble::as_tibble(python("to_frame", balances = send_balances(x))), x)
  if (!is.null(x[["r"]])) {
    table$r <- unname(x[["r"]][match(table$part, x$parts)])
  }
  table
}

tidy_terms <- function(terms) {
  if (!is.matrix(terms)) {
    return(tibble::tibble(term = names(terms), estimate = unname(terms)))
  }
  tibble::tibble(
    class = colnames(terms)[col(terms)], term = rownames(terms)[row(terms)], estimate = c(terms)
  )
}

# Sensitivity and specificity swap with the positive class, so each row names its own.
with_classes <- function(measures, classes, positive) {
  if (!is.null(measures) && !is.null(positive)) {
    about <- c(sensitivity = positive, specificity = setdiff(classes, positive))
    measures$class <- unname(about[measures$measure])
  }
  measures
}

cv_results <- function(fit) {
  fit$cv_results %||% refuse("This model was not cross-validated. Fit it with a number as cv.")
}

#' @rdname tidy.plspb
#' @export
glance.plspb <- function(x, ...) {
  refuse_dots(...)
  measures <- stats::setNames(as.list(x$measures$model), sub("-", "_", x$measures$measure))
  tibble::tibble(
    n_balances = x$n_balances,
    metric = x$metric,
    error = x$evidence$error %||% NA_real_,
    spread = x$evidence$spread %||% NA_real_,
    baseline = x$evidence$baseline %||% NA_real_,
    verdict = x$evidence$verdict %||% NA_character_,
    n_parts = length(x$parts),
    nobs = x$n_samples,
    checks = paste(unique(x$checks$kind), collapse = ", "),
    !!!measures[names(measures) %in% c("auc", "r2", "concordance", "robust_rmsep")],
    error_label = x$metric_label,
    n_parts_used = sum(colSums(x$balances$signs != 0) > 0),
    positive = x[["positive"]]
  )
}

#' @rdname tidy.plspb
#' @export
augment.plspb <- function(x, newdata = NULL, covariates = NULL, ..., groups = NULL, assay = NULL,
                          cohorts = NULL, sampled_at = NULL) {
  refuse_dots(...)
  samples <- new_samples(x, environment())
  samples$response <- x$response
  if (!is.null(newdata) && !is_survival(x)) {
    samples["y"] <- list(new_response(x, samples$source))
  }
  is_wide <- is.data.frame(newdata) && nrow(newdata) == nrow(samples$parts)
  columns <- if (is_wide) as.list(newdata) else sample_columns(samples)
  added <- list(.fitted = unname(predict_samples(x, samples, "predict")))
  # The first prediction has raised any warnings about these samples, so the others do not.
  again <- function(what, prefix) {
    values <- suppressWarnings(predict_samples(x, samples, what), "plspb_warning")
    stats::setNames(matrix_columns(values), paste0(prefix, colnames(values)))
  }
  observed <- samples[["y"]]
  if (!is.null(x$classes)) {
    added <- c(added, again("predict_proba", ".prob_"))
  } else if (is.numeric(observed)) {
    added$.resid <- centre_if_paired(observed, x, samples$groups) - added$.fitted
  }
  ids <- if (!is.null(samples$ids)) list(.rownames = samples$ids)
  added <- c(added, again("transform", "."))
  kept <- columns[!names(columns) %in% c(names(ids), names(added))]
  tibble::as_tibble(c(ids, kept, added), .name_repair = "minimal")
}

# A paired model fits the response after subtracting its group's mean.
centre_if_paired <- function(y, fit, groups) {
  if (isTRUE(fit[["paired"]])) y - stats::ave(y, groups) else y
}

sample_columns <- function(samples) {
  y <- samples[["y"]]
  if (!is.data.frame(y)) {
    y <- stats::setNames(list(y), samples$response %||% "response")
  }
  design <- design_of(samples)
  design <- if (is.null(design$sampled_at)) design$cohorts else do.call(c, unname(design))
  design <- design[setdiff(names(design), names(samples$covariates))]
  c(Filter(Negate(is.null), as.list(y)), samples$covariates, design, matrix_columns(samples$parts))
}

matrix_columns <- function(values) {
  columns <- lapply(seq_len(ncol(values)), function(j) unname(values[, j]))
  stats::setNames(columns, colnames(values) %||% numbered(ncol(values)))
}
