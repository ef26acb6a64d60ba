#' PLS-PB as a model of caret
#'
#' Give it as the `method` of `caret::train()`, which then tunes `n_balances`. Other arguments of
#' `train()`, such as `zeros` or `covariates`, go to [plspb()]. Do not centre or scale the parts
#' with `preProcess`. The folds are caret's, so the model has no verdict, and its probabilities are
#' not calibrated. `cohorts` must name a column of `x`. `sampled_at` is refused, because caret
#' splits and counts rows, where trajectories count subjects.
#'
#' @return The list that describes a model to caret. The `finalModel` of the result is a model
#'   as from [plspb()].
#' @examples
#' if (requireNamespace("caret", quietly = TRUE)) {
#'   control <- caret::trainControl("cv", number = 3)
#'   caret::train(soils[-1], soils$ph, method = plspb_caret(), trControl = control)
#' }
#' @export
plspb_caret <- function() {
  list(
    label = "PLS Principal Balances",
    library = "plspb",
    type = c("Regression", "Classification"),
    parameters = data.frame(parameter = "n_balances", class = "numeric", label = "Balances"),
    grid = caret_grid,
    fit = caret_fit,
    # caret calls these by the names of their arguments.
    # nolint start: object_name_linter.
    predict = function(modelFit, newdata, submodels = NULL) unname(predict(modelFit, newdata)),
    prob = function(modelFit, newdata, submodels = NULL) caret_probabilities(modelFit, newdata),
    # nolint end
    predictors = function(x, ...) unique(tidy(x)$part),
    levels = function(x) x$classes,
    sort = function(x) x[order(x$n_balances), , drop = FALSE]
  )
}

caret_grid <- function(x, y, len = 3, search = "grid") {
  most <- max(1, min(ncol(x) - 1, nrow(x) %/% 2, max(len, 20)))
  sizes <- if (search == "grid") seq_len(most) else sample.int(most)
  data.frame(n_balances = sort(utils::head(sizes, len)))
}

caret_fit <- function(x, y, wts, param, lev, last, classProbs, ...) { # nolint: object_name_linter.
  if (!is.null(wts)) {
    refuse("plspb takes no weights of samples.")
  }
  if (!is.null(list(...)[["sampled_at"]])) {
    refuse("caret counts rows, not subjects, so it cannot take sampled_at. Use plspb() itself.")
  }
  refuse_design_values(list(...), "caret")
  task <- if (is.factor(y)) "classification" else "regression"
  fit <- function() {
    plspb(x, unname(y), n_balances = param$n_balances, cv = NULL, task = task, ...)
  }
  # Only the last fit, which is to all samples, warns. The resamples would repeat its warnings.
  if (last) fit() else suppressWarnings(fit(), "plspb_warning")
}

# caret wants a column for each class, even one that a resample lacks.
caret_probabilities <- function(model, newdata) {
  known <- predict(model, newdata, type = "probability")
  classes <- levels(model$fitted.values)
  every <- matrix(0, nrow(known), length(classes), dimnames = list(NULL, classes))
  every[, colnames(known)] <- known
  as.data.frame(every)
}
