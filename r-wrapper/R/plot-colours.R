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
  source <- stored_source(training_samples(fit, "Draw predict() of new samples yourself."))
  name <- if (is_string(colour)) utf8(colour) else argument_name(expression)
  if (is_string(colour)) {
    remedy <- " A fit keeps no ids, free text or constants; for those, give the values."
    colour <- source_column(source, colour, "colour", remedy)
  }
  values <- with_unknown(sample_column(colour, source, "colour"))
  rows <- drawn_rows(fit)
  subjects <- fit$samples$groups
  if (has_trajectories(fit) && nrow(unique(data.frame(subjects, values))) > length(rows)) {
    refuse("Each point is a subject, but the colour varies within subjects. Choose another.")
  }
  list(values = values[rows], name = name)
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
