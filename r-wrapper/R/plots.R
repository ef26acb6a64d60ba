#' Pictures of a model or of balances
#'
#' `plot()` draws a picture, also in a loop. `autoplot()` gives it as a ggplot2 object, to which
#' you can add themes and scales. Its `$data` holds the names of the parts, balances and samples.
#' The text is sized for a figure of 7 by 5 inches.
#'
#' @param object,x A model, or balances.
#' @param type
#'   * `"balances"`: the parts on each side of each balance.
#'   * `"tree"`: the same as nested splits.
#'   * `"values"`: each balance against the response.
#'   * `"scores"`: the samples on two balances; with one balance, its values.
#'   * `"error"`: a model's cross-validated error at each size.
#'   * `"fitted"`: a model's fitted against observed responses.
#'   * `"roc"`: a classifier's ROC curve. It runs [nested_cross_validation()], so that no sample is
#'     predicted by a model that saw it.
#'   * `"survival"`: Kaplan-Meier curves by predicted risk, with the numbers at risk; likewise.
#'   * `"outliers"`: of a robust fit, each sample's distance from the bulk against its residual.
#'   * `"trajectories"`: of a fit with `sampled_at`, each balance over time by response, with the
#'     window shaded. The other types draw each subject of such a fit once.
#' @param n_balances The most balances to draw.
#' @param max_labels The most parts to name. With more, all are drawn and none is named. A tree
#'   names up to 40, and joins undivided parts to fit.
#' @param axes The numbers or names of the two balances of `"scores"`.
#' @param colour For `"scores"` and `"values"`, what to colour the samples by: the name of a column
#'   of the fit's data that is not a part, such as a batch, or a value for each sample. Numbers get
#'   a continuous scale, so make a numbered batch a factor.
#' @param ... For `plot()`, the arguments of `autoplot()`.
#' @return A ggplot2 object; from `plot()`, invisibly.
#' @examples
#' \donttest{
#' fit <- plspb(diet ~ . - day, data = mouse_diet, groups = mouse, n_balances = 2, n_repeats = 2)
#' plot(fit)
#' plot(fit, type = "tree")
#' plot(fit, type = "scores", colour = "day")
#' autoplot(fit, type = "error") + ggplot2::ggtitle("Diet")
#' }
#' @export
autoplot.plspb <- function(object, type = "balances", n_balances = 6, max_labels = 120, ...,
                           axes = c(1, 2), colour = NULL) {
  refuse_dots(...)
  held_out <- if (is_survival(object)) "survival" else c("fitted", "roc")
  type <- choose_type(type, c(balance_types, "error", held_out, "trajectories"))
  colour <- read_colour(object, type, colour, substitute(colour))
  switch(type,
    error = size_plot(object),
    survival = survival_plot(nested_cross_validation(object)),
    fitted = agreement_plot(
      observed(object)[drawn_rows(object)], object$fitted.values[drawn_rows(object)],
      response_name(object), "Fitted"
    ) + ggplot2::labs(caption = training_caption),
    roc = {
      check_classes(object$classes)
      roc_plot(nested_cross_validation(object))
    },
    balance_plot(object, object$balances, type, n_balances, max_labels, axes, colour)
  )
}

#' @rdname autoplot.plspb
#' @export
autoplot.plspb_balances <- function(object, type = "balances", n_balances = 6, max_labels = 120,
                                    ..., axes = c(1, 2), colour = NULL) {
  refuse_dots(...)
  type <- choose_type(type, c(balance_types, "trajectories"))
  colour <- read_colour(object, type, colour, substitute(colour))
  balance_plot(object, object, type, n_balances, max_labels, axes, colour)
}

# Draws the error by which the number of balances was chosen.
size_plot <- function(fit) {
  errors <- cv_results(fit)
  robust <- "robust_error" %in% names(errors)
  if (robust) {
    errors[c("error", "spread")] <- errors[c("robust_error", "robust_spread")]
  }
  label <- paste0(if (robust) "Robust ", fit$metric_label)
  error_plot(errors, label, data.frame(size = fit$n_balances))
}

balance_types <- c("balances", "tree", "values", "scores", "outliers")

balance_plot <- function(fit, balances, type, n_balances, max_labels, axes, colour) {
  switch(type,
    balances = sign_plot(balances, n_balances, max_labels),
    tree = tree_plot(balances, n_balances, max_labels),
    values = value_plot(fit, n_balances, colour),
    scores = score_plot(fit, axes, colour),
    outliers = outlier_plot(fit),
    trajectories = trajectory_plot(fit, n_balances)
  )
}

#' @rdname autoplot.plspb
#' @export
plot.plspb <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname autoplot.plspb
#' @export
plot.plspb_balances <- plot.plspb
