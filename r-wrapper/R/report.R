#' Write a model's report
#'
#' One HTML file that needs no network. It gives the answer in plain words, with the error from
#' [nested_cross_validation()]; then pictures, [balance_stability()], what was done to the data,
#' and a methods paragraph.
#'
#' @inheritParams balance_stability
#' @param model A result of [plspb()], [selbal_model()] or [load_model()].
#' @param path The file, which is replaced whole or not at all.
#' @param x,y,data,groups,covariates For a model from [load_model()], the samples that it was
#'   fitted on, as in [plspb()].
#' @param notes What was done to the data before the fit. By default the notes of [read_parts()],
#'   if its result was the table.
#' @param n_repeats How often the five outer folds are drawn.
#' @return `path`, invisibly.
#' @examples
#' fit <- plspb(ph ~ ., data = soils, max_balances = 3, n_repeats = 1)
#' plspb_report(fit, tempfile(fileext = ".html"), n_resamples = 5, n_repeats = 1)
#' @export
plspb_report <- function(model, path, x = NULL, y = NULL, data = NULL, groups = NULL,
                         covariates = NULL, notes = NULL, n_resamples = 100, n_repeats = 3,
                         random_state = 0, n_jobs = NULL, progress = NULL) {
  if (!inherits(model, "plspb")) {
    refuse("model must be the result of plspb() or selbal_model(), not ", class(model)[1], ".")
  }
  samples <- if (is.null(x)) {
    own_samples(model, environment(), "Give them as x and y.")
  } else {
    samples_for(model, environment())
  }
  notes <- as.character(c(notes %||% samples$notes, samples$steps))
  python(
    "report",
    json = saved_json(model), estimator = send_estimator(model$estimator, samples),
    samples = send_samples(samples), path = full_path(path),
    options = options_of(environment(), c("model", "path")), progress = progress
  )
  invisible(path)
}
