errors_with <- function(cv, response = y, ...) {
  quick(x, response, cv = cv, max_balances = 3, ...)$cv_results
}
tests <- unname(split(1:40, 1:4))
trainings <- lapply(tests, setdiff, x = 1:40)

test_that("caret's folds are read as what they are", {
  skip_if_not_installed("caret")
  withr::local_seed(1)
  as_training <- function(folds) lapply(folds, function(rows) list(rows, setdiff(1:40, rows)))
  repeated <- caret::createMultiFolds(y, 5, 2)
  for (folds in list(
    repeated, caret::createFolds(y, 4, returnTrain = TRUE), caret::createResample(y, 2),
    caret::createDataPartition(y, 2, p = 0.75), caret::groupKFold(rep(1:8, 5), 8)
  )) {
    expect_equal(errors_with(folds), errors_with(as_training(folds)))
  }
  expect_equal(errors_with(caret::trainControl(index = repeated)), errors_with(repeated))
  expect_refusal(errors_with(caret::trainControl("cv")), "holds no folds")
  tested <- caret::createFolds(y, 4)
  expect_equal(errors_with(tested), errors_with(unname(tested)))
  slices <- caret::createTimeSlices(y, 30, 5, skip = 4)
  expect_equal(errors_with(slices), errors_with(list(list(1:30, 31:35), list(6:35, 36:40))))
})

test_that("rsample's folds are read as what they are", {
  skip_if_not_installed("rsample")
  folds <- withr::with_seed(1, rsample::vfold_cv(toy, 4, repeats = 2))
  tested <- lapply(folds$splits, function(s) match(rsample::assessment(s)$y, y))
  expect_equal(errors_with(folds), errors_with(tested))
  expect_refusal(errors_with(rsample::vfold_cv(toy[1:30, ])), "made for 30 samples")
})

test_that("rows that may be training rows are not taken for test rows in silence", {
  expect_refusal(errors_with(trainings), "may be training rows")
  expect_notice(errors_with(list(11:40)), "taken as test rows")
  expect_notice(errors_with(list(Resample1 = 1:20)), "taken as test rows")
  said <- lapply(trainings, function(rows) list(train = rows))
  expect_equal(errors_with(said), errors_with(tests))
  expect_refusal(errors_with(tests, subset = 2:40), "left some out")
})

test_that("leave-one-out leaves out each sample, or each group", {
  expect_equal(errors_with("loo"), errors_with(as.list(1:40)))
  id <- rep(1:10, each = 4)
  quietly(expect_equal(errors_with("loo", groups = id), errors_with(split(1:40, id), groups = id)))
  expect_refusal(errors_with("all"), "\"loo\"")
})
