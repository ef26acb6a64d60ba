# What is known of the parts: their lineages, a readable label for each, and sums to a rank.

#' Sum parts to a rank of their taxonomy
#'
#' This is what `rank` does in [plspb()]. What is not known to that rank is summed by the last
#' taxon that is, as in "unclassified Lachnospiraceae", so no read is lost.
#'
#' @inheritParams plspb
#' @param x A phyloseq object with a `tax_table`, a SummarizedExperiment with ranks in `rowData`,
#'   or a result of [read_parts()] or a long data frame with lineages.
#' @param rank A rank such as `"genus"` or `"Family"`.
#' @return A table as from [read_parts()], with the sample data as `metadata`.
#' @examples
#' if (requireNamespace("SummarizedExperiment", quietly = TRUE)) {
#'   counts <- matrix(1:6, 3, dimnames = list(c("a1", "a2", "a3"), c("s1", "s2")))
#'   ranks <- data.frame(Genus = c("Blautia", "Blautia", "Dorea"))
#'   sum_to_rank(SummarizedExperiment::SummarizedExperiment(counts, rowData = ranks), "genus")$x
#' }
#' @export
sum_to_rank <- function(x, rank, assay = NULL) {
  source <- as_source(pivot_if_long(x), assay = assay)
  parts <- part_matrix(source, seq_len(ncol(source$table)))
  summed <- sum_parts(parts, describe_parts(source)$lineages, rank)
  about <- as.list(source$about)
  new_table(list(
    x = summed$parts, y = source[["y"]], response = source$response,
    metadata = structure(about, class = "data.frame", row.names = rownames(summed$parts)),
    lineages = summed$lineages, notes = c(source$notes, summed$note)
  ))
}

# Adds the lineages and labels to the samples. With a rank, the sums replace the parts.
with_taxonomy <- function(samples, source, rank) {
  known <- describe_parts(source)
  names <- utf8(colnames(samples$parts))
  own <- function(texts) if (any(names(texts) %in% names)) texts[names(texts) %in% names]
  if (is.null(rank)) {
    return(c(samples, list(lineages = own(known$lineages), labels = own(known$labels))))
  }
  summed <- sum_parts(samples$parts, known$lineages, rank)
  samples$summed <- list(rank = rank, parts = names, lineages = own(known$lineages))
  samples$parts <- summed$parts
  samples$lineages <- summed$lineages
  samples$steps <- c(samples$steps, summed$note)
  # The limits of the single parts do not hold for their sums.
  samples[c("detection_limits", "detected_range")] <- list(NULL)
  samples
}

describe_parts <- function(source) {
  facts <- Filter(function(column) is_categorical(column) && is.null(dim(column)), source$facts)
  if (!length(facts) || is.null(source$columns) || anyDuplicated(source$columns)) {
    return(list(lineages = source$lineages, labels = source$labels))
  }
  python("describe_parts", facts = as_frame(lapply(facts, utf8), source$columns))
}

sum_parts <- function(parts, lineages, rank) {
  if (!is_string(rank)) {
    refuse("rank must be the name of one rank, such as \"genus\".")
  }
  python("sum_to_rank", parts = parts, lineages = as.list(lineages), rank = unname(rank))
}

# New samples for a fit to sums: by their own taxonomy, or else by that of the training table.
summed_like <- function(source, fit) {
  summed <- fit$samples$summed
  if (is.null(summed) || all(fit$parts %in% source$columns) && !is_unsummed(source, summed)) {
    return(source)
  }
  lineages <- describe_parts(source)$lineages
  places <- which(!source$columns %in% c(setdiff(fit$columns, fit$parts), fit$response))
  if (is.null(lineages) || is_unsummed(source, summed)) {
    lineages <- summed$lineages
    places <- match(summed$parts, source$columns)
  }
  if (anyNA(places)) {
    refuse(
      "The fit sums its parts to the rank ", quoted(summed$rank), ", and newdata lacks ",
      quoted(summed$parts[is.na(places)]), ". Give those parts, or a table with a taxonomy."
    )
  }
  sums <- sum_parts(part_matrix(source, places), lineages, summed$rank)
  # A genus name that occurs in several families is numbered anew in each table, so the sums are
  # matched by lineage.
  trained <- fit$samples$lineages
  same <- names(trained)[match(sums$lineages[colnames(sums$parts)], trained)]
  others <- as.list(as.data.frame(source$table[, -places, drop = FALSE]))
  source$about <- c(as.list(source$about), others)
  foreign <- is.na(same) & colnames(sums$parts) %in% names(trained)
  source$columns <- ifelse(is.na(same), colnames(sums$parts), same)[!foreign]
  source$table <- sums$parts[, !foreign, drop = FALSE]
  colnames(source$table) <- source$columns
  source
}

is_unsummed <- function(source, summed) {
  all(summed$parts %in% source$columns)
}

# `labels` are named by part. A part without one goes by its name.
label_parts <- function(parts, labels) {
  found <- unname(labels[match(parts, names(labels))]) %||% parts
  ifelse(is.na(found), parts, found)
}

# Adds the label and the lineage of each `part` of a table, where the parts have any.
with_labels <- function(table, known) {
  added <- list(
    label = if (length(known[["labels"]])) label_parts(table$part, known[["labels"]]),
    lineage = unname(known[["lineages"]][match(table$part, names(known[["lineages"]]))])
  )
  table[names(Filter(Negate(is.null), added))] <- Filter(Negate(is.null), added)
  table
}
