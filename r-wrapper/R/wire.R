# Values to and from Python, as nested lists of bytes. python/plspb/_r/wire.py is the other end.

encode <- function(value) {
  if (is.null(value)) {
    return(list(kind = "null"))
  }
  if (is.matrix(value) || is.data.frame(value)) {
    return(encode_table(value))
  }
  node <- if (is.list(value)) {
    list(kind = "list", items = lapply(unname(value), encode))
  } else {
    encode_vector(value)
  }
  c(node, if (!is.null(names(value))) list(names = encode_text(names(value))))
}

encode_table <- function(value) {
  rows <- encode_text(rownames(value) %||% numbered(nrow(value)))
  columns <- encode_text(colnames(value) %||% numbered(ncol(value)))
  if (is.matrix(value)) {
    return(list(kind = "matrix", values = encode_vector(value), rows = rows, columns = columns))
  }
  items <- lapply(unname(as.list(value)), encode_vector)
  list(kind = "frame", items = items, rows = rows, names = columns)
}

encode_vector <- function(value) {
  if (is.factor(value)) {
    value <- factor(value) # an NA among the levels is still a missing value
    codes <- writeBin(as.integer(value), raw())
    return(list(kind = "factor", bytes = codes, levels = encode_text(levels(value))))
  }
  if (!is.atomic(value)) {
    refuse("Expected numbers or text, not an object of class ", quoted(class(value)[1]), ".")
  }
  if (is.logical(value) || is.integer(value) && is.numeric(value)) {
    return(list(kind = typeof(value), bytes = writeBin(as.integer(value), raw())))
  }
  if (is.numeric(value)) {
    return(list(kind = "double", bytes = writeBin(as.double(value), raw())))
  }
  encode_text(as.character(value))
}

encode_text <- function(text) {
  bytes <- writeBin(utf8(text), raw(), useBytes = TRUE)
  list(kind = "character", bytes = bytes, missing = as.raw(is.na(text)))
}

decode <- function(node) {
  value <- switch(node$kind,
    null = NULL,
    logical = as.logical(readBin(node$bytes, "integer", length(node$bytes) / 4)),
    integer = readBin(node$bytes, "integer", length(node$bytes) / 4),
    double = readBin(node$bytes, "double", length(node$bytes) / 8),
    character = decode_text(node),
    factor = decode_factor(node),
    matrix = decode_matrix(node),
    frame = as_frame(lapply(node$items, decode), if (!is.null(node$rows)) decode(node$rows)),
    list = lapply(node$items, decode)
  )
  if (!is.null(node$names)) {
    names(value) <- decode_text(node$names)
  }
  value
}

decode_text <- function(node) {
  text <- readBin(node$bytes, "character", length(node$missing))
  Encoding(text) <- "UTF-8"
  text[as.logical(node$missing)] <- NA
  text
}

# Python counts the levels from 0.
decode_factor <- function(node) {
  levels <- decode_text(node$levels)
  factor(readBin(node$bytes, "integer", length(node$bytes) / 4), seq_along(levels) - 1, levels)
}

decode_matrix <- function(node) {
  labels <- list(decode_text(node$rows), decode_text(node$columns))
  structure(decode(node$values), dim = lengths(labels), dimnames = labels)
}

# Unlike data.frame(), this changes no name, and allows repeated sample labels.
as_frame <- function(columns, rows = NULL) {
  n <- if (length(columns)) length(columns[[1]]) else 0L
  structure(columns, class = "data.frame", row.names = rows %||% .set_row_names(n))
}

# Under a C locale, R does not know that text from a UTF-8 file is UTF-8.
utf8 <- function(text) {
  if (is.null(text)) {
    return(NULL)
  }
  text <- as.character(text)
  if (length(text) && !l10n_info()[["UTF-8"]]) {
    foreign <- Encoding(text) == "unknown" & is.na(iconv(text, "", "UTF-8")) & validUTF8(text)
    Encoding(text) <- ifelse(foreign, "UTF-8", Encoding(text))
  }
  enc2utf8(text)
}

numbered <- function(n) {
  as.character(seq_len(n))
}
