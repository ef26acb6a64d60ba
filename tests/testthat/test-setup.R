test_that("a fit survives in a new R process, where loading does not start Python", {
  fit <- quick(x, y)
  # callr sends the fit through saveRDS().
  there <- callr::r(args = list(fit, x), function(fit, x) {
    library(plspb)
    printed <- utils::capture.output(print(fit))
    started <- reticulate::py_available()
    list(printed, started, predict(fit, x), coef(update(fit, n_balances = 1)))
  })
  smaller <- quietly(update(fit, n_balances = 1))
  here <- list(capture.output(print(fit)), FALSE, fitted(fit), coef(smaller))
  expect_identical(there, here)
})

test_that("a missing or old module is named, with the command that mends it", {
  found <- c(numpy = "1.9.3", pandas = "3.0.0rc1", scipy = NA)
  chosen <- list(python = "/opt/py/bin/python", forced = "RETICULATE_PYTHON")
  replace_function("module_version", function(name) "24.0")
  problem <- module_problem(found, c("numpy>=1.24", "pandas>=2.1", "scipy>=1.11"), chosen)
  expect_match(problem, "lacks numpy>=1.24 (it has 1.9.3), scipy>=1.11.", fixed = TRUE)
  expect_match(problem, "python. -m pip install .numpy>=1.24. .scipy>=1.11.$")
  own <- list(python = environment_python())
  expect_match(module_problem(NA, "scipy>=1.11", own), "install_plspb()", fixed = TRUE)
  expect_null(module_problem("1.11.0", "scipy>=1.11", own))

  replace_function("module_version", function(name) NA)
  expect_false(grepl("pip", module_problem(NA, "scipy>=1.11", chosen)))
})

test_that("install_plspb() refuses what is no Python, and leaves nothing behind", {
  home <- withr::local_tempdir()
  withr::local_envvar(WORKON_HOME = home)
  expect_refusal(install_plspb(python = file.path(home, "absent")), "is no Python 3.10")
  expect_length(list.files(home), 0)
})

test_that("a running reticulate is asked only for modules that it has not been asked for", {
  held <- c("numpy", "Pandas[excel]<3")
  # reticulate 1.46 refuses the whole request if it names a module again.
  replace_function("reticulate_require", function() {
    function(packages = NULL) {
      stopifnot(!any(grepl("^(numpy|pandas)", packages)))
      held <<- c(held, packages)
      list(packages = held)
    }
  })
  ask_reticulate(requirements)
  expect_setequal(module_name(held), module_name(requirements))
})

test_that("install_plspb() installs even where reticulate could provide a Python", {
  withr::local_envvar(WORKON_HOME = withr::local_tempdir())
  commands <- character()
  replace_function("reticulate_require", function() identity)
  replace_function("probe", function(python, check) check != "pip")
  replace_function("starts_in_environment", function(python) TRUE)
  replace_function("run", function(python, arguments) commands <<- c(commands, arguments[2]))
  expect_equal(suppressMessages(install_plspb()), environment_python())
  expect_equal(commands, c("venv", "pip"))
})

test_that("install_plspb() rebuilds an environment that reticulate cannot start", {
  withr::local_envvar(WORKON_HOME = withr::local_tempdir())
  commands <- character()
  replace_function("probe", function(python, check) TRUE)
  replace_function("find_python", function(python) "python3.11")
  replace_function("run", function(python, arguments) commands <<- c(commands, arguments[2]))
  replace_function("reticulate_starts", function(python) FALSE)
  suppressMessages(install_plspb())
  expect_equal(commands, c("venv", "pip"))
})

test_that("the probe tells a Python that has the modules from one that is too old", {
  close_parts(c(1, 1))
  python <- reticulate::py_config()$python
  expect_true(probe(python, "has"))
  replace_function("requirements", "numpy>=99")
  expect_false(probe(python, "has"))
  replace_function("least_python", "4.0")
  expect_false(probe(python, "pip"))
})

test_that("values cross to Python's form and back unchanged", {
  values <- list(a = c(pi, NA, -Inf, 5e-324), b = c(x = "\u00e9", y = NA, z = ""), c = NULL, d = x)
  expect_identical(decode(encode(values)), values)
})

test_that("the data sets and the citation are there", {
  expect_equal(c(dim(soils), dim(mouse_diet)), c(88, 120, 139, 64))
  expect_match(utils::citation("plspb")$title, "^Principal Balances")
})

test_that("data() finds the data sets", {
  here <- new.env()
  utils::data("soils", "mouse_diet", package = "plspb", envir = here)
  expect_identical(mget(c("soils", "mouse_diet"), here, inherits = FALSE)$soils, soils)
  expect_s3_class(here$mouse_diet$diet, "factor")
})

test_that("read_parts() asks for the module that a file needs, and reads again", {
  close_parts(c(1, 1))
  skip_if(is.na(module_version("openpyxl")))
  path <- withr::local_tempfile(fileext = ".xlsx")
  reticulate::py_run_string(sprintf("
import pandas, sys
pandas.DataFrame({'id': ['s1', 's2'], 'a': [1, 2], 'b': [3, 4]}).to_excel(r'%s', index=False)
readers = ('openpyxl', 'python_calamine')
sys.modules.update(dict.fromkeys(readers))
", path))
  asked <- NULL
  replace_function("check_modules", function(wanted) {
    asked <<- wanted
    reticulate::py_run_string("for name in readers: del sys.modules[name]")
  })
  expect_equal(dim(read_parts(path, samples_in = "rows")), c(2, 2))
  expect_match(asked, "^(openpyxl|python-calamine)>=")
})
