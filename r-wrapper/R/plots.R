#' Pictures of a model or of balances
#'
#' `plot()` and `autoplot()` are the same: both give a ggplot2 object, which you can add to. In a
#' loop or a function, `print()` it.
#'
#' @param object,x A model, or balances.
#' @param type The parts of the `"balances"`; the cross-validated `"error"` at each size; the
#'   `"values"` of each balance against the response; or `"fitted"` against observed.
#' @param n_balances The most balances to draw.
#' @param max_labels The most parts to name. With more, all are drawn and none is named.
#' @param ... For `plot()`, the arguments of `autoplot()`.
#' @return A ggplot2 object.
#' @examples
#' fit <- plspb(ph ~ ., data = soils, n_repeats = 2)
#' plot(fit)
#' plot(fit, type = "error")
#' plot(fit, type = "values")
#' plot(fit, type = "fitted") + ggplot2::ggtitle("Soil pH")
#' @export
autoplot.plspb <- function(object, type = "balances", n_balances = 6, max_labels = 120, ...) {
  refuse_dots(...)
  chosen <- data.frame(size = object$n_balances)
  switch(choose_type(type, c("balances", "error", "values", "fitted")),
    balances = sign_plot(object$balances, n_balances, max_labels),
    error = error_plot(cv_results(object), object$metric_label, chosen),
    values = value_plot(object, n_balances),
    fitted = agreement_plot(observed(object), fitted(object), response_name(object), "Fitted") +
      ggplot2::labs(caption = "Training samples: new ones will agree less.")
  )
}

#' @rdname autoplot.plspb
#' @export
autoplot.plspb_balances <- function(object, type = "balances", n_balances = 6, max_labels = 120,
                                    ...) {
  refuse_dots(...)
  switch(choose_type(type, c("balances", "values")),
    balances = sign_plot(object, n_balances, max_labels),
    values = value_plot(object, n_balances)
  )
}

#' @rdname autoplot.plspb
#' @export
plot.plspb <- function(x, ...) {
  autoplot(x, ...)
}

#' @rdname autoplot.plspb
#' @export
plot.plspb_balances <- plot.plspb

sign_plot <- function(balances, n_balances, max_labels) {
  total <- length(balances$strength)
  signs <- spread(unclass(balances), "signs", first_few(total, n_balances, "n_balances"))
  signs <- signs[, colSums(signs != 0) > 0, drop = FALSE]
  # Sorted by their sides, the parts of a balance form blocks.
  sides <- lapply(seq_len(nrow(signs)), function(i) match(signs[i, ], c(1, -1, 0)))
  signs <- signs[, do.call(order, sides), drop = FALSE]
  named <- ncol(signs) <= max_labels
  caption <- c(
    if (nrow(signs) < total) paste0("The first ", nrow(signs), " of ", total, " balances."),
    if (!named) paste(ncol(signs), "parts. For their names, lower n_balances or see tidy().")
  )
  picture <- if (named) sign_tiles(signs) else sign_bands(signs)
  picture + side_fill() +
    ggplot2::labs(x = NULL, y = NULL, caption = paste(caption, collapse = " ")) +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

# Long lists of parts run on in further panels, so that each name stays readable.
sign_tiles <- function(signs) {
  n <- ncol(signs)
  panel_size <- ceiling(n / ceiling(n / 60))
  cells <- data.frame(
    balance = factor(rownames(signs)[row(signs)], rownames(signs)),
    part = factor(c(col(signs)), n:1),
    side = side_of(c(signs)),
    panel = (c(col(signs)) - 1) %/% panel_size
  )
  labels <- stats::setNames(shorten(colnames(signs), if (n > 60) 24 else 40), seq_len(n))
  ggplot2::ggplot(cells, ggplot2::aes(.data$balance, .data$part, fill = .data$side)) +
    ggplot2::geom_tile(colour = "white") +
    ggplot2::facet_wrap("panel", nrow = 1, scales = "free_y") +
    ggplot2::scale_y_discrete(labels = labels) +
    plain_theme() +
    ggplot2::theme(
      strip.text = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = if (panel_size > 30) 6.5 else 9)
    )
}

# One rectangle for each run of parts: thousands of tiles would blur.
sign_bands <- function(signs) {
  runs <- do.call(rbind, lapply(seq_len(nrow(signs)), function(i) {
    run <- rle(unname(signs[i, ]))
    data.frame(balance = i, end = cumsum(run$lengths), size = run$lengths, sign = run$values)
  }))
  ggplot2::ggplot(runs, ggplot2::aes(fill = side_of(.data$sign))) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$balance - 0.48, xmax = .data$balance + 0.48,
      ymin = .data$end - .data$size, ymax = .data$end
    )) +
    ggplot2::scale_x_continuous(breaks = seq_len(nrow(signs)), labels = rownames(signs)) +
    ggplot2::scale_y_reverse("Parts, counted") + plain_theme()
}

value_plot <- function(fit, n_balances) {
  y <- observed(fit)
  values <- forecast(fit, fit$samples, "transform")
  values <- values[, first_few(ncol(values), n_balances, "n_balances"), drop = FALSE]
  points <- data.frame(
    balance = factor(colnames(values)[col(values)], colnames(values)),
    value = c(values),
    response = y[row(values)]
  )
  marks <- if (is.factor(y)) {
    list(
      ggplot2::geom_boxplot(outlier.shape = NA, colour = "grey45", orientation = "y"),
      ggplot2::geom_point(position = ggplot2::position_jitter(0, 0.2, seed = 1), alpha = 0.5)
    )
  } else {
    ggplot2::geom_point(alpha = 0.6)
  }
  ggplot2::ggplot(points, ggplot2::aes(.data$value, .data$response)) + marks +
    ggplot2::facet_wrap("balance", scales = "free_x") +
    ggplot2::labs(x = "Value of the balance", y = response_name(fit)) + plain_theme()
}

observed <- function(fit) {
  y <- training_samples(fit, "Draw predict() of new samples yourself.")[["y"]] %||%
    refuse("These balances were found without a response, so there is none to draw.")
  if (is.null(fit$classes)) as.double(y) else factor(utf8(y), fit$classes)
}

response_name <- function(fit) {
  shorten(fit$response %||% "response")
}
