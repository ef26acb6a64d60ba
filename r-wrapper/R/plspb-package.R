#' @details Start with [plspb()]. Python starts at the first fit, not when the package is loaded;
#'   [install_plspb()] sets it up.
#'
#'   `vignette("plspb")` is a worked example. R builds no vignette when it installs from a folder.
#'   To get it, run `remotes::install_local(build_vignettes = TRUE, force = TRUE)` there.
#'
#'   Errors have the class `plspb_error` and warnings `plspb_warning`. The warning of a check is
#'   also a `plspb_check`, and has the check's `kind`.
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
