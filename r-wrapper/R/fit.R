#' Regression, classification or survival on PLS principal balances
#'
#' Finds the balances that covary most with a response, chooses how many to keep by repeated
#' cross-validation, and fits least squares (for numbers), linear discriminant analysis (for
#' classes) or Cox's model (for survival) on them. Zero replacement, the filter and the search see
#' each training fold only.
#'
#' No sample is dropped unless you ask: a missing value is an error that names it. What is done
#' to the data, such as replacing zeros, is raised as a warning of class `plspb_warning` and kept
#' in `$notes`.
#'
#' @section Sequencing depth:
#' Give the counts as they are, and do not rarefy. The verdict and the markers allow for depth.
#'
#' @section Checks:
#' A check sees a way in which the study could mislead, and names the remedy. It is raised as a
#' warning of class `plspb_check`, whose `kind` is one of those below, and is kept in `$checks`.
#' With the first six, the verdict is also tested once that source of false findings is removed.
#' * `"total"`: the table has zeros, and the samples' totals go with the response.
#' * `"detection"`: the number of non-detects goes with the response, as with unequal dilution.
#' * `"curve"`: the response bends with a numeric covariate. Name it in `curved`.
#' * `"times"`: the subjects' sampling times go with the response.
#' * `"repeats"`: ids recur, samples have near twins, or an unused column such as `patient` seems
#'   to name subjects. Give `groups`.
#' * `"batch"`: an unused column that names a study, site or batch goes with the response. Give it
#'   as `cohorts` or in `covariates`.
#' * `"few-groups"`: the groups are too few to judge a model.
#' * `"one-part"`: the signal goes once one part is left out. Make sure that it is a part.
#' * `"skewed"`: a few large responses decide the errors. Fit the log of the response.
#' * `"order"`: a part merely counts the rows.
#' * `"codes"`: a response, covariate or part looks like the codes of categories.
#' * `"rare-class"`, `"outliers"` and `"logged"`: a class is rare, samples lie far out, or the
#'   values look like logs.
#'
#' @param x The non-negative parts, with samples in rows: a matrix, a data frame or a tibble.
#'   Or a phyloseq object, a SummarizedExperiment, the result of [read_parts()], or a formula.
#'   A `tax_table`, or ranks or names in `rowData`, give the parts readable labels. A long data
#'   frame, with a row for each sample and part, goes through [read_parts()], with a warning.
#' @param y The response: numbers, or classes as a factor, text, logicals or 0/1. Or the name of
#'   a column of `x` or of its sample data, or a table of one column. If both have names, it is
#'   matched to `x` by name. For survival, `Surv(time, status)` with a status of 0/1, 1/2 or
#'   logicals, or a table with the columns `time` and `event`.
#'   After a formula, the table; after a table, as in `table |> plspb(y ~ .)`, the formula.
#' @param formula The response and the parts, as in `ph ~ .`, `diet ~ . - day`, `y ~ a + b + c` or
#'   `Surv(time, status) ~ .`. The dot is every column that no other argument names,
#'   so remove any other column that is not a part. A column that is added to the dot, as in
#'   `y ~ . + age`, is taken as a covariate, with a warning. In `y ~ X`, a matrix `X` acts as the
#'   dot. The left side may be an expression.
#' @param data The table that a formula refers to; anything that `x` can be.
#' @param n_balances `"1se"` for the smallest number whose cross-validated error is within one
#'   spread of the lowest, `"min"` for the lowest error, or a number.
#' @param groups The subject of each sample, or the name of its column. A subject's samples
#'   always stay together. With a formula, the name needs no quotes.
#' @param cohorts The study or site of each sample, given as `groups` is. Each cohort has its own
#'   baseline and is held out in turn, and measures are taken within cohorts.
#' @param sampled_at The time of each sample as a number, given as `groups` is, where the response
#'   belongs to the subject. Each of the `groups` counts once, with the mean of its logs over the
#'   `window`.
#' @param window The start and the end of that time. By default the medians of the subjects' first
#'   and last times.
#' @param curved The names of numeric covariates to fit by a natural cubic spline, not by a line.
#' @param covariates What to adjust for: names of columns, a formula such as `~ age + sex`, a
#'   vector, or a data frame. A factor's first level is the reference. They are not parts.
#' @param max_balances The largest number of balances that is tried.
#' @param cv The number of folds, or `"loo"` to leave out one sample, or group, at a time. Or a
#'   list of folds, each its test rows or `list(train, test)`. Or folds from rsample or caret.
#'   Plain folds with caret's names (`Fold1.Rep1`, `Resample1`) and more than half of the samples
#'   are read as training rows. Other folds of that size are refused: write each as
#'   `list(train = rows)` or `list(test = rows)`.
#'   With a fixed number of balances, `NULL` skips the cross-validation.
#' @param n_repeats How often the folds are drawn, when `cv` is a number.
#' @param random_state The seed: the same number gives the same result, in R and in Python,
#'   whatever [set.seed()] says. `NULL` draws one from R's generator, and so follows [set.seed()].
#' @param n_jobs The number of worker processes; -1 for all cores. It does not change the result,
#'   except in the last digit where R itself uses OpenBLAS.
#' @param criterion The strength of a balance: its absolute covariance with the response
#'   (`"cov"`, as in the paper) or correlation (`"cor"`).
#' @param leftover Parts that a split leaves out form a group of their own (`"recurse"`), or are
#'   attached a few at a time (`"attach"`).
#' @param deflate Search all parts again for each balance, after adjusting for those before it.
#'   Such balances may share parts and are not orthogonal.
#' @param max_parts A number, such as 6, for the short search in place of the paper's: a few
#'   balances of at most this many parts, which share none. The fit's `stand_ins` then name the
#'   unchosen parts that could take a chosen one's place.
#' @param zeros `"replace"` a zero by 0.65 times its part's detection limit or smallest positive
#'   training value, which for counts is a proportion of the sample's total; do so with no regard
#'   to the total (`"minimum"`); add a `"pseudocount"` to every cell; estimate it from counts
#'   (`"bayes"`); or refuse it (`"error"`).
#' @param pseudocount What `zeros = "pseudocount"` adds.
#' @param detection_limits One number, or numbers named by part. By default, those that
#'   [read_parts()] found.
#' @param min_prevalence Leave out parts that are positive in a smaller share of the samples.
#' @param task `"regression"`, `"classification"`, `"survival"`, or `"auto"` to go by the response.
#' @param classes The order of the classes: by default a factor's levels, or else sorted.
#' @param positive The class of interest, by default the last. Balances rise with it, and the
#'   sensitivity is its share that is recognised. Of "case" and "control", the last is "control".
#' @param calibrate For classes, shrink the scores by a factor that is estimated on held-out
#'   samples, so that the probabilities are calibrated for new ones.
#' @param metric What chooses the number of balances: `"rmsep"`, `"misclassification"` or `"auc"`.
#'   `"auto"` is one of the first two, as in the paper, but the AUC where a class is rare or
#'   the search is short. A robust regression has `"robust-rmsep"`, and survival `"concordance"`.
#' @param missing Refuse a missing cell (`"error"`); take it for a zero (`"not-detected"`); or
#'   `"impute"` it from its part's typical ratio to the sample's known parts.
#' @param categorical The names of covariates whose numbers are codes, such as batches 1 to 4.
#' @param adjust_total Adjust for the log of each sample's total. It is seldom needed.
#' @param paired Study the change within groups: each group's mean is subtracted from its samples'
#'   logs, covariates and numeric response. It needs `groups`, for new samples too.
#' @param robust Set aside training samples whose composition or response is far out, anew in each
#'   fold. Test samples all count, and a regression gives a robust RMSEP beside the plain one.
#' @param subset The samples to use: a condition on the columns, as in `day > 21`, or their
#'   numbers or names.
#' @param rank Sum the parts to this rank of their taxonomy, such as `"genus"`; see
#'   [sum_to_rank()]. [predict()] sums new samples likewise.
#' @param na.action `na.omit` or `na.exclude` to leave out samples with a missing value, with a
#'   warning. `na.exclude` pads [fitted()] and [residuals()] with `NA`. `options(na.action = )`
#'   is not used.
#' @param assay The name or number of a SummarizedExperiment's assay. By default `"counts"` or else
#'   the first, with a warning if there are several. Samples are in its columns, unless the
#'   response is named in `rowData`.
#' @param ... For the formula method, the arguments of the default method.
#' @return A list of class `plspb`, all plain R data. It holds `balances` (see [pls_balances()]),
#'   `n_balances`, `cv_results` (`size`, `error` and `spread`; size 0 is the baseline),
#'   the `verdict`, the held-out `measures` (it rests on the first), the `checks` that were raised,
#'   the names of the `markers` (if it was cross-validated), `classes`, `notes` and the training
#'   `samples`. Their `metadata` are the unused columns that a check or a plot can use: numbers that
#'   are not named as ids are, and categories that recur. A survival model has `hazard_ratios` and
#'   the p-values of `proportional_hazards`; a robust one the names of its `outliers` and each
#'   sample's `outlier_scores`; and one of trajectories its `window`.
#' @seealso [predict.plspb()], [summary.plspb()], [tidy.plspb()], [autoplot.plspb()],
#'   [plspb_report()], [balance_stability()], [permutation_test()], [compare_methods()],
#'   [find_markers()], [validate_model()]
#' @references Nesrstová V., Wilms I., Palarea-Albaladejo J., Filzmoser P.,
#'   Martín-Fernández J.A., Friedecký D., Hron K. (2023). Principal Balances of Compositional
#'   Data for Regression and Classification using Partial Least Squares.
#'   Journal of Chemometrics 37(12), e3518.
#' @examples
#' fit <- plspb(ph ~ ., data = soils)
#' summary(fit)
#'
#' # Classes, with each mouse's samples kept together
#' plspb(diet ~ . - day, data = mouse_diet, groups = mouse)
#'
#' # Survival
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   plspb(Surv(time, event) ~ ., data = crohn_survival, max_parts = 6, n_repeats = 2)
#' }
#' @export
plspb <- function(x, ...) {
  # A formula that is given by name need not come first.
  named <- match("formula", ...names())
  UseMethod("plspb", if (is.na(named)) x else ...elt(named))
}

