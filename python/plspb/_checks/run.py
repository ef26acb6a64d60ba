"""All checks of a study."""

from plspb._checks import codes, logged, order, outliers, rare_class, repeats, total
from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.samples import Training

_KINDS = total, order, codes, repeats, rare_class, outliers, logged
# For each kind, what can be said where it is not raised.
PASSED = {kind.KIND: kind.PASSED for kind in _KINDS}


def run_checks(data: Dataset, training: Training) -> list[Check]:
    if training.screening:  # what a robust fit has set aside is looked at too
        training = Training.of_all(data.samples, data.zeros)
    return [check for kind in _KINDS for check in kind.look(data, training)]
