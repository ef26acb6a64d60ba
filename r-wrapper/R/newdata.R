# New samples for a fitted object, whose `parts` and `columns` say what to look for.

# `frame` is the environment of a function with the argument newdata, and those that go with it.
new_samples <- function(object, frame) {
  refuse_needless(object, frame)
  if (is.null(frame$newdata)) {
    return(training_samples(object, "Give newdata."))
  }
  source <- new_source(object, frame$newdata, frame$assay)
  c(samples_in(source, object, frame), list(source = source))
}

new_source <- function(object, newdata, assay) {
  if (is.numeric(newdata) && is.null(dim(newdata))) {
    newdata <- t(newdata)
  }
  hints <- c(object$parts, object$samples$summed$parts)
  if (is.data.frame(newdata) && !any(hints %in% utf8(names(newdata)))) {
    newdata <- pivot_if_long(newdata, c(object$response_columns, setdiff(object$columns, hints)))
  }
  source <- summed_like(as_source(newdata, hints, assay_for(newdata, object, assay)), object)
  name_columns(restore_names(source, object$columns), object)
}

samples_in <- function(source, object, frame, validating = FALSE) {
  names <- covariates_of(object)
  covariates <- frame$covariates
  if (is.null(covariates)) {
    covariates <- names
  } else if (!length(names)) {
    refuse("The fit has no covariates, so leave out covariates.")
  }
  values <- part_matrix(source, which(source$columns %in% object$parts))
  adjusted <- read_covariates(covariates, source, if (length(names) == 1) names else "covariate")
  samples <- list(parts = values, ids = source$ids, covariates = adjusted$columns)
  with_design(samples, new_design(source, object, frame, validating))
}

refuse_needless <- function(object, frame) {
  if (!is.null(frame$groups) && (is.null(frame$newdata) || !needs_groups(object))) {
    refuse(
      "groups are those of newdata, for a fit with paired = TRUE or sampled_at. Leave them out."
    )
  }
  for (name in if (is.null(frame$newdata)) c("assay", "cohorts", "sampled_at")) {
    if (!is.null(frame[[name]])) {
      refuse(name, " is that of newdata. Give newdata, or leave out ", name, ".")
    }
  }
}

needs_groups <- function(object) {
  isTRUE(object[["paired"]]) || has_trajectories(object)
}

# By default the design is in the columns that held it in training. A validation uses the groups
# of any fit, for its intervals.
new_design <- function(source, object, frame, validating) {
  trained <- utils::modifyList(design_columns(object$samples), as.list(object$design_columns))
  present <- Filter(function(name) has_column(source, name), trained)
  if (!validating && !needs_groups(object)) {
    present$groups <- NULL
  }
  design <- read_design(frame, source, present, bare = validating)
  refuse_other_design(object, design$values)
  lacking <- if (has_trajectories(object)) setdiff(c("sampled_at", "groups"), names(design$values))
  for (role in lacking) {
    refuse(
      "A fit of trajectories needs the time and the subject of each sample. Give ", role,
      if (!is.null(trained[[role]])) paste(", or the column", quoted(trained[[role]])), "."
    )
  }
  design
}

# The response of new samples, if they come with it. It may be an expression, as in log(ph) ~ .
new_response <- function(model, source) {
  left <- model$samples$left_side
  names <- if (is_survival(model)) model$response_columns else model$response
  if (length(names) == 1 && has_column(source, names)) {
    return(source_column(source, names, "response"))
  }
  if (length(all.vars(left))) {
    return(if (all(has_column(source, all.vars(left)))) evaluate(left, source, globalenv()))
  }
  if (length(names) == 2 && all(has_column(source, names))) {
    as_frame(lapply(c(time = names[1], event = names[2]), source_column, source = source))
  }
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
