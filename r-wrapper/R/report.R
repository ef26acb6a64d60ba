#' Write a model's report
#'
#' One HTML file that needs no network. It says whether there is a signal, by
#' [nested_cross_validation()] and [permutation_test()]; what the checks found; which parts carry
#' it; and what to write in a methods section.
#'
#' @inheritParams balance_stability
#' @param model A result of [plspb()], [selbal_model()] or [load_model()].
#' @param path The file, which is replaced whole or not at all.
#' @param x,y,data,groups,covariates,cohorts,sampled_at,assay For a model from [load_model()], the
#'   samples that it was fitted on, as in [plspb()].
#' @param notes What was done to the data before the fit. By default the notes of [read_parts()],
#'   if its result was the table.
#' @param n_repeats How often the five outer folds are drawn.
#' @param n_permutations The most permutations; the test stops once 10 have done as well as the
#'   real response. 0 leaves it out.
#' @return `path`, invisibly.
#' @examples
#' \donttest{
#' fit <- plspb(ph ~ ., data = soils, max_balances = 3, n_repeats = 1)
#' plspb_report(fit, tempfile(fileext = ".html"), n_resamples = 5, n_repeats = 1)
#' }
#' @export
plspb_report <- function(model, path, x = NULL, y = NULL, data = NULL, groups = NULL,
                         covariates = NULL, notes = NULL, n_resamples = 100, n_repeats = 3,
                         random_state = 0, n_jobs = NULL, progress = NULL, n_permutations = 99,
                         assay = NULL, cohorts = NULL, sampled_at = NULL) {
  check_model(model, "model")
  samples <- if (is.null(x)) {
    stored_samples(model, environment(), "Give them as x and y.")
  } else {
    samples_of(environment(), model)
  }
  refuse_other_design(model, samples)
  notes <- as.character(c(notes %||% samples$notes, samples$steps))
  python(
    "report",
    json = saved_json(model), estimator = send_estimator(model$estimator, samples),
    samples = send_samples(samples), path = full_path(path),
    options = options_of(environment(), c("model", "path")),
    origin = report_origin(model$call, match.call()), progress = progress
  )
  invisible(path)
}

# The calls that reproduce a report. A call cannot be shown if it holds a whole table, as after
# do.call(), or a pipe's dot.
report_origin <- function(fitting, reporting, caller = "plspb_report",
                          fixed = list(model = quote(fit), path = "report.html")) {
  typed <- function(call) {
    lines <- trimws(deparse(call, width.cutoff = 500, nlines = 10), "right")
    has_dot <- any(vapply(as.list(call), identical, logical(1), quote(.)))
    if (is.call(call) && !has_dot && sum(nchar(lines)) < 1000) paste(lines, collapse = "\n")
  }
  reporting <- named_call(reporting, caller)
  reporting[names(fixed)] <- fixed
  for (name in names(reporting)[-1]) {
    if (is.null(typed(call("c", reporting[[name]])))) {
      reporting[[name]] <- as.name(name)
    }
  }
  fitted <- typed(fitting)
  remark <- if (is.null(fitted)) "fit as your model, and your data" else "your data"
  list(
    code = paste(c(sprintf("fit <- %s", fitted), deparse1(reporting)), collapse = "\n"),
    remark = paste("In R, with", remark, "under the same names.")
  )
}
