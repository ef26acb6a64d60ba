# The arguments subset and na.action, the only ways in which a sample is left out.
# `steps` tell what R did to the samples before the fit.

# `frame` is the environment of an exported function, and `missing` the option of the fit.
select_samples <- function(samples, frame, source, missing) {
  n <- nrow(samples$parts)
  rows <- subset_rows(frame, source)
  if (!is.null(rows)) {
    samples <- keep_samples(samples, rows)
    if (length(rows) < n) {
      samples$steps <- paste("subset kept", length(rows), "of", n, "samples.")
    }
  }
  if (!is.null(frame$na.action)) {
    samples <- drop_incomplete(samples, frame$na.action, missing %||% "error")
  }
  if (nrow(samples$parts) < n) {
    samples$n_left_out <- n - nrow(samples$parts)
  }
  samples
}

has_subset <- function(frame) {
  exists("subset", frame, inherits = FALSE) && !is.null(substitute(subset, frame))
}

subset_rows <- function(frame, source) {
  if (!has_subset(frame)) {
    return(NULL)
  }
  asked <- rlang::eval_bare(quote(rlang::enquo(subset)), frame)
  wanted <- evaluate(rlang::get_expr(asked), source, rlang::get_env(asked), "subset")
  if (!is.null(wanted)) rows_of(wanted, source$ids %||% numbered(nrow(source$table)))
}

rows_of <- function(wanted, ids) {
  if (is.logical(wanted) && length(wanted) != length(ids)) {
    refuse("subset has ", length(wanted), " values, but there are ", length(ids), " samples.")
  }
  if (is.logical(wanted) && anyNA(wanted)) {
    notify("subset is NA for ", quoted(ids[is.na(wanted)]), ", which were left out.")
    wanted <- which(wanted)
  }
  if (is.factor(wanted) || is.character(wanted)) {
    wanted <- match(utf8(wanted), ids)
  }
  rows <- tryCatch(seq_along(ids)[wanted], error = function(error) NA)
  if (anyNA(rows) || anyDuplicated(rows)) {
    refuse("subset must be a condition, or numbers or names of the table's samples, each once.")
  }
  if (!length(rows)) {
    refuse("subset leaves no sample.")
  }
  rows
}

# The action sees one column, which is NA where a sample lacks anything that the fit needs.
drop_incomplete <- function(samples, action, missing) {
  if (is_string(action)) {
    action <- get0(action, asNamespace("stats"), mode = "function")
  }
  if (!is.function(action)) {
    refuse("na.action must be a function, such as na.omit or na.exclude.")
  }
  if (identical(action, stats::na.fail)) {
    return(samples) # the fit's own error names the place
  }
  ids <- samples$ids %||% numbered(nrow(samples$parts))
  parts <- if (missing == "error") samples$parts
  needed <- unname(c(list(ids, parts), samples[c("y", names(design_roles))], samples$covariates))
  complete <- do.call(stats::complete.cases, lapply(needed, unclass))
  omitted <- attr(action(data.frame(complete = ifelse(complete, TRUE, NA))), "na.action")
  if (!length(omitted)) {
    return(samples)
  }
  if (length(omitted) == length(ids)) {
    refuse("Every sample has a missing value. Leave out the columns that have the most.")
  }
  note <- paste0(
    "Left out ", length(omitted), " of ", length(ids), " samples for missing values: ",
    quoted(ids[omitted]), "."
  )
  notify(note)
  samples <- keep_samples(samples, -omitted)
  samples$steps <- c(samples$steps, note)
  samples$na.action <- stats::setNames(omitted, ids[omitted])
  samples
}

# Samples without names keep their numbers, so that a message points to the right row.
keep_samples <- function(samples, rows) {
  samples$ids <- (samples$ids %||% numbered(nrow(samples$parts)))[rows]
  samples$parts <- samples$parts[rows, , drop = FALSE]
  take <- function(values) if (is.null(dim(values))) values[rows] else values[rows, , drop = FALSE]
  columns <- intersect(c("y", names(design_roles)), names(samples))
  samples[columns] <- lapply(samples[columns], take)
  for (name in c("covariates", "metadata")) {
    samples[name] <- list(if (length(samples[[name]])) lapply(samples[[name]], take))
  }
  samples
}
