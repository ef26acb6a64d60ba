# New samples for a fitted object, whose `parts` and `columns` say what to look for.

new_samples <- function(object, newdata, covariates = NULL, groups = NULL, assay = NULL) {
  refuse_needless(object, newdata, groups, assay)
  if (is.null(newdata)) {
    return(training_samples(object, "Give newdata."))
  }
  if (is.numeric(newdata) && is.null(dim(newdata))) {
    newdata <- t(newdata)
  }
  parts <- object$parts
  hints <- c(parts, object$samples$summed$parts)
  source <- summed_like(as_source(newdata, hints, assay_for(newdata, object, assay)), object)
  source <- name_columns(restore_names(source, object$columns), object)
  names <- setdiff(object$columns, parts)
  if (is.null(covariates)) {
    covariates <- names
  } else if (!length(names)) {
    refuse("The fit has no covariates, so leave out covariates.")
  }
  values <- part_matrix(source, which(source$columns %in% parts))
  adjusted <- read_covariates(covariates, source, if (length(names) == 1) names else "covariate")
  groups <- if (isTRUE(object[["paired"]])) new_groups(groups, source, object$samples$group_column)
  list(parts = values, ids = source$ids, covariates = adjusted$columns, groups = groups)
}

refuse_needless <- function(object, newdata, groups, assay) {
  if (!is.null(groups) && (is.null(newdata) || !isTRUE(object[["paired"]]))) {
    refuse("groups are those of newdata, for a fit with paired = TRUE. Leave them out.")
  }
  if (!is.null(assay) && is.null(newdata)) {
    refuse("assay is that of newdata. Give newdata, or leave out assay.")
  }
}

# By default they are in the column that held the training samples' groups.
new_groups <- function(groups, source, column) {
  groups <- groups %||% if (isTRUE(has_column(source, column))) column
  if (is_string(groups)) {
    groups <- source_column(source, groups, "grouping")
  }
  sample_column(groups, source, "grouping")
}

# data.frame() and read.csv() turn 1-monoolein into X1.monoolein.
restore_names <- function(source, columns) {
  lost <- columns[!has_column(source, columns)]
  changed <- utf8(make.names(lost))
  clear <- !changed %in% c(changed[duplicated(changed)], columns)
  places <- match(changed[clear], source$columns)
  restored <- lost[clear][!is.na(places)]
  if (length(restored)) {
    source$columns[places[!is.na(places)]] <- restored
    colnames(source$table) <- source$columns
    notify("Matched ", quoted(restored), " to the names that make.names() gives them in newdata.")
  }
  source
}

# Columns go by position only where one side has no names.
name_columns <- function(source, object) {
  parts <- object$parts
  named <- !isFALSE(object$named) && !identical(parts, numbered(length(parts)))
  if (!is.null(source$columns) && (named || all(parts %in% source$columns))) {
    return(source)
  }
  width <- ncol(source$table)
  if (!width %in% lengths(list(parts, object$columns))) {
    refuse(
      "newdata has ", width, " columns, but the fit has ", length(parts), " parts. Without ",
      "names on both, give the columns of the training table, in its order."
    )
  }
  if (named || !is.null(source$columns)) {
    lacking <- if (named) "newdata" else "The training table"
    notify(lacking, " has no column names, so columns are taken by position.")
  }
  source$columns <- if (width == length(parts)) parts else object$columns
  colnames(source$table) <- source$columns
  source
}

training_samples <- function(object, remedy) {
  object$samples %||% refuse("This object does not hold the samples that it came from. ", remedy)
}
