"""PLS principal balances, the paper's search."""

from dataclasses import dataclass

from plspb._core.objectives import CRITERIA
from plspb._core.partition import LEFTOVERS, principal_balances
from plspb._data.training import Training
from plspb._searches.base import Found, Search
from plspb._support.arguments import check_choice
from plspb._tasks.base import Task


@dataclass(frozen=True)
class PLSSearch(Search):
    criterion: str = "cov"
    leftover: str = "recurse"

    title, forms_tree = "PLS-PB", True

    def __post_init__(self) -> None:
        check_choice("criterion", self.criterion, CRITERIA)
        check_choice("leftover", self.leftover, LEFTOVERS)

    def find(self, training: Training, first: int | None) -> Found:
        objective = CRITERIA[self.criterion](training.adjusted(), training.samples.target)
        return Found(*principal_balances(objective, self.leftover, first))

    def sentence(self, task: Task) -> str:
        name = task.response.name
        strength = "covariance" if self.criterion == "cov" else "correlation"
        several = " To extend it to several classes, each was coded by an indicator."
        return (
            "Balances were constructed as partial least squares principal balances (PLS-PB; "
            f"Nesrstová et al., 2023), by the magnitude of their {strength} with {name}."
            f"{self._variant()}{'' if task.response.oriented else several}"
        )

    def _variant(self) -> str:
        attached = " Parts that a split left out were attached to it a few at a time."
        return attached if self.leftover == "attach" else ""
