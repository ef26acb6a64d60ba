# Runs the R package selbal for the Python side, which has checked the input.
# Parts cross as column numbers, so that no user's name is ever read as R.
function(values, response, two_classes, covariates, max_parts, accuracy) {
  saved_options <- options()
  saved_seed <- globalenv()$.Random.seed
  saved_search <- search()
  on.exit({
    # selbal attaches MASS and others, which would mask the user's select() and more.
    for (attached in setdiff(search(), saved_search)) {
      detach(attached, character.only = TRUE)
    }
    added <- setdiff(names(options()), names(saved_options))
    options(c(saved_options, stats::setNames(vector("list", length(added)), added)))
    if (!is.null(saved_seed)) {
      assign(".Random.seed", saved_seed, envir = globalenv()) # nolint: object_name_linter.
    } else if (exists(".Random.seed", envir = globalenv(), inherits = FALSE)) {
      rm(".Random.seed", envir = globalenv())
    }
  })

  as_columns <- function(numbers, prefix) {
    columns <- matrix(numbers, nrow = length(response))
    colnames(columns) <- paste0(prefix, seq_len(ncol(columns)))
    columns
  }

  run <- function() {
    # Loading is not the user's analysis: what the dependencies say then is chatter.
    if (!nzchar(system.file(package = "selbal"))) {
      return(list(absent = TRUE))
    }
    suppressWarnings(loadNamespace("selbal"))
    x <- as_columns(values, "part")
    # selbal takes anything but a double for classes.
    y <- if (two_classes) factor(response, levels = c(0, 1)) else as.double(response)
    covar <- if (length(covariates)) as.data.frame(as_columns(covariates, "covariate"))
    fit <- selbal::selbal(
      x, y,
      covar = covar, logit.acc = accuracy, maxV = max_parts, draw = FALSE
    )
    list(
      order = match(fit$balance, colnames(x)),
      above = fit$balance %in% fit$numerator,
      accuracy = as.double(fit$accuracy)
    )
  }

  warned <- character()
  utils::capture.output(
    result <- withCallingHandlers(
      tryCatch(run(), error = function(condition) list(error = conditionMessage(condition))),
      warning = function(condition) {
        warned <<- c(warned, conditionMessage(condition))
        invokeRestart("muffleWarning")
      },
      message = function(condition) invokeRestart("muffleMessage")
    )
  )
  c(result, list(warnings = unique(warned)))
}
