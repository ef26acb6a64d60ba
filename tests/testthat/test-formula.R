test_that("a table can be piped in, and the fit updated", {
  table <- cbind(toy, id = rep(1:10, 4))
  table$y <- ave(y, table$id)
  fit <- table |> plspb(y ~ ., groups = id, n_repeats = 1)
  expect_equal(fit$cv_results, plspb(y ~ ., table, groups = id, n_repeats = 1)$cv_results)
  expect_equal(update(fit, . ~ . - a)$parts, letters[2:8])
  expect_equal(nobs(update(fit, data = table[1:30, ])), 30)
  expect_equal((toy |> pls_balances(y ~ .))$signs, pls_balances(x, y)$signs)
  expect_refusal(plspb(toy, y ~ ., data = toy), "give the table once")
})

test_that("subset takes a condition, numbers or names", {
  table <- cbind(toy, day = 1:40)
  wanted <- coef(quick(y ~ ., toy[11:40, ]))
  within <- function(first) quick(y ~ . - day, table, subset = day >= first)
  expect_equal(coef(within(11)), wanted)
  expect_equal(coef(quick(x, y, subset = -(1:10))), wanted)
  expect_equal(coef(quick(x, y, subset = rownames(x)[11:40])), wanted)
  expect_equal(coef(update(plspb(x, y, 2, cv = NULL), subset = 11:40)), wanted)
  expect_named(fitted(quick(unname(x), y, subset = 11:40)), as.character(11:40))
  expect_refusal(quick(x, y, subset = c(TRUE, FALSE)), "2 values")
  expect_refusal(quick(x, y, subset = 39:41), "each once")
  expect_refusal(quick(y ~ ., toy, subset = dya > 1), "dya")
  expect_refusal(compare_methods(within(11), subset = 1:9), "its own samples")
  expect_notice(quick(x, y, subset = c(NA, rep(TRUE, 39))), "NA for 's1'")
})

test_that("na.action leaves samples out, and says which", {
  holed <- cbind(toy, age = 40:1)
  holed$y[2] <- holed$c[5] <- holed$age[9] <- NA
  fit_with <- function(action) quick(y ~ ., holed, covariates = "age", na.action = action)
  expect_notice(fit <- fit_with(na.omit), "3 of 40 samples for missing values: 's2', 's5', 's9'")
  expect_equal(coef(fit), coef(quick(y ~ ., na.omit(holed), covariates = "age")))
  expect_length(fitted(fit), 37)
  expect_output(print(summary(fit)), "Left out 3 of 40 samples")
  expect_notice(padded <- fit_with("na.exclude"), "Left out")
  expect_equal(which(is.na(residuals(padded))), c(s2 = 2, s5 = 5, s9 = 9))
  expect_equal(predict(padded), fitted(padded))
  expect_equal(nrow(augment(padded)), 37)
  expect_error(fit_with(NULL), class = "plspb_error")
  expect_error(fit_with(na.fail), class = "plspb_error")
})

test_that("predict(n_balances =) is the model of that size", {
  fit <- quick(x[1:30, ], kind[1:30])
  for (k in c(1, 2, 4)) {
    sized <- plspb(x[1:30, ], kind[1:30], n_balances = k, n_repeats = 1)
    expect_equal(predict(fit, x, "probability", n_balances = k), predict(sized, x, "probability"))
  }
  expect_refusal(predict(fit, n_balances = "min"), "whole number")
  expect_error(predict(fit, n_balances = 8), "7", class = "plspb_error")
  path <- save_model(fit, withr::local_tempfile())
  expect_equal(predict(load_model(path), x, n_balances = 2), predict(fit, x))
  expect_refusal(predict(load_model(path), x, n_balances = 1), "does not hold the samples")
})

test_that("a partition says which balance each row is", {
  balances <- pls_balances(x, y)
  partition <- as_partition(balances)
  expect_true(all(partition[1, ] != 0))
  expect_equal(partition, balances$signs[rownames(partition), ])
  expect_equal(as_partition(balances, order = "given"), balances$signs)
})

