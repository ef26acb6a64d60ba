fit <- quick(y ~ ., toy)
classifier <- quick(x, kind)

test_that("the pieces of a fit agree with each other", {
  expect_equal(fitted(fit), drop(cbind(1, log(x)) %*% coef(fit, of = "parts")))
  expect_equal(fitted(fit), drop(cbind(1, predict(fit, type = "balances")) %*% coef(fit)))
  expect_equal(unname(fitted(fit) + residuals(fit)), y)
  expect_equal(predict(fit, type = "balances"), log(x) %*% t(fit$balances$coefficients))
  expect_equal(nobs(fit), 40)
  probability <- predict(classifier, type = "prob")[, "high"]
  expect_equal(stats::plogis(predict(classifier, type = "link")), probability)
  expect_equal(residuals(classifier), (kind == "high") - probability)
  expect_identical(predict(classifier, type = "class"), fitted(classifier))
  expect_refusal(predict(fit, type = "class"), "'response', 'balances'")
})

test_that("several classes have a column each", {
  three <- quick(x, cut(y, stats::quantile(y, 0:3 / 3), c("z", "m", "a"), include.lowest = TRUE))
  expect_equal(colnames(coef(three)), c("z", "m", "a"))
  expect_equal(unname(rowSums(residuals(three))), rep(0, 40))
  expect_equal(tidy(three, "coefficients")$estimate, c(coef(three)))
})

test_that("new samples are matched by name, or by position with a warning", {
  expect_equal(predict(fit, cbind(toy[9:1], note = "text")), fitted(fit))
  expect_equal(predict(fit, x[2, ]), c(`1` = fitted(fit)[[2]]))
  expect_notice(values <- predict(fit, unname(x)), "by position")
  expect_equal(unname(values), unname(fitted(fit)))
  expect_equal(expect_silent(predict(quick(unname(x), y), unname(x))), values)
  expect_refusal(predict(fit, x[, -3]), "lacks 1 column: 'c'")
  expect_refusal(predict(fit, unname(x[, -3])), "7 columns")
  expect_refusal(predict(fit, new_data = x), "'new_data'")
})

test_that("fits print, and tidy into tibbles", {
  expect_output(print(fit), "PLS-PB regression of y")
  expect_output(print(summary(fit)), "numerator: +a")
  expect_output(print(pls_balances(x, y)), "tidy() lists all", fixed = TRUE)
  expect_equal(nrow(tidy(fit)), sum(fit$balances$signs != 0))
  expect_equal(summary(fit$balances)$n_numerator, unname(rowSums(fit$balances$signs > 0)))
  expect_equal(glance(fit)$error, fit$cv_results$error[3])
  expect_equal(augment(fit)$.resid, unname(residuals(fit)))
  expect_equal(augment(fit, toy[1:2, ])$.resid, unname(residuals(fit)[1:2]))
  expect_named(augment(fit, x), c(".rownames", letters[1:8], ".fitted", ".PB1", ".PB2"))
  expect_equal(augment(classifier)$.prob_high, unname(predict(classifier, type = "prob")[, 2]))
})

test_that("update changes options, the formula or the data", {
  whole <- plspb(y ~ ., toy, n_balances = 1, cv = NULL)
  expect_equal(coef(update(whole, n_balances = 2)), coef(fit))
  expect_equal(update(whole, . ~ . - c)$parts, setdiff(letters[1:8], "c"))
  shorter <- update(update(whole, n_balances = 3), data = toy[1:30, ])
  expect_equal(c(nobs(shorter), shorter$n_balances), c(30, 3))
  expect_null(update(fit, cv = NULL)$cv_results)
})

test_that("only random_state = NULL touches R's generator", {
  errors <- function(seed, ...) withr::with_seed(seed, quick(x, y, ...)$cv_results)
  expect_identical(errors(1), errors(2))
  expect_identical(errors(1, random_state = NULL), errors(1, random_state = NULL))
  expect_false(identical(errors(1, random_state = NULL), errors(2, random_state = NULL)))
})

test_that("a wide basis is stored sparsely, and spread on request", {
  wide <- withr::with_seed(1, matrix(exp(rnorm(5 * 1100)), 5))
  basis <- pls_balances(wide, y[1:5])
  expect_lt(as.double(utils::object.size(basis)), 1e6)
  expect_equal(basis[["signs"]], sign(basis$coefficients))
  expect_equal(log(wide) %*% t(basis$coefficients), predict(basis), ignore_attr = TRUE)
})

