# Errors, warnings and printing.

refuse <- function(...) {
  stop(errorCondition(printable(paste0(...)), class = "plspb_error"))
}

notify <- function(...) {
  warning(warningCondition(printable(paste0(...)), class = "plspb_warning"))
}

# A warning from Python. That of a check has the check's `kind`, by which a program can tell it.
pass_on <- function(notice, checks) {
  kind <- checks$kind[match(notice, checks$message, nomatch = 0)]
  class <- c(if (length(kind)) "plspb_check", "plspb_warning")
  warning(warningCondition(printable(notice), kind = if (length(kind)) kind, class = class))
}

show_text <- function(text) {
  cat(printable(text), sep = "\n")
}

# Outside UTF-8, R would print our own signs as <U+00D7>.
printable <- function(text) {
  if (l10n_info()[["UTF-8"]]) text else chartr("\u00d7\u2212", "x-", utf8(text))
}

quoted <- function(names, most = 5) {
  shown <- paste0("'", utils::head(names, most), "'", collapse = ", ")
  if (length(names) > most) paste(shown, "and", length(names) - most, "more") else shown
}

# A method's dots would otherwise accept a misspelt option without a word.
refuse_dots <- function(...) {
  if (...length()) {
    names <- ...names() %||% rep("", ...length())
    refuse("Unused argument: ", quoted(ifelse(names %in% c("", NA), "(unnamed)", names)), ".")
  }
}

# An abbreviation means the first choice that it fits, so a new choice never changes an old one.
choose_type <- function(type, choices) {
  found <- if (is_string(type) && nzchar(type)) match(TRUE, startsWith(choices, type)) else NA
  if (is.na(found)) {
    refuse("type must be one of ", quoted(choices, 10), ", not ", quoted(type), ".")
  }
  choices[found]
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value)
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
