# Starting Python, and the one call through which all work goes.

state <- new.env(parent = emptyenv())

python <- function(entry, ..., progress = NULL) {
  progress <- progress %||% getOption("plspb.progress", interactive())
  request <- encode(list(entry = entry, arguments = list(...), progress = progress))
  serve <- server()
  answer <- leave_interrupts_to_python(serve(request, run_selbal))
  reply <- decode(answer$reply)
  if (!is.null(reply$lacks)) {
    provide_reader(reply$lacks)
    answer <- leave_interrupts_to_python(serve(request, run_selbal))
    reply <- decode(answer$reply)
  }
  for (notice in decode(answer$warnings)) {
    pass_on(notice, if (is.list(reply$value)) reply$value[["checks"]])
  }
  if (isTRUE(reply$interrupted)) {
    rlang::interrupt()
  }
  if (!is.null(reply$error)) {
    refuse(reply$error)
  }
  reply$value
}

# Before reticulate 1.37, R and Python race for an interrupt. If R handles it, it unwinds through
# Python's or Rcpp's frames and can crash. So R's interrupts are suspended, and Python handles it.
# From 1.37 there is no race, and suspending R's interrupts would suspend Python's too.
leave_interrupts_to_python <- function(call) {
  races <- package_version(getNamespaceVersion("reticulate")) < "1.37"
  if (races) suspendInterrupts(call) else call
}

server <- function() {
  if (is.null(state$serve)) {
    start_python()
    check_python()
    state$serve <- import_bundled()$serve
  }
  state$serve
}

start_python <- function() {
  state$started_by_others <- state$started_by_others %||% reticulate::py_available()
  if (reticulate::py_available()) {
    return()
  }
  if (file.exists(environment_python())) {
    config <- next_python()
    # A Python that the user did not choose, such as a local .venv, is used only if it has the
    # modules.
    if (!is.null(config) && !is_user_choice(config) && !is_environment(config$python)) {
      if (!probe(config$python, "has")) reticulate::use_python(environment_python(), TRUE)
    }
  }
  tryCatch(with_fallback(reticulate::py_config()), error = function(error) {
    unset <- if (nzchar(Sys.getenv("RETICULATE_PYTHON"))) ", and unset RETICULATE_PYTHON"
    refuse(
      "Python did not start: ", conditionMessage(error), "\nRun plspb::install_plspb()", unset,
      ". If this Python is newer than reticulate ", getNamespaceVersion("reticulate"),
      ", updating reticulate may be enough."
    )
  })
}

# The Python that reticulate would start, if that is known.
next_python <- function() {
  tryCatch(with_fallback(reticulate::py_discover_config()), error = function(error) NULL)
}

# r-plspb is set as reticulate's fallback, so a Python that the user chose comes first.
with_fallback <- function(code) {
  if (file.exists(environment_python())) {
    before <- Sys.getenv("RETICULATE_PYTHON_FALLBACK", NA)
    Sys.setenv(RETICULATE_PYTHON_FALLBACK = environment_python())
    on.exit(Sys.unsetenv("RETICULATE_PYTHON_FALLBACK"))
    if (!is.na(before)) {
      on.exit(Sys.setenv(RETICULATE_PYTHON_FALLBACK = before))
    }
  }
  # Older reticulate takes any pyproject.toml, as in a clone of plspb, for a Poetry project.
  withCallingHandlers(code, warning = function(warning) {
    if (grepl("appears to use Poetry", conditionMessage(warning))) invokeRestart("muffleWarning")
  })
}

# The folder stays first on the search path, which worker processes inherit.
import_bundled <- function() {
  import <- function(module) reticulate::import(module, convert = FALSE)
  home <- system.file("python", package = "plspb", mustWork = TRUE)
  bytes <- charToRaw(if (.Platform$OS.type == "windows") utf8(home) else home)
  sys <- import("sys")
  sys$path$insert(0L, import("os")$fsdecode(import("builtins")$bytes(bytes)))
  loaded <- unlist(reticulate::py_to_r(import("builtins")$list(sys$modules)))
  others <- grep("^plspb([.]|$)", loaded, value = TRUE)
  for (module in others) {
    sys$modules$pop(module)
  }
  workers <- import("plspb._r.workers")
  if (length(others)) {
    workers$stop() # they may hold the other copy too
  }
  reg.finalizer(state, function(state) try(workers$stop(), silent = TRUE), onexit = TRUE)
  reticulate::import("plspb._r.serve")
}

# Python calls this for each fit of the original selbal, with the arguments of its own bridge.
run_selbal <- function(arguments) {
  if (is.null(state$selbal)) {
    bridge <- system.file("python", "plspb", "_searches", "selbal_bridge.R", package = "plspb")
    state$selbal <- eval(parse(bridge, encoding = "UTF-8"), baseenv())
  }
  encode(tryCatch(
    allowInterrupts(do.call(state$selbal, unname(decode(arguments)))),
    interrupt = function(condition) list(interrupted = TRUE)
  ))
}
