# Rewrites man and NAMESPACE. Run it from the root: Rscript r-wrapper/document.R

# roxygen2 reads R/ alone, so it gets a copy of the package in the usual layout.
copy <- file.path(tempfile(), "plspb")
dir.create(copy, recursive = TRUE)
needed <- c("r-wrapper/R", "data", "inst-data", "man", "NAMESPACE")
stopifnot(file.copy(needed, copy, recursive = TRUE))
description <- sub("^Roxygen:.*", "Roxygen: list(markdown = TRUE)", readLines("DESCRIPTION"))
writeLines(description, file.path(copy, "DESCRIPTION"))
roxygen2::roxygenise(copy)
unlink("man", recursive = TRUE)
stopifnot(file.copy(file.path(copy, c("man", "NAMESPACE")), ".", recursive = TRUE))
