# The arguments groups, cohorts and sampled_at. Each is a column's name, or a value for each sample.

# What a message calls each. The time is first, as it decides how the groups are read.
design_roles <- c(sampled_at = "time", cohorts = "cohort", groups = "grouping")

# The `values` of those that are given, and the names of their `columns`.
# `frame` is the environment of an exported function. With `bare`, a name needs no quotes.
read_design <- function(frame, source, defaults = NULL, bare = FALSE) {
  values <- columns <- list()
  for (role in intersect(names(design_roles), names(frame))) {
    typed <- do.call(substitute, list(as.name(role), frame))
    given <- (if (bare) bare_name(typed, source)) %||% frame[[role]] %||% defaults[[role]]
    what <- design_roles[[role]]
    own <- if (is_string(given)) source_column(source, given, what) else given
    values[[role]] <- sample_column(own, source, what)
    if (is_string(given)) {
      columns[[role]] <- utf8(given)
    } else if (!is.null(given) && (role != "groups" || !is.null(values$sampled_at))) {
      columns[[role]] <- name_values(values[[role]], source, argument_name(typed), role)
    }
  }
  list(values = values, columns = columns)
}

# groups = mouse, where mouse is a column of the data.
bare_name <- function(expression, source) {
  if (is.name(expression) && has_column(source, as.character(expression))) {
    as.character(expression)
  }
}

# Values that a column of the data holds get its name, so that it is not taken for a part.
name_values <- function(values, source, typed, role) {
  table <- source$table
  columns <- c(as.list(source$about), if (is.matrix(table)) matrix_columns(table) else table)
  values <- as.vector(values)
  holds <- function(column) {
    is_plain_column(column) && isTRUE(all(column == values | is.na(column) & is.na(values)))
  }
  same <- utf8(names(Filter(holds, columns)))
  free <- if (!is.null(typed) && !has_column(source, typed)) typed
  c(intersect(typed, same), same, free, role)[1]
}

with_design <- function(samples, design) {
  columns <- design_columns(samples)
  columns[names(design$values)] <- NULL
  samples[names(design$values)] <- design$values
  samples$design_columns <- c(columns, design$columns)
  samples
}

# A fit that release 0.2 made has only its group_column.
design_columns <- function(samples) {
  samples$design_columns %||% as.list(c(groups = samples$group_column))
}

# For each argument that was given, a list of its one column.
design_of <- function(samples) {
  roles <- Filter(function(role) !is.null(samples[[role]]), names(design_roles))
  lapply(stats::setNames(nm = roles), function(role) {
    values <- if (role == "sampled_at") samples[[role]] else plain_response(samples[[role]])
    stats::setNames(list(values), design_columns(samples)[[role]] %||% role)
  })
}

has_trajectories <- function(fit) {
  !is.null(fit$design_columns$sampled_at)
}

# A fit that release 0.2 made does not list them.
covariates_of <- function(fit) {
  fit[["covariates"]] %||% setdiff(fit$columns, fit$parts)
}

refuse_other_design <- function(fit, samples) {
  for (role in c("cohorts", "sampled_at")) {
    if (!is.null(samples[[role]]) && is.null(fit$design_columns[[role]])) {
      refuse("The fit was made without ", role, ". Leave it out, or fit again with it.")
    }
  }
}

# Resampling takes rows of a table, which values that stand beside it would not follow.
refuse_design_values <- function(options, where) {
  for (role in intersect(c("cohorts", "sampled_at"), names(options))) {
    if (!is.null(options[[role]]) && !is_string(options[[role]])) {
      refuse("In ", where, ", ", role, " must be the name of a column, not its values.")
    }
  }
}
