"""A class so rare that never naming it makes few mistakes."""

from collections.abc import Iterator

import numpy as np

from plspb._checks.base import Check
from plspb._data.dataset import Dataset
from plspb._data.training import Training
from plspb._support.messages import listing
from plspb._tasks.classification import are_rare

KIND, PASSED = "rare-class", "No class is rare."


def look(data: Dataset, training: Training) -> Iterator[Check]:
    response = data.schema.task.response
    if response.classes is None:
        return
    tally = response.tally(data.samples.y)
    if (rare := are_rare(tally)).any():
        n_rare = np.compress(rare, tally).sum()
        yield Check(
            KIND,
            f"The class {listing(response.classes[rare])} is rare ({n_rare:,} of {sum(tally):,}), "
            "so a model that never names it makes few mistakes. Report the AUC, on which the "
            "verdict rests, not the misclassification rate. To find more of that class, set your "
            "own threshold on the probabilities.",
        )