#' @rdname plspb
#' @export
plspb.formula <- function(formula, data = NULL, ...) {
  fit <- plspb.default(formula, data = data, ...)
  fit$call <- named_call(match.call(), "plspb")
  fit
}

#' @rdname plspb
#' @export
plspb.default <- function(x, y = NULL, n_balances = "1se", ..., data = NULL, groups = NULL,
                          covariates = NULL, max_balances = 20, cv = 5, n_repeats = 10,
                          random_state = 0, n_jobs = NULL, criterion = "cov",
                          leftover = "recurse", deflate = FALSE, zeros = "replace",
                          pseudocount = 1, detection_limits = NULL, min_prevalence = 0,
                          task = "auto", classes = NULL, subset = NULL, rank = NULL,
                          na.action = NULL, # nolint: object_name_linter.
                          missing = "error", categorical = NULL, adjust_total = FALSE,
                          positive = NULL, metric = "auto", calibrate = TRUE, max_parts = NULL,
                          paired = FALSE, robust = FALSE, assay = NULL, curved = NULL,
                          cohorts = NULL, sampled_at = NULL, window = NULL) {
  refuse_dots(...)
  fit_frame("PLSPB model", environment(), named_call(match.call(), "plspb"))
}

#' The one balance that selbal selects
#'
#' Grows a single balance from the best pair of parts while the training accuracy improves
#' (Rivera-Pinto et al., 2018), and fits a model on it as [plspb()] does.
#'
#' @inheritParams plspb
#' @param engine `"r"` for the original package selbal, which must be installed, or `"native"`
#'   for the same search in NumPy.
#' @param max_parts The most parts that the balance may hold.
#' @param accuracy For two classes, selbal's measure: `"AUC"`, `"Dev"`, `"Rsq"` or `"Tjur"`.
#'   The native engine has `"AUC"` only.
#' @param cv The number of folds, or a list of them, to cross-validate the whole search.
#' @return A model like that of [plspb()], which also holds the parts in their `order` of entry
#'   and the `accuracy` after each step.
#' @examples
#' selbal_model(ph ~ ., data = soils, engine = "native", max_parts = 6)
#' @export
selbal_model <- function(x, y = NULL, data = NULL, groups = NULL, covariates = NULL, engine = "r",
                         max_parts = NULL, accuracy = "AUC", zeros = "replace", pseudocount = 1,
                         detection_limits = NULL, min_prevalence = 0, task = "auto",
                         classes = NULL, cv = NULL, n_repeats = 10, random_state = 0,
                         n_jobs = NULL, subset = NULL, rank = NULL,
                         na.action = NULL, # nolint: object_name_linter.
                         missing = "error", categorical = NULL, adjust_total = FALSE,
                         positive = NULL, calibrate = TRUE, paired = FALSE, robust = FALSE,
                         assay = NULL, curved = NULL, cohorts = NULL, sampled_at = NULL,
                         window = NULL) {
  fit_frame("Selbal model", environment(), named_call(match.call(), "selbal_model"))
}

