# Lints all R code. Run it from the root: Rscript r-wrapper/lint.R

# lintr looks for the package's functions in its namespace, and for the generics that it imports
# in the NAMESPACE beside the link r-wrapper/DESCRIPTION.
pkgload::load_all(quiet = TRUE)
folders <- c("r-wrapper", "python", "tests", "benchmarks")
files <- list.files(folders, "[.](R|Rmd)$", full.names = TRUE, recursive = TRUE)
lints <- unlist(lapply(unique(normalizePath(files)), lintr::lint), recursive = FALSE)
for (lint in lints) {
  print(lint)
}
quit(status = as.integer(length(lints) > 0))
