test_that("the recipe step learns from the training samples alone", {
  skip_if_not_installed("recipes")
  recipe <- step_balances(recipes::recipe(y ~ ., toy), a:g, options = list(criterion = "cor"))
  expect_equal(tidy(recipe, 1)$terms, "a:g")
  trained <- recipes::prep(recipe, toy[1:30, ])
  wanted <- pls_balances(x[1:30, 1:7], y[1:30], n_balances = 2, criterion = "cor")
  baked <- recipes::bake(trained, toy[31:40, -1])
  expect_named(baked, c("h", "PB1", "PB2"))
  expect_equal(baked$PB2, unname(predict(wanted, x[31:40, ])[, 2]))
  expect_equal(tidy(trained, 1)$value, tidy(wanted)$coefficient)
  expect_equal(dim(recipes::bake(trained, toy[0, ])), c(0, 4))
  expect_true("plspb" %in% generics::required_pkgs(trained))
  expect_equal(generics::tunable(recipe$steps[[1]])$name, "n_balances")
})

test_that("the recipe step needs a response for PLS only, and never takes it for a part", {
  skip_if_not_installed("recipes")
  bare <- recipes::recipe(~., toy[-1])
  expect_refusal(recipes::prep(step_balances(bare, a:h)), "needs one response")
  baked <- recipes::bake(recipes::prep(step_balances(bare, a:h, method = "pca")), NULL)
  expect_equal(baked$PB1, unname(predict(pca_balances(x))[, 1]))
  expect_refusal(recipes::prep(step_balances(recipes::recipe(y ~ ., toy), y:h)), "among the parts")
  expect_refusal(step_balances(bare, a:h, zeros = "error"), "'zeros'")
})

test_that("caret tunes the number of balances, and finds our own errors", {
  skip_if_not_installed("caret")
  control <- caret::trainControl("cv", index = list(Fold1 = 1:30), classProbs = FALSE)
  tuned <- caret::train(y ~ ., toy, method = plspb_caret(), trControl = control)
  expect_equal(tuned$results$RMSE, quick(x, y, cv = list(31:40))$cv_results$error[2:4])
  control$classProbs <- TRUE
  classes <- caret::train(
    x, kind,
    method = plspb_caret(), trControl = control, tuneGrid = data.frame(n_balances = 2),
    criterion = "cor"
  )
  wanted <- predict(quick(x, kind, criterion = "cor", calibrate = FALSE), x, "probability")
  expect_equal(predict(classes, x, "prob")$high, unname(wanted[, "high"]))
})

test_that("the recipe step prints routine zero replacement, and warns of anything else", {
  skip_if_not_installed("recipes")
  prepare <- function(table, ...) {
    recipes::prep(step_balances(recipes::recipe(y ~ ., table), recipes::all_predictors(), ...))
  }
  sparse <- data.frame(y, floor(3 * x), absent = 0)
  for (method in c("pls", "pca")) {
    trained <- expect_silent(prepare(sparse, method = method))
    expect_output(suppressMessages(print(trained)), "Left out 1 part.*Replaced")
  }
  expect_notice(prepare(toy, options = list(zeros = "pseudocount")), "does not hold counts")
  sparse$a[1] <- NA
  said <- capture_warnings(prepare(sparse, options = list(missing = "impute")))
  expect_match(said, "Imputed 1 missing cell", all = TRUE)
})
