reference <- coef(quick(x, y), of = "parts")
expect_reference <- function(fit) {
  testthat::expect_equal(coef(fit, of = "parts"), reference, tolerance = 1e-12)
}

test_that("every form of table gives the same fit", {
  expect_reference(quick(toy[-1], y))
  expect_reference(quick(tibble::as_tibble(toy[-1]), tibble::tibble(y)))
  expect_reference(quick(toy, "y"))
  expect_reference(quick(y ~ ., toy))
  expect_reference(quick(data = cbind(toy, z = 1), formula = y ~ . - z))
  expect_reference(quick(y ~ a + b + c + d + (e + f + g + h), tibble::as_tibble(toy)))
  expect_reference(quick(y ~ x))
  expect_reference(quick(log(z) ~ . - y, cbind(toy, z = exp(y))))
  expect_reference(quick(x, rev(stats::setNames(y, rownames(x)))))
})

test_that("phyloseq objects work either way round", {
  skip_if_not_installed("phyloseq")
  about <- phyloseq::sample_data(data.frame(ph = y, row.names = rownames(x))[40:1, , drop = FALSE])
  upright <- phyloseq::phyloseq(phyloseq::otu_table(x, FALSE), about)
  turned <- phyloseq::phyloseq(phyloseq::otu_table(t(x), TRUE), about)
  expect_reference(quick(upright, "ph"))
  expect_reference(fit <- quick(ph ~ ., turned))
  expect_reference(quick(phyloseq::otu_table(turned), y))
  expect_equal(predict(fit, turned), fitted(fit))
})

test_that("SummarizedExperiments work either way round", {
  skip_if_not_installed("SummarizedExperiment")
  make <- SummarizedExperiment::SummarizedExperiment
  about <- data.frame(ph = y, age = 1:40)
  turned <- make(list(x), rowData = about)
  expect_reference(quick(make(list(t(x)), colData = about), "ph"))
  expect_reference(quick(ph ~ ., turned))
  fit <- quick(turned, "ph", covariates = "age")
  expect_equal(predict(fit, turned), fitted(fit))
  two <- make(list(logs = log(t(x)), counts = t(x)), colData = about)
  expect_notice(expect_reference(quick(two, "ph")), "assay 'counts', one of 2")
})

test_that("assay chooses among a SummarizedExperiment's tables, for new samples too", {
  skip_if_not_installed("SummarizedExperiment")
  make <- function(...) SummarizedExperiment::SummarizedExperiment(list(...), colData = toy["y"])
  two <- make(counts = t(x)^2, areas = t(x))
  expect_reference(fit <- expect_silent(quick(two, "y", assay = "areas")))
  expect_reference(by_number <- quick(y ~ ., two, assay = 2))
  expect_equal(expect_silent(predict(fit, two)), fitted(fit))
  expect_equal(predict(by_number, make(areas = t(x), counts = t(x)^2)), fitted(fit))
  expect_equal(predict(fit, x), fitted(fit))
  expect_equal(expect_silent(augment(fit, two))$.resid, unname(residuals(fit)))
  renamed <- make(peaks = t(x))
  expect_refusal(predict(fit, renamed), "no assay 'areas'. Give as assay one of 'peaks'")
  expect_equal(predict(fit, renamed, assay = "peaks"), fitted(fit))
  expect_equal(pls_loadings(two, "y", assay = "areas"), pls_loadings(x, y))
  expect_equal(pls_loadings(two, "y", estimator = fit), pls_loadings(fit))
  balances <- pls_balances(two, "y", assay = "areas")
  expect_equal(update(balances, assay = "counts")$strength, 2 * balances$strength)
  expect_equal(replace_zeros(two, assay = "areas"), x)
  expect_refusal(quick(two, "y", assay = 3), "one of 'counts', 'areas'")
  expect_refusal(quick(x, y, assay = "areas"), "assay is for a SummarizedExperiment")
  expect_refusal(permutation_test(fit, assay = "areas"), "brings its own samples")
})

test_that("the response's type decides the task, and a factor keeps its levels", {
  expect_null(quick(x, as.integer(round(10 * y)))$classes)
  expect_equal(quick(x, y > 0)$classes, c("FALSE", "TRUE"))
  expect_equal(quick(x, as.double(y > 0))$classes, c("0", "1"))
  expect_equal(quick(x, as.character(kind))$classes, c("high", "low"))
  expect_equal(quietly(quick(x, y > 0, classes = c(TRUE, FALSE)))$classes, c("TRUE", "FALSE"))
  expect_equal(quick(x, factor(rep(c(3, 10, 2, 2), 10), c(3, 2, 10)))$classes, c("3", "2", "10"))
  expect_notice(quick(x, as.character(y)), "read as numbers")
  graded <- factor(kind, c("none", "low", "high"), ordered = TRUE)
  fit <- quick(x, graded)
  expect_equal(colnames(predict(fit, type = "probability")), c("low", "high"))
  expect_gt(mean(predict(fit, x) == graded), 0.8)
  expect_gt(cor(predict(fit, type = "balances")[, 1], y), 0)
})

test_that("covariates come as names, a formula, a vector or a table", {
  site <- factor(rep(c("z", "k"), 20), c("unused", "z", "k"))
  table <- cbind(toy, site)
  fit <- quick(x, y, covariates = site)
  expect_named(coef(fit), c("(Intercept)", "site=k", "PB1", "PB2"))
  expect_equal(coef(quick(y ~ ., table, covariates = "site")), coef(fit))
  expect_equal(coef(quick(y ~ ., table, covariates = ~site)), coef(fit))
  expect_equal(coef(quick(table, "y", covariates = table$site)), coef(fit))
  expect_equal(coef(quick(x, y, covariates = tibble::tibble(site))), coef(fit))
  expect_equal(predict(fit, table), fitted(fit))
  expect_equal(predict(fit, x, covariates = as.character(site)), fitted(fit))
  expect_refusal(predict(fit, x), "covariate 'site' is not a column")
  expect_refusal(quick(x, y, covariates = list(a = 1:40)), "name of another column")
})

