test_that("a model's pictures show its numbers", {
  fit <- quick(x, y)
  fills <- drawn(autoplot(fit))$fill
  expect_equal(sum(fills == "#D55E00"), sum(fit$balances$signs > 0))
  expect_equal(sum(fills == "#0072B2"), sum(fit$balances$signs < 0))
  bands <- drawn(autoplot(fit$balances, max_labels = 1))
  expect_equal(sum(abs(bands$ymax - bands$ymin)[bands$fill == "#D55E00"]), sum(fills == "#D55E00"))
  expect_equal(drawn(autoplot(fit, "error"), 5)$x, 2)
  expect_equal(drawn(autoplot(fit, "values"))$x, c(predict(fit, type = "balances")))
  expect_equal(drawn(autoplot(fit, "fitted"), 2)$y, unname(fitted(fit)))
})

test_that("classes are drawn as classes", {
  fit <- quick(x, kind)
  expect_equal(drawn(autoplot(fit, "fitted"), 2)$label, c(table(kind, fitted(fit))))
  expect_equal(nrow(drawn(autoplot(fit, "values"))), 4)
  expect_refusal(autoplot(pca_balances(x), "values"), "without a response")
})

test_that("studies are drawn", {
  fit <- quick(x, y)
  comparison <- compare_methods(x, y, n_repeats = 1)
  expect_setequal(drawn(autoplot(comparison), 5)$y, summary(comparison)$error)
  stability <- balance_stability(fit, n_resamples = 3)
  expect_equal(sum(drawn(autoplot(stability))$xmax), sum(stability$frequency$numerator))
  test <- permutation_test(fit, n_permutations = 3)
  expect_equal(drawn(autoplot(test), 2)$xintercept, test$gain)
  nested <- nested_cross_validation(fit, n_repeats = 1)
  expect_equal(drawn(autoplot(nested), 2)$y, unname(nested$predicted))
  study <- simulation_study(n_runs = 1, methods = "pls-pb", max_balances = 2)
  expect_equal(sum(drawn(autoplot(study, "inclusion"))$y), sum(study$inclusion))
  expect_equal(drawn(autoplot(study), 4)$y, study$errors$error[-1])
})

test_that("a long name keeps both ends", {
  short <- shorten(paste0("k__Bacteria;", strrep("x", 100), ";s__coli"))
  expect_equal(nchar(short), 40)
  expect_match(short, "^k__Bacteri[.]{3}x+;s__coli$")
})

test_that("plot() draws inside a loop", {
  fit <- quick(x, y)
  folder <- withr::local_tempdir()
  withr::with_pdf(file.path(folder, "%d.pdf"), onefile = FALSE, {
    for (result in list(fit, fit$balances, balance_stability(fit, n_resamples = 2))) plot(result)
  })
  expect_length(list.files(folder), 3)
})

test_that("a picture's data hold the names, which a scale of the user's keeps", {
  fit <- quick(x, y)
  for (picture in list(autoplot(fit), autoplot(balance_stability(fit, n_resamples = 2)))) {
    changed <- suppressMessages(picture + ggplot2::scale_y_discrete(labels = toupper))
    axis <- ggplot2::ggplot_build(changed)$layout$panel_params[[1]]$y$get_labels()
    expect_true(all(c("A", "B") %in% axis))
  }
  cells <- autoplot(fit)$data
  above <- cells$part[cells$balance == "PB1" & cells$side %in% "numerator"]
  expect_setequal(as.character(above), names(which(fit$balances$signs[1, ] > 0)))
  expect_equal(autoplot(fit, "fitted")$data$sample, rownames(x))
})

test_that("a panel has no more names than fit in it", {
  signs <- stats::setNames(rep(c(1, -1), 60), paste0("part", 1:120))
  expect_equal(max(table(autoplot(balances_from_signs(signs))$data$panel)), 40)
})

test_that("scores, the tree and the ROC curve show the model's numbers", {
  fit <- quick(x, kind, max_balances = 2)
  values <- unname(predict(fit, type = "balances"))
  points <- drawn(autoplot(fit, "scores", axes = 2:1))
  expect_equal(cbind(points$y, points$x), values)
  expect_refusal(autoplot(fit, "scores", axes = c(1, 3)), "two of 'PB1', 'PB2'")

  signs <- rbind(root = c(a = -1, b = 1, c = 1), twig = c(0, -1, 1))
  tree <- autoplot(balances_from_signs(signs), "tree")
  expect_equal(tree$data$part, c("c", "b", "a"))
  expect_setequal(drawn(tree, 2)$label, c("root", "twig"))

  nested <- nested_cross_validation(fit, n_repeats = 1)
  curve <- drawn(autoplot(nested, "roc"), 2)
  area <- sum(diff(curve$x) * (curve$y[-1] + curve$y[-nrow(curve)]) / 2)
  high <- split(nested$probabilities[, "high"], kind)
  expect_equal(area, mean(outer(high$high, high$low, ">")))
  for (positive in c("high", "low")) {
    turned <- nested_cross_validation(update(fit, positive = positive), n_repeats = 1)
    expect_equal(levels(autoplot(turned, "roc")$data$class), positive)
  }
  expect_refusal(autoplot(quick(x, y), "roc"), "for classes")
})

test_that("the samples can be coloured by any column that is not a part", {
  table <- data.frame(kind, x, site = c("p", "q"), depth = c(NA, 2:40), mouse = rep(1:20, each = 2))
  fit <- quietly(quick(kind ~ . - site - depth, table, groups = mouse, subset = -3))
  by_site <- autoplot(fit, "scores", colour = "site")
  points <- drawn(by_site)
  expect_equal(points$colour, series_colours[factor(table$site[-3])])
  expect_equal(match(points$shape, c(16, 17)), as.integer(kind[-3]))
  expect_equal(by_site$labels$colour, "site")
  expect_equal(drawn(autoplot(fit, "values", colour = "site"), 2)$colour, rep(points$colour, 2))
  expect_equal(autoplot(fit, "scores", colour = "mouse")$data$colour, table$mouse[-3])
  expect_match(autoplot(fit, "scores", colour = "depth")$labels$caption, "Grey: not known")
  holed <- autoplot(fit, "scores", colour = replace(table$site[-3], 1, NA))
  expect_equal(levels(holed$data$colour), c("p", "q", "(not known)"))
  expect_refusal(autoplot(fit, "scores", colour = "stie"), "which has 'kind', 'mouse', 'site'")
  expect_refusal(autoplot(fit, "scores", colour = table$site), "39 samples, but the colour has 40")
  expect_refusal(autoplot(fit, colour = "site"), "colour goes with type")

  batch <- stats::setNames(table$site, rownames(x))[40:1]
  unsupervised <- autoplot(pca_balances(x), "scores", colour = batch)
  expect_equal(drawn(unsupervised)$colour, series_colours[factor(table$site)])
  expect_equal(unsupervised$labels$colour, "batch")
})
