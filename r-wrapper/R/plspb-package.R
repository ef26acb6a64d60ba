#' @details Start with [plspb()], or with `vignette("plspb")`. Python starts at the first fit,
#'   not when the package is loaded; [install_plspb()] sets it up.
#'
#'   Errors have the class `plspb_error` and warnings `plspb_warning`.
#'   `options(plspb.progress = )` turns progress bars on or off.
#' @importFrom rlang .data
#' @importFrom stats coef fitted nobs predict residuals update
#' @aliases plspb-package
#' @keywords internal
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
