# Pictures of the samples: the values of their balances, and how well they are predicted.

training_caption <- "Training samples: new ones will agree less."

# `colour` is NULL or the result of read_colour().
value_plot <- function(fit, n_balances, colour) {
  y <- observed(fit)[drawn_rows(fit)]
  values <- training_values(fit)
  shown <- first_indices(ncol(values), n_balances, "n_balances")
  values <- values[drawn_rows(fit), shown, drop = FALSE]
  points <- data.frame(
    sample = rownames(values)[row(values)],
    balance = factor_in_order(colnames(values)[col(values)]),
    value = c(values),
    response = y[row(values)]
  )
  points$colour <- colour$values[row(values)]
  caption <- paste(c(training_caption, colour_caption(colour)), collapse = " ")
  ggplot2::ggplot(points, ggplot2::aes(.data$value, .data$response)) +
    value_marks(y, coloured = !is.null(colour)) +
    ggplot2::facet_wrap("balance", scales = "free_x") +
    ggplot2::guides(x = spaced_axis()) + plain_theme() +
    (if (!is.null(colour)) colour_scale(colour)) +
    ggplot2::labs(x = "Value of the balance", y = response_name(fit), caption = caption)
}

value_marks <- function(y, coloured) {
  mapping <- if (coloured) ggplot2::aes(colour = .data$colour)
  if (!is.factor(y)) {
    return(ggplot2::geom_point(mapping, alpha = if (coloured) 0.8 else 0.6))
  }
  jitter <- ggplot2::position_jitter(0, 0.2, seed = 1)
  list(
    ggplot2::geom_boxplot(outlier.shape = NA, colour = "grey45", orientation = "y"),
    ggplot2::geom_point(mapping, position = jitter, alpha = if (coloured) 0.8 else 0.5),
    ggplot2::scale_y_discrete(labels = function(names) shorten(names, 24), guide = spaced_axis())
  )
}

# The samples on two balances. `axes` are their numbers or names.
score_plot <- function(fit, axes, colour) {
  values <- training_values(fit)[drawn_rows(fit), , drop = FALSE]
  if (ncol(values) == 1) {
    return(value_plot(fit, 1, colour))
  }
  names <- if (is.numeric(axes)) colnames(values)[axes] else axes
  if (length(names) != 2 || !all(names %in% colnames(values))) {
    refuse("axes must be the numbers or names of two of ", quoted(colnames(values)), ".")
  }
  points <- data.frame(sample = rownames(values), values, row.names = NULL, check.names = FALSE)
  y <- if (!is.null(fit$samples[["y"]])) observed(fit)[drawn_rows(fit)]
  points$response <- y
  points$colour <- colour$values
  caption <- c(if (!is.null(y)) training_caption, colour_caption(colour))
  ggplot2::ggplot(points, ggplot2::aes(.data[[names[1]]], .data[[names[2]]])) +
    plain_theme() + score_marks(y, response_name(fit), colour) +
    ggplot2::labs(x = names[1], y = names[2]) +
    ggplot2::labs(caption = if (length(caption)) paste(caption, collapse = " "))
}

# The response gives the colour by default. If something else does, classes keep a shape each.
score_marks <- function(y, response, colour) {
  points <- function(...) ggplot2::geom_point(ggplot2::aes(...), size = 2, alpha = 0.8)
  if (is.null(colour) && is.null(y)) {
    return(points())
  }
  if (is.null(colour)) {
    return(list(points(colour = .data$response), colour_scale(list(values = y, name = response))))
  }
  if (!is.factor(y) || nlevels(y) > 6) { # ggplot2 has six shapes
    return(list(points(colour = .data$colour), colour_scale(colour)))
  }
  list(
    points(colour = .data$colour, shape = .data$response), colour_scale(colour),
    ggplot2::scale_shape(response, labels = function(names) shorten(names, 24))
  )
}

