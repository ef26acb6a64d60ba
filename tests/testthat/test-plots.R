drawn <- function(picture, layer = 1) {
  testthat::expect_s3_class(picture, "ggplot")
  testthat::expect_silent(ggplot2::layer_data(picture, layer))
}

test_that("a model's pictures show its numbers", {
  fit <- quick(x, y)
  fills <- drawn(plot(fit))$fill
  expect_equal(sum(fills == "#D55E00"), sum(fit$balances$signs > 0))
  expect_equal(sum(fills == "#0072B2"), sum(fit$balances$signs < 0))
  bands <- drawn(autoplot(fit$balances, max_labels = 1))
  expect_equal(sum(abs(bands$ymax - bands$ymin)[bands$fill == "#D55E00"]), sum(fills == "#D55E00"))
  expect_equal(drawn(plot(fit, "error"), 5)$x, 2)
  expect_equal(drawn(plot(fit, "values"))$x, c(predict(fit, type = "balances")))
  expect_equal(drawn(plot(fit, "fitted"), 2)$y, unname(fitted(fit)))
})

test_that("classes are drawn as classes", {
  fit <- quick(x, kind)
  expect_equal(drawn(plot(fit, "fitted"), 2)$label, c(table(kind, fitted(fit))))
  expect_equal(nrow(drawn(plot(fit, "values"))), 4)
  expect_refusal(plot(pca_balances(x), "values"), "without a response")
})

test_that("studies are drawn", {
  fit <- quick(x, y)
  comparison <- compare_methods(x, y, n_repeats = 1)
  expect_setequal(drawn(plot(comparison), 5)$y, summary(comparison)$error)
  stability <- balance_stability(fit, n_resamples = 3)
  expect_equal(sum(drawn(plot(stability))$xmax), sum(stability$frequency$numerator))
  test <- permutation_test(fit, n_permutations = 3)
  expect_equal(drawn(plot(test), 2)$xintercept, test$gain)
  nested <- nested_cross_validation(fit, n_repeats = 1)
  expect_equal(drawn(plot(nested), 2)$y, unname(nested$predicted))
  study <- simulation_study(n_runs = 1, methods = "pls-pb", max_balances = 2)
  expect_equal(sum(drawn(plot(study, "inclusion"))$y), sum(study$inclusion))
  expect_equal(drawn(plot(study), 4)$y, study$errors$error[-1])
})

test_that("a long name keeps both ends", {
  short <- shorten(paste0("k__Bacteria;", strrep("x", 100), ";s__coli"))
  expect_equal(nchar(short), 40)
  expect_match(short, "^k__Bacteri[.]{3}x+;s__coli$")
})
