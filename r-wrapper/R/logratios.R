#' Log-ratio coordinates
#'
#' `close_parts()` scales each sample to sum to 1. `clr_coordinates()` gives centred log-ratios.
#' `pivot_coordinates()` gives the D - 1 orthonormal balances of each part against all later
#' ones, and `pivot_inverse()` the closed compositions that have such coordinates.
#'
#' @param x A table with samples in rows, or one sample as a vector. For log-ratios it must be
#'   positive: see [replace_zeros()].
#' @param z Pivot coordinates, likewise.
#' @return A matrix, or a vector for one sample.
#' @examples
#' close_parts(c(a = 1, b = 1, c = 2))
#' clr_coordinates(c(a = 1, b = 10, c = 100))
#' pivot_inverse(pivot_coordinates(c(4, 2, 2)))
#' @export
close_parts <- function(x) {
  coordinates("closure", x)
}

#' @rdname close_parts
#' @export
clr_coordinates <- function(x) {
  coordinates("clr", x)
}

#' @rdname close_parts
#' @export
pivot_coordinates <- function(x) {
  coordinates("pivot_coordinates", x)
}

#' @rdname close_parts
#' @export
pivot_inverse <- function(z) {
  coordinates("pivot_inverse", z)
}

coordinates <- function(kind, x) {
  one_sample <- is.numeric(x) && is.null(dim(x))
  source <- as_source(if (one_sample) t(x) else x)
  values <- python("coordinates", kind = kind, x = part_matrix(source, seq_len(ncol(source$table))))
  named <- !is.null(source$columns) && kind != "pivot_inverse"
  rownames(values) <- source$ids
  colnames(values) <- if (named) colnames(values)
  if (one_sample) values[1, ] else values
}

#' Replace zeros
#'
#' `replace_zeros()` makes a table positive. `zero_replacer()` learns the rule, so that
#' `predict()` can apply it to new samples. The models do this by themselves, in each fold.
#' Parts that are never positive, or rarer than `min_prevalence`, are left out with a warning.
#'
#' @inheritParams plspb
#' @param x The non-negative parts, with samples in rows.
#' @param object A result of `zero_replacer()`.
#' @param newdata New samples; by default the training samples.
#' @param ... For `replace_zeros()`, the options of `zero_replacer()`.
#' @return A positive matrix, of proportions with `zeros = "bayes"`; or the learned rule.
#' @examples
#' counts <- cbind(a = c(0, 2, 4), b = c(5, 1, 3))
#' replace_zeros(counts)
#' predict(zero_replacer(counts), c(a = 3, b = 0))
#' @export
replace_zeros <- function(x, ...) {
  predict(zero_replacer(x, ...))
}

#' @rdname replace_zeros
#' @export
zero_replacer <- function(x, zeros = "replace", pseudocount = 1, detection_limits = NULL,
                          min_prevalence = 0, missing = "error", assay = NULL) {
  fit_frame("ZeroReplacer", environment(), named_call(match.call(), "zero_replacer"))
}

#' @rdname replace_zeros
#' @export
predict.plspb_zeros <- function(object, newdata = NULL, ..., assay = NULL) {
  refuse_dots(...)
  predict_samples(object, new_samples(object, environment()), "transform")
}

#' @export
print.plspb_zeros <- function(x, ...) {
  rule <- x$estimator$options$zeros
  heading <- paste0("The rule zeros = \"", rule, "\", learned from ", x$n_samples, " samples")
  show_text(c(heading, note_lines(x$notes)))
  invisible(x)
}
