# Each kind of input as a source: a `table` with samples in rows, the samples' metadata (`about`)
# and the parts' annotations (`facts`).
# `hints` are names of columns that the caller will ask for.

as_source <- function(x, hints = NULL, assay = NULL) {
  if (!is.null(assay) && !is_experiment(x)) {
    refuse("assay is for a SummarizedExperiment, not for a ", class(x)[1], ". Leave it out.")
  }
  source <- if (inherits(x, c("phyloseq", "otu_table"))) {
    phyloseq_source(x)
  } else if (is_experiment(x)) {
    experiment_source(x, hints, assay)
  } else if (inherits(x, "plspb_table")) {
    list(
      table = x$x, about = x$metadata, y = x[["y"]], response = x$response, notes = x$notes,
      lineages = x$lineages, labels = x$labels
    )
  } else {
    list(table = plain_table(x), about = carried_metadata(x))
  }
  if (!is.null(attr(source$table, "metadata"))) {
    attr(source$table, "metadata") <- NULL # or a fit would keep it with the parts
  }
  table <- source$table
  c(source, list(
    columns = utf8(colnames(table)),
    ids = if (is.matrix(table) || .row_names_info(table) > 0) utf8(rownames(table)),
    limits = attr(table, "detection_limits"),
    detected_range = attr(table, "detected_range"),
    assay = if (is.numeric(assay)) assay_name(x, assay) else assay
  ))
}

plain_table <- function(x) {
  if (is.data.frame(x)) {
    return(as.data.frame(x))
  }
  if (inherits(x, "DataFrame")) {
    return(as.data.frame(x, optional = TRUE))
  }
  if (length(dim(x)) != 2) {
    refuse(
      "The parts must be a matrix, a data frame, a phyloseq or a SummarizedExperiment, not ",
      "an object of class ", quoted(class(x)[1]), ".",
      if (is_string(x)) " Read a file with read_parts()."
    )
  }
  unclass(as.matrix(x))
}

phyloseq_source <- function(x) {
  counts <- phyloseq::otu_table(x)
  table <- matrix(counts@.Data, nrow(counts), dimnames = dimnames(counts))
  if (phyloseq::taxa_are_rows(counts)) {
    table <- t(table)
  }
  source <- list(table = table)
  about <- if (inherits(x, "phyloseq")) phyloseq::sample_data(x, errorIfNULL = FALSE)
  if (!is.null(about)) {
    rows <- match(rownames(table), rownames(about))
    source$about <- lapply(stats::setNames(about@.Data, names(about)), `[`, rows)
  }
  taxa <- if (inherits(x, "phyloseq")) phyloseq::tax_table(x, errorIfNULL = FALSE)
  if (!is.null(taxa)) {
    rows <- match(colnames(table), rownames(taxa))
    source$facts <- matrix_columns(taxa@.Data[rows, , drop = FALSE])
  }
  source
}

is_experiment <- function(x) {
  inherits(x, "SummarizedExperiment")
}

# Samples are in the columns by convention. They are taken to be in the rows if the names in
# `hints` are found only that way round.
experiment_source <- function(x, hints, assay) {
  place <- if (is.null(assay)) default_assay(x) else find_assay(x, assay)
  table <- plain_table(SummarizedExperiment::assay(x, place))
  by_row <- as.list(SummarizedExperiment::rowData(x))
  by_column <- as.list(SummarizedExperiment::colData(x))
  has_hint <- function(...) any(hints %in% utf8(c(...)))
  if (has_hint(names(by_row), colnames(x)) && !has_hint(names(by_column), rownames(x))) {
    return(list(table = table, about = by_row, facts = by_column))
  }
  list(table = t(table), about = by_column, facts = by_row)
}

default_assay <- function(x) {
  names <- SummarizedExperiment::assayNames(x)
  place <- match("counts", names, nomatch = 1L)
  n_assays <- length(SummarizedExperiment::assays(x))
  if (n_assays > 1) {
    notify(
      "Took the assay ", quoted(names[place] %||% place), ", one of ", n_assays,
      ". To choose, give assay, or pass an object that holds only one."
    )
  }
  place
}

