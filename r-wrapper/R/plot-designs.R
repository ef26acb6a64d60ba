# Pictures of survival and of outliers.

# The risks are held-out ones. Fitted risks would separate the curves even for noise, because the
# balances were chosen on the same samples.
survival_plot <- function(nested) {
  drawn <- python("kaplan_meier", observed = nested$observed, risk = unname(nested$predicted))
  curves <- drawn$curves
  curves$risk <- factor_in_order(curves$risk)
  ticks <- Filter(function(time) time <= max(curves$time), pretty(curves$time))
  counts <- expand.grid(time = ticks, risk = factor_in_order(levels(curves$risk)))
  counts$n <- mapply(
    function(time, risk) sum(drawn$samples$time >= time & drawn$samples$risk == risk),
    counts$time, as.character(counts$risk)
  )
  rows <- -0.11 - 0.07 * seq_len(nlevels(curves$risk))
  counts$survival <- rows[counts$risk]
  shares <- seq(0, 1, 0.25)
  ggplot2::ggplot(curves, ggplot2::aes(.data$time, .data$survival, colour = .data$risk)) +
    ggplot2::annotate("rect", xmin = -Inf, xmax = Inf, ymin = -Inf, ymax = -0.04, fill = "white") +
    ggplot2::geom_step(linewidth = 0.7) +
    ggplot2::geom_point(data = curves[curves$censored, ], shape = 3, show.legend = FALSE) +
    ggplot2::geom_text(ggplot2::aes(label = .data$n), counts, size = 3.2, show.legend = FALSE) +
    ggplot2::scale_x_continuous(breaks = ticks) +
    ggplot2::scale_y_continuous(
      breaks = c(shares, -0.11, rows), labels = c(format(shares), "At risk", levels(curves$risk))
    ) +
    series_scale(levels(curves$risk)) + plain_theme() +
    ggplot2::labs(
      x = "Time", y = "Share without the event", colour = "Predicted risk",
      caption = paste(held_out_caption(nested), "Crosses mark censored times.")
    )
}

outlier_plot <- function(fit) {
  points <- as.data.frame(outlier_table(fit))
  points$status <- factor(points$set_aside, c(FALSE, TRUE), c("kept", "set aside"))
  limits <- fit$outlier_limits
  ggplot2::ggplot(points, ggplot2::aes(.data$distance, .data$residual, colour = .data$status)) +
    ggplot2::geom_vline(xintercept = limits$distance, linetype = "dashed", colour = "grey45") +
    ggplot2::geom_hline(
      yintercept = c(-1, 1) * limits$residual, linetype = "dashed", colour = "grey45"
    ) +
    ggplot2::geom_point(alpha = 0.7) +
    ggplot2::geom_text(
      ggplot2::aes(label = shorten(.data$sample, 14)), points[points$set_aside, ],
      size = 3, vjust = -0.8, check_overlap = TRUE, show.legend = FALSE
    ) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(0.1)) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(0.08)) +
    ggplot2::scale_colour_manual(NULL, values = c(kept = "grey30", "set aside" = "#CC79A7")) +
    ggplot2::labs(
      x = "Distance from the typical composition (robust deviations)",
      y = "Residual (robust deviations)", caption = "Dashed: the limits."
    ) +
    plain_theme()
}
