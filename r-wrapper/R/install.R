# What Python must have, and how it gets it. A test holds these to pyproject.toml.

least_python <- "3.10"
requirements <- c(
  "jinja2>=3.1", "joblib>=1.4", "matplotlib>=3.8", "numpy>=1.24.4", "pandas>=2.1",
  "scikit-learn>=1.6", "scipy>=1.11", "threadpoolctl>=3.1", "tqdm>=4.66"
)
io_requirements <- c("biom-format>=2.1.16", "openpyxl>=3.1")

.onLoad <- function(libname, pkgname) {
  declare(requirements, python_version = paste0(">=", least_python))
}

# Returns whether reticulate is new enough (1.41) to provide Python by itself.
declare <- function(...) {
  py_require <- reticulate_require()
  if (!is.null(py_require)) {
    py_require(...)
  }
  !is.null(py_require)
}

reticulate_require <- function() {
  get0("py_require", asNamespace("reticulate"), inherits = FALSE)
}

#' Set up the Python that plspb uses
#'
#' Makes the virtual environment `r-plspb` and installs NumPy, SciPy, pandas, scikit-learn
#' and a few smaller modules in it. Later R processes find it by themselves. Run it again to
#' mend the environment.
#'
#' reticulate 1.41 and later provide Python on first use. There this function does nothing,
#' unless you give `python` or the environment exists.
#'
#' A Python that you chose with `RETICULATE_PYTHON` or [reticulate::use_python()] comes before
#' the environment.
#'
#' @param python The path of the Python, 3.10 or later, to build on. By default the first
#'   suitable one on the `PATH`.
#' @param io Also install what [read_parts()] needs for xlsx and BIOM files.
#' @return The path of the environment's Python, or `NULL` if none was needed; invisibly.
#' @examples
#' \dontrun{
#' install_plspb()
#' }
#' @export
install_plspb <- function(python = NULL, io = FALSE) {
  wanted <- c(requirements, if (io) io_requirements)
  target <- environment_python()
  if (is.null(python) && !file.exists(target) && declare(wanted)) {
    message("Nothing to install: reticulate provides Python and its modules on first use.")
    return(invisible(NULL))
  }
  if (!is.null(python) || !is_suitable(target)) {
    starter <- find_python(python)
    run(starter, c("-m", "venv", "--clear", dirname(dirname(target))))
  }
  message("Installing Python modules in ", dirname(dirname(target)))
  run(target, c("-m", "pip", "install", "--quiet", wanted))
  message(readiness(target))
  invisible(target)
}

environment_python <- function() {
  inside <- if (.Platform$OS.type == "windows") "Scripts/python.exe" else "bin/python"
  path.expand(file.path(reticulate::virtualenv_root(), "r-plspb", inside))
}

is_environment <- function(python) {
  folders <- normalizePath(dirname(c(python, environment_python())), mustWork = FALSE)
  folders[1] == folders[2]
}

readiness <- function(target) {
  chosen <- Sys.getenv("RETICULATE_PYTHON", target)
  if (!is_environment(chosen)) {
    return(paste0("Installed, but RETICULATE_PYTHON selects ", chosen, ". Unset it to use this."))
  }
  if (reticulate::py_available()) "Installed. Restart R to use it." else "plspb is ready."
}

find_python <- function(python) {
  names <- c("python3", "python", paste0("python3.", 14:10), "/usr/bin/python3")
  found <- Find(is_suitable, unique(Sys.which(path.expand(python %||% names))))
  found %||% refuse(
    if (is.null(python)) "Found no" else paste(quoted(python), "is no"), " Python ", least_python,
    " or later with venv and a shared library. Install one (on Debian: apt-get install ",
    "python3-venv python3-dev), or give its path: install_plspb(python = )."
  )
}

is_suitable <- function(python) {
  probe <- system.file("python", "plspb", "_r", "probe.py", package = "plspb", mustWork = TRUE)
  arguments <- shQuote(c("-I", probe, least_python))
  nzchar(python) &&
    suppressWarnings(system2(python, arguments, stdout = FALSE, stderr = FALSE)) == 0
}

# R puts the system's libraries first, where pyenv's Python, say, would find another libpython.
run <- function(program, arguments) {
  variables <- character()
  if (Sys.info()[["sysname"]] == "Linux") {
    own <- file.path(dirname(dirname(normalizePath(program))), "lib")
    folders <- paste(c(own, setdiff(Sys.getenv("LD_LIBRARY_PATH"), "")), collapse = ":")
    variables <- paste0("LD_LIBRARY_PATH=", shQuote(folders))
  }
  said <- suppressWarnings(
    system2(program, shQuote(arguments), stdout = TRUE, stderr = TRUE, env = variables)
  )
  if (!is.null(attr(said, "status"))) {
    lines <- paste(utils::tail(said, 15), collapse = "\n")
    refuse(program, " ", paste(arguments[1:2], collapse = " "), " failed:\n", lines)
  }
}

check_python <- function() {
  config <- reticulate::py_config()
  if (is_older(as.character(config$version), least_python)) {
    refuse(
      "plspb needs Python ", least_python, " or later, and ", config$python, " is ",
      as.character(config$version), ". ", install_remedy()
    )
  }
  found <- vapply(sub(">=.*", "", requirements), module_version, "")
  problem <- module_problem(found, requirements, config)
  if (!is.null(problem)) {
    refuse(problem)
  }
}

module_problem <- function(found, wanted, config) {
  lacking <- is.na(found) | mapply(is_older, found, sub(".*>=", "", wanted))
  if (any(lacking)) {
    held <- paste0(wanted, ifelse(is.na(found), "", paste0(" (it has ", found, ")")))
    paste0(
      "The Python at ", config$python, " lacks ", paste(held[lacking], collapse = ", "), ". ",
      module_remedy(config, wanted[lacking])
    )
  }
}

module_version <- function(name) {
  metadata <- reticulate::import("importlib.metadata")
  tryCatch(metadata$version(name), error = function(error) NA_character_)
}

is_older <- function(version, least) {
  release <- sub("^([0-9]+([.][0-9]+)*).*", "\\1", version)
  isTRUE(numeric_version(release, strict = FALSE) < least)
}

module_remedy <- function(config, lacking) {
  chosen <- isTRUE(grepl("^RETICULATE_PYTHON(_ENV)?$|^use_python", config$forced))
  if (is_environment(config$python) || !chosen && is.null(reticulate_require())) {
    return(install_remedy())
  }
  command <- c(shQuote(config$python), "-m pip install", shQuote(lacking))
  paste0("Run this in a terminal, then restart R:\n  ", paste(command, collapse = " "))
}

install_remedy <- function() {
  unset <- if (nzchar(Sys.getenv("RETICULATE_PYTHON"))) " without RETICULATE_PYTHON"
  paste0("Run plspb::install_plspb(), then restart R", unset, ".")
}