fit_frame <- function(kind, frame, call) {
  fit_samples(list(kind = kind, options = options_of(frame)), samples_of(frame), call)
}

fit_samples <- function(estimator, samples, call) {
  fields <- python(
    "fit",
    estimator = send_estimator(estimator, samples), samples = send_samples(samples)
  )
  fields$na.action <- samples$na.action
  useful <- fields$useful_columns
  samples["metadata"] <- list(if (length(useful)) samples$metadata[useful])
  fields$useful_columns <- NULL
  if (!is.null(fields$balances)) {
    fields$balances$labels <- samples$labels
    fields$balances$lineages <- samples$lineages
  }
  new_fit(c(fields, list(estimator = estimator, samples = samples, call = call)))
}

# Everything that Python fitted inherits from plspb_fit.
new_fit <- function(fields) {
  kind <- fields$estimator$kind
  if (kind == "ZeroReplacer") {
    return(structure(fields, class = c("plspb_zeros", "plspb_fit")))
  }
  balances <- new_balances(fields$balances)
  if (kind %in% c("PLSPB", "PCAPB")) {
    rest <- fields[setdiff(names(fields), c("balances", "parts"))]
    return(structure(c(unclass(balances), rest), class = c("plspb_balances", "plspb_fit")))
  }
  fields$balances <- balances
  fields["measures"] <- list(with_classes(fields$measures, fields$classes, fields$positive))
  if (!is.null(fields$classes) && !is.null(fields$fitted.values)) {
    fields$fitted.values <- as_classes(fields$fitted.values, fields)
  }
  structure(fields, class = c("plspb", "plspb_fit"))
}

