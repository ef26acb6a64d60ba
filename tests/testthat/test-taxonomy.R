counts <- x
colnames(counts) <- paste0("22778", 1:8)
ranks <- cbind(
  Family = rep(c("Lachnospiraceae", "Bacteroidaceae"), c(5, 3)),
  Genus = c("Blautia", "Dorea", "Blautia", "Roseburia", NA, rep("Bacteroides", 3))
)
rownames(ranks) <- colnames(counts)
labels <- c(
  "Blautia #1", "Dorea", "Blautia #2", "Roseburia", "Lachnospiraceae (family)",
  paste0("Bacteroides #", 1:3)
)
genera <- cbind(
  Blautia = x[, 1] + x[, 3], Dorea = x[, 2], Roseburia = x[, 4],
  "unclassified Lachnospiraceae" = x[, 5], Bacteroides = rowSums(x[, 6:8])
)

as_phyloseq <- function(counts, ranks) {
  testthat::skip_if_not_installed("phyloseq")
  about <- phyloseq::sample_data(data.frame(y, age = 40:1, row.names = rownames(counts)))
  phyloseq::phyloseq(phyloseq::otu_table(t(counts), TRUE), phyloseq::tax_table(ranks), about)
}

as_experiment <- function(facts) {
  testthat::skip_if_not_installed("SummarizedExperiment")
  SummarizedExperiment::SummarizedExperiment(t(counts), rowData = facts, colData = toy["y"])
}

labels_in <- function(table) {
  table$label[match(colnames(counts), table$part)]
}

test_that("a taxonomy labels the parts, and changes no number", {
  numbered <- cbind(Rank1 = paste0("f__", ranks[, 1]), Rank2 = paste0("g__", ranks[, 2]))
  rownames(numbered) <- rownames(ranks)
  objects <- list(as_phyloseq(counts, ranks), as_phyloseq(counts, numbered), as_experiment(ranks))
  for (object in objects) {
    balances <- pls_balances(object, "y")
    expect_equal(balances$signs, pls_balances(counts, y)$signs)
    expect_equal(labels_in(tidy(balances)), labels)
  }
  expect_output(print(balances), "Blautia #1")
  expect_true("f__Lachnospiraceae; g__Dorea" %in% tidy(balances)$lineage)
  expect_equal(labels_in(autoplot(balances)$data), labels)
  expect_equal(labels_in(autoplot(balances, "tree", n_balances = 7)$data), labels)
  expect_equal(labels_in(tidy(balance_stability(quick(object, "y"), n_resamples = 2))), labels)
  expect_named(tidy(pls_balances(counts, y)), c("balance", "part", "side", "coefficient", "r"))
})

test_that("compounds go by their names, not by their class", {
  facts <- data.frame(Class = "PC", compound_name = paste0("PC 34:", 1:8), mz = 1:8)
  expect_equal(labels_in(tidy(pls_balances(as_experiment(facts), "y"))), facts$compound_name)
})

test_that("rank sums the parts, of new samples too", {
  object <- as_phyloseq(counts, ranks)
  expect_equal(sum_to_rank(object, "genus")$x, genera)
  fit <- quick(y ~ ., object, rank = "Genus", covariates = "age")
  expect_equal(coef(fit), coef(quick(genera, y, covariates = list(age = 40:1))))
  expect_output(print(fit), "Summed 8 parts to 5")
  renamed <- counts[, 8:1]
  colnames(renamed) <- paste0("asv", 8:1)
  other <- as_phyloseq(renamed, `rownames<-`(ranks, paste0("asv", 1:8)))
  for (new in list(object, other, cbind(counts, age = 40:1), sum_to_rank(object, "genus"))) {
    expect_equal(predict(fit, new), fitted(fit))
  }
  expect_refusal(predict(fit, cbind(counts[, -1], age = 40:1)), "lacks '227781'")
  expect_refusal(quick(object, "y", rank = "species"), "genus")
  expect_refusal(quick(counts, y, rank = "genus"), "needs a taxonomy")
  expect_refusal(sum_to_rank(as_phyloseq(log(counts), ranks), "genus"), "is negative")
})
