import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy.stats import binomtest
from sklearn.calibration import calibration_curve
from sklearn.metrics import average_precision_score

from plspb import plots
from plspb.plots._probabilities import calibration_points

RANDOM = np.random.default_rng(0)
RISK = RANDOM.beta(1, 4, 150)
ILL = RANDOM.random(150) < RISK
OBSERVED, PROBABILITIES = np.where(ILL, "CD", "no"), pd.DataFrame({"CD": RISK, "no": 1 - RISK})


def test_precision_and_recall_are_of_the_positive_class():
    ax = plots.precision_recall(OBSERVED, PROBABILITIES, positive="CD", ax=Figure().add_subplot())
    curve, chance = ax.lines
    recall, precision = curve.get_data()
    assert np.diff(recall) @ precision[1:] == pytest.approx(average_precision_score(ILL, RISK))
    assert chance.get_ydata()[0] == pytest.approx(ILL.mean())


def test_calibration_agrees_with_scikit_learn_and_wilson():
    ax = plots.calibration(OBSERVED, PROBABILITIES, positive="CD", ax=Figure().add_subplot())
    observed, predicted = calibration_curve(ILL, RISK, n_bins=10, strategy="quantile")
    np.testing.assert_allclose(ax.lines[0].get_data(), (predicted, observed))
    last = calibration_points(OBSERVED, PROBABILITIES, "CD").iloc[-1]
    wanted = binomtest(round(15 * last["observed"]), 15).proportion_ci(method="wilson")
    assert (last["low"], last["high"]) == pytest.approx(wanted, abs=1e-4)


def test_a_positive_class_must_be_observed():
    with pytest.raises(ValueError, match="positive must be one of 'CD', 'no', not 'UC'"):
        plots.roc(OBSERVED, PROBABILITIES, positive="UC")
