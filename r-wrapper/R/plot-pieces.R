# What the pictures of models and of studies share.

side_colours <- c(numerator = "#D55E00", denominator = "#0072B2")
# These can be told apart with colour blindness, and differ from the colours of the two sides.
series_colours <- c("#000000", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#999999")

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

draw <- function(picture) {
  print(picture)
  invisible(picture)
}

factor_in_order <- function(values) {
  factor(values, unique(values))
}

# A label that would run into its neighbour is left out.
spaced_axis <- function(angle = NULL) {
  ggplot2::guide_axis(angle = angle, check.overlap = is.null(angle))
}

# A font size at which `n_rows` names do not overlap.
row_font <- function(n_rows) {
  ggplot2::theme(axis.text.y = ggplot2::element_text(size = min(9, 240 / n_rows)))
}

part_axis <- function(labels, most) {
  function(parts) shorten(label_parts(parts, labels), most)
}

# The middle is cut, because similar lineages differ at the end.
shorten <- function(names, most = 40) {
  size <- nchar(names)
  lead <- most %/% 4
  short <- paste0(substr(names, 1, lead), "...", substring(names, size - most + lead + 4))
  ifelse(size > most, short, names)
}

first_indices <- function(total, most, argument) {
  if (!is.numeric(most) || length(most) != 1 || !isTRUE(most >= 1)) {
    refuse(argument, " must be a number of at least 1.")
  }
  seq_len(min(total, most))
}

# `errors` and `chosen` have a column `method` where there are several.
error_plot <- function(errors, label, chosen = NULL) {
  several <- !is.null(errors$method)
  errors$method <- factor_in_order(errors$method %||% "")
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
  per_row <- if (max(nchar(levels(errors$method))) > 16) 2 else 4
  guide <- if (several) ggplot2::guide_legend(ncol = per_row, byrow = TRUE) else "none"
  picture + series_scale(levels(errors$method), guide = guide) +
    ggplot2::scale_x_continuous(breaks = function(range) unique(pmax(1, round(pretty(range))))) +
    ggplot2::labs(x = size, y = label, colour = NULL, caption = caption) + plain_theme()
}

series_scale <- function(names, labels = shorten(names, 24), guide = "legend") {
  n <- length(names)
  colours <- if (n > length(series_colours)) grDevices::hcl.colors(n, "Dark 3") else series_colours
  ggplot2::scale_colour_manual(values = colours, breaks = names, labels = labels, guide = guide)
}
