#' Predict new samples
#'
#' Columns are matched by name, and others are not used. Zeros are replaced by the rule that was
#' learned from the training samples. Names that `data.frame()` or `read.csv()` has changed are
#' matched, with a warning.
#'
#' @param object A fit.
#' @param newdata New samples, in any form that [plspb()] takes, or one sample as a named vector.
#'   By default the training samples.
#' @param type `"response"` for numbers or classes; `"balances"` for the balances' values. For
#'   classes also `"class"`, `"probability"`, and `"link"`: the log-odds of the last of two
#'   classes, or a score for each of several. For survival, the response is the `"risk"`, the log
#'   of the relative hazard; `"survival"` gives the probability of no event up to each of `times`.
#' @param covariates The covariates' values, if they are not columns of `newdata`.
#' @param ... Not used.
#' @param n_balances Predict as the model with this many balances would. It is fitted to the
#'   samples that `object` holds, so a model from [load_model()] cannot do it.
#' @param groups For a paired fit or one of trajectories, the subject of each new sample, or the
#'   name of its column: by default that of the fit. A paired fit predicts numbers and balances less
#'   their group's mean.
#' @param sampled_at Likewise the time, for a fit of trajectories. Each row gets the prediction for
#'   its subject.
#' @param cohorts Likewise the cohort, for a fit with cohorts. It is not needed: a sample of no
#'   cohort, or of a new one, gets the mean of the training cohorts' intercepts.
#' @param times For `type = "survival"`. By default, each time at which there was an event.
#' @param assay For a SummarizedExperiment, its assay. By default the one that was given to the fit,
#'   which a model from [load_model()] does not know.
#' @return A vector, a factor or a matrix, with one entry or row for each sample. Balances give
#'   their values.
#' @examples
#' fit <- plspb(diet ~ . - day, data = mouse_diet, groups = mouse, n_repeats = 2)
#' predict(fit, mouse_diet[c(1, 139), ])
#' predict(fit, mouse_diet[c(1, 139), ], type = "probability")
#' @export
predict.plspb <- function(object, newdata = NULL, type = "response", covariates = NULL, ...,
                          n_balances = NULL, groups = NULL, times = NULL, assay = NULL,
                          cohorts = NULL, sampled_at = NULL) {
  refuse_dots(...)
  object <- with_size(object, n_balances)
  calls <- c(response = "predict", balances = "transform")
  if (!is.null(object$classes)) {
    calls <- c(calls, class = "predict", probability = "predict_proba", link = "decision_function")
  }
  if (is_survival(object)) {
    calls <- c(calls, risk = "predict", survival = "predict_survival")
  }
  what <- calls[[choose_type(type, names(calls))]]
  if (!is.null(times) && what != "predict_survival") {
    refuse("times goes with a survival model and type = \"survival\".")
  }
  values <- predict_samples(object, new_samples(object, environment()), what, times)
  if (is.null(newdata)) stats::napredict(object$na.action, values) else values
}

# A model holds the slopes of its own size only, so another size is fitted to its samples.
# The folds run again, as they calibrate each size in its own way.
with_size <- function(model, n_balances) {
  if (is.null(n_balances) || identical(as.vector(n_balances) == model$n_balances, TRUE)) {
    return(model)
  }
  if (!rlang::is_scalar_integerish(n_balances, finite = TRUE) || n_balances < 1) {
    refuse("n_balances must be one whole number of at least 1, not ", quoted(n_balances), ".")
  }
  if (model$estimator$kind == "Selbal model") {
    refuse("A model of selbal has one balance, so leave out n_balances.")
  }
  samples <- training_samples(model, "Another number of balances needs them: fit a new model.")
  estimator <- with_options(model$estimator, list(n_balances = n_balances))
  # The original fit has already raised the warnings about these samples.
  sized <- suppressWarnings(fit_samples(estimator, samples, model$call), "plspb_warning")
  if (sized$n_balances != n_balances) {
    refuse("These samples give ", sized$n_balances, " balances at most, not ", n_balances, ".")
  }
  sized
}

#' @rdname predict.plspb
#' @export
predict.plspb_balances <- function(object, newdata = NULL, covariates = NULL, ..., groups = NULL,
                                   assay = NULL, cohorts = NULL, sampled_at = NULL) {
  refuse_dots(...)
  samples <- new_samples(object, environment())
  if (inherits(object, "plspb_fit")) {
    return(predict_samples(object, samples, "transform"))
  }
  python("balance_values", balances = send_balances(object), samples = send_samples(samples))
}

predict_samples <- function(object, samples, what, times = NULL) {
  values <- python(
    "predict",
    json = object$json, samples = send_samples(samples), what = what, times = unname(times)
  )
  if (is.character(values)) as_classes(values, object) else values
}

#' A model in words and numbers
#'
#' `summary()` gives the verdict with the cross-validated measures, the markers, any checks that
#' were raised, and each balance's parts, the strongest first. The balances have no p-values: they
#' were chosen for their fit to these same samples, so use [permutation_test()].
#'
#' @param object A result of [plspb()] or [selbal_model()].
#' @param max_parts The most names to list for one side of a balance; `NULL` for all.
#' @param of The coefficients of the `"balances"`, or of the logs of the `"parts"`.
#' @param ... Not used.
#' @return `summary()`: a list that prints as text, with the columns of
#'   [glance()][tidy.plspb]. `coef()`: the intercept and the slopes; for two classes they give
#'   the log-odds of the last, and for more there is a column a class. `residuals()`: for classes,
#'   the indicator of a class less its probability; for survival, martingale residuals. In a fit of
#'   trajectories, `fitted()` and `residuals()` give each row the value of its subject.
#' @examples
#' fit <- plspb(ph ~ ., data = soils, n_repeats = 2)
#' summary(fit, max_parts = 5)
#' coef(fit)
#' head(cbind(fitted(fit), residuals(fit)))
#' nobs(fit)
#' @export
summary.plspb <- function(object, max_parts = 100, ...) {
  refuse_dots(...)
  text <- python("summary", json = object$json, options = list(max_parts = max_parts))
  text <- paste(c(text, step_lines(object)), collapse = "\n")
  structure(c(list(text = text), as.list(glance(object))), class = "plspb_summary")
}

#' @rdname summary.plspb
#' @export
coef.plspb <- function(object, of = "balances", ...) {
  refuse_dots(...)
  if (!is_string(of) || !of %in% c("balances", "parts")) {
    refuse("of must be 'balances' or 'parts', not ", quoted(of), ".")
  }
  if (of == "parts") object$part_coefficients else object$coefficients
}

#' @rdname summary.plspb
#' @export
fitted.plspb <- function(object, ...) {
  refuse_dots(...)
  training_samples(object, "Use predict() with newdata.")
  stats::napredict(object$na.action, object$fitted.values)
}

#' @rdname summary.plspb
#' @export
residuals.plspb <- function(object, ...) {
  refuse_dots(...)
  training_samples(object, "Use predict() with newdata.")
  stats::naresid(object$na.action, object$residuals)
}

#' @rdname summary.plspb
#' @export
nobs.plspb_fit <- function(object, ...) {
  object$n_samples
}

#' @export
print.plspb <- function(x, ...) {
  show_text(c(x$text, step_lines(x)))
  invisible(x)
}

#' @export
print.plspb_summary <- print.plspb
