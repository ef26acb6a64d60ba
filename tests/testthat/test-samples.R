# What Python's read_samples() makes of a fit's samples.
received <- function(fit) {
  samples <- send_samples(fit$samples)
  reticulate::py_run_string("
from plspb._r.entries import ENTRIES
from plspb._r.inputs import read_samples
def received(samples):
    given = read_samples(samples)
    assert given.metadata is None or given.metadata.index.equals(given.X.index)
    return {'metadata': given.metadata, 'range': given.X.attrs.get('detected_range')}
ENTRIES['received'] = received
")
  python("received", samples = samples)
}

about <- data.frame(
  site = factor(rep(c("p", "q"), 20)), patient = paste0("p", rep(1:20, 2)), age = c(NA, 39:1),
  row.names = rownames(x)
)
about_as_text <- transform(about, site = as.character(site))

test_that("columns that a formula leaves out go to Python, for the samples that are kept", {
  table <- cbind(toy, about, seen = as.Date("2020-01-01") + 1:40)
  table$nested <- as.list(1:40)
  formula <- y ~ . - site - patient - age - seen - nested
  fit <- quick(formula, table)
  expect_equal(received(fit)$metadata, about_as_text)
  table$y[12] <- NA
  fit <- quietly(quick(formula, table, subset = 11:40, na.action = na.omit, covariates = "age"))
  expect_equal(received(fit)$metadata, about_as_text[c(11, 13:40), c("site", "patient")])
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
    expect_equal(received(fit)$metadata[rownames(x), ], about_as_text)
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