agreement_plot <- function(observed, predicted, name, verb) {
  labels <- ggplot2::labs(x = paste("Observed", name), y = paste(verb, name))
  if (is.factor(observed)) {
    return(confusion_plot(observed, predicted) + labels)
  }
  points <- data.frame(
    sample = names(predicted), observed = unname(observed), predicted = unname(predicted)
  )
  ggplot2::ggplot(points, ggplot2::aes(.data$observed, .data$predicted)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey45") +
    ggplot2::geom_point(alpha = 0.6) + labels + plain_theme()
}

confusion_plot <- function(observed, predicted) {
  counts <- as.data.frame(table(observed, predicted = factor(predicted, levels(observed))))
  short <- function(names) shorten(names, 24)
  crowded <- nlevels(observed) * max(nchar(short(levels(observed)))) > 60
  ggplot2::ggplot(counts, ggplot2::aes(.data$observed, .data$predicted, fill = .data$Freq)) +
    ggplot2::geom_tile(colour = "white", show.legend = FALSE) +
    ggplot2::geom_text(ggplot2::aes(label = .data$Freq), size = min(3.9, 45 / nlevels(observed))) +
    ggplot2::scale_x_discrete(labels = short, guide = spaced_axis(if (crowded) 45)) +
    ggplot2::scale_y_discrete(labels = short, guide = spaced_axis()) +
    ggplot2::scale_fill_gradient(low = "grey97", high = "grey60") + plain_theme()
}

# The probabilities are held-out ones. Fitted ones would separate the classes even for noise,
# because the balances were chosen on the same samples.
roc_plot <- function(nested) {
  curves <- python(
    "roc",
    observed = as.character(unname(nested$observed)), probabilities = nested$probabilities,
    positive = nested$positive
  )
  curves$class <- factor_in_order(curves$class)
  each <- curves[!duplicated(curves$class), ]
  entries <- sprintf("%s, AUC %.3f", shorten(levels(curves$class), 24), each$auc)
  ggplot2::ggplot(curves, ggplot2::aes(1 - .data$specificity, .data$sensitivity)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey45") +
    ggplot2::geom_path(ggplot2::aes(colour = .data$class), linewidth = 0.8) +
    series_scale(levels(curves$class), entries) + ggplot2::coord_equal() +
    roc_axes(colnames(nested$probabilities), nested$positive) +
    ggplot2::labs(colour = NULL, caption = held_out_caption(nested)) +
    plain_theme() + ggplot2::theme(legend.position = "right")
}

roc_axes <- function(classes, positive) {
  about <- if (length(classes) == 2) {
    paste0("'", shorten(c(positive, setdiff(classes, positive)), 24), "'")
  } else {
    c("the curve's class", "all other classes")
  }
  ggplot2::labs(
    x = paste0("1 - specificity (in ", about[2], ")"), y = paste0("Sensitivity (in ", about[1], ")")
  )
}

# `result` is a nested cross-validation or a validation.
held_out_caption <- function(result) {
  paste0(
    if (!is.null(result$by_cohort)) "Cohorts are pooled here, but the verdict is within cohorts.\n",
    if (inherits(result, "plspb_validation")) {
      "The model was applied unchanged to these samples."
    } else {
      "Each sample is predicted by models that did not see it."
    }
  )
}

check_classes <- function(classes) {
  if (is.null(classes)) {
    refuse("A ROC curve is for classes, and this response is not. Draw the default type instead.")
  }
}

training_values <- function(fit, what = "transform") {
  samples <- training_samples(fit, "Draw predict() of new samples yourself.")
  suppressWarnings(predict_samples(fit, samples, what), "plspb_warning") # the fit warned
}

observed <- function(fit) {
  y <- training_samples(fit, "Draw predict() of new samples yourself.")[["y"]] %||%
    refuse("These balances were found without a response, so there is none to draw.")
  if (is_survival(fit)) {
    return(factor(tolower(y$event) %in% c("1", "true"), c(FALSE, TRUE), c("censored", "event")))
  }
  if (!is.null(fit$classes)) {
    return(factor(utf8(y), fit$classes))
  }
  centre_if_paired(as.double(y), fit, fit$samples$groups)
}

response_name <- function(fit) {
  change <- isTRUE(fit[["paired"]]) && is.null(fit$classes)
  paste0(shorten(fit$response %||% "response"), if (change) ", less its group's mean")
}