# Predictions get all the levels of a factor response, so that the two can be compared.
as_classes <- function(labels, fit) {
  y <- fit$samples[["y"]]
  factor(labels, if (is.factor(y)) utf8(levels(y)) else fit$classes, ordered = is.ordered(y))
}

# A call that update() can run again where the package is not attached.
named_call <- function(call, name) {
  call[[1]] <- call("::", quote(plspb), as.name(name))
  call
}

#' Fit again with changes
#'
#' Changed options are applied to the samples that the fit holds, so this also works in a new
#' R process. A change to the formula or the data runs the original call again.
#'
#' @param object A result of [plspb()], [selbal_model()], [pls_balances()] or [pca_balances()].
#' @param formula A change to the formula, as in `. ~ . - a`.
#' @param ... Arguments to change.
#' @return A new fit.
#' @examples
#' fit <- plspb(ph ~ ., data = soils, n_repeats = 2)
#' update(fit, n_balances = 1)$n_balances
#' length(update(fit, . ~ . - OTU_697997)$parts)
#' @export
update.plspb_fit <- function(object, formula = NULL, ...) {
  samples <- training_samples(object, "Fit a new one.")
  call <- object$call
  changes <- as.list(substitute(list(...)))[-1]
  if ("data" %in% names(changes) && is_piped(call, parent.frame())) {
    names(changes)[names(changes) == "data"] <- "x"
  }
  call[names(changes)] <- changes
  if (is.null(formula) && !any(names(changes) %in% sample_arguments)) {
    return(fit_samples(with_options(object$estimator, list(...)), samples, call))
  }
  if (!is.null(formula)) {
    place <- if (is_piped(call, parent.frame())) "y" else 2
    call[[place]] <- change_formula(eval(call[[place]], parent.frame()), formula)
  }
  eval(call, parent.frame())
}

# Whether the table came first and the formula second.
is_piped <- function(call, environment) {
  "y" %in% names(call) && is_formula(tryCatch(eval(call$y, environment), error = identity))
}

# update.formula() cannot keep a dot that stands for all columns.
change_formula <- function(old, new) {
  if (!inherits(old, "formula") || !inherits(new, "formula")) {
    refuse("Only a fit from a formula takes a change of formula. Give other changes by name.")
  }
  fill <- function(side, dot) do.call(substitute, list(side, list(. = dot)))
  old[[length(old)]] <- fill(new[[length(new)]], call("(", old[[length(old)]]))
  if (length(new) == 3 && length(old) == 3) {
    old[[2]] <- fill(new[[2]], old[[2]])
  }
  old
}
