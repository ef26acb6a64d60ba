#' Balances as a step of a recipe
#'
#' Replaces the selected parts by their first balances, for any model of tidymodels. The balances
#' and the zero rule are learned in `prep()`, so resampling keeps the test samples out of them.
#' Put it before any step that centres or scales. It needs the package recipes.
#'
#' What the zero rule did is not a warning here, as every fold would repeat it. The trained recipe
#' prints it.
#'
#' @param recipe A recipe.
#' @param ... Selectors of the parts, such as `all_numeric_predictors()`.
#' @param n_balances The number of balances. It can be tuned.
#' @param method `"pls"` for [pls_balances()], or `"pca"` for [pca_balances()].
#' @param outcome The name of the response. By default the recipe's one outcome.
#' @param options A list of other arguments of that function, such as `zeros`. Give `cohorts`,
#'   `sampled_at` and `groups` as names of columns, which need not be selected. With `sampled_at`,
#'   each row gets its subject's values, so resample whole subjects.
#' @param prefix The start of the new columns' names.
#' @param keep_original_cols Keep the parts as well.
#' @param role,skip,id As in any step of a recipe.
#' @return The recipe with the step added. After `prep()`, `tidy(recipe, number)` has a row for
#'   each part in each balance: `terms`, `value` (its coefficient), `component` and `side`.
#' @examples
#' if (requireNamespace("recipes", quietly = TRUE)) {
#'   recipes::recipe(ph ~ ., data = soils) |>
#'     step_balances(recipes::all_predictors(), n_balances = 2) |>
#'     recipes::prep() |>
#'     recipes::bake(soils[1:3, ])
#' }
#' @export
step_balances <- function(recipe, ..., n_balances = 2, method = "pls", outcome = NULL,
                          options = list(), prefix = "PB", keep_original_cols = FALSE,
                          role = "predictor", skip = FALSE, id = recipes::rand_id("balances")) {
  rlang::check_installed("recipes", "for step_balances().")
  terms <- rlang::enquos(...)
  if (any(nzchar(names(terms)))) {
    named <- names(terms)[nzchar(names(terms))]
    refuse("Unused argument: ", quoted(named), ". Options of the balances go in options = list().")
  }
  if (!is_string(method) || !method %in% c("pls", "pca")) {
    refuse("method must be 'pls' or 'pca', not ", quoted(method), ".")
  }
  refuse_design_values(options, "a recipe")
  recipes::add_step(recipe, recipes::step(
    subclass = "balances", terms = terms, n_balances = n_balances, method = method,
    outcome = outcome, options = options, prefix = prefix, keep_original_cols = keep_original_cols,
    role = role, trained = FALSE, columns = NULL, balances = NULL, skip = skip, id = id
  ))
}

#' @exportS3Method recipes::prep
prep.step_balances <- function(x, training, info = NULL, ...) { # nolint: object_name_linter.
  x$columns <- unname(recipes::recipes_eval_select(x$terms, training, info))
  x$trained <- TRUE
  if (!length(x$columns)) {
    return(x)
  }
  if (is_long(training)) {
    refuse("The data have a row for each sample and part. Pivot them first, as with read_parts().")
  }
  named <- unlist(Filter(is.character, x$options[c("covariates", names(design_roles))]))
  given <- union(x$columns, intersect(named, names(training)))
  arguments <- c(list(bquote(training[.(given)]), n_balances = x$n_balances), x$options)
  if (x$method == "pls") {
    arguments$y <- training[step_outcome(x, info)]
  }
  find <- if (x$method == "pls") pls_balances else pca_balances
  x$balances <- without_routine_warnings(do.call(find, arguments))
  x$balances[c("samples", "call")] <- NULL
  x
}

# tune_grid() reports each warning of each fold as an issue, which would bury those that matter.
without_routine_warnings <- function(fitting) {
  warnings <- list()
  fit <- withCallingHandlers(fitting, plspb_warning = function(warning) {
    warnings[[length(warnings) + 1]] <<- warning
    invokeRestart("muffleWarning")
  })
  for (raised in warnings) {
    if (!conditionMessage(raised) %in% printable(fit$routine_notes)) warning(raised)
  }
  fit
}

step_outcome <- function(step, info) {
  outcome <- step$outcome %||% info$variable[info$role %in% "outcome"]
  if (!is_string(outcome) || !outcome %in% info$variable) {
    refuse("step_balances() needs one response. Give its column's name as outcome.")
  }
  if (outcome %in% step$columns) {
    refuse("The response ", quoted(outcome), " is among the parts. Select the predictors alone.")
  }
  outcome
}

#' @exportS3Method recipes::bake
bake.step_balances <- function(object, new_data, ...) { # nolint: object_name_linter.
  if (is.null(object$balances)) {
    return(new_data)
  }
  values <- if (nrow(new_data)) {
    matrix_columns(predict(object$balances, new_data))
  } else {
    rep(list(double()), object$balances$n_balances)
  }
  names(values) <- paste0(object$prefix, seq_along(values))
  if (!object$keep_original_cols) {
    new_data <- new_data[!names(new_data) %in% object$columns]
  }
  if (any(names(values) %in% names(new_data))) {
    taken <- intersect(names(values), names(new_data))
    refuse("The data already have a column ", quoted(taken), ". Give another prefix.")
  }
  new_data[names(values)] <- values
  new_data
}

#' @export
print.step_balances <- function(x, width = max(20, getOption("width") - 30), ...) {
  title <- paste(toupper(x$method), "principal balances of ")
  recipes::print_step(x$columns, x$terms, x$trained, title, width)
  if (length(x$balances$notes)) {
    show_text(bullets(x$balances$notes))
  }
  invisible(x)
}

#' @export
tidy.step_balances <- function(x, ...) {
  if (is.null(x$balances)) {
    terms <- if (x$trained) character() else recipes::sel2char(x$terms)
    none <- NA_character_
    return(tibble::tibble(terms, value = NA_real_, component = none, side = none, id = x$id))
  }
  rows <- tidy(x$balances)
  tibble::tibble(
    terms = rows$part, value = rows$coefficient,
    component = paste0(x$prefix, match(rows$balance, names(x$balances$strength))),
    side = rows$side, id = x$id
  )
}

#' @exportS3Method generics::required_pkgs
required_pkgs.step_balances <- function(x, ...) { # nolint: object_name_linter.
  "plspb"
}

#' @exportS3Method generics::tunable
tunable.step_balances <- function(x, ...) { # nolint: object_name_linter.
  tibble::tibble(
    name = "n_balances",
    call_info = list(list(pkg = "dials", fun = "num_comp", range = c(1L, 10L))),
    source = "recipe", component = "step_balances", component_id = x$id
  )
}
