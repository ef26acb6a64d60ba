test_that("read_parts() chooses samples and takes a taxonomy in R's own forms", {
  path <- withr::local_tempfile(lines = c("sample,grp,o1,o2,o3", "x,0,1,2,3", "y,1,4,5,6"))
  expect_equal(rownames(read_parts(path, keep = list(grp = 1))$x), "y")
  expect_equal(rownames(read_parts(path, drop = "y", response = "grp")$x), "x")
  ranks <- cbind(Family = "F", Genus = c(o1 = "A", o2 = "B", o3 = "A"))
  sums <- read_parts(path, response = "grp", taxonomy = ranks, rank = "genus")
  expect_equal(sums$x["x", ], c(A = 4, B = 2))
  labelled <- read_parts(path, response = "grp", taxonomy = c(o2 = "f__F; g__B"))
  expect_equal(labelled$labels, c(o2 = "B"))
})

test_that("read_parts() pivots a long data frame and undoes a log", {
  long <- expand.grid(Sample = c("x", "y", "z"), OTU = c("a", "b"))
  long$Abundance <- c(1, 2, 3, -1, 0, 4)
  long$grp <- c("u", "v", "u")
  table <- read_parts(long[6:1, ], response = "grp", log_base = 2)
  expect_equal(table$x["x", ], c(b = 0.5, a = 2))
  expect_equal(table$y, c(z = "u", y = "v", x = "u"))
})

long <- data.frame(
  Sample = rownames(x)[row(x)], OTU = colnames(x)[col(x)], Abundance = c(x), kind, age = 21:60,
  treated = c(TRUE, FALSE)
)
pivoted <- "was read by read_parts\\(\\) as 40 samples and 8 parts"

test_that("a long data frame is pivoted for a fit, and for new samples", {
  wide <- quick(x, kind)
  expect_notice(fit <- quick(kind ~ ., long), pivoted)
  expect_equal(coef(fit), coef(wide))
  expect_equal(fit$positive, "high")
  expect_equal(coef(quietly(quick(tibble::as_tibble(long), "kind"))), coef(wide))
  expect_equal(nobs(quietly(quick(kind ~ ., long, subset = treated, covariates = "age"))), 20)
  expect_equal(quietly(pca_balances(long))$signs, pca_balances(x)$signs)
  expect_notice(predicted <- predict(wide, long[320:1, ]), pivoted)
  expect_equal(predicted, rev(fitted(wide)))
  expect_equal(quietly(augment(fit, long))$kind, kind)
  expect_equal(quietly(find_markers(kind ~ ., long))$table, quietly(find_markers(wide))$table)
})

test_that("a long data frame is known whatever its row names, and passes on its notices", {
  renamed <- stats::setNames(long[1:4], c("animal", "taxon", "reads", "kind"))
  rownames(renamed) <- paste0("row", 1:320)
  expect_equal(quietly(read_parts(renamed))$x[, ], x)
  said <- capture_warnings(pls_balances(kind ~ ., long[-1, ], missing = "impute"))
  expect_match(said, "have no row \\(1\\) were taken as missing", all = FALSE)
  expect_refusal(quick(kind ~ ., long[c(1, 1:320), ]), "Call it yourself to give options")
  skip_if_not_installed("recipes")
  recipe <- step_balances(recipes::recipe(kind ~ ., long), Abundance, age)
  expect_refusal(recipes::prep(recipe), "Pivot them first")
})

test_that("read_parts() keeps the order of a factor's levels", {
  expect_equal(unname(read_parts(data.frame(kind, x), "kind")$y), kind)
  stage <- ordered(ifelse(y > 0, "10", "9"), c("9", "10", "11"))
  about <- data.frame(stage, kind, row.names = rownames(x))
  table <- read_parts(as.data.frame(x), "stage", metadata = about[40:1, ])
  expect_equal(unname(table$y), stage)
  expect_equal(table$metadata$kind, kind)
  expect_equal(quick(table)$positive, "10")
})
