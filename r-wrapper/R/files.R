#' Save and load a fit in Python's format
#'
#' The file is versioned JSON, which Python's `plspb.load` and the command `plspb predict` read
#' too. It holds all that prediction and `summary()` need, and no samples and no code. To keep
#' the samples as well, use [saveRDS()].
#'
#' @param model A result of [plspb()], [selbal_model()], [pls_balances()], [pca_balances()] or
#'   [zero_replacer()].
#' @param path The file. It is replaced whole or not at all.
#' @return `load_model()` gives the fit, without its samples. `save_model()` gives `path`,
#'   invisibly.
#' @examples
#' path <- tempfile(fileext = ".json")
#' save_model(plspb(ph ~ ., data = soils, n_repeats = 2), path)
#' predict(load_model(path), soils[1:3, ])
#' @export
save_model <- function(model, path) {
  check_fit(model, "model")
  python("save", json = saved_json(model), path = full_path(path))
  invisible(path)
}

saved_json <- function(model) {
  if (is.list(model$estimator$options$cv)) {
    notify("cv is a list of folds, of which only the number is kept for refits.")
  }
  model$json
}

#' @rdname save_model
#' @export
load_model <- function(path) {
  if (isTRUE(grepl("[.]rds$", path, ignore.case = TRUE))) {
    refuse("load_model() reads what save_model() wrote. Open ", quoted(path), " with readRDS().")
  }
  new_fit(python("load", path = full_path(path)))
}

#' Read a table of parts from a file
#'
#' Takes text, workbooks, Parquet, BIOM, QIIME 2 artifacts, mwTab, AnnData, SPSS and Stata.
#' Every decision is listed in `notes`; what was left out or guessed is a warning too.
#' This is Python's `read_table`. It gets the Python module for a form of file when it first meets
#' one; see [install_plspb()].
#'
#' @param path The table. Its form is told from its content, and it may be gzipped. Or a
#'   data frame, wide or long. Factors here and in `metadata` keep the order of their levels.
#' @param response The column of the table or the metadata to return as `y`.
#' @param metadata A file or a data frame with a row a sample, joined by sample id.
#' @param parts Names or patterns (`"OTU_*"`) of the parts. By default, the columns of numbers.
#' @param exclude Names or patterns of columns that are metadata, not parts.
#' @param annotations Covariates and groups: columns that must exist and are never parts.
#' @param samples_in `"rows"` or `"columns"`. By default settled by the ids, names or format.
#' @param id_column The column of ids; `"none"` if the table has none.
#' @param rank The rank to sum the parts to, or to take from stacked lineages (by default
#'   species), or a mothur label.
#' @param sheet,metadata_sheet A sheet's name or number. By default the first with a table of
#'   numbers, and the one with the samples' ids and the response.
#' @param encoding,separator,decimal As in `"cp1250"`, `";"` and `","`. By default told from the
#'   content.
#' @param keep,drop The samples to keep or to leave out: by columns, as in
#'   `list(grp = c("ctl", "case"))`, or by ids. Values and ids may be patterns.
#' @param drop_empty Leave out samples in which no part has an amount?
#' @param taxonomy A file, a table with a column for each rank, or lineages named by part.
#' @param header_row The header's line or row. Full rows above it are facts on the samples.
#' @param measure Which of each sample's columns to read, such as `"height"` or `"frac"`.
#' @param not_detected,missing_values A lab's own words or codes for such cells.
#' @param negative `"below-limit"` reads -5 as `<5`; or `"missing"`.
#' @param above_limit What to take for a cell such as `>10000`: `"limit"` or `"missing"`.
#' @param sample_column,part_column,value_column In a long table, the columns that give each
#'   row's sample, part and amount. By default told from their names.
#' @param absent_pairs What a sample and part with no row mean: `"zero"` or `"missing"`.
#' @param log_base The values are logs to this base (2, 10 or `"e"`): undo the log.
#' @return A list of class `plspb_table`: the matrix `x`, `y`, `metadata`, `notes`, and the
#'   parts' `lineages` and `labels` if known. A cell such as `<0.1` is 0, and its limit is in
#'   `attr(x, "detection_limits")`; `attr(x, "detected_range")` has the lowest and the highest
#'   positive value of each such part, as read. The whole list can be the `x` of [plspb()], and
#'   `table[samples, parts]` keeps its pieces and limits together. `x` also carries the columns of
#'   `metadata` whose values recur, so that the checks see them in `plspb(table$x, table$y)`.
#' @examples
#' path <- system.file("inst-data", "soils.csv", package = "plspb")
#' table <- read_parts(path, response = "ph")
#' table
#' pls_balances(table, n_balances = 1)
#' @export
read_parts <- function(path, response = NULL, metadata = NULL, parts = NULL, exclude = NULL,
                       annotations = NULL, samples_in = NULL, id_column = NULL, rank = NULL,
                       sheet = NULL, encoding = NULL, separator = NULL, decimal = NULL,
                       keep = NULL, drop = NULL, drop_empty = FALSE, taxonomy = NULL,
                       header_row = NULL, measure = NULL, metadata_sheet = NULL,
                       not_detected = NULL, missing_values = NULL, negative = NULL,
                       above_limit = NULL, sample_column = NULL, part_column = NULL,
                       value_column = NULL, absent_pairs = NULL, log_base = NULL) {
  path <- if (is.data.frame(path)) frame_to_read(path) else full_path(path)
  if (!is.null(metadata) && !is.data.frame(metadata)) {
    metadata <- full_path(metadata)
  }
  if (is.matrix(taxonomy)) {
    taxonomy <- as.data.frame(unclass(taxonomy))
  } else if (is_string(taxonomy) && is.null(names(taxonomy))) {
    taxonomy <- full_path(taxonomy)
  }
  options <- options_of(environment(), c("path", "metadata"))
  plain <- !names(options) %in% c("keep", "drop", "taxonomy")
  options[plain] <- lapply(options[plain], unname)
  fields <- python("read_table", path = path, metadata = metadata, options = options)
  new_table(with_original_types(fields, list(path, metadata)))
}

