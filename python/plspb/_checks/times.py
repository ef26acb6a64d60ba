"""Subjects of one kind that were sampled later. Any drift with time then predicts the response."""

from collections.abc import Iterator

import numpy as np

from plspb._checks.base import Challenge, Check
from plspb._core.logs import Logs
from plspb._data.association import goes_with_response
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.splines import flexible_terms
from plspb._support.wording import option

KIND, PASSED = "times", "No sampling times were given, or they do not go with the response."
_CONDITION = "without the parts' common trend in time"


def look(data: Dataset, training: Training) -> Iterator[Check | Challenge]:
    if not times_go_with_response(data):
        return
    yield Check(
        KIND,
        f"The subjects' sampling times go with {data.schema.task.response.name}. A drift with time "
        f"can then pass for a signal, so the verdict was also tested {_CONDITION}. Choose a "
        + option("window")
        + " in which all subjects were sampled.",
    )
    # The common trend also takes up a true difference between early and late subjects.
    yield Challenge(_CONDITION, _without_trend, conclusive=False)


def times_go_with_response(data: Dataset) -> bool:
    if (times := data.samples.design.times) is None:
        return False
    return any(goes_with_response(own, data.samples) for own in (times, flexible_terms(times)))


def _without_trend(data: Dataset) -> Dataset:
    """The trend is fitted to all samples alike.

    One fitted within subjects would keep more of a true signal, but its own error would be shared
    by the late subjects, and a model would find that.
    """
    samples, replacement = data.samples, data.zeros.learn(data.samples.values)
    assert samples.design.times is not None
    logs, values = replacement.logs(samples.values), np.zeros(samples.values.shape)
    residuals = Logs(logs, flexible_terms(samples.design.times)).residual(logs.T).T
    values[:, replacement.kept] = np.exp(residuals + logs.mean(axis=0))
    return data.with_values(values)
