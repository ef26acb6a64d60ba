"""The response in the user's terms: its name, its classes, and its values with their labels."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plspb._support.arrays import Floats
from plspb._tasks.class_metrics import likeliest


@dataclass(frozen=True, eq=False)
class Response:
    """A number. ``label`` is the name of its column, if it had one."""

    label: str | None = None

    stratum: ClassVar[str] = ""  # what folds are stratified by

    @property
    def name(self) -> str:
        return self.label or "the response"

    @property
    def columns(self) -> tuple[str, ...]:
        """The names under which a table would hold the response."""
        return () if self.label is None else (self.label,)

    @property
    def classes(self) -> NDArray[Any] | None:
        return None

    @property
    def interest(self) -> Any:
        """Of two classes, the one that sensitivity and the balances' direction are about."""
        return None

    @property
    def n_outputs(self) -> int:
        return 1

    @property
    def oriented(self) -> bool:
        """Whether a balance rises with the response as a whole."""
        return True

    @property
    def sign(self) -> int:
        """−1 where the model's score falls as the balances rise."""
        return 1

    def observed(self, y: Floats) -> Any:
        """One value for each sample."""
        return y

    def labelled(self, y: Floats, ids: pd.Index) -> pd.Series | pd.DataFrame:
        """All of ``y``, in the form in which users give it."""
        return pd.Series(self.observed(y), index=ids, name=self.label)

    def for_plots(self, y: Floats, ids: pd.Index) -> pd.Series:
        """Classes keep their order, and stay classes if they are numbers."""
        kind = None if self.classes is None else pd.CategoricalDtype(self.classes)
        return pd.Series(self.observed(y), ids, name=self.label or "response", dtype=kind)

    @property
    def target_classes(self) -> NDArray[Any]:
        """The class of each row of a task's target, in which the class of interest is the last."""
        return np.empty(0)

    def predicted(self, predictions: Floats) -> NDArray[Any]:
        return predictions[:, 0]

    def probabilities(self, predictions: Floats, ids: pd.Index) -> pd.DataFrame | None:
        return None

    def scores(self, rows: Floats) -> Floats:
        """Coefficients, a row for each output, in the form that users are given."""
        return rows

    def tally(self, y: Floats) -> list[int]:
        """The number of samples in each stratum."""
        return []


class Absent(Response):
    """Of a method that learns from the parts alone."""

    oriented = False


@dataclass(frozen=True, eq=False)
class Classes(Response):
    """``y`` holds each sample's place among the ``levels``."""

    levels: Any = None  # before reading, the order that the user asked for
    positive: Any = None  # the class of interest, if not the last

    stratum = "class"

    @property
    def positive_code(self) -> int:
        if self.positive is None:
            return len(self.levels) - 1
        return int(self.levels.index(self.positive))

    @property
    def classes(self) -> NDArray[Any]:
        return np.array(pd.Series(self.levels).to_numpy())

    @property
    def target_classes(self) -> NDArray[Any]:
        return np.roll(self.classes, -1 - self.positive_code)

    @property
    def interest(self) -> Any:
        return self.levels[self.positive_code] if self.oriented else None

    @property
    def n_outputs(self) -> int:
        return len(self.levels)

    @property
    def oriented(self) -> bool:
        return len(self.levels) == 2

    @property
    def sign(self) -> int:
        return -1 if self.oriented and self.positive_code == 0 else 1

    def observed(self, y: Floats) -> Any:
        return self.classes[y.astype(np.intp)]

    def predicted(self, predictions: Floats) -> NDArray[Any]:
        return self.classes[likeliest(predictions)]

    def probabilities(self, predictions: Floats, ids: pd.Index) -> pd.DataFrame:
        return pd.DataFrame(predictions, index=ids, columns=self.classes)

    def scores(self, rows: Floats) -> Floats:
        """Two classes have one row, for the log-odds."""
        return np.diff(rows, axis=0) if self.oriented else rows

    def tally(self, y: Floats) -> list[int]:
        return list(np.bincount(y.astype(np.intp), minlength=self.n_outputs).tolist())


@dataclass(frozen=True, eq=False)
class TimeToEvent(Response):
    """``y`` has two columns: the time, and 1 for an event or 0 for a censored time."""

    label: str | None = "survival"
    names: tuple[str, ...] = ()  # the user's, for those two columns

    stratum = "outcome"

    @property
    def columns(self) -> tuple[str, ...]:
        return self.names

    def observed(self, y: Floats) -> Any:
        """The outcome alone, by which pictures tell the samples apart."""
        return np.where(y[:, 1] == 1, "event", "censored")

    def labelled(self, y: Floats, ids: pd.Index) -> pd.DataFrame:
        return pd.DataFrame({"time": y[:, 0], "event": y[:, 1].astype(int)}, index=ids)

    def tally(self, y: Floats) -> list[int]:
        n_events = int(y[:, 1].sum())
        return [n_events, len(y) - n_events]