find_assay <- function(x, assay) {
  names <- utf8(SummarizedExperiment::assayNames(x))
  n_assays <- length(SummarizedExperiment::assays(x))
  place <- if (is.numeric(assay)) match(assay, seq_len(n_assays)) else match(utf8(assay), names)
  if (length(place) != 1 || is.na(place)) {
    refuse(
      "The SummarizedExperiment has no assay ", quoted(assay), ". Give as assay one of ",
      if (length(names)) quoted(names, 10) else toString(seq_len(n_assays)), "."
    )
  }
  place
}

# A fit keeps the name, because new samples may hold their assays in another order.
assay_name <- function(x, place) {
  name <- SummarizedExperiment::assayNames(x)[place]
  if (isTRUE(nzchar(name))) name else place
}

# By default, other samples for a fit are read from the assay that was chosen for it.
assay_for <- function(x, fit, assay) {
  assay %||% if (is_experiment(x)) fit$samples$assay
}

has_column <- function(source, names) {
  utf8(names) %in% c(source$columns, utf8(names(source$about)))
}

source_column <- function(source, name, what, remedy = NULL) {
  if (!has_column(source, name)) {
    known <- c(utf8(names(source$about)), source$columns)
    refuse(
      "The ", what, " ", quoted(utf8(name)), " is not a column of the data",
      if (length(known)) paste0(", which has ", quoted(known)), ".", remedy
    )
  }
  place <- match(utf8(name), utf8(names(source$about)))
  if (!is.na(place)) {
    return(unname(source$about[[place]]))
  }
  unname(source$table[, match(utf8(name), source$columns)])
}

# The plain columns that are neither parts, which are at `places`, nor among the `used` names.
# They may hold a subject or a site that the fit should have been told of.
unused_columns <- function(source, places, used) {
  rest <- setdiff(seq_along(source$columns), places)
  table <- source$table
  left_out <- lapply(rest, function(j) if (is.matrix(table)) table[, j] else table[[j]])
  columns <- lapply(c(as.list(source$about), left_out), unname)
  names(columns) <- c(utf8(names(source$about)), source$columns[rest])
  wanted <- !duplicated(names(columns)) & !names(columns) %in% c(used, "", NA)
  columns <- Filter(is_plain_column, lapply(columns[wanted], as_in_a_file))
  if (length(columns)) columns
}

# The checks must see what Python reads from a file: a date as text, and a blank as missing.
as_in_a_file <- function(column) {
  if (inherits(column, c("Date", "POSIXt"))) {
    column <- format(column)
  }
  if (is_categorical(column)) replace(column, column %in% "", NA) else column
}

is_plain_column <- function(column) {
  plain <- !is.object(column) && is.null(dim(column))
  is.factor(column) || plain && (is.numeric(column) || is_categorical(column))
}

# The columns at `places` as a matrix of numbers. A matrix that is taken whole is not copied.
part_matrix <- function(source, places) {
  table <- source$table
  if (is.matrix(table) && is.numeric(table)) {
    return(if (identical(places, seq_len(ncol(table)))) table else table[, places, drop = FALSE])
  }
  columns <- as.list(as.data.frame(table))[places]
  numeric <- vapply(columns, holds_numbers, NA)
  if (!all(numeric)) {
    refuse_text(columns[!numeric], source$ids %||% numbered(nrow(table)))
  }
  values <- vapply(columns, as.double, double(nrow(table)), USE.NAMES = FALSE)
  dim(values) <- c(nrow(table), length(places))
  dimnames(values) <- list(source$ids, source$columns[places])
  values
}

# R reads a column that is all NA as logical, though it only lacks its numbers.
holds_numbers <- function(column) {
  is.null(dim(column)) && (is.numeric(column) || is.atomic(column) && all(is.na(column)))
}

refuse_unnamed <- function(source, places) {
  unnamed <- places[is.na(source$columns[places])]
  if (length(unnamed)) {
    refuse(
      "The name of part ", toString(unnamed, 40), " of the table is NA. Give each part a name. ",
      "To sum parts by a taxonomy that has gaps, use rank or sum_to_rank()."
    )
  }
}

refuse_text <- function(columns, ids) {
  cells <- as.character(columns[[1]])
  first <- which(is.na(suppressWarnings(as.double(cells))))[1]
  refuse(
    "Parts must be numeric columns, and ", quoted(utf8(names(columns))),
    if (length(columns) > 1) " are not" else " is not",
    if (!is.na(first)) paste0(": sample ", quoted(ids[first]), " has ", quoted(cells[first])),
    ". Correct it; if a column is not a part, drop it or name it in covariates or groups."
  )
}
