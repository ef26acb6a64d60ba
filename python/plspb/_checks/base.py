"""What a check gives: a message for the user, and perhaps a challenge to the verdict."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from plspb._data.dataset import Dataset
from plspb._data.training import Training


@dataclass(frozen=True)
class Check:
    """One way in which this study may mislead.

    Attributes
    ----------
    kind : str
        "total", "detection", "curve", "times", "repeats", "batch", "few-groups", "one-part",
        "order", "codes", "rare-class", "skewed", "outliers" or "logged".
    message : str
        What was seen, in which samples or parts, and the remedy.
    undermines : bool
        Whether it could make a finding by itself. The verdict is then "unclear" at best.
    """

    kind: str
    message: str
    undermines: bool = False


@dataclass(frozen=True)
class Challenge:
    """The same study with one source of false findings removed. The verdict must hold there too."""

    condition: str  # as in "after equalising sequencing depth"
    apply: Callable[[Dataset], Dataset]
    conclusive: bool = True  # if False, failing it gives "unclear" and not "no better"


@dataclass(frozen=True)
class Probe:
    """A changed study that cannot lower the verdict. ``check`` is raised if the signal is gone."""

    apply: Callable[[Dataset], Dataset]
    check: Check


class CheckKind(NamedTuple):
    name: str
    passed: str  # what can be said where it is not raised
    look: Callable[[Dataset, Training], Iterator[Check | Challenge | Probe]]