test_that("a loaded model predicts, and says what it lacks", {
  loaded <- load_model(save_model(fit, withr::local_tempfile()))
  expect_identical(predict(loaded, x), fitted(fit))
  expect_identical(summary(loaded), summary(fit))
  expect_refusal(fitted(loaded), "does not hold the samples")
  expect_identical(
    balance_stability(x, y, estimator = loaded, n_resamples = 2),
    balance_stability(fit, n_resamples = 2)
  )
  expect_refusal(load_model(tempfile("absent")), "absent")
})

test_that("studies take a fit or a table", {
  expect_identical(
    permutation_test(x, y, n_balances = 2, n_repeats = 1, n_permutations = 3),
    permutation_test(fit, n_permutations = 3)
  )
  expect_refusal(permutation_test(fit, x), "brings its own samples")
  expect_notice(compare_methods(x, y, fit$balances, n_repeats = 1), "held fixed")
  three <- rep(c("a", "b", "c"), length.out = 40)
  expect_notice(compare_methods(x, three, n_repeats = 1), "Left out the native selbal")
})

test_that("a table that was read brings its response, metadata and detection limits", {
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(within(toy[-1], a[1] <- "<0.01"), path)
  about <- data.frame(id = rownames(x), y = y, site = c("p", "q"))
  table <- suppressWarnings(read_parts(path, response = "y", metadata = about))
  expect_equal(attr(table$x, "detection_limits"), c(a = 0.01))
  expect_notice(read <- quick(table, covariates = "site"), "detection limit")
  expect_equal(names(coef(read))[2], "site=q")
})

test_that("names that data.frame() changed are matched, and a batch in numbers finds its level", {
  colnames(x)[1:2] <- c("1-monoolein", "citric acid")
  batch <- rep(1:2, 20)
  fit <- quick(x, y, covariates = data.frame(batch = factor(batch)))
  expect_notice(predicted <- predict(fit, data.frame(x, batch)), "'1-monoolein', 'citric acid'")
  expect_equal(predicted, fitted(fit))
})

test_that("a subset of a table keeps its pieces and limits together", {
  path <- withr::local_tempfile(fileext = ".csv")
  writeLines(c("sample,y,a,b,c", "s1,1,<2,5,<1", "s2,2,4,6,3", "s3,3,9,7,4"), path)
  table <- read_parts(path, response = "y")[-2, c("a", "b")]
  expect_identical(dim(table), c(2L, 2L))
  expect_equal(table$y, c(s1 = 1, s3 = 3))
  expect_identical(rownames(table$metadata), c("s1", "s3"))
  expect_equal(attr(table$x, "detection_limits"), c(a = 2))
})

test_that("a comparison takes a fit's samples and zero rule, and studies tidy", {
  fit <- suppressWarnings(quick(floor(x * 3), y, zeros = "pseudocount"))
  expect_notice(result <- compare_methods(fit, methods = "pls-pb", n_repeats = 1), "pseudocount")
  expect_equal(result$errors$error, fit$cv_results$error)
  expect_equal(tidy(permutation_test(quick(x, y), n_permutations = 4))$p.value, 0.2)
  expect_identical(tidy(nested_cross_validation(quick(x, y), n_repeats = 1))$verdict, "better")
})

test_that("common slips are named", {
  expect_refusal(plspb(class ~ ., data.frame(Class = kind, x)), "'class' is not a column")
  expect_refusal(plspb("table.csv", y), "read_parts()")
  expect_refusal(load_model("fit.rds"), "readRDS()")
  expect_refusal(plspb_report(quick(x, y), tempfile(fileext = ".xlsx")), "must end in .html")
})

test_that("tidy() has each part's correlation, and print() lists the strongest first", {
  parts <- soils[-1] + 1
  clr <- log(parts) - rowMeans(log(parts))
  for (result in list(quietly(quick(parts, soils$ph)), pls_balances(parts, soils$ph, 2))) {
    rows <- tidy(result)
    expect_equal(rows$r, unname(cor(clr, soils$ph)[rows$part, 1]))
    above <- rows[rows$balance == "PB1" & rows$side == "numerator", ]
    strongest <- above$part[order(-abs(above$r))][1:3]
    expect_false(identical(strongest, above$part[1:3]))
    printed <- paste(capture.output(print(result)), collapse = "\n")
    expect_match(printed, paste0("numerator: +", toString(strongest)))
    expect_false(grepl("table's order", printed))
  }
  expect_equal(quick(x, kind, positive = "low")$balances$r, -classifier$balances$r)
  expect_false("r" %in% names(tidy(pca_balances(x))))
})
