follow <- function(table = courses, ...) {
  quietly(quick(state ~ ., table, groups = "id", sampled_at = "day", ...))
}
each_subject <- function(values) unname(values[!duplicated(courses$id)][courses$id])

test_that("each row gets the value of its subject", {
  expect_notice(fit <- quick(state ~ ., courses, groups = id, sampled_at = day), "24 subjects")
  expect_equal(fit$parts, letters[1:8])
  expect_equal(fit$window, apply(matrix(courses$day, 4)[c(1, 4), ], 1, median))
  expect_equal(unname(fitted(fit)), courses$state)
  chance <- predict(fit, courses, "probability")[, "ill"]
  expect_equal(unname(chance), each_subject(chance))
  expect_equal(residuals(fit), (courses$state == "ill") - chance)
  by_values <- quietly(quick(courses, "state", groups = courses$id, sampled_at = courses$day))
  expect_equal(coef(by_values), coef(fit))
  expect_equal(augment(fit)$day, courses$day)
  expect_output(print(quietly(update(fit, window = c(15, 30)))), "from time 15 to 30")
})

test_that("new samples need their time and their subject", {
  fit <- follow()
  wanted <- predict(fit, type = "link")
  parts <- courses[letters[1:8]]
  expect_equal(predict(fit, parts, "link", groups = courses$id, sampled_at = courses$day), wanted)
  expect_equal(predict(load_model(save_model(fit, tempfile())), courses, "link"), wanted)
  expect_refusal(predict(fit, courses[-3]), "Give sampled_at, or the column 'day'")
  expect_refusal(predict(fit, courses[-2]), "Give groups, or the column 'id'")
  dated <- transform(courses, day = as.Date("2020-01-01") + day)
  expect_refusal(follow(dated), "The time is a Date")
  expect_refusal(quick(state ~ ., courses, sampled_at = day), "Name the subjects as groups=")
  expect_refusal(quick(x, y, window = c(0, 1)), "window needs sampled_at")
})

test_that("trajectories are listed and drawn, and other pictures show each subject once", {
  fit <- follow(window = c(5, 25))
  rows <- tidy(fit, "trajectories")
  logs <- log(as.matrix(courses[letters[1:8]]))
  expect_equal(rows$value, c(logs %*% t(fit$balances$coefficients)))
  expect_equal(rows$time, rep(courses$day, 2))
  picture <- autoplot(fit, "trajectories", n_balances = 1)
  expect_equal(unlist(drawn(picture)[c("xmin", "xmax")]), c(xmin = 5, xmax = 25))
  expect_equal(drawn(picture, 3)$y, rows$value[1:96])
  means <- drawn(picture, 4)
  expect_gt(min(means$y[means$x > 20 & means$group == 2]), max(means$y[means$group == 1]))
  expect_equal(sum(drawn(autoplot(fit, "fitted"), 2)$label), 24)
  expect_equal(nrow(drawn(autoplot(fit, "scores", colour = "id"))), 24)
  expect_refusal(autoplot(fit, "values", colour = "day"), "varies within subjects")
  expect_refusal(tidy(quick(x, y), "trajectories"), "Only a fit with sampled_at")
})

test_that("a recipe follows subjects over time", {
  skip_if_not_installed("recipes")
  options <- list(groups = "id", sampled_at = "day")
  recipe <- step_balances(recipes::recipe(state ~ ., courses), a:h, options = options)
  baked <- recipes::bake(quietly(recipes::prep(recipe)), courses)
  expect_equal(baked$PB1, unname(predict(follow(), type = "balances")[, 1]))
})
