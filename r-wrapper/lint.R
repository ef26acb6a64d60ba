# Lints all R code. Run it from the root: Rscript r-wrapper/lint.R

# lintr looks for the package's functions in its namespace.
pkgload::load_all(quiet = TRUE)
folders <- c("R", "r-wrapper", "python", "tests", "vignettes", "benchmarks")
files <- list.files(folders, "[.](R|Rmd)$", full.names = TRUE, recursive = TRUE)
# It finds the NAMESPACE, and so the generics, only for a file that is one folder down.
copy <- tempfile()
dir.create(file.path(copy, "R"), recursive = TRUE)
stopifnot(file.copy(c("DESCRIPTION", "NAMESPACE", ".lintr"), copy))
lint_file <- function(file) {
  stopifnot(file.copy(file, file.path(copy, "R"), overwrite = TRUE))
  lapply(lintr::lint(file.path(copy, "R", basename(file))), `[[<-`, "filename", file)
}
lints <- unlist(lapply(files, lint_file), recursive = FALSE)
for (lint in lints) {
  print(lint)
}
quit(status = as.integer(length(lints) > 0))
