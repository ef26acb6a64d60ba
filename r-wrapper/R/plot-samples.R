# Pictures of the samples: the values of their balances, and how well they are predicted.

training_caption <- "Training samples: new ones will agree less."

value_plot <- function(fit, n_balances) {
  y <- observed(fit)
  values <- training_values(fit)
  values <- values[, first_few(ncol(values), n_balances, "n_balances"), drop = FALSE]
  points <- data.frame(
    sample = rownames(values)[row(values)],
    balance = in_order(colnames(values)[col(values)]),
    value = c(values),
    response = y[row(values)]
  )
  marks <- if (is.factor(y)) {
    list(
      ggplot2::geom_boxplot(outlier.shape = NA, colour = "grey45", orientation = "y"),
      ggplot2::geom_point(position = ggplot2::position_jitter(0, 0.2, seed = 1), alpha = 0.5),
      ggplot2::scale_y_discrete(labels = function(names) shorten(names, 24), guide = spaced_axis())
    )
  } else {
    ggplot2::geom_point(alpha = 0.6)
  }
  ggplot2::ggplot(points, ggplot2::aes(.data$value, .data$response)) + marks +
    ggplot2::facet_wrap("balance", scales = "free_x") +
    ggplot2::guides(x = spaced_axis()) + plain_theme() +
    ggplot2::labs(x = "Value of the balance", y = response_name(fit), caption = training_caption)
}

# The samples on two balances. `axes` are their numbers or names.
score_plot <- function(fit, axes) {
  values <- training_values(fit)
  if (ncol(values) == 1) {
    return(value_plot(fit, 1))
  }
  names <- if (is.numeric(axes)) colnames(values)[axes] else axes
  if (length(names) != 2 || !all(names %in% colnames(values))) {
    refuse("axes must be the numbers or names of two of ", quoted(colnames(values)), ".")
  }
  points <- data.frame(sample = rownames(values), values, row.names = NULL, check.names = FALSE)
  y <- if (!is.null(fit$samples[["y"]])) observed(fit)
  points$response <- y
  picture <- ggplot2::ggplot(points, ggplot2::aes(.data[[names[1]]], .data[[names[2]]])) +
    ggplot2::labs(x = names[1], y = names[2]) + plain_theme()
  if (is.null(y)) {
    return(picture + ggplot2::geom_point(size = 2, alpha = 0.8))
  }
  picture + ggplot2::geom_point(ggplot2::aes(colour = .data$response), size = 2, alpha = 0.8) +
    (if (is.factor(y)) series_scale(levels(y)) else ggplot2::scale_colour_viridis_c()) +
    ggplot2::labs(colour = response_name(fit), caption = training_caption) +
    ggplot2::theme(legend.position = "right")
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

# Never of fitted values: balances that were chosen for these samples separate them even in noise.
roc_plot <- function(nested) {
  curves <- python(
    "roc",
    observed = as.character(unname(nested$observed)), probabilities = nested$probabilities,
    positive = nested$positive
  )
  curves$class <- in_order(curves$class)
  each <- curves[!duplicated(curves$class), ]
  entries <- sprintf("%s, AUC %.3f", shorten(levels(curves$class), 24), each$auc)
  ggplot2::ggplot(curves, ggplot2::aes(1 - .data$specificity, .data$sensitivity)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey45") +
    ggplot2::geom_path(ggplot2::aes(colour = .data$class), linewidth = 0.8) +
    series_scale(levels(curves$class), entries) + ggplot2::coord_equal() +
    roc_axes(colnames(nested$probabilities), nested$positive) +
    ggplot2::labs(colour = NULL, caption = unseen_caption) +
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

unseen_caption <- "Each sample is predicted by models that did not see it."

check_classes <- function(classes) {
  if (is.null(classes)) {
    refuse("A ROC curve is for classes, and this response is not. Draw the default type instead.")
  }
}

training_values <- function(fit) {
  samples <- training_samples(fit, "Draw predict() of new samples yourself.")
  suppressWarnings(forecast(fit, samples, "transform"), "plspb_warning") # said at the fit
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
  as_fitted(as.double(y), fit, fit$samples$groups)
}

response_name <- function(fit) {
  change <- isTRUE(fit[["paired"]]) && is.null(fit$classes)
  paste0(shorten(fit$response %||% "response"), if (change) ", less its group's mean")
}
