"""What a search must say of itself. Nothing outside `_searches` asks which it is."""

from typing import ClassVar, NamedTuple

from plspb._core.contrasts import Contrasts
from plspb._data.schema import Schema
from plspb._data.training import Training
from plspb._support.arrays import Floats, Ints
from plspb._tasks.base import Task
from plspb._tasks.metric import Metric

PAPER = (
    "Nesrstová V., Wilms I., Palarea-Albaladejo J., Filzmoser P., Martín-Fernández J.A., "
    "Friedecký D., Hron K. (2023). Principal Balances of Compositional Data for Regression and "
    "Classification using Partial Least Squares. Journal of Chemometrics 37(12): e3518."
)


class Found(NamedTuple):
    """Balances over the kept parts. A stepwise search adds its parts and accuracy, step by step."""

    contrasts: Contrasts
    strength: Floats
    steps: tuple[Ints, Floats] | None = None


class Search:
    """Finds balances in a training fold. The fields of a subclass are its options."""

    title: ClassVar[str]
    references: ClassVar[tuple[str, ...]] = (PAPER,)
    finds_balances: ClassVar[bool] = True  # or other log-contrasts
    forms_tree: ClassVar[bool] = False
    is_short: ClassVar[bool] = False  # each balance is to be read, and measured, alone
    shrinks: ClassVar[bool] = False  # its predictions are shrunk by their held-out fit
    sole_balance: ClassVar[str] = ""  # if it finds one balance only: how, in a few words

    def find(self, training: Training, first: int | None) -> Found:
        """The ``first`` balances, or all."""
        raise NotImplementedError

    def sentence(self, task: Task) -> str:
        """The search, for a methods paragraph."""
        raise NotImplementedError

    def check(self, schema: Schema) -> None:
        """Refuse a study that this search cannot serve."""

    def metric(self, task: Task, y: Floats) -> Metric:
        """What chooses the size, unless the user says."""
        return task.auto_metric(y)

    def most_balances(self, asked: int, task: Task) -> int:
        return 1 if self.sole_balance else asked

    def coefficients(self, training: Training, first: int) -> Floats:
        """Up to ``first`` log-contrasts × kept parts."""
        return self.find(training, first).contrasts.coefficients(training.logs.shape[1])
