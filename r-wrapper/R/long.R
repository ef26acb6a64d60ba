# Data frames that go through Python's reader: long ones, and the types that it does not keep.

# A long data frame as the result of read_parts(), and anything else as it is.
# `needed` are names of columns that must hold one value for each sample.
pivot_if_long <- function(x, needed = NULL) {
  if (!is_long(x)) {
    return(x)
  }
  reading <- "The data frame has a row for each sample and part, and was read by read_parts()"
  table <- tryCatch(
    read_parts(x, annotations = intersect(needed, utf8(names(x)))),
    plspb_error = function(error) {
      refuse(reading, ", which failed. Call it yourself to give options. ", conditionMessage(error))
    }
  )
  notify(
    reading, " as ", nrow(table), " samples and ", ncol(table), " parts. To give it options, ",
    "such as samples_in = \"rows\" if each row is a sample, call it first. ",
    "Give a response or a covariate by its column's name."
  )
  table
}

# The names rule out most wide tables, which then need not be sent.
is_long <- function(x) {
  is.data.frame(x) && ncol(x) > 1 && python("may_be_long", names = paste(utf8(names(x)))) &&
    python("is_long", frame = atomic_columns(x))
}

atomic_columns <- function(x) {
  as_frame(Filter(function(column) is.atomic(column) && is.null(dim(column)), as.list(x)))
}

# The row names of a long table are left over from sorting or reshaping, and are not sample ids.
frame_to_read <- function(x) {
  if (is_long(x)) atomic_columns(x) else as.data.frame(x)
}

# The reader gives text for a factor, whose order of levels decides the positive class.
# `sources` are what was read: paths, or data frames.
with_original_types <- function(table, sources) {
  originals <- do.call(c, lapply(Filter(is.data.frame, sources), as.list))
  for (name in names(table$metadata)) {
    original <- originals[[match(name, trimws(utf8(names(originals))))]]
    table$metadata[[name]] <- as_original(table$metadata[[name]], original)
  }
  if (is_categorical(table[["y"]])) {
    table$y <- stats::setNames(table$metadata[[table$response]], names(table$y))
  }
  table
}

as_original <- function(values, original) {
  if (is.logical(original) && is.character(values)) {
    return(as.logical(values))
  }
  if (!is.factor(original) || !is_categorical(values)) {
    return(values)
  }
  values <- as.character(values)
  known <- utf8(levels(original))
  # The reader trims the spaces around some cells.
  levels <- setdiff(c(ifelse(known %in% values, known, trimws(known)), values), c("", NA))
  factor(values, levels, ordered = is.ordered(original))
}
