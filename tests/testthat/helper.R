# 40 samples of 8 positive parts, whose response follows a / b.
toy <- withr::with_seed(1, {
  parts <- matrix(exp(rnorm(320)), 40, dimnames = list(paste0("s", 1:40), letters[1:8]))
  data.frame(y = log(parts[, "a"] / parts[, "b"]) + rnorm(40, sd = 0.3), parts)
})
x <- as.matrix(toy[-1])
y <- toy$y
kind <- factor(ifelse(y > 0, "high", "low"), c("low", "high"))

# Many fits rightly warn that this signal rests on a single part. All other warnings pass.
quick <- function(...) {
  withCallingHandlers(
    plspb(..., n_balances = 2, n_repeats = 1),
    plspb_warning = function(warning) {
      if (startsWith(conditionMessage(warning), "The signal goes once")) {
        invokeRestart("muffleWarning")
      }
    }
  )
}

quietly <- function(code) {
  suppressWarnings(code, "plspb_warning")
}

expect_refusal <- function(code, text) {
  testthat::expect_error(code, text, fixed = TRUE, class = "plspb_error")
}

expect_notice <- function(code, text) {
  testthat::expect_warning(code, text, class = "plspb_warning")
}

# Until the end of the test.
replace_function <- function(name, value, test = parent.frame()) {
  original <- get(name, asNamespace("plspb"))
  withr::defer(utils::assignInNamespace(name, original, "plspb"), test)
  utils::assignInNamespace(name, value, "plspb")
}