test_that("a misspelt argument is refused by each tidier", {
  fit <- quick(x, y)
  expect_refusal(tidy(fit, tpye = "errors"), "'tpye'")
  expect_refusal(glance(fit, tpye = "errors"), "'tpye'")
  for (result in list(fit$balances, permutation_test(fit, n_permutations = 1))) {
    expect_refusal(tidy(result, tpye = "errors"), "'tpye'")
  }
})

test_that("augment() finds the response wherever new samples keep it", {
  fit <- quick(y ~ ., toy)
  expect_equal(augment(quick(2 * y ~ ., toy), toy)$.resid, unname(residuals(quick(x, 2 * y))))
  expect_null(augment(fit, x)[[".resid"]])
  skip_if_not_installed("phyloseq")
  object <- phyloseq::phyloseq(phyloseq::otu_table(x, FALSE), phyloseq::sample_data(toy["y"]))
  expect_equal(augment(fit, object)$.resid, unname(residuals(fit)))
})

test_that("a term that is added to the dot is a covariate", {
  table <- cbind(toy, age = 40:1)
  wanted <- coef(quick(y ~ ., table, covariates = "age"))
  for (formula in c(y ~ . + age, y ~ age + ., y ~ (. - age) + (age), y ~ . + age + a - a)) {
    expect_notice(fit <- quick(formula, table), 'give covariates = "age"')
    expect_false("age" %in% fit$parts)
    expect_true("age" %in% names(coef(fit)))
  }
  expect_notice(fit <- quick(y ~ . + age, table), "covariates")
  expect_equal(coef(fit), wanted)
  expect_equal(predict(fit, table), fitted(fit))
  age <- table$age
  expect_equal(coef(quietly(quick(y ~ x + age))), wanted)
  expect_equal(coef(quietly(quick(y ~ age + x))), wanted)
  unadjusted <- plspb(y ~ . - age, table, n_balances = 2, n_repeats = 1)
  expect_equal(coef(quietly(update(unadjusted, . ~ . + age))), wanted)
  expect_notice(compare_methods(y ~ . + age, table, "pls-pb", n_repeats = 1), "covariates")
  skip_if_not_installed("phyloseq")
  about <- phyloseq::sample_data(table[c("y", "age")])
  object <- phyloseq::phyloseq(phyloseq::otu_table(x, FALSE), about)
  expect_equal(coef(quietly(quick(y ~ . + age, object))), wanted)
  expect_refusal(quick(y ~ a + b + age, object), "name it in covariates")
})

test_that("noise does not predict once a term that drives the response is added", {
  table <- data.frame(x, age = exp(seq(3, 4.5, length.out = 40)))
  table$y <- table$age + 2 * sin(1:40)
  expect_equal(quietly(quick(y ~ ., table))$verdict, "better")
  expect_equal(quietly(quick(y ~ . + age, table))$verdict, "no better")
})

test_that("an added term joins other covariates, and keeps a role that it was given", {
  table <- cbind(toy, age = 40:1, sex = c("f", "m"))
  expect_notice(fit <- quick(y ~ . + sex, table, covariates = "age"), "adds 'sex' to")
  expect_named(coef(fit), c("(Intercept)", "age", "sex=m", "PB1", "PB2"))
  expect_silent(named <- quick(y ~ . + age + sex, table, covariates = ~ age + sex))
  expect_equal(coef(named), coef(fit))
  expect_equal(quietly(quick(y ~ . - sex + age, table, groups = age))$columns, letters[1:8])
  expect_equal(expect_silent(quick(y ~ b + a + c, table))$parts, c("b", "a", "c"))
  expect_notice(unadjusted <- pca_balances(~ . - y - sex + age, data = table), "taken as a part")
  expect_true("age" %in% unadjusted$parts)
})
