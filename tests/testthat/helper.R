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
    plspb_check = function(check) if (check$kind == "one-part") invokeRestart("muffleWarning")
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

# 90 samples from 3 sites with their own baselines. In the ill, a and b rise and c falls.
sites <- withr::with_seed(4, {
  ill <- rep(0:1, 45)
  logs <- matrix(rnorm(900), 90) + matrix(rnorm(30), 3)[rep(1:3, each = 30), ]
  parts <- exp(logs + outer(ill, c(2, 2, -2, rep(0, 7))))
  colnames(parts) <- letters[1:10]
  data.frame(state = factor(ill, 0:1, c("well", "ill")), site = rep(c(3, 1, 2), each = 30), parts)
})

# 24 subjects at 4 visits. In the ill, a and b rise with time and c falls.
courses <- withr::with_seed(5, {
  id <- rep(1:24, each = 4)
  day <- rep(c(0, 10, 20, 30), 24) + runif(96)
  logs <- matrix(rnorm(768, sd = 0.5), 96) + outer(id %% 2 * day / 10, c(1, 1, -1, rep(0, 5)))
  colnames(logs) <- letters[1:8]
  data.frame(state = factor(id %% 2, 0:1, c("well", "ill")), id, day, exp(logs))
})

drawn <- function(picture, layer = 1) {
  testthat::expect_s3_class(picture, "ggplot")
  testthat::expect_silent(ggplot2::layer_data(picture, layer))
}

row_labels <- function(picture) {
  unlist(ggplot2::ggplot_build(picture)$layout$panel_params[[1]]$y$get_labels(), use.names = FALSE)
}

read_page <- function(path) {
  paste(readLines(path, encoding = "UTF-8"), collapse = "\n")
}

calls_on <- function(page) {
  code <- sub('(?s).*<pre id="repeat">(.*?)</pre>.*', "\\1", page, perl = TRUE)
  parse(text = gsub("&#34;", '"', gsub("&lt;", "<", code)))
}
