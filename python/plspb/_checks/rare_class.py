"""A class so rare that never naming it makes few mistakes."""

from collections.abc import Iterator

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.samples import Training
from plspb._support.messages import listing

KIND, PASSED = "rare-class", "No class is rare."


def look(data: Dataset, training: Training) -> Iterator[Check]:
    task, y = data.schema.task, data.samples.y
    if rare := task.rare(y):
        yield Check(
            KIND,
            f"The class {listing(rare)} is rare ({task.tally(y)}), so a model that never names it "
            "makes few mistakes. Report the AUC, on which the verdict rests, not the "
            "misclassification rate. To find more of that class, set your own threshold on the "
            "probabilities.",
        )
