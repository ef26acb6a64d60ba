# Pictures of which parts are in which balance.

# The number of rows of small text that fit in a figure 5 inches high.
most_rows <- 40

sign_plot <- function(balances, n_balances, max_labels) {
  total <- length(balances$strength)
  signs <- dense_matrix(unclass(balances), "signs", first_indices(total, n_balances, "n_balances"))
  signs <- signs[, colSums(signs != 0) > 0, drop = FALSE]
  # Sorted by their sides, the parts of a balance form blocks.
  sides <- lapply(seq_len(nrow(signs)), function(i) match(signs[i, ], c(1, -1, 0)))
  signs <- signs[, do.call(order, sides), drop = FALSE]
  named <- ncol(signs) <= max_labels
  caption <- c(
    if (nrow(signs) < total) paste0("The first ", nrow(signs), " of ", total, " balances."),
    if (!named) paste(ncol(signs), "parts. For their names, lower n_balances or see tidy().")
  )
  picture <- if (named) sign_tiles(signs, balances$labels) else sign_bands(signs)
  picture + side_fill() +
    ggplot2::labs(x = NULL, caption = if (length(caption)) paste(caption, collapse = " ")) +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

# Long lists of parts run on in further panels, so that each name stays readable.
sign_tiles <- function(signs, labels) {
  n <- ncol(signs)
  n_panels <- ceiling(n / most_rows)
  n_rows <- ceiling(n / n_panels)
  first <- (c(col(signs)) - 1) %/% n_rows * n_rows + 1
  cells <- data.frame(
    balance = factor_in_order(rownames(signs)[row(signs)]),
    part = factor(colnames(signs)[col(signs)], rev(colnames(signs))),
    label = label_parts(colnames(signs), labels)[col(signs)],
    side = side_of(c(signs)),
    panel = factor_in_order(paste("Parts", first, "to", pmin(first + n_rows - 1, n)))
  )
  crowded <- n_panels * nrow(signs) > 8
  ggplot2::ggplot(cells, ggplot2::aes(.data$balance, .data$part, fill = .data$side)) +
    ggplot2::geom_tile(colour = "white") +
    (if (n_panels > 1) ggplot2::facet_wrap("panel", nrow = 1, scales = "free_y")) +
    ggplot2::scale_x_discrete(labels = shorten, guide = spaced_axis(if (crowded) 90)) +
    ggplot2::scale_y_discrete(labels = part_axis(labels, c(48, 36, 26)[min(n_panels, 3)])) +
    ggplot2::labs(y = NULL) + plain_theme() + row_font(n_rows) +
    ggplot2::theme(strip.text = ggplot2::element_blank())
}

# One rectangle for each run of parts: thousands of tiles would blur.
sign_bands <- function(signs) {
  runs <- do.call(rbind, lapply(seq_len(nrow(signs)), function(i) {
    run <- rle(unname(signs[i, ]))
    data.frame(
      balance = factor(rownames(signs)[i], rownames(signs)), side = side_of(run$values),
      middle = cumsum(run$lengths) - run$lengths / 2, n_parts = run$lengths
    )
  }))
  ggplot2::ggplot(runs, ggplot2::aes(.data$balance, .data$middle, fill = .data$side)) +
    ggplot2::geom_tile(ggplot2::aes(height = .data$n_parts), width = 0.96) +
    ggplot2::scale_x_discrete(labels = shorten, guide = spaced_axis(if (nrow(signs) > 8) 90)) +
    ggplot2::scale_y_reverse() + ggplot2::labs(y = "Parts, counted") + plain_theme()
}

tree_plot <- function(balances, n_balances, max_labels) {
  shown <- length(first_indices(length(balances$strength), n_balances, "n_balances"))
  n_rows <- length(first_indices(most_rows, max_labels, "max_labels"))
  tree <- python("tree", balances = send_balances(balances), n_balances = shown, n_rows = n_rows)
  leaves <- tree$leaves
  leaves$label <- ifelse(
    leaves$n_parts > 1, paste(leaves$n_parts, "parts"), label_parts(leaves$part, balances$labels)
  )
  branches <- tree$branches
  branches$side <- factor(branches$side, names(side_colours))
  named <- if (nrow(leaves) <= n_rows) leaves else leaves[0, ]
  ggplot2::ggplot(leaves, ggplot2::aes(.data$depth, .data$row)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$to_depth, yend = .data$to_row, colour = .data$side), branches,
      lineend = "square"
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = shorten(.data$balance, 12)), tree$nodes,
      hjust = -0.15, size = 2.2, fontface = "bold"
    ) +
    ggplot2::scale_colour_manual(
      values = side_colours, breaks = names(side_colours), na.value = "grey75"
    ) +
    ggplot2::scale_x_continuous(breaks = NULL, expand = ggplot2::expansion(c(0.03, 0.005))) +
    ggplot2::scale_y_reverse(
      breaks = named$row, labels = shorten(named$label, 48), position = "right",
      expand = ggplot2::expansion(add = 0.6)
    ) +
    ggplot2::labs(x = NULL, y = NULL, colour = NULL, caption = tree$caption) +
    plain_theme() + row_font(nrow(named)) + ggplot2::theme(panel.grid = ggplot2::element_blank())
}
