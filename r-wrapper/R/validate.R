#' Test a model on a second cohort
#'
#' Applies a fitted model, unchanged, to samples that had no part in the fit. The baseline is
#' fitted to those samples, which if anything favours it.
#'
#' @inheritParams plspb
#' @param fit A result of [plspb()], [selbal_model()] or [load_model()].
#' @param newdata The new samples, in any form that [plspb()] takes. Columns are matched by name.
#' @param y Their response, or the name of its column. By default it is found as in the fit.
#' @param ... Not used.
#' @param groups,cohorts,sampled_at,covariates As in [plspb()]. By default the columns of `newdata`
#'   that have the names of the fit's.
#' @param absent_as_zero Take parts that `newdata` lacks as not detected. Without it, a table that
#'   lacks parts of the balances is refused, and the error says how much of each balance they are.
#' @param report The path of an HTML page with the figures, their pictures and a methods paragraph.
#' @param na.action `na.omit` to leave out samples with a missing value, with a warning.
#' @param assay For a SummarizedExperiment, its assay. By default that of the fit.
#' @return A list of class `plspb_validation`. Its `verdict` is `"better"`, `"unclear"` or
#'   `"no better"` than the baseline, or `"unknown"` where some of the samples trained the model.
#'   `observed`, `predicted`, `probabilities`, `by_cohort` and `checks` are as in
#'   [nested_cross_validation()]. `absent` has each absent part's `share` of each balance.
#'   `tidy()` gives the `"measures"` with their 95% intervals, or by `type` the `"cohorts"`, the
#'   `"absent"` parts or the `"checks"`.
#' @seealso [plot.plspb_study()]
#' @examples
#' odd <- seq(1, 88, 2)
#' fit <- plspb(ph ~ ., data = soils[odd, ], n_repeats = 2)
#' validate_model(fit, soils[-odd, ])
#' @export
validate_model <- function(fit, newdata, y = NULL, ..., groups = NULL, covariates = NULL,
                           cohorts = NULL, sampled_at = NULL, absent_as_zero = FALSE, report = NULL,
                           subset = NULL,
                           na.action = NULL, # nolint: object_name_linter.
                           assay = NULL) {
  refuse_dots(...)
  check_model(fit, "fit")
  samples <- validation_samples(fit, environment())
  fixed <- list(fit = quote(fit), report = "validation.html")
  result <- python(
    "validate",
    json = fit$json, samples = send_samples(samples), absent_as_zero = absent_as_zero,
    report = if (!is.null(report)) full_path(report),
    notes = as.list(c(samples$notes, samples$steps)),
    origin = report_origin(fit$call, match.call(), "validate_model", fixed)
  )
  new_study(with_class_names(result), "validation")
}

validation_samples <- function(fit, frame) {
  source <- new_source(fit, frame$newdata, frame$assay)
  samples <- samples_in(source, fit, frame, validating = TRUE)
  y <- if (is_string(frame$y)) source_column(source, frame$y, "response") else frame$y
  # A table's own response will do, unless the fit's was transformed.
  own <- if (!is.call(fit$samples$left_side)) source[["y"]]
  y <- y %||% new_response(fit, source) %||% own %||%
    refuse("newdata does not hold the fit's response. Give it, or its column's name, as y.")
  samples$y <- read_response(y, source)
  samples$notes <- source$notes
  select_samples(samples, frame, source, fit$estimator$options$missing)
}

#' @export
tidy.plspb_validation <- function(x, type = "measures", ...) {
  refuse_dots(...)
  switch(choose_type(type, c("measures", "cohorts", "absent", "checks")),
    measures = tibble::as_tibble(x$summary),
    cohorts = cohort_table(x),
    absent = tibble::as_tibble(x$absent),
    checks = tibble::as_tibble(x$checks)
  )
}