# Attributes survive arithmetic, as in x / 1000, which puts the limits out of scale. The range of
# each part's values at reading lets a fit notice that.
limit_attributes <- c("detection_limits", "detected_range")

new_table <- function(fields) {
  for (name in limit_attributes) {
    attr(fields$x, name) <- fields[[name]]
    fields[[name]] <- NULL
  }
  fields$x <- carrying(fields$x, fields$metadata, setdiff(fields$carried, fields$response))
  fields$carried <- NULL
  structure(fields, class = "plspb_table")
}

# A column such as patient must reach the checks also where the matrix is passed by itself.
carrying <- function(x, metadata, names) {
  columns <- as.list(metadata)[intersect(names, names(metadata))]
  carried <- list(ids = rownames(x), columns = columns)
  attr(x, "metadata") <- if (length(columns)) structure(carried, class = "plspb_metadata")
  x
}

carried_metadata <- function(x) {
  carried <- attr(x, "metadata")
  if (inherits(carried, "plspb_metadata") && identical(carried$ids, rownames(x))) carried$columns
}

#' @export
print.plspb_metadata <- function(x, ...) {
  show_text(paste("Columns for the checks:", quoted(names(x$columns))))
  invisible(x)
}

#' @export
dim.plspb_table <- function(x) {
  dim(x$x)
}

# Subsetting the matrix itself would lose the detection limits.
#' @export
`[.plspb_table` <- function(x, i, j, ...) {
  if (nargs() == 2) {
    return(unclass(x)[i])
  }
  rows <- stats::setNames(seq_len(nrow(x$x)), rownames(x$x))[i]
  whole <- x$x
  x$x <- whole[rows, j, drop = FALSE]
  for (name in limit_attributes) {
    by_part <- attr(whole, name)
    attr(x$x, name) <- by_part[names(by_part) %in% colnames(x$x)]
  }
  x["y"] <- list(x[["y"]][rows])
  x$metadata <- x$metadata[rows, , drop = FALSE]
  x$x <- carrying(x$x, x$metadata, names(carried_metadata(whole)))
  x
}

#' @export
print.plspb_table <- function(x, ...) {
  response <- if (!is.null(x$response)) paste0(", response ", quoted(x$response))
  heading <- paste0("Table of ", nrow(x$x), " samples and ", ncol(x$x), " parts", response)
  show_text(c(heading, note_lines(x$notes)))
  invisible(x)
}

full_path <- function(path) {
  if (!is_string(path)) {
    refuse("A path must be one string, not ", class(path)[1], " of length ", length(path), ".")
  }
  path.expand(unname(path))
}
