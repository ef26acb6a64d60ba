# What the pictures of models and of studies share.

side_colours <- c(numerator = "#D55E00", denominator = "#0072B2")
# Told apart with colour blindness too, and from the two sides.
method_colours <- c("#000000", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#999999")

side_of <- function(signs) {
  factor(signs, c(1, -1), names(side_colours))
}

side_fill <- function() {
  ggplot2::scale_fill_manual(
    NULL,
    values = side_colours, breaks = names(side_colours), na.value = "grey95"
  )
}

plain_theme <- function() {
  ggplot2::theme_minimal() +
    ggplot2::theme(
      legend.position = "top", panel.grid.minor = ggplot2::element_blank(),
      panel.spacing.x = ggplot2::unit(1.2, "lines"),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA)
    )
}

# Both ends stay, as a lineage differs from its neighbours at the end.
shorten <- function(names, most = 40) {
  size <- nchar(names)
  lead <- most %/% 4
  short <- paste0(substr(names, 1, lead), "...", substring(names, size - most + lead + 4))
  ifelse(size > most, short, names)
}

first_few <- function(total, most, argument) {
  if (!is.numeric(most) || length(most) != 1 || !isTRUE(most >= 1)) {
    refuse(argument, " must be a number of at least 1.")
  }
  seq_len(min(total, most))
}

# `errors` and `chosen` have a column `method` where there are several.
error_plot <- function(errors, label, chosen = NULL) {
  several <- !is.null(errors$method)
  errors$method <- factor(errors$method %||% "", unique(errors$method %||% ""))
  curves <- errors[errors$size > 0, ]
  lines <- curves[curves$method %in% curves$method[duplicated(curves$method)], ]
  picture <- ggplot2::ggplot(curves, ggplot2::aes(.data$size, .data$error, colour = .data$method)) +
    ggplot2::geom_hline(yintercept = errors$error[1], linetype = "dashed", colour = "grey45") +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$error - .data$spread, ymax = .data$error + .data$spread),
      alpha = 0.4
    ) +
    ggplot2::geom_line(data = lines) +
    ggplot2::geom_point(size = 1.2)
  if (!is.null(chosen)) {
    picture <- picture + ggplot2::geom_point(data = merge(curves, chosen), shape = 1, size = 4.5)
  }
  caption <- paste0("Dashed: baseline. Bars: one spread.", if (!is.null(chosen)) " Ring: chosen.")
  size <- if ("pls" %in% errors$method) "Number of balances or components" else "Number of balances"
  picture + method_scale(nlevels(errors$method), several) +
    ggplot2::scale_x_continuous(breaks = function(range) unique(pmax(1, round(pretty(range))))) +
    ggplot2::labs(x = size, y = label, caption = caption) + plain_theme()
}

method_scale <- function(n, shown) {
  colours <- if (n > length(method_colours)) grDevices::hcl.colors(n, "Dark 3") else method_colours
  guide <- if (shown) ggplot2::guide_legend(nrow = ceiling(n / 4)) else "none"
  ggplot2::scale_colour_manual(NULL, values = colours, labels = shorten, guide = guide)
}

agreement_plot <- function(observed, predicted, name, verb) {
  labels <- ggplot2::labs(x = paste("Observed", name), y = paste(verb, name))
  if (is.factor(observed)) {
    counts <- as.data.frame(table(observed, predicted = factor(predicted, levels(observed))))
    return(
      ggplot2::ggplot(counts, ggplot2::aes(.data$observed, .data$predicted, fill = .data$Freq)) +
        ggplot2::geom_tile(colour = "white", show.legend = FALSE) +
        ggplot2::geom_text(ggplot2::aes(label = .data$Freq)) +
        ggplot2::scale_fill_gradient(low = "grey97", high = "grey60") + labels + plain_theme()
    )
  }
  points <- data.frame(observed = unname(observed), predicted = unname(predicted))
  ggplot2::ggplot(points, ggplot2::aes(.data$observed, .data$predicted)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey45") +
    ggplot2::geom_point(alpha = 0.6) + labels + plain_theme()
}
