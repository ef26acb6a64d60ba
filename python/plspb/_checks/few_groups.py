"""So few groups that even a perfect prediction could be chance."""

from collections.abc import Iterator

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.training import Training

KIND, PASSED = "few-groups", "There are no groups, or enough of them to judge a model."


def look(data: Dataset, training: Training) -> Iterator[Check]:
    samples = data.samples
    if shortage := samples.design.shortage(samples.task, samples.y):
        yield Check(KIND, shortage, undermines=True)
