#' Pictures of studies
#'
#' A comparison gives each method's error at each size; a stability study, how often the
#' steadiest parts are on each side of the first balance; a permutation test, the model's gain
#' among those of the permutations; a nested cross-validation or a validation, predicted against
#' observed, or for survival Kaplan-Meier curves by predicted risk; markers, their effects.
#'
#' @param object,x The result of a study.
#' @param type For a simulation study: the `"error"` at each size, or the `"inclusion"` of each
#'   part in the first balance. For a nested cross-validation or a validation: `"predicted"` against
#'   observed, the `"roc"` curve of classes, or a forest plot of the `"cohorts"`. For markers: their
#'   `"effects"` with 95% intervals and each cohort's own, or their `"values"` in each class, or in
#'   each third of a numeric response.
#' @param max_parts The most parts to draw. For markers, by default 25 effects or 8 parts' values.
#' @param ... For `plot()`, the arguments of `autoplot()`.
#' @return A ggplot2 object. `plot()` draws it, and returns it invisibly.
#' @examples
#' study <- simulation_study(n_runs = 2, methods = c("pls-pb", "pca-pb"), max_balances = 5)
#' plot(study)
#' plot(study, type = "inclusion")
#' @export
plot.plspb_study <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname plot.plspb_study
#' @export
autoplot.plspb_comparison <- function(object, ...) {
  refuse_dots(...)
  error_plot(object$errors, object$metric_label, object$summary[c("method", "size")])
}

#' @rdname plot.plspb_study
#' @export
autoplot.plspb_simulation <- function(object, type = "error", ...) {
  refuse_dots(...)
  if (choose_type(type, c("error", "inclusion")) == "error") {
    return(error_plot(object$errors, "RMSEP"))
  }
  shares <- object$inclusion
  if (!nrow(shares)) {
    refuse("No method in this study has a first balance to draw.")
  }
  bars <- data.frame(
    method = factor(rownames(shares)[row(shares)], rownames(shares)),
    part = colnames(shares)[col(shares)],
    place = c(col(shares)),
    share = c(shares),
    kind = ifelse(colnames(shares) %in% object$markers, "marker", "noise")[col(shares)]
  )
  ggplot2::ggplot(bars, ggplot2::aes(.data$place, .data$share, fill = .data$kind)) +
    ggplot2::geom_col() +
    ggplot2::facet_wrap("method", ncol = 1) +
    ggplot2::scale_fill_manual(NULL, values = c(marker = "#009E73", noise = "grey55")) +
    ggplot2::labs(x = "Part", y = "Share of runs in the first balance") + plain_theme()
}

#' @rdname plot.plspb_study
#' @export
autoplot.plspb_stability <- function(object, max_parts = 25, ...) {
  refuse_dots(...)
  every <- object$frequency
  share <- pmax(every$numerator, every$denominator)
  shown <- every[order(-share)[first_indices(sum(share > 0), max_parts, "max_parts")], ]
  shown <- shown[order(shown$numerator - shown$denominator), ]
  bars <- data.frame(
    part = factor_in_order(rownames(shown)),
    label = label_parts(rownames(shown), object$labels),
    share = c(shown$numerator, -shown$denominator),
    side = side_of(rep(c(1, -1), each = nrow(shown)))
  )
  caption <- paste0("First balance: the steadiest ", nrow(shown), " of ", nrow(every), " parts.")
  ggplot2::ggplot(bars, ggplot2::aes(.data$share, .data$part, fill = .data$side)) +
    ggplot2::geom_col(orientation = "y") + side_fill() +
    ggplot2::scale_x_continuous(limits = c(-1, 1), labels = function(x) paste0(abs(x) * 100, "%")) +
    ggplot2::scale_y_discrete(labels = part_axis(object$labels, 48)) +
    ggplot2::labs(x = "Share of subsamples", y = NULL, caption = caption) +
    plain_theme() + row_font(nrow(shown))
}

#' @rdname plot.plspb_study
#' @export
autoplot.plspb_permutation <- function(object, ...) {
  refuse_dots(...)
  ggplot2::ggplot(data.frame(gain = object$null_gains), ggplot2::aes(.data$gain)) +
    ggplot2::geom_histogram(bins = 40, fill = "grey65") +
    ggplot2::geom_vline(xintercept = object$gain, linewidth = 1) +
    ggplot2::labs(
      x = paste("Gain in", object$metric_label, "over the baseline"), y = "Permutations",
      caption = paste0("Line: the real response, p = ", signif(object$p_value, 3), ".")
    ) +
    plain_theme()
}

#' @rdname plot.plspb_study
#' @export
autoplot.plspb_nested <- function(object, type = "predicted", ...) {
  refuse_dots(...)
  type <- choose_type(type, c("predicted", "roc", "cohorts"))
  if (type == "cohorts") {
    return(forest_plot(object))
  }
  if (type == "roc") {
    check_classes(object$probabilities)
    return(roc_plot(object))
  }
  if (is.data.frame(object$observed)) {
    return(survival_plot(object))
  }
  agreement_plot(object$observed, object$predicted, "response", "Predicted") +
    ggplot2::labs(caption = held_out_caption(object))
}

#' @rdname plot.plspb_study
#' @export
autoplot.plspb_validation <- autoplot.plspb_nested

#' @rdname plot.plspb_study
#' @export
autoplot.plspb_markers <- function(object, type = "effects", max_parts = NULL, ...) {
  refuse_dots(...)
  switch(choose_type(type, c("effects", "values")),
    effects = effect_plot(object, max_parts %||% 25),
    values = marker_value_plot(object, max_parts %||% 8)
  )
}
