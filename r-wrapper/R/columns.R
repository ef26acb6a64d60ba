# Columns of values for the samples: the response, the groups and the covariates.

# The covariates' values by name, and which columns of the table they take away from the parts.
read_covariates <- function(covariates, source, name) {
  if (inherits(covariates, "formula")) {
    covariates <- covariate_names(covariates)
  }
  if (!length(covariates)) {
    return(list())
  }
  one_each <- length(covariates) == nrow(source$table)
  if (is.character(covariates) && (!one_each || all(has_column(source, covariates)))) {
    names <- stats::setNames(nm = unique(utf8(covariates)))
    columns <- lapply(names, source_column, source = source, what = "covariate")
  } else {
    columns <- covariate_values(covariates, name %||% "covariate")
    refuse_other_column(columns, source)
  }
  checked <- Map(sample_column, columns, list(source), paste0("covariate '", names(columns), "'"))
  list(columns = lapply(checked, text_as_factor), taken = names(columns))
}

covariate_names <- function(formula) {
  if (!all(all.names(formula) %in% c("~", "+", all.vars(formula))) || length(formula) != 2) {
    refuse(
      "A formula of covariates can only add columns by name, as in ~ age + sex. ",
      "For a batch in numbers, make its column a factor first."
    )
  }
  all.vars(formula)
}

covariate_values <- function(covariates, name) {
  if (length(dim(covariates)) == 2) {
    source <- as_source(covariates)
    places <- stats::setNames(seq_len(ncol(covariates)), source$columns)
    columns <- lapply(places, function(j) stats::setNames(source$table[, j], source$ids))
  } else {
    columns <- if (is.list(covariates)) covariates else list(covariates)
  }
  given <- utf8(names(columns)) %||% rep("", length(columns))
  spare <- if (length(columns) == 1) name else paste0(name, seq_along(columns))
  stats::setNames(columns, ifelse(given %in% c("", NA), spare, given))
}

# covariates = table$age takes that column out of the parts. Other values under the same name
# must not remove it.
refuse_other_column <- function(columns, source) {
  for (name in intersect(names(columns), source$columns)) {
    if (!identical(as.vector(columns[[name]]), as.vector(source_column(source, name, "part")))) {
      refuse("The covariate ", quoted(name), " has the name of another column. Rename one of them.")
    }
  }
}

# Text and logicals are categorical, as in lm(); their order does not depend on the locale.
text_as_factor <- function(values) {
  if (!is.character(values) && !is.logical(values)) {
    return(values)
  }
  factor(utf8(values), sort(unique(utf8(values)), method = "radix"))
}

# One value a sample, in the table's order: by name where both have names.
sample_column <- function(values, source, what) {
  if (is.null(values)) {
    return(NULL)
  }
  values <- single_column(values, what)
  if (length(values) != nrow(source$table)) {
    refuse(
      "The table has ", nrow(source$table), " samples, but the ", what, " has ", length(values),
      ". Give one value for each sample, with samples in the rows of the table."
    )
  }
  if (!what %in% c("grouping", "cohort") && !is.numeric(values) && !is_categorical(values)) {
    form <- if (what == "time") ", such as the days since the subject's start" else " or a factor"
    refuse("The ", what, " is a ", class(values)[1], ". Convert it to numbers", form, ".")
  }
  unname(values[match_samples(utf8(names(values)), source$ids, what) %||% seq_along(values)])
}

is_categorical <- function(values) {
  is.factor(values) || is.character(values) || is.logical(values)
}

single_column <- function(values, what) {
  if (length(dim(values)) != 2) {
    return(if (is.array(values)) c(values) else values)
  }
  if (ncol(values) != 1) {
    refuse("The ", what, " must be one column, but has ", ncol(values), ".")
  }
  source <- as_source(values)
  stats::setNames(source$table[, 1], source$ids)
}

match_samples <- function(labels, ids, what) {
  if (is.null(labels) || is.null(ids) || identical(labels, ids)) {
    return(NULL)
  }
  places <- match(ids, labels)
  if (anyNA(places) || anyDuplicated(places)) {
    refuse(
      "The names of the ", what, " conflict with the table's row names",
      if (anyNA(places)) paste0(": it has no ", quoted(ids[is.na(places)])),
      ". Give both the same names, or use unname() to match by position."
    )
  }
  places
}
