"""PCA principal balances (Martín-Fernández et al., 2018), which see no response."""

from dataclasses import dataclass

from plspb._core.logs import Logs
from plspb._core.objectives import Variance
from plspb._core.partition import LEFTOVERS, principal_balances
from plspb._data.training import Training
from plspb._searches.base import Found, Search
from plspb._support.arguments import check_choice


@dataclass(frozen=True)
class PCASearch(Search):
    leftover: str = "attach"

    title, forms_tree = "PCA-PB", True

    def __post_init__(self) -> None:
        check_choice("leftover", self.leftover, LEFTOVERS)

    def find(self, training: Training, first: int | None) -> Found:
        return Found(*principal_balances(Variance(Logs(training.logs)), self.leftover, first))
