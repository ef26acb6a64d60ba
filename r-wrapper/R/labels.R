# What a taxonomy says of the parts: a readable label for each.

# `labels` are named by part. A part without one goes by its name.
label_parts <- function(parts, labels) {
  found <- unname(labels[match(parts, names(labels))]) %||% parts
  ifelse(is.na(found), parts, found)
}
