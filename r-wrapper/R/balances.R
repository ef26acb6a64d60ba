#' Principal balances
#'
#' `pls_balances()` splits the parts again and again along the first PLS loading of each group,
#' which gives D - 1 orthonormal balances, sorted by their strength for the response.
#' `pca_balances()` does so along the first principal axis, and needs no response.
#'
#' @inheritParams plspb
#' @param n_balances Keep only the strongest ones. They equal the head of the full basis, at less
#'   cost.
#' @return A list of class `plspb_balances`:
#'   * `signs`: balances by parts, of +1 (numerator), -1 (denominator) and 0.
#'   * `coefficients`: balances by parts; `log(x) %*% t(coefficients)` gives the balances' values.
#'   * `strength`: one value a balance.
#'   * `r`: each part's correlation with the response, if there is one; see [tidy.plspb()].
#'
#'   Beyond a million cells the two matrices are not stored, but built when you ask for them.
#' @seealso [predict.plspb_balances()] for the values, [tidy.plspb()] for a long table
#' @examples
#' balances <- pls_balances(soils[-1], soils$ph, n_balances = 3)
#' balances$signs[, 1:5]
#' balances$strength
#' pca_balances(soils[-1], n_balances = 2)
#' @export
pls_balances <- function(x, y = NULL, n_balances = NULL, data = NULL, covariates = NULL,
                         criterion = "cov", leftover = "recurse", deflate = FALSE,
                         zeros = "replace", pseudocount = 1, detection_limits = NULL,
                         min_prevalence = 0, task = "auto", classes = NULL, subset = NULL,
                         rank = NULL,
                         na.action = NULL, # nolint: object_name_linter.
                         missing = "error", categorical = NULL, adjust_total = FALSE,
                         positive = NULL, max_parts = NULL, groups = NULL, paired = FALSE,
                         robust = FALSE, assay = NULL, curved = NULL, cohorts = NULL,
                         sampled_at = NULL, window = NULL) {
  fit_frame("PLSPB", environment(), named_call(match.call(), "pls_balances"))
}

#' @rdname pls_balances
#' @export
pca_balances <- function(x, n_balances = NULL, data = NULL, leftover = "attach",
                         zeros = "replace", pseudocount = 1, detection_limits = NULL,
                         min_prevalence = 0, subset = NULL, rank = NULL,
                         na.action = NULL, # nolint: object_name_linter.
                         missing = "error", assay = NULL) {
  fit_frame("PCAPB", environment(), named_call(match.call(), "pca_balances"))
}

#' Balances of your own
#'
#' They have values through [predict()][predict.plspb_balances], and can be a method in
#' [compare_methods()].
#'
#' @param signs A matrix of balances by parts, or one named vector, of +1 (numerator),
#'   -1 (denominator) and 0.
#' @param parts Names for the columns of `signs`.
#' @param numerator,denominator Names of parts.
#' @param balances A full basis, from [pls_balances()] or [pca_balances()].
#' @param order `"root"` for the balances from the root down, as a partition is written, or
#'   `"given"` for the order that they have, the strongest first.
#' @return Balances, as from [pls_balances()]. `as_partition()` gives the signs of a full basis,
#'   its sequential binary partition, with each row named for its balance.
#' @examples
#' ratio <- balances_from_parts(c("a", "b"), "c")
#' predict(ratio, cbind(a = c(4, 1), b = 1, c = c(2, 10)))
#' as_partition(balances_from_signs(rbind(c(a = 1, b = -1, c = 0), c(1, 1, -1))))
#' @export
balances_from_signs <- function(signs, parts = NULL) {
  signs <- if (is.null(dim(signs))) t(signs) else as.matrix(signs)
  colnames(signs) <- parts %||% colnames(signs)
  refuse_missing_names(colnames(signs))
  rownames(signs) <- rownames(signs) %||% paste0("PB", seq_len(nrow(signs)))
  new_balances(python("from_signs", signs = signs))
}

#' @rdname balances_from_signs
#' @export
balances_from_parts <- function(numerator, denominator) {
  refuse_missing_names(c(numerator, denominator))
  new_balances(python("from_parts", numerator = utf8(numerator), denominator = utf8(denominator)))
}

refuse_missing_names <- function(parts) {
  if (anyNA(parts)) {
    refuse("The name of part ", toString(which(is.na(parts)), 40), " is NA. Give each part a name.")
  }
}

#' @rdname balances_from_signs
#' @export
as_partition <- function(balances, order = "root") {
  partition <- python("to_partition", balances = send_balances(balances))
  # Python sorts the balances by their number of parts, and keeps ties in their order.
  from_root <- order(balances$layout$start - balances$layout$stop)
  rownames(partition) <- rownames(balances$layout)[from_root]
  if (!is_string(order) || !order %in% c("root", "given")) {
    refuse("order must be 'root' or 'given', not ", quoted(order), ".")
  }
  if (order == "root") partition else partition[order(from_root), , drop = FALSE]
}

dense_fields <- c("signs", "coefficients")

new_balances <- function(fields) {
  stored <- as.double(nrow(fields$layout)) * length(fields$parts) <= 1e6
  dense <- lapply(stats::setNames(nm = dense_fields), function(name) {
    if (stored) dense_matrix(fields, name)
  })
  structure(c(dense, fields), class = "plspb_balances")
}

# Expands the sparse form to a matrix. `left` and `right` are the weights of the two ranges.
dense_matrix <- function(fields, name, rows = seq_len(nrow(fields$layout))) {
  layout <- fields$layout[rows, , drop = FALSE]
  signs <- name == "signs"
  left <- layout$sign * if (signs) 1L else layout$left
  right <- -layout$sign * if (signs) 1L else layout$right
  labels <- list(rownames(layout), fields$parts)
  dense <- matrix(if (signs) 0L else 0, nrow(layout), length(fields$parts), dimnames = labels)
  for (i in seq_along(rows)) {
    dense[i, fields$order[(layout$start[i] + 1):layout$middle[i]]] <- left[i]
    dense[i, fields$order[(layout$middle[i] + 1):layout$stop[i]]] <- right[i]
  }
  dense
}

#' @export
`[[.plspb_balances` <- function(x, i, ...) {
  .subset2(x, i) %||% if (is_string(i) && i %in% dense_fields) dense_matrix(unclass(x), i)
}

#' @export
`$.plspb_balances` <- function(x, name) {
  x[[name]]
}

send_balances <- function(balances) {
  if (!inherits(balances, "plspb_balances")) {
    refuse("Expected balances, such as the result of pls_balances() or a model's $balances.")
  }
  list(parts = balances$parts, order = balances$order, layout = balances$layout)
}

#' @export
print.plspb_balances <- function(x, ...) {
  show_text(c(x$text, note_lines(x$notes), step_lines(x)))
  invisible(x)
}

#' @export
summary.plspb_balances <- function(object, ...) {
  refuse_dots(...)
  layout <- object$layout
  left <- layout$middle - layout$start
  right <- layout$stop - layout$middle
  data.frame(
    balance = rownames(layout),
    n_numerator = ifelse(layout$sign > 0, left, right),
    n_denominator = ifelse(layout$sign > 0, right, left),
    strength = unname(object$strength)
  )
}

step_lines <- function(fit) {
  note_lines(fit[["samples"]]$steps, "Before the fit")
}

note_lines <- function(notes, heading = "Notes") {
  if (length(notes)) c("", heading, bullets(notes))
}

bullets <- function(items) {
  strwrap(paste("-", items), 88, indent = 2, exdent = 4)
}
