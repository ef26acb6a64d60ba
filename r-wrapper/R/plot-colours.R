# Colouring the samples by something that is known of them, such as a batch.

# A legend with more entries than this would crowd out the plot.
most_legend_entries <- 20

# The `values` to colour by and their `name`. `colour` is a column's name, or a value for each
# sample; `expression` is how the user wrote it.
read_colour <- function(fit, type, colour, expression) {
  if (is.null(colour)) {
    return(NULL)
  }
  if (!type %in% c("scores", "values")) {
    refuse("colour goes with type = \"scores\" or \"values\", which draw the samples.")
  }
  samples <- training_samples(fit, "Draw predict() of new samples yourself.")
  source <- list(table = samples$parts, ids = samples$ids, about = known_columns(samples))
  if (is_string(colour)) {
    values <- source_column(source, colour, "colour")
    return(list(values = text_as_factor(values), name = utf8(colour)))
  }
  values <- sample_column(colour, source, "colour")
  list(values = text_as_factor(values), name = argument_name(expression))
}

# All that a fit knows of its samples besides the parts, by name.
known_columns <- function(samples) {
  groups <- stats::setNames(list(samples$groups), samples$group_column %||% "groups")
  columns <- c(response_columns(samples), groups, samples$covariates, samples$metadata)
  columns[lengths(columns) > 0 & nzchar(names(columns))]
}

# Text is a category, and a number is on a continuous scale.
colour_scale <- function(colour) {
  values <- colour$values
  scale <- if (is.factor(values)) {
    names <- levels(droplevels(values))
    series_scale(names, guide = if (length(names) > most_legend_entries) "none" else "legend")
  } else {
    ggplot2::scale_colour_viridis_c()
  }
  name <- if (!is.null(colour$name)) shorten(colour$name)
  list(scale, ggplot2::labs(colour = name), ggplot2::theme(legend.position = "right"))
}

colour_caption <- function(colour) {
  n <- if (is.factor(colour$values)) nlevels(droplevels(colour$values)) else 0
  c(
    if (n > most_legend_entries) paste(n, "colours are too many for a legend."),
    if (anyNA(colour$values)) "Grey: not known."
  )
}
