# A stand-in, not selbal's method: the part that correlates most with the response
# against the one that correlates least. It is strict about its input, misbehaves in
# every way that the bridge must contain, and reports its arguments as its "accuracy".
# nolint start: object_name_linter.
selbal <- function(x, y, covar = NULL, logit.acc = "AUC", draw = TRUE, maxV = 1e10) {
  stopifnot(is.matrix(x), !is.null(colnames(x)), all(x > 0), !draw)
  stopifnot(identical(class(y), "numeric") || identical(class(y), "factor"))
  stopifnot(is.null(covar) || is.data.frame(covar))
  cat("stand-in chatter\n")
  message("stand-in chatter")
  options(digits = 3, stand.in = TRUE)
  stats::runif(1)
  library(splines)
  switch(Sys.getenv("SELBAL_STAND_IN"),
    warn = warning("stand-in warning"),
    stop = stop("stand-in error"),
    interrupt = {
      tools::pskill(Sys.getpid(), tools::SIGINT)
      for (step in 1:1e6) identity(step)
      cat("not interrupted", file = "stand-in.log")
    }
  )
  clr <- log(x) - rowMeans(log(x))
  correlation <- stats::cor(clr, as.numeric(y))
  pair <- colnames(x)[c(which.max(correlation), which.min(correlation))]
  measure <- match(logit.acc, c("AUC", "Dev", "Rsq", "Tjur"))
  list(
    numerator = pair[1], denominator = pair[2], balance = pair,
    accuracy = c(maxV, measure, is.factor(y), length(covar), sum(covar[[1]]))
  )
}
# nolint end
