# In the repository, the R code is in r-wrapper/R and the Python source in python/. R installs
# neither folder, and symbolic links do not work on Windows. R does run this file in the source
# folder when it installs, so this file loads the one and copies the other.
local({
  namespace <- topenv()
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

  for (file in sort(list.files("r-wrapper/R", "[.]R$", full.names = TRUE), method = "radix")) {
    eval(parse(file, keep.source = FALSE, encoding = "UTF-8"), namespace)
  }
})
