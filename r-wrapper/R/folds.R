# The forms that cv takes in R, as the pairs of training and test rows that Python takes.

read_folds <- function(cv, samples) {
  if (length(cv) > 1 && !is.list(cv) || is_string(cv) && cv != "loo") {
    refuse(
      "cv must be one number, \"loo\" or a list of folds. From labels: split(seq_along(cv), cv)."
    )
  }
  if (!is.list(cv)) {
    return(cv)
  }
  if (isTRUE(samples$n_left_out > 0)) {
    refuse(
      "The folds in cv count rows, but subset or na.action left some out. ",
      "Leave them out of the data before you make the folds."
    )
  }
  n <- nrow(samples$parts)
  lapply(unname(list_folds(cv, n)), complete_fold, n)
}

list_folds <- function(cv, n) {
  if (inherits(cv, "rset")) {
    lapply(cv$splits, rsample_fold, n)
  } else if (all(c("index", "indexOut", "method") %in% names(cv))) {
    caret_folds(cv)
  } else if (setequal(names(cv), c("train", "test")) && all(vapply(cv, is.list, NA))) {
    Map(list, cv$train, cv$test) # caret's createTimeSlices()
  } else if (are_training_rows(cv, n)) {
    lapply(cv, function(rows) list(train = rows))
  } else {
    cv
  }
}

rsample_fold <- function(split, n) {
  rlang::check_installed("rsample", "to read its folds.")
  if (nrow(split$data) != n) {
    refuse("The folds in cv were made for ", nrow(split$data), " samples, but there are ", n, ".")
  }
  list(as.integer(split, data = "analysis"), as.integer(split, data = "assessment"))
}

caret_folds <- function(control) {
  train <- control[["index"]] %||% refuse(
    "This trainControl() holds no folds. Give it an index, or give a number as cv, and n_repeats."
  )
  if (is.null(control$indexOut)) {
    return(lapply(train, function(rows) list(train = rows)))
  }
  Map(list, train, control$indexOut)
}

# A plain list of folds holds test rows, except caret's, which holds training rows. They differ in
# size, because test folds hold half of the samples at most.
are_training_rows <- function(cv, n) {
  if (!length(cv) || any(vapply(cv, is.list, NA))) {
    return(FALSE)
  }
  named <- function(pattern) sum(grepl(pattern, names(cv))) == length(cv)
  large <- mean(lengths(cv)) > n / 2
  if (large && named("^(Fold|Resample|Training)[0-9]+([.]Rep[0-9]+)?$")) {
    return(TRUE)
  }
  remedy <- paste(
    "Say which they are: lapply(folds, function(rows) list(train = rows)),",
    "or the same with test."
  )
  if (large && length(cv) > 1) {
    refuse("The folds in cv hold most of the samples, so they may be training rows. ", remedy)
  }
  if (large || named("^Resample[0-9]+$")) {
    notify("The rows in cv were taken as test rows, but may be training rows. ", remedy)
  }
  FALSE
}

complete_fold <- function(fold, n) {
  if (!is.list(fold)) {
    fold <- list(test = fold)
  }
  if (length(fold) && rlang::is_named(fold) && all(names(fold) %in% c("train", "test"))) {
    others <- setdiff(seq_len(n), fold[[1]])
    fold <- list(fold$train %||% others, fold$test %||% others)
  }
  valid <- function(rows) is.numeric(rows) && length(rows) && all(rows %in% seq_len(n))
  if (length(fold) != 2 || !all(vapply(fold, valid, NA))) {
    refuse(
      "Each fold in cv must be its test rows, or list(train, test), as row numbers from 1 to ",
      n, "."
    )
  }
  lapply(unname(fold), as.integer)
}
