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
