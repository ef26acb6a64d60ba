#' Which parts move with the response?
#'
#' Tests each part, relative to the parts that do not move, at a stated false discovery rate. This
#' is apart from any model, and is plspb's addition to the paper. It assumes that most parts do not
#' move, or that as many fall as rise. Sequencing depth is equalised first, and the test is on
#' ranks. Parts are tested if they are present in `min_prevalence` of the samples, or else in 10%.
#'
#' @inheritParams balance_stability
#' @param fdr The false discovery rate: the share of the markers that may, on average, be false.
#' @return A list of class `plspb_markers`.
#'   * `found`: the markers' names, strongest first.
#'   * `table`, which `tidy()` gives: a row for each part. `effect` is the log2 ratio of the
#'     positive class to the other; for a number, for one unit of it; for survival, of samples with
#'     the event to those still at risk. Of several classes it is that of the `class` furthest from
#'     the others. `low` and `high` are its 95% interval. Then come `p_value`, `q_value`, `marker`,
#'     and the share of samples in which the part is `present`. A part that was not judged has `NA`,
#'     and a `reason`.
#'   * `by_cohort`: with `cohorts`, a matrix of each part's effect in each cohort alone.
#'     `tidy(x, "cohorts")` gives it with a row for each part and cohort.
#'   * `values`: the markers' log2 amounts relative to the reference, and the `observed` response.
#'   * `checks`, also from `tidy(x, "checks")`: what could make these markers false.
#' @seealso [plot.plspb_study()]
#' @examples
#' markers <- find_markers(ph ~ ., data = soils)
#' markers
#' plot(markers)
#' @export
find_markers <- function(x, y = NULL, ..., data = NULL, groups = NULL, covariates = NULL,
                         cohorts = NULL, sampled_at = NULL, estimator = NULL, fdr = 0.05,
                         random_state = 0, assay = NULL) {
  new_study(refit("find_markers", environment(), list(...)), "markers")
}

#' @export
tidy.plspb_markers <- function(x, type = "parts", ...) {
  refuse_dots(...)
  switch(choose_type(type, c("parts", "cohorts", "checks")),
    parts = with_labels(tibble::as_tibble(x$table, rownames = "part"), x),
    cohorts = with_labels(cohort_effects(by_cohort(x)), x),
    checks = tibble::as_tibble(x$checks)
  )
}

cohort_effects <- function(effects) {
  tibble::tibble(
    part = rownames(effects)[row(effects)], cohort = colnames(effects)[col(effects)],
    effect = c(effects)
  )
}
