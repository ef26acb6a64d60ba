batch <- rep(1:4, 10)
counts <- floor(x * 3) * rep(c(1, 5), 20)

test_that("whole codes in a covariate raise a check, unless they are categories", {
  expect_notice(coded <- quick(x, y, covariates = batch), 'categorical="batch"')
  expect_equal(coded$checks$kind, "codes")
  expect_equal(tidy(coded, "checks")$kind, "codes")
  expect_equal(glance(coded)$checks, "codes")
  said <- "Watch for:\n  - The covariate 'batch' takes only the values 1, 2, 3, 4"
  expect_output(print(coded), said)
  check <- expect_warning(quick(x, y, covariates = batch), class = "plspb_check")
  expect_equal(check$kind, "codes")
  expect_output(print(summary(coded)), 'categorical="batch"')
  expect_silent(by_factor <- quick(x, y, covariates = list(batch = factor(batch))))
  expect_equal(nrow(tidy(by_factor, "checks")), 0)
  expect_equal(glance(by_factor)$checks, "")
  expect_silent(named <- quick(x, y, covariates = batch, categorical = "batch"))
  expect_equal(coef(named), coef(by_factor))
  expect_equal(predict(named, cbind(x, batch)), fitted(by_factor))
})

test_that("the verdict is in the fit, its print, its summary and its glance", {
  fit <- quick(x, kind)
  expect_equal(c(fit$verdict, summary(fit)$verdict, glance(fit)$verdict), rep("better", 3))
  expect_output(print(fit), "Verdict: better than the baseline")
  expect_equal(glance(fit)$auc, tidy(fit, "measures")$model[1])
  expect_equal(glance(quick(x, rev(y)))$verdict, "no better")
  expect_identical(glance(quick(x, y, cv = NULL))$verdict, NA_character_)
})

test_that("max_parts gives short balances", {
  fit <- quick(x, y, max_parts = 2)
  expect_equal(unname(rowSums(fit$balances$signs != 0)), c(2, 2))
  expect_equal(pls_balances(x, y, 2, max_parts = 2)$signs, fit$balances$signs)
  twin <- cbind(x, twin = x[, "a"] * exp(sin(1:40) / 20))
  stand_ins <- plspb(twin, y, 1, max_parts = 2, cv = NULL)$stand_ins
  expect_setequal(c(names(stand_ins), unlist(stand_ins)), c("a", "twin"))
  expect_refusal(quick(x, y, max_parts = 3, deflate = TRUE), "deflate=TRUE cannot go")
})

test_that("positive turns the balances, for each form of class", {
  wanted <- -quick(x, kind)$balances$signs
  expect_equal(quick(x, kind, positive = "low")$balances$signs, wanted)
  expect_equal(quick(x, y > 0, positive = FALSE)$balances$signs, wanted)
  expect_equal(quick(x, as.numeric(y > 0), positive = 0)$balances$signs, wanted)
  expect_equal(pls_balances(x, kind, 2, positive = "low")$signs, wanted)
  expect_refusal(quick(x, kind, positive = "mid"), "positive must be one of the classes")
})

test_that("metric chooses the size", {
  fit <- plspb(x, kind, metric = "auc", n_repeats = 1)
  expect_equal(glance(fit)$metric, "auc")
  expect_equal(glance(fit)$error, 1 - glance(fit)$auc)
  expect_refusal(plspb(x, y, metric = "auc"), "metric must be one of")
})

test_that("the totals can be adjusted for, or left in the zeros", {
  fit <- quietly(quick(counts, y, adjust_total = TRUE))
  expect_equal(names(coef(fit))[2], "log(total)")
  expect_equal(predict(fit, counts), fitted(fit))
  zero <- counts[, "a"] == 0
  by_minimum <- quietly(replace_zeros(counts, zeros = "minimum"))[zero, "a"]
  expect_equal(unname(by_minimum), rep(0.65 * min(counts[!zero, "a"]), sum(zero)))
  expect_gt(length(unique(quietly(replace_zeros(counts))[zero, "a"])), 1)
  expect_notice(quick(counts, y, zeros = "minimum"), "smallest positive value")
})

test_that("missing cells are taken as asked", {
  blank <- zero <- x
  blank[2, "c"] <- NA
  zero[2, "c"] <- 0
  expect_refusal(quick(blank, y), "missing=")
  as_zero <- quietly(quick(blank, y, missing = "not-detected"))
  expect_equal(coef(as_zero), coef(quietly(quick(zero, y))))
  said <- capture_warnings(fit <- quick(blank, y, missing = "impute"))
  expect_match(said, "Imputed 1 missing cell", all = TRUE)
  expect_equal(quietly(predict(fit, blank)), fitted(fit))
  expect_equal(nobs(quietly(quick(blank, y, missing = "impute", na.action = na.omit))), 40)
})

test_that("the short search and the lasso can be compared", {
  methods <- c("pls-pb-short", "lasso")
  result <- summary(compare_methods(x, y, methods, max_parts = 2, max_balances = 1, n_repeats = 1))
  expect_equal(result$method, methods)
  expect_equal(result$n_parts[1], 2)
  expect_true(all(result$error < 0.7 * result$baseline))
})

test_that("nested cross-validation has intervals", {
  nested <- nested_cross_validation(quick(x, kind), n_repeats = 1)
  expect_true(nested$auc_interval[1] < nested$auc && nested$auc < nested$auc_interval[2])
  expect_equal(c(tidy(nested)$low, tidy(nested)$high), nested$error_interval)
  expect_equal(tidy(nested, "measures")$low[1], nested$auc_interval[1])
  expect_output(print(nested), "95% interval")
})

test_that("balances print with the name of R's function", {
  expect_output(print(pls_balances(x, y)), "and 2 more balances; tidy() lists all", fixed = TRUE)
})

test_that("sensitivity and specificity name their classes", {
  status <- ifelse(y > 0.8, "case", "control")
  for (positive in list(NULL, "case")) {
    fit <- quietly(quick(x, status, positive = positive))
    classes <- if (is.null(positive)) c("control", "case") else c("case", "control")
    expect_equal(glance(fit)$positive, classes[1])
    expect_equal(tidy(fit, "measures")$class, c(NA, NA, classes))
    nested <- quietly(nested_cross_validation(fit, n_repeats = 1))
    rows <- tidy(nested, "measures")[3:4, ]
    recognised <- tapply(nested$predicted == nested$observed, nested$observed, mean)
    expect_equal(rows$model, as.vector(recognised[rows$class]))
    labels <- autoplot(nested, "roc")$labels
    expect_equal(labels$y, sprintf("Sensitivity (in '%s')", classes[1]))
    expect_equal(labels$x, sprintf("1 - specificity (in '%s')", classes[2]))
  }
  expect_equal(glance(load_model(save_model(fit, tempfile())))$positive, "case")
  expect_named(tidy(quick(x, y), "measures"), c("measure", "model", "baseline"))
})

test_that("glance() counts the parts in use, and says what its error is", {
  row <- glance(quick(x, y, max_parts = 2))
  expect_equal(c(row$n_parts, row$n_parts_used), c(8, 4))
  expect_equal(row$error_label, "RMSEP")
  fit <- quick(x, data.frame(time = exp(-y), event = rep(c(1, 1, 1, 0), 10)))
  expect_equal(glance(fit)$error_label, "1 - Harrell's C")
  expect_equal(tidy(nested_cross_validation(fit, n_repeats = 1))$error_label, "1 - Harrell's C")
})
