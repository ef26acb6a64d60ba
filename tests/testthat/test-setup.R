test_that("a fit survives in a new R process, where loading does not start Python", {
  fit <- quick(x, y)
  # callr sends the fit through saveRDS().
  there <- callr::r(args = list(fit, x), function(fit, x) {
    library(plspb)
    printed <- utils::capture.output(print(fit))
    started <- reticulate::py_available()
    list(printed, started, predict(fit, x), coef(update(fit, n_balances = 1)))
  })
  here <- list(capture.output(print(fit)), FALSE, fitted(fit), coef(update(fit, n_balances = 1)))
  expect_identical(there, here)
})

test_that("a missing or old module is named, with the command that mends it", {
  found <- c(numpy = "1.9.3", pandas = "3.0.0rc1", scipy = NA)
  problem <- module_problem(found, c("numpy>=1.24", "pandas>=2.1", "scipy>=1.11"), list(
    python = "/opt/py/bin/python", forced = "RETICULATE_PYTHON"
  ))
  expect_match(problem, "lacks numpy>=1.24 (it has 1.9.3), scipy>=1.11.", fixed = TRUE)
  expect_match(problem, "python. -m pip install .numpy>=1.24. .scipy>=1.11.$")
  own <- list(python = environment_python())
  expect_match(module_problem(NA, "scipy>=1.11", own), "install_plspb()", fixed = TRUE)
  expect_null(module_problem("1.11.0", "scipy>=1.11", own))
})

test_that("install_plspb() refuses what is no Python, and leaves nothing behind", {
  home <- withr::local_tempdir()
  withr::local_envvar(WORKON_HOME = home)
  expect_refusal(install_plspb(python = file.path(home, "absent")), "is no Python 3.10")
  expect_length(list.files(home), 0)
})

test_that("a reticulate with py_require() is told the needs, and nothing is installed", {
  withr::local_envvar(WORKON_HOME = withr::local_tempdir())
  calls <- list()
  original <- reticulate_require
  withr::defer(utils::assignInNamespace("reticulate_require", original, "plspb"))
  record <- function(...) calls[[length(calls) + 1]] <<- list(...)
  utils::assignInNamespace("reticulate_require", function() record, "plspb")
  .onLoad()
  expect_message(install_plspb(), "Nothing to install")
  expect_equal(calls, list(list(requirements, python_version = ">=3.10"), list(requirements)))
})

test_that("values cross to Python's form and back unchanged", {
  values <- list(a = c(pi, NA, -Inf, 5e-324), b = c(x = "\u00e9", y = NA, z = ""), c = NULL, d = x)
  expect_identical(decode(encode(values)), values)
})

test_that("the data sets and the citation are there", {
  expect_equal(c(dim(soils), dim(mouse_diet)), c(88, 120, 139, 64))
  expect_match(utils::citation("plspb")$title, "^Principal Balances")
})
