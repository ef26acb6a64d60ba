#' Set up the Python that plspb uses
#'
#' Makes the virtual environment `r-plspb`, installs NumPy, SciPy, pandas, scikit-learn and a few
#' smaller modules in it, and checks that they load. It is in `~/.virtualenvs`, or in
#' `WORKON_HOME`, where later R processes find it. Run it again to mend the environment.
#'
#' With reticulate 1.41 or later you can do without it: reticulate then provides Python on first
#' use, if it is online.
#'
#' A Python that you chose with `RETICULATE_PYTHON` or [reticulate::use_python()] comes before
#' the environment. So does an active or local `.venv` that has the modules.
#'
#' @param python The path of the Python, 3.10 or later, to build on. By default the first
#'   one on this computer that reticulate can start, or else one that reticulate (1.41 or later)
#'   downloads. Up to version 1.32, reticulate cannot start Python 3.12 or later.
#' @param io Also install what workbooks, Parquet and BIOM need. Otherwise [read_parts()] does so
#'   when it first meets one.
#' @return The path of the environment's Python, invisibly.
#' @examples
#' \dontrun{
#' install_plspb()
#' }
#' @export
install_plspb <- function(python = NULL, io = FALSE) {
  wanted <- c(requirements, if (io) io_requirements)
  target <- environment_python()
  if (!is.null(python) || !probe(target, "pip") || !reticulate_starts(target)) {
    run(find_python(python), c("-m", "venv", "--clear", environment_folder()))
  }
  install_modules(wanted)
  if (!probe(target, "loads")) { # pip counts a damaged module as installed
    install_modules(wanted, "--force-reinstall")
    run(target, probe_arguments("loads"))
  }
  message(readiness(target))
  invisible(target)
}

install_modules <- function(wanted, ...) {
  names <- paste(module_name(wanted), collapse = ", ")
  message("Installing ", names, " in ", environment_folder())
  run(environment_python(), c("-m", "pip", "install", "--quiet", ..., wanted))
}

environment_folder <- function() {
  path.expand(file.path(reticulate::virtualenv_root(), "r-plspb"))
}

environment_python <- function(folder = environment_folder()) {
  inside <- if (.Platform$OS.type == "windows") "Scripts/python.exe" else "bin/python"
  file.path(folder, inside)
}

is_environment <- function(python) {
  folders <- normalizePath(dirname(c(python, environment_python())), mustWork = FALSE)
  folders[1] == folders[2]
}

readiness <- function(target) {
  config <- if (reticulate::py_available()) reticulate::py_config() else next_python()
  if (is.null(config) || is_environment(config$python) && !reticulate::py_available()) {
    return("plspb is ready.")
  }
  if (is_user_choice(config) && !is_environment(config$python)) {
    chooser <- sub(" function$", "()", config$forced)
    return(paste0(
      "Installed, but ", chooser, " selects ", config$python, ". Restart R without it to use this."
    ))
  }
  if (reticulate::py_available()) "Installed. Restart R to use it." else "plspb is ready."
}

find_python <- function(python) {
  if (!is.null(python)) {
    found <- Sys.which(path.expand(python))
    return(first_suitable(found) %||% refuse_all(found, paste(quoted(python), "is no")))
  }
  names <- c("python3", "python", paste0("python3.", 14:10), "/usr/bin/python3", "py")
  found <- unique(Sys.which(names))
  first_suitable(found) %||% first_suitable(managed_python()) %||% refuse_all(found, "Found no")
}

first_suitable <- function(pythons) {
  Find(function(python) probe(python, "venv") && starts_in_environment(python), pythons)
}

# reticulate starts a conda Python in another way than an environment that is built on it.
starts_in_environment <- function(python) {
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  run(python, c("-m", "venv", "--without-pip", folder))
  reticulate_starts(environment_python(folder))
}

# Each reticulate fails on some later versions of Python, so the pair is tried.
reticulate_starts <- function(python) {
  length(python_in_new_r(python, quote(reticulate::import("importlib.metadata")))) > 0
}

refuse_all <- function(pythons, start) {
  too_new <- Find(function(python) probe(python, "venv"), pythons)
  if (is.null(too_new)) {
    refuse_python(start)
  }
  refuse(
    "reticulate ", getNamespaceVersion("reticulate"), " cannot start ",
    call_python(too_new, "--version"), " at ", too_new, ". Update it with ",
    "install.packages(\"reticulate\") and restart R, or give the path of an older Python (",
    least_python, " or later): install_plspb(python = )."
  )
}

refuse_python <- function(start) {
  refuse(
    start, " Python ", least_python, " or later with venv and a shared library. Install one (from ",
    "python.org; on Debian: apt-get install python3-venv python3-dev), or give its path: ",
    "install_plspb(python = )."
  )
}

managed_python <- function() {
  if (is.null(reticulate_require())) {
    return(character())
  }
  message("Found no Python to build on. Asking reticulate for one.")
  python_in_new_r("managed", show_output = TRUE, bquote(
    getExportedValue("reticulate", "py_require")(python_version = .(paste0(">=", least_python)))
  ))
}

# The path of the Python that another R process starts after running `code`, or nothing if it fails.
# An R process can start only one Python, so this one must not be used for a trial.
python_in_new_r <- function(python, code, show_output = FALSE) {
  answer <- tempfile()
  script <- tempfile(fileext = ".R")
  on.exit(unlink(c(answer, script)))
  writeLines(deparse(bquote({
    .libPaths(.(.libPaths()))
    Sys.setenv(RETICULATE_PYTHON = .(python))
    .(code)
    writeLines(reticulate::py_config()$python, .(answer))
  })), script)
  output <- if (show_output) "" else FALSE
  system2(file.path(R.home("bin"), "Rscript"), c("--vanilla", shQuote(script)), output, output)
  if (file.exists(answer)) readLines(answer) else character()
}

# Whether a Python passes one of the checks in probe.py.
probe <- function(python, check) {
  file.exists(python) && is.null(attr(call_python(python, probe_arguments(check)), "status"))
}

probe_arguments <- function(check) {
  script <- system.file("python", "plspb", "_r", "probe.py", package = "plspb", mustWork = TRUE)
  c("-I", script, check, least_python, requirements)
}

run <- function(python, arguments) {
  said <- call_python(python, arguments)
  if (!is.null(attr(said, "status"))) {
    lines <- paste(utils::tail(said, 15), collapse = "\n")
    refuse(python, " ", paste(arguments[1:2], collapse = " "), " failed:\n", lines)
  }
}

# R puts the system's libraries first on the search path, so a Python from pyenv, for example,
# would load the wrong libpython.
call_python <- function(python, arguments) {
  variables <- character()
  if (Sys.info()[["sysname"]] == "Linux") {
    own <- file.path(dirname(dirname(normalizePath(python))), "lib")
    folders <- paste(c(own, setdiff(Sys.getenv("LD_LIBRARY_PATH"), "")), collapse = ":")
    variables <- paste0("LD_LIBRARY_PATH=", shQuote(folders))
  }
  tryCatch(
    suppressWarnings(
      system2(python, shQuote(arguments), stdout = TRUE, stderr = TRUE, env = variables)
    ),
    error = function(error) structure(conditionMessage(error), status = 127L)
  )
}
