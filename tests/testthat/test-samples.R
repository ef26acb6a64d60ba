# What Python's read_samples() makes of a fit's samples.
received <- function(fit) {
  samples <- send_samples(fit$samples)
  reticulate::py_run_string("
from plspb._r.entries import ENTRIES
from plspb._r.inputs import read_samples
from plspb._support.carried import carried_metadata
def received(samples):
    given = read_samples(samples)
    metadata = carried_metadata(given.X.index, given.X)
    seen = metadata if metadata.shape[1] else None
    return {'metadata': seen, 'range': given.X.attrs.get('detected_range')}
ENTRIES['received'] = received
")
  python("received", samples = samples)
}

about <- data.frame(
  site = factor(rep(c("p", "q"), 20)), patient = paste0("p", rep(1:20, 2)), age = c(NA, 39:1),
  row.names = rownames(x)
)
recurring <- transform(about, site = as.character(site), age = NULL)

test_that("columns that a formula leaves out go to Python, for the samples that are kept", {
  table <- cbind(toy, about, seen = as.Date("2020-01-01") + 1:40)
  table$nested <- as.list(1:40)
  formula <- y ~ . - site - patient - age - seen - nested
  expect_notice(fit <- quick(formula, table), "'patient' has 20 values")
  expect_equal(received(fit)$metadata, recurring)
  expect_equal(fit$samples$metadata, as.list(about))
  table$y[12] <- NA
  fit <- quietly(quick(formula, table, subset = 11:40, na.action = na.omit, covariates = "age"))
  expect_equal(received(fit)$metadata, recurring[c(11, 13:40), ])
  fit <- quietly(quick(exp(y) ~ a + b + c + d + e + f + g, toy, groups = h))
  expect_null(received(fit)$metadata)
  expect_null(received(quick(x, y))$metadata)
})

test_that("the unused sample data of phyloseq and SummarizedExperiment go to Python", {
  skip_if_not_installed("phyloseq")
  skip_if_not_installed("SummarizedExperiment")
  known <- cbind(about, y)
  objects <- list(
    phyloseq::phyloseq(phyloseq::otu_table(x, FALSE), phyloseq::sample_data(known[40:1, ])),
    SummarizedExperiment::SummarizedExperiment(t(x), colData = known)
  )
  for (object in objects) {
    fit <- pls_balances(object, "y")
    expect_equal(received(fit)$metadata[rownames(x), ], recurring)
    expect_equal(fit$samples$metadata$age, about[fit$samples$ids, "age"])
  }
})

test_that("a table that was read sends its metadata, and the range beside each limit", {
  lines <- "sample,y,site,a,b,c\ns1,1,p,<2,5,<1\ns2,2,q,4,6,3\ns3,3,p,9,7,4\ns4,5,q,6,2,8"
  table <- read_parts(withr::local_tempfile(lines = lines, fileext = ".csv"), response = "y")
  ranges <- list(a = c(4, 9), c = c(3, 8))
  fit <- quietly(pls_balances(table))
  expect_equal(received(fit)$metadata$site, c("p", "q", "p", "q"))
  expect_named(received(fit)$metadata, "site")
  expect_equal(received(fit)$range, ranges)
  expect_equal(received(quietly(pca_balances(table$x / 1000)))$range, ranges)
  expect_equal(received(quietly(pls_balances(table, subset = -3)))$range, ranges)
  expect_equal(received(quietly(pls_balances(table[-3, c("a", "b")])))$range, ranges["a"])
  said <- capture_warnings(scaled <- replace_zeros(table$x / 1000))
  expect_match(said, "Did not use the file's detection limits", all = FALSE)
  expect_lt(scaled["s1", "a"], 4 / 1000)
  expect_equal(quietly(replace_zeros(table$x))["s1", "a"], 0.65 * 2)
})

test_that("a fit keeps no unused column that could only identify a sample", {
  private <- data.frame(
    name = paste("Person", 1:40), record_id = 7000 + 1:40, born = as.Date("1950-01-01") + 1:40,
    remark = c("moved abroad", "pregnant", rep("", 38)), country = "here"
  )
  table <- cbind(toy, private, about[c("site", "age")], run = as.Date("2020-01-01") + 0:1)
  fit <- quick(y ~ a + b + c + d + e + f + g + h, table)
  expect_named(fit$samples$metadata, c("site", "age", "run"))
  expect_length(grepRaw("Person|pregnant", serialize(fit, NULL)), 0)
  expect_refusal(autoplot(fit, "scores", colour = "name"), "keeps no ids, free text")
})

test_that("the matrix of a table that was read carries the columns that recur", {
  table <- read_parts(cbind(toy, about), response = "y", annotations = "age")
  expect_equal(received(pls_balances(table$x, table$y))$metadata, recurring)
  some <- table[c(1:4, 21:24), ]
  expect_equal(received(pls_balances(some$x, some$y))$metadata, recurring[c(1:4, 21:24), ])
  expect_null(attr(pls_balances(table)$samples$parts, "metadata"))
  expect_output(print(some$x), "Columns for the checks: 'site', 'patient'")
})
