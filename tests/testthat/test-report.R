test_that("the calls in a report repeat it", {
  withr::local_dir(withr::local_tempdir())
  few <- soils[1:30, c(1:25, ncol(soils))]
  model <- suppressWarnings(plspb(ph ~ ., data = few, max_balances = 2, n_repeats = 1))
  plspb_report(model, "first.html", n_resamples = 3, n_repeats = 1, n_permutations = 3)
  page <- read_page("first.html")
  expect_match(page, "fit again with max_parts=6", fixed = TRUE)
  suppressWarnings(eval(calls_on(page)))
  expect_identical(read_page("report.html"), page)
})

test_that("a call that holds a whole table is not shown", {
  fitting <- as.call(list(quote(plspb), soils, "ph"))
  origin <- report_origin(fitting, as.call(list(quote(plspb_report), model = 1, x = soils)))
  expect_identical(origin$code, 'plspb::plspb_report(model = fit, x = x, path = "report.html")')
  expect_match(origin$remark, "fit as your model")
})
