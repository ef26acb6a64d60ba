first <- sites[1:60, -2]
second <- sites[61:90, -2]

test_that("a model is tested on a second cohort", {
  fit <- quick(state ~ ., first)
  result <- validate_model(fit, second)
  expect_equal(result$verdict, "better")
  expect_equal(result$probabilities, predict(fit, second, "probability"))
  expect_output(print(result), "Validation on 30 samples")
  expect_equal(tidy(result)$model[2], mean(predict(fit, second) != second$state))
  expect_equal(sum(drawn(autoplot(result), 2)$label), 30)
  expect_equal(autoplot(result, "roc")$data$auc[1], tidy(result)$model[1])
  expect_equal(validate_model(fit, second[-1], second$state)$summary, result$summary)
  expect_equal(validate_model(load_model(save_model(fit, tempfile())), second)$text, result$text)
  expect_notice(seen <- validate_model(fit, first), "trained the model")
  expect_equal(c(seen$verdict, tidy(seen, "checks")$kind), c("unknown", "repeats"))
  expect_refusal(validate_model(fit, second[-1]), "does not hold the fit's response")
  expect_refusal(validate_model(fit$balances, second), "fit must be the result of plspb()")
  second$state[2] <- NA
  expect_refusal(validate_model(fit, second), "The response is missing (NA) for 1 sample: '62'")
  expect_length(quietly(validate_model(fit, second, na.action = na.omit))$predicted, 29)
})

test_that("absent parts are refused, unless they are taken as not detected", {
  fit <- quick(state ~ ., first)
  expect_refusal(validate_model(fit, second[-2]), "give absent_as_zero=TRUE")
  result <- quietly(validate_model(fit, second[-2], absent_as_zero = TRUE))
  expect_equal(unique(tidy(result, "absent")$part), "a")
  expect_equal(result$probabilities, quietly(predict(fit, transform(second, a = 0), "probability")))
})

test_that("the response and the design of new samples are found as in the fit", {
  logged <- quick(log(a) ~ ., first[-1])
  expect_equal(unname(quietly(validate_model(logged, second))$observed), log(second$a))
  by_site <- quick(state ~ ., sites[c(TRUE, TRUE, FALSE, FALSE), ], cohorts = site)
  result <- validate_model(by_site, sites[c(FALSE, FALSE, TRUE, TRUE), ])
  expect_equal(drawn(autoplot(result, "cohorts"))$xmin, tidy(result, "cohorts")$low)
  grouped <- quietly(quick(state ~ . - day, courses[1:48, ], groups = id))
  expect_equal(quietly(validate_model(grouped, courses[49:96, ]))$checks$kind, character())
  expect_equal(quietly(validate_model(grouped, courses[49:96, -2]))$checks$kind, "repeats")
  skip_if_not_installed("survival")
  lives <- data.frame(days = exp(-y), died = rep(c(1, 1, 1, 0), 10), x)
  cox <- quietly(quick(Surv(days, died) ~ ., lives[1:20, ]))
  for (model in list(cox, load_model(save_model(cox, tempfile())))) {
    expect_equal(quietly(validate_model(model, lives[21:40, ]))$observed$time, lives$days[21:40])
  }
})

test_that("the calls on the page of a validation repeat it", {
  withr::local_dir(withr::local_tempdir())
  model <- plspb(state ~ ., first, n_balances = 1, n_repeats = 1)
  validate_model(model, second, report = "first.html", subset = -1)
  page <- read_page("first.html")
  expect_match(page, "subset kept 29 of 30 samples", fixed = TRUE)
  eval(calls_on(page))
  expect_identical(read_page("validation.html"), page)
  expect_refusal(validate_model(model, second, report = "page.pdf"), "report must end in .html")
})
