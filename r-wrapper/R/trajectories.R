# Subjects over time: the balances in each sample, as a table and as a picture.

trajectory_table <- function(fit) {
  if (!has_trajectories(fit)) {
    refuse("Only a fit with sampled_at has trajectories.")
  }
  values <- training_values(fit, "transform_samples")
  rows <- c(row(values))
  tibble::tibble(
    sample = rownames(values)[rows], group = fit$samples$groups[rows],
    time = as.double(as.vector(fit$samples$sampled_at))[rows], response = observed(fit)[rows],
    balance = colnames(values)[col(values)], value = c(values)
  )
}

trajectory_plot <- function(fit, n_balances) {
  points <- as.data.frame(trajectory_table(fit))
  shown <- unique(points$balance)
  shown <- shown[first_indices(length(shown), n_balances, "n_balances")]
  points <- points[points$balance %in% shown, ]
  points$balance <- factor_in_order(points$balance)
  points$class <- in_classes(points$response)
  means <- python("mean_trajectories", points = points[c("balance", "class", "time", "value")])
  means$balance <- factor(means$balance, shown)
  means$class <- factor(means$class, levels(points$class))
  alpha <- min(0.4, max(0.07, 8 / length(unique(points$group))))
  ggplot2::ggplot(points, ggplot2::aes(.data$time, .data$value, colour = .data$class)) +
    ggplot2::annotate(
      "rect",
      xmin = fit$window[1], xmax = fit$window[2], ymin = -Inf, ymax = Inf, alpha = 0.12
    ) +
    ggplot2::geom_line(ggplot2::aes(group = .data$group), linewidth = 0.3, alpha = alpha) +
    ggplot2::geom_point(size = 0.5, alpha = alpha) +
    ggplot2::geom_line(data = means, linewidth = 1.1) +
    ggplot2::facet_wrap("balance", scales = "free_y") +
    series_scale(levels(points$class)) + plain_theme() +
    ggplot2::labs(
      x = shorten(fit$design_columns$sampled_at), y = "Value of the balance",
      colour = response_name(fit),
      caption = paste("Thin: subjects. Thick: means. Shaded: the window.", training_caption)
    )
}

# In the other pictures of trajectories each subject counts once, so its first row stands for it.
drawn_rows <- function(fit) {
  samples <- training_samples(fit, "Draw predict() of new samples yourself.")
  if (has_trajectories(fit)) which(!duplicated(samples$groups)) else seq_len(nrow(samples$parts))
}