test_that("groups come as values or as a column", {
  y <- toy$y <- rep(y[1:10], 4)
  table <- cbind(toy, subject = rep(1:10, 4))
  fit <- quick(y ~ ., table, groups = subject)
  expect_match(fit$text, "10 groups")
  expect_equal(fit$parts, letters[1:8])
  expect_equal(quick(table, "y", groups = "subject")$cv_results, fit$cv_results)
  expect_equal(quick(x, y, groups = table$subject)$cv_results, fit$cv_results)
})

test_that("odd names survive, also in a C locale, and are never run", {
  names <- c("a b", "\u03b2-Ala", "1,2", "x'); stop('no", "NA", "`", "None", strrep("long;", 2500))
  colnames(x) <- names
  labels <- factor(kind, labels = c("n\u00edzk\u00fd", "\u9ad8"))
  for (locale in c(Sys.getlocale("LC_CTYPE"), "C")) {
    withr::with_locale(c(LC_CTYPE = locale), {
      fit <- quick(x, labels)
      expect_identical(colnames(fit$balances$signs), names)
      expect_identical(levels(predict(fit, x[, 8:1])), levels(labels))
      unmarked <- x
      colnames(unmarked)[2] <- rawToChar(charToRaw(names[2]))
      path <- save_model(fit, tempfile(colnames(unmarked)[2]))
      expect_identical(predict(load_model(path), unmarked), fitted(fit))
    })
  }
})

test_that("bad input is named, by 1-based position where it has no name", {
  expect_refusal(quick(replace(unname(x), 83, NA), y), "sample '3', part '3'")
  expect_refusal(quick(replace(x, 1, -1), y), "sample 's1', part 'a'")
  expect_refusal(quick(y ~ ., within(toy, y[2] <- NA)), "missing (NA) for 1 sample: 's2'")
  expect_refusal(quick(y ~ ., within(toy, c[5] <- NA)), "sample 's5', part 'c'")
  expect_refusal(quick(x, addNA(replace(kind, 4, NA))), "'s4'")
  expect_refusal(quick(y ~ ., within(toy, c[5] <- "<LOD")), "sample 's5' has '<LOD'")
  expect_refusal(quick(y ~ ., cbind(toy, batch = factor(1:2))), "'batch' is not")
  expect_refusal(quick(x, y[-1]), "40 samples, but the response has 39")
  expect_refusal(quick(x, stats::setNames(y, 1:40)), "unname()")
  expect_refusal(quick(x[, c(1, 1, 2)], y), "more than once: 'a'")
  expect_refusal(quick(y ~ log(a) + b, toy), "'log(a)'")
  expect_refusal(quick(y ~ a + zz, toy), "'zz'")
  expect_refusal(quick(soils, soils$ph), "also among the parts")
  expect_refusal(quick(x), "pca_balances()")
})

test_that("bad options are refused in R's words", {
  expect_refusal(plspb(x, y, cv = NULL), "cv is NULL")
  expect_refusal(quick(x, y, deflate = NA), "TRUE, FALSE, not NA")
  expect_refusal(quick(x, y, max_balances = 2.5), "not 2.5")
  expect_refusal(quick(x, y, critrion = "cor"), "'critrion'")
  expect_refusal(quick(x, y, cv = list(0:19, 20:39)), "from 1 to 40")
  expect_refusal(quick(x, y, cv = rep(1:4, 10)), "list of folds")
  expect_refusal(balance_stability(x, y, critrion = "cor"), "'critrion'")
  expect_refusal(quick(x, y, criterion = "None"), "not 'None'")
})

test_that("replaced zeros are told once", {
  expect_length(capture_warnings(fit <- quick(replace(x, 1:3, 0), y)), 1)
  expect_match(fit$notes, "Replaced 3 zeros")
})

test_that("a name that is NA is refused by its place", {
  colnames(x)[3] <- NA
  expect_refusal(quick(x, y), "name of part 3 of the table is NA")
  expect_refusal(quick(y ~ ., cbind(toy["y"], as.data.frame(x))), "name of part 4")
  expect_refusal(pca_balances(x), "name of part 3")
  expect_refusal(balances_from_parts("a", NA), "name of part 2 is NA")
  expect_refusal(balances_from_signs(c(1, -1), c(NA, "b")), "name of part 1 is NA")
  nameless <- stats::setNames(data.frame(sin(1:40)), NA)
  expect_equal(names(coef(quick(toy[-1], y, covariates = nameless)))[2], "nameless")
})

test_that("a column that is all NA holds missing numbers, whatever its type", {
  for (blank in list(NA, NA_character_, factor(NA))) {
    table <- cbind(toy, blank)
    expect_refusal(quick(y ~ ., table), "sample 's1', part 'blank'")
    fit <- quietly(quick(y ~ ., table, missing = "not-detected"))
    expect_equal(fitted(fit), fitted(quick(x, y)))
  }
  one <- function(value) quietly(predict(fit, transform(table[1, ], a = value)))
  expect_equal(one(NA), one(0))
})

test_that("a missing response, covariate or group points to na.action", {
  holed <- replace(y, 2, NA)
  expect_refusal(quick(x, holed), "na.action = na.omit")
  expect_refusal(quick(x, y, covariates = holed), "na.action = na.omit")
  expect_refusal(quick(x, y, groups = holed), "na.action = na.omit")
})
