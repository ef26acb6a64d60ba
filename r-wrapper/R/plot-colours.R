# Colouring the samples by something that is known of them, such as a batch.

# A legend has up to two columns of this many entries. More would crowd out the plot.
most_legend_rows <- 12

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
    return(list(values = with_unknown(values), name = utf8(colour)))
  }
  values <- sample_column(colour, source, "colour")
  list(values = with_unknown(values), name = argument_name(expression))
}

# Among categories, a missing value gets its own entry in the legend.
with_unknown <- function(values) {
  values <- text_as_factor(values)
  if (is.factor(values)) {
    values <- factor(values, exclude = NULL)
    levels(values)[is.na(levels(values))] <- "(not known)"
  }
  values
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
    n_columns <- ceiling(nlevels(values) / most_legend_rows)
    guide <- if (n_columns > 2) "none" else ggplot2::guide_legend(ncol = n_columns)
    series_scale(levels(values), guide = guide)
  } else {
    ggplot2::scale_colour_viridis_c()
  }
  name <- if (!is.null(colour$name)) shorten(colour$name)
  list(scale, ggplot2::labs(colour = name), ggplot2::theme(legend.position = "right"))
}

colour_caption <- function(colour) {
  n <- nlevels(colour$values)
  c(
    if (n > 2 * most_legend_rows) paste(n, "colours are too many for a legend."),
    if (anyNA(colour$values)) "Grey: not known."
  )
}
