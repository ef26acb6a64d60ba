lives <- withr::with_seed(2, data.frame(days = rexp(40, exp(y)), died = rbinom(40, 1, 0.7), x))
subject <- rep(1:20, each = 2)
visits <- withr::with_seed(3, {
  after <- rep(0:1, 20)
  logs <- matrix(rnorm(160, sd = 3), 20)[subject, ] + rnorm(320, sd = 0.3)
  parts <- exp(logs + outer(after, c(1, -1, rep(0, 6))))
  colnames(parts) <- letters[1:8]
  data.frame(visit = factor(after, 0:1, c("before", "after")), subject, parts)
})

test_that("survival is read in each of its forms", {
  skip_if_not_installed("survival")
  fit <- quick(Surv(days, died) ~ ., lives)
  expect_equal(fit$parts, letters[1:8])
  expect_match(fit$text, "Cox regression of survival ('days', 'died')", fixed = TRUE)
  same <- function(other) expect_equal(coef(other), coef(fit))
  same(quick(survival::Surv(days, died + 1) ~ ., lives))
  same(quick(Surv(days, died == 1) ~ ., lives))
  same(quick(x, survival::Surv(lives$days, lives$died)))
  same(quick(x, stats::setNames(lives[40:1, 1:2], c("time", "event"))))
  expect_equal(nobs(quick(Surv(days, died) ~ ., lives, subset = -(1:5))), 35)
  lives$days[3] <- NA
  expect_refusal(quick(Surv(days, died) ~ ., lives), "missing (NA) for 1 sample: 's3'")
  expect_notice(quick(Surv(days, died) ~ ., lives, na.action = na.omit), "Left out 1 of 40")
})

test_that("a survival model gives what coxph gives on its balances", {
  skip_if_not_installed("survival")
  fit <- quick(Surv(days, died) ~ ., lives)
  values <- as.data.frame(predict(fit, type = "balances"))
  cox <- survival::coxph(survival::Surv(lives$days, lives$died) ~ PB1 + PB2, values)
  expect_equal(tidy(fit, "hazard_ratios")$hazard_ratio, unname(exp(coef(cox))), tolerance = 1e-6)
  expect_equal(unname(predict(fit, lives, "risk")), predict(cox), tolerance = 1e-6)
  expect_equal(residuals(fit), residuals(cox), tolerance = 1e-6)
  curves <- summary(survival::survfit(cox, values[1:2, ]), times = c(0.5, 1))$surv
  ours <- predict(fit, lives[1:2, ], "survival", times = c(0.5, 1))
  expect_equal(unname(ours), unname(t(curves)), tolerance = 1e-6)
  expect_equal(glance(fit)$concordance, 1 - glance(fit)$error)
  expect_equal(augment(fit)$event, lives$died)
  expect_false(".resid" %in% names(augment(fit, lives)))
  loaded <- load_model(save_model(fit, tempfile()))
  expect_equal(predict(loaded, lives[1:2, ], "survival", times = c(0.5, 1)), ours)
  nested <- nested_cross_validation(Surv(days, died) ~ ., lives, estimator = loaded, n_repeats = 1)
  expect_equal(nested$observed$time, lives$days)
  at_risk <- ggplot2::layer_data(autoplot(nested), 4)
  expect_equal(sum(at_risk$label[at_risk$x == 0]), 40)
  expect_equal(levels(autoplot(fit, "values")$data$response), c("censored", "event"))
})

test_that("what cannot go with survival is refused by name", {
  skip_if_not_installed("survival")
  which_event <- "Say which value is the event"
  expect_refusal(quick(Surv(days, died * 3) ~ ., lives), which_event)
  expect_refusal(quick(Surv(days, factor(died)) ~ ., lives), which_event)
  expect_refusal(quick(Surv(days, as.character(died)) ~ ., lives), which_event)
  expect_refusal(quick(x, data.frame(time = lives$days, event = lives$died + 1)), which_event)
  expect_refusal(quick(Surv(0 * days, days, died) ~ ., lives), "type 'counting'")
  expect_refusal(quick(Surv(days, died) ~ ., lives, positive = 1), "positive is for classes")
  expect_refusal(quick(Surv(days, died) ~ ., lives, paired = TRUE), "paired=TRUE cannot go")
  expect_refusal(selbal_model(Surv(days, died) ~ ., lives), "selbal has no model for survival")
  expect_refusal(predict(quick(x, y), times = 1), "times goes with")
})

test_that("a paired model takes the groups of new samples", {
  fit <- quick(visit ~ ., visits, groups = subject, paired = TRUE)
  expect_equal(unname(predict(fit, visits[1:4, ])), visits$visit[1:4])
  expect_equal(unname(fitted(fit)), visits$visit)
  parts <- visits[1:4, letters[1:8]]
  expect_equal(predict(fit, parts, groups = subject[1:4]), predict(fit, visits[1:4, ]))
  expect_refusal(predict(fit, parts), "give the subject of each as groups=")
  expect_refusal(predict(quick(x, y), x, groups = subject), "paired = TRUE")
  expect_notice(quick(visit ~ ., visits, groups = subject), "give paired=TRUE")
  compared <- compare_methods(fit, methods = "pls-pb", max_balances = 2, n_repeats = 1)
  expect_equal(summary(compared)$error, 0)
  balances <- pls_balances(visit ~ ., visits, n_balances = 1, groups = subject, paired = TRUE)
  expect_equal(predict(balances)[, 1], predict(fit, type = "balances")[, 1])
  expect_equal(sum(predict(balances)[1:2, ]), 0)
})

test_that("a paired number is fitted less its group's mean", {
  fit <- quick(y ~ ., toy, groups = subject, paired = TRUE)
  expect_equal(unname(fitted(fit) + residuals(fit)), y - ave(y, subject))
  expect_equal(augment(fit, toy, groups = subject)$.resid, unname(residuals(fit)))
  expect_equal(autoplot(fit, "fitted")$data$observed, y - ave(y, subject))
})

test_that("a robust fit lists and draws its outliers", {
  toy$y[7] <- 40
  fit <- quietly(quick(y ~ ., toy, robust = TRUE))
  expect_equal(fit$outliers, "s7")
  expect_equal(with(tidy(fit, "outliers"), sample[set_aside]), "s7")
  expect_equal(ggplot2::layer_data(autoplot(fit, "outliers"), 4)$label, "s7")
  expect_gt(glance(fit)$error, 5)
  expect_lt(glance(fit)$robust_rmsep, 1)
  expect_equal(autoplot(fit, "error")$data$error, fit$cv_results$robust_error[-1])
  expect_equal(load_model(save_model(fit, tempfile()))$outliers, "s7")
  expect_identical(quick(x, y, robust = TRUE)$outliers, character())
  expect_refusal(tidy(quick(x, y), "outliers"), "robust = TRUE")
})
