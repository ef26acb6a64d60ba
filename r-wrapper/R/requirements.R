# What Python must have, and what to do if it does not. A test compares these with pyproject.toml.

least_python <- "3.10"
requirements <- c(
  "jinja2>=3.1", "joblib>=1.4", "matplotlib>=3.8", "numpy>=1.24.4", "pandas>=2.1",
  "scikit-learn>=1.6", "scipy>=1.11", "threadpoolctl>=3.1", "tqdm>=4.66"
)
io_requirements <- c(
  "biom-format>=2.1.18", "h5py>=3.8", "openpyxl>=3.1", "pyarrow>=14", "pyreadstat>=1.3.3",
  "python-calamine>=0.3"
)

# From 1.41, reticulate builds an environment of what packages have asked for when Python starts.
.onLoad <- function(libname, pkgname) {
  if (!is.null(reticulate_require()) && !reticulate::py_available()) {
    reticulate_require()(requirements, python_version = paste0(">=", least_python))
  }
}

reticulate_require <- function() {
  get0("py_require", asNamespace("reticulate"), inherits = FALSE)
}

is_managed <- function(config) {
  isTRUE(config$ephemeral) || identical(config$forced, "py_require()")
}

is_user_choice <- function(config) {
  isTRUE(grepl("^RETICULATE_PYTHON(_ENV)?$|^use_python", config$forced))
}

check_python <- function() {
  config <- reticulate::py_config()
  if (is_older(as.character(config$version), least_python)) {
    refuse(
      "plspb needs Python ", least_python, " or later, and ", config$python, " is ",
      as.character(config$version), ". ", restart_remedy(config)
    )
  }
  check_modules(requirements)
}

check_modules <- function(wanted) {
  if (is_managed(reticulate::py_config())) {
    ask_reticulate(wanted)
  }
  reticulate::import("importlib")$invalidate_caches()
  found <- vapply(module_name(wanted), module_version, "")
  problem <- module_problem(found, wanted, reticulate::py_config())
  if (!is.null(problem)) {
    refuse(problem)
  }
}

# Once Python runs, reticulate drops a whole request that names a module a second time.
ask_reticulate <- function(wanted) {
  py_require <- reticulate_require()
  new <- wanted[!module_name(wanted) %in% module_name(py_require()$packages)]
  if (length(new)) {
    py_require(new)
  }
}

# A file has turned out to need `module`. A Python that is the user's own is never changed.
provide_reader <- function(module) {
  wanted <- io_requirements[startsWith(io_requirements, chartr("_", "-", module))]
  if (!length(wanted)) {
    wanted <- io_requirements
  }
  if (is_environment(reticulate::py_config()$python)) {
    install_modules(wanted)
  }
  check_modules(wanted)
}

module_name <- function(requirement) {
  tolower(sub("[^[:alnum:]._-].*", "", requirement))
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

# pip is advised only for a Python that the user chose, and only if it is there.
module_remedy <- function(config, lacking) {
  remedy <- restart_remedy(config, io = any(lacking %in% io_requirements))
  if (is_environment(config$python) || !is_user_choice(config) || is.na(module_version("pip"))) {
    return(remedy)
  }
  command <- c(shQuote(config$python), "-m pip install", shQuote(lacking))
  paste0(remedy, " Or run this in a terminal, then restart R:\n  ", paste(command, collapse = " "))
}

restart_remedy <- function(config, io = FALSE) {
  paste0(
    "Run plspb::install_plspb(", if (io) "io = TRUE", "), then restart R",
    if (is_user_choice(config)) paste0(" without ", sub(" function$", "()", config$forced)),
    if (isTRUE(state$started_by_others)) ", and fit before anything else starts Python", "."
  )
}
