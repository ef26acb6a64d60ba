"""The recipe step under the real tune, which Debian does not package."""

import pytest

TUNING = """
library(plspb)
recipe <- recipes::recipe(ph ~ ., data = soils) |>
  step_balances(recipes::all_predictors(), n_balances = tune::tune())
set.seed(1)
tuned <- tune::tune_grid(
  workflows::workflow(recipe, parsnip::linear_reg()), rsample::vfold_cv(soils, 3),
  grid = data.frame(n_balances = 1:2)
)
cat(nrow(tune::collect_notes(tuned)), nrow(tune::show_best(tuned, metric = "rmse")))
"""


def test_tuning_on_a_table_with_zeros_reports_no_issue(run_r, tmp_path):
    if run_r("cat(system.file(package = 'tune'))", tmp_path).stdout == "":
        pytest.skip("needs the R package tune")
    assert run_r(TUNING, tmp_path).stdout == "0 2"
