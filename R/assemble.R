# The R code is in r-wrapper/R and the Python source in python/. R looks in neither, and Windows
# has no links to lead it there. But R runs this file in the source folder when it installs.
local({
  namespace <- topenv()
  for (file in sort(list.files("r-wrapper/R", "[.]R$", full.names = TRUE), method = "radix")) {
    eval(parse(file, keep.source = FALSE, encoding = "UTF-8"), namespace)
  }

  library <- getNamespaceInfo(namespace, "path")
  bundle <- function(from) {
    files <- grep("__pycache__", list.files(from, recursive = TRUE), invert = TRUE, value = TRUE)
    copies <- file.path(library, from, files)
    lapply(unique(dirname(copies)), dir.create, showWarnings = FALSE, recursive = TRUE)
    if (!length(files) || !all(file.copy(file.path(from, files), copies, overwrite = TRUE))) {
      stop("Could not copy ", from, " to ", library, ". Install from a whole clone of plspb.")
    }
  }
  # pkgload::load_all() uses the source folder as it is.
  if (normalizePath(library) != normalizePath(".")) {
    bundle("python/plspb")
    bundle("inst-data")
  }
})
