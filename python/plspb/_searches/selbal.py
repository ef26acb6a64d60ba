"""What the two engines of selbal share."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._core.objectives import Covariance
from plspb._data.schema import Schema
from plspb._data.training import Training
from plspb._searches.base import PAPER, Found, Search
from plspb._support.arguments import check_choice, check_whole
from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.messages import count, listing
from plspb._tasks.base import Task

_SELBAL = (
    "Rivera-Pinto J., Egozcue J.J., Pawlowsky-Glahn V., Paredes R., Noguera-Julian M., Calle M.L. "
    "(2018). Balances: a new perspective for microbiome analysis. mSystems 3: e00053-18."
)


@dataclass(frozen=True)
class SelbalSearch(Search):
    max_parts: int | None = None
    accuracy: str = "AUC"

    implementation: ClassVar[str]
    references, sole_balance = (_SELBAL, PAPER), "grown one part at a time"

    def __post_init__(self) -> None:
        check_choice("accuracy", self.accuracy, ("AUC", "Dev", "Rsq", "Tjur"))
        check_whole("max_parts", self.max_parts, 2, None)

    def select(
        self, training: Training, limit: int, two_classes: bool
    ) -> tuple[Ints, Bools, Floats]:
        """The parts in order of entry, whether each is above, and the accuracy after each step."""
        raise NotImplementedError

    def find(self, training: Training, first: int | None) -> Found:
        limit = int(min(self.max_parts or np.inf, training.logs.shape[1]))
        two_classes = training.samples.task.response.classes is not None
        order, above, accuracy = self.select(training, limit, two_classes)
        contrasts = Contrasts.from_sides([(order[above], order[~above])])
        strength = Covariance(training.adjusted(), training.samples.target).strength(contrasts)
        return Found(contrasts, strength, (order, accuracy))

    def check(self, schema: Schema) -> None:
        if not schema.task.predicts_target:
            raise ValueError(f"selbal has no model for {schema.task.kind}. Use PLS-PB.")
        if (classes := schema.task.response.classes) is not None and len(classes) > 2:
            raise ValueError(
                "Only binary classification is supported. selbal takes two classes, and the "
                f"response has {len(classes)}: {listing(classes)}. Use PLS-PB, or keep two classes."
            )

    def sentence(self, task: Task) -> str:
        accuracy = "mean squared error" if task.response.classes is None else self.accuracy
        limit = "" if self.max_parts is None else f", up to {count(self.max_parts, 'part')}"
        return (
            f"One balance was selected by selbal (Rivera-Pinto et al., 2018) in "
            f"{self.implementation}, adding parts while the training {accuracy} improved{limit}."
        )
