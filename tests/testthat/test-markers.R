test_that("markers are found, listed, and marked in a model's balances", {
  fit <- quick(state ~ ., sites, cohorts = site)
  markers <- find_markers(fit)
  expect_setequal(markers$found, c("a", "b", "c"))
  expect_equal(fit$markers, markers$found)
  expect_output(print(markers), "Markers: 3 of 10 parts tested")
  expect_equal(with(tidy(markers), part[marker & effect > 0]), c("a", "b"))
  expect_equal(tidy(fit)$marker, tidy(fit)$part %in% markers$found)
  expect_equal(tidy(load_model(save_model(fit, tempfile())))$marker, tidy(fit)$marker)
  expect_true(all(is.na(tidy(update(fit, cv = NULL))$marker)))
  expect_equal(find_markers(state ~ ., sites, cohorts = site)$table, markers$table)
  each <- tidy(markers, "cohorts")
  expect_equal(each$effect[each$part == "c"], unname(markers$by_cohort["c", ]))
  expect_refusal(find_markers(fit, fdr = 2), "fdr must be")
  expect_refusal(find_markers(pca_balances(x)), "takes a response")
})

test_that("markers are drawn under their own names, with each cohort's effect", {
  markers <- find_markers(state ~ ., sites, cohorts = site)
  picture <- autoplot(markers)
  names <- row_labels(picture)[drawn(picture)$y]
  expect_setequal(names, markers$found)
  expect_equal(drawn(picture)$xmax, markers$table[names, "high"])
  expect_equal(drawn(picture, 4)$x, c(markers$by_cohort[names, ]))
  expect_equal(round(as.numeric(drawn(picture, 4)$y)), rep(1:3, 3))
  expect_match(autoplot(markers, max_parts = 2)$labels$caption, "not shown: 1")
  values <- autoplot(markers, "values")
  expect_equal(values$data$class, rep(sites$state, 3))
  expect_equal(nrow(drawn(values, 2)), 6)
  thirds <- autoplot(quietly(find_markers(x, y)), "values")$data$class
  expect_equal(levels(thirds), paste(c("lowest", "middle", "highest"), "third"))
})

test_that("no markers are said to be none", {
  markers <- find_markers(x, rev(y))
  expect_identical(markers$found, character())
  expect_identical(quick(x, rev(y))$markers, character())
  expect_match(autoplot(markers)$labels$caption, "No part is a marker")
  expect_refusal(autoplot(markers, "values"), "No part is a marker")
})

test_that("a study warns if the groups of its estimator are forgotten", {
  fit <- quietly(quick(x, y, groups = rep(1:20, 2)))
  expect_notice(find_markers(x, rev(y), estimator = fit), "was fitted with groups")
})
