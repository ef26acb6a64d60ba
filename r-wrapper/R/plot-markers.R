# Pictures of markers and of cohorts.

marker_colours <- c(higher = "#D55E00", lower = "#0072B2", "no marker" = "grey55")

effect_plot <- function(markers, max_parts) {
  rows <- strongest_parts(markers, max_parts)
  names <- shorten(label_parts(levels(rows$part), markers$labels), 48)
  if (!is.null(rows[["class"]])) {
    names <- paste0(names, " (", shorten(paste(rows$class), 14), ")")
  }
  n_hidden <- length(markers$found) - nrow(rows)
  caption <- c(
    "Bars: 95% intervals.",
    if (!length(markers$found)) "No part is a marker. These have the smallest p-values.",
    if (n_hidden > 0) paste0("Weaker markers that are not shown: ", n_hidden, "."),
    if (!is.null(markers$by_cohort)) "Small points: each cohort alone."
  )
  colours <- marker_colours[ifelse(rows$marker, ifelse(rows$effect > 0, 1, 2), 3)]
  ggplot2::ggplot(rows, ggplot2::aes(.data$effect, .data$part)) +
    interval_marks(unname(colours)) +
    ggplot2::geom_vline(xintercept = 0) +
    plain_theme() + row_font(nrow(rows)) + cohort_marks(markers$by_cohort, levels(rows$part)) +
    ggplot2::scale_y_discrete(labels = stats::setNames(names, rows$part)) +
    ggplot2::labs(x = shorten(markers$effect_label, 70), y = NULL) +
    ggplot2::labs(caption = paste(caption, collapse = " "))
}

# The rows to draw, by rising effect: of the markers, or without any, of the nearest parts.
strongest_parts <- function(markers, max_parts) {
  rows <- as.data.frame(tidy(markers))
  n <- if (length(markers$found)) length(markers$found) else min(10, sum(!is.na(rows$p_value)))
  if (!n) {
    refuse("No part was tested, so there is no effect to draw.")
  }
  rows <- rows[order(rows$p_value, -abs(rows$effect))[first_indices(n, max_parts, "max_parts")], ]
  rows <- rows[order(rows$effect), ]
  rows$part <- factor_in_order(rows$part)
  rows
}

interval_marks <- function(colours) {
  ends <- ggplot2::aes(xmin = .data$low, xmax = .data$high)
  list(
    ggplot2::geom_linerange(ends, colour = colours, na.rm = TRUE),
    ggplot2::geom_point(colour = colours, size = 2, na.rm = TRUE)
  )
}

cohort_marks <- function(effects, parts) {
  if (is.null(effects)) {
    return(NULL)
  }
  points <- cohort_effects(effects[parts, , drop = FALSE])
  points$cohort <- factor_in_order(points$cohort)
  list(
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$cohort), points,
      position = ggplot2::position_nudge(y = -0.35), size = 1, na.rm = TRUE
    ),
    colour_scale(list(values = points$cohort, name = "Cohort"))
  )
}

marker_value_plot <- function(markers, max_parts) {
  if (!length(markers$found)) {
    refuse("No part is a marker, so there are no values to draw. Draw the default type instead.")
  }
  shown <- first_indices(length(markers$found), max_parts, "max_parts")
  values <- markers$values[, shown, drop = FALSE]
  values <- sweep(values, 2, apply(values, 2, stats::median, na.rm = TRUE))
  points <- data.frame(
    sample = rownames(values)[row(values)], value = c(values),
    part = factor(colnames(values)[col(values)], rev(colnames(values))),
    class = in_classes(markers$observed)[row(values)]
  )
  spread <- ggplot2::position_jitterdodge(0.25, dodge.width = 0.8, seed = 1)
  ggplot2::ggplot(points, ggplot2::aes(.data$part, .data$value, colour = .data$class)) +
    ggplot2::geom_point(position = spread, size = 0.8, alpha = 0.5, na.rm = TRUE) +
    ggplot2::geom_boxplot(
      position = ggplot2::position_dodge(0.8), fill = NA, outlier.shape = NA, coef = 0, na.rm = TRUE
    ) +
    ggplot2::geom_vline(xintercept = seq_len(ncol(values)) - 0.5, colour = "grey85") +
    ggplot2::coord_flip() + series_scale(levels(points$class)) +
    ggplot2::scale_x_discrete(labels = part_axis(markers$labels, 48)) +
    ggplot2::labs(
      x = NULL, y = "log2 amount, relative to the reference and to the median",
      colour = shorten(markers$response), caption = "Boxes: the quartiles and the median."
    ) +
    plain_theme() + row_font(ncol(values)) +
    ggplot2::theme(panel.grid.major.y = ggplot2::element_blank())
}

# Classes as they are, and a number in thirds.
in_classes <- function(response) {
  unname(python("in_classes", response = as_frame(list(response = unname(response)))))
}

forest_plot <- function(result) {
  rows <- as.data.frame(cohort_table(result))
  names <- stats::setNames(paste0(shorten(rows$cohort), " (n = ", rows$n, ")"), rows$cohort)
  rows$cohort <- factor(rows$cohort, rev(rows$cohort))
  average <- mean(rows$model[rows$in_mean])
  caption <- c(
    sprintf("Bars: 95%% intervals. Dashed: the mean, %.2f. Blue: the baseline.", average),
    if (!all(rows$in_mean)) "Grey, or no point: too small or too uniform to count in the mean."
  )
  ggplot2::ggplot(rows, ggplot2::aes(.data$model, .data$cohort)) +
    interval_marks(ifelse(rows$in_mean, "black", "grey55")) +
    ggplot2::geom_point(
      ggplot2::aes(.data$baseline),
      shape = 124, size = 5, colour = "#0072B2", na.rm = TRUE
    ) +
    ggplot2::geom_vline(xintercept = average, linetype = "dashed", colour = "#D55E00") +
    ggplot2::scale_y_discrete(labels = names) +
    ggplot2::labs(x = paste(result$cohort_label, "in the held-out cohort"), y = NULL) +
    ggplot2::labs(caption = paste(caption, collapse = "\n")) +
    plain_theme() + row_font(nrow(rows))
}
