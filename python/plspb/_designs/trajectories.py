"""Subjects over time (Calle, Pujolassos and Susin, 2023). The response belongs to the subject.

Each subject is one observation: the mean of its logs over a window of time.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from plspb._designs.base import Design, DesignWords, Facts, Window
from plspb._designs.folds import Fold
from plspb._designs.grouped import Grouped, varies_within
from plspb._support.arrays import Floats, Ints, first_rows, means_by
from plspb._support.columns import as_numbers
from plspb._support.messages import count, listing, notify
from plspb._support.wording import option
from plspb._tasks.base import Task

_REFERENCE = (
    "Calle M.L., Pujolassos M., Susin A. (2023). coda4microbiome: compositional data analysis for "
    "microbiome cross-sectional and longitudinal studies. BMC Bioinformatics 24: 82."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Trajectories(Grouped):
    subjects: Ints  # for each row, its observation
    times: Floats
    names: pd.Index  # of the subjects
    window: Window
    window_is_given: bool = False  # otherwise each training fold finds its own

    @classmethod
    def read(cls, facts: Facts, window: Any) -> Trajectories:
        groups, column = facts.column("groups"), facts.column("sampled_at")
        if groups is None or column is None:
            raise ValueError(
                option("sampled_at") + " follows subjects over time, and needs the time and the "
                "subject of each sample. Name the subjects as " + option("groups", ...) + "."
            )
        remedy = "Give it as a number, such as the days since the subject's start."
        times, (subjects, names) = as_numbers(column, "The time", remedy), pd.factorize(groups)
        each = np.arange(len(names))
        return cls(
            each,
            each,
            subjects=subjects,
            times=times,
            names=pd.Index(names, name=groups.name),
            window=_usual_window(subjects, times) if window is None else _checked(window),
            window_is_given=window is not None,
        )

    @property
    def words(self) -> DesignWords:
        window = f"the window from {self.window[0]:g} to {self.window[1]:g}"
        medians = ", the medians of the training subjects' first and last times"
        return DesignWords(
            unit="subject",
            observation="subject",
            caption="Each subject counts once, with its mean over the window.",
            limit="Each subject counts once, and gets one prediction.",
            methods=(
                "Each subject's log parts were joined by straight lines in time, held level before "
                f"its first and after its last sample, and averaged over {window}"
                f"{'' if self.window_is_given else medians} (Calle et al., 2023)."
            ),
            references=(_REFERENCE,),
        )

    def notes(self, task: Task, y: Floats, covariates: pd.DataFrame, facts: Facts) -> list[str]:
        if (varies := varies_within(y, self.subjects)).any():
            raise ValueError(
                option("sampled_at") + " needs one response for each subject, but it varies within "
                f"{listing(self.names[varies])}. To study the change within subjects, give "
                + option("paired", True)
                + " instead, with the time as a covariate."
            )
        if self.times.max() < self.window[0] or self.times.min() > self.window[1]:
            raise ValueError(
                option("window") + f" holds no sample: the times run from {self.times.min():g} to "
                f"{self.times.max():g}. Give it in their units."
            )
        window = f"from time {self.window[0]:g} to {self.window[1]:g}"
        return [
            f"Took the mean of each of {count(len(self.names), 'subject')} {window}.",
            *self._outside(),
        ]

    def read_new(self, facts: Facts) -> Design:
        new = replace(Trajectories.read(facts, None), window=self.window, window_is_given=True)
        notify(new._outside())
        return new

    def _outside(self) -> list[str]:
        first, last = _ends(self.subjects, self.times)
        outside = self.names[(last < self.window[0]) | (first > self.window[1])]
        said = (
            f"No sample lies in or on both sides of the window for {count(len(outside), 'subject')}"
            f": {listing(outside)}. Their nearest sample stands for the whole window."
        )
        return [said] if len(outside) else []

    @property
    def observations(self) -> Ints:
        return self.subjects

    def observations_in(self, rows: Ints) -> Ints:
        return np.unique(self.subjects[rows])

    def rows_of(self, observations: Ints) -> Ints:
        return np.flatnonzero(np.isin(self.subjects, observations))

    def label(self, ids: pd.Index) -> pd.Index:
        return self.names

    def take(self, observations: Ints) -> Trajectories:
        rows, places = self.rows_of(observations), np.empty(len(self.names), dtype=np.intp)
        places[observations] = np.arange(len(observations))
        subjects, names = places[self.subjects[rows]], self.names[observations]
        taken = super().take(observations)
        return replace(taken, subjects=subjects, times=self.times[rows], names=names)

    def split(self, fold: Fold) -> tuple[Design, Design]:
        train, test = self.take(fold.train), self.take(fold.test)
        window = self.window if self.window_is_given else _usual_window(train.subjects, train.times)
        return replace(train, window=window), replace(test, window=window)

    def combine(self, table: Floats) -> Floats:
        return np.asarray(self._weights @ table)

    def mean_of_rows(self, values: Floats) -> Floats:
        means = means_by(values.reshape(len(values), -1), self.subjects)
        return means.reshape(len(means), *values.shape[1:])

    def response(self, task: Task, y: Floats) -> Floats:
        return np.asarray(y[first_rows(self.subjects)])

    @cached_property
    def _weights(self) -> Any:
        """Subjects × rows. Samples of one subject and time share the weight of that time."""
        points, place, n_sharing = np.unique(
            np.column_stack((self.subjects, self.times)).astype(float),
            axis=0,
            return_inverse=True,
            return_counts=True,
        )
        by_point = _window_weights(points[:, 0], points[:, 1], self.window) / n_sharing
        weights = by_point[place.ravel()]
        shape = len(self.names), len(weights)
        return csr_array((weights, (self.subjects, np.arange(len(weights)))), shape=shape)


def _window_weights(subjects: Floats, times: Floats, window: Window) -> Floats:
    """Each point's weight in its subject's mean. Points are distinct, by subject and then time."""
    start, end = window[0], max(window[1], window[0] + 1e-9 * (abs(window[0]) or 1))
    inside, joined = times.clip(start, end), subjects[1:] == subjects[:-1]
    # The mean of a straight line is its value midway, which is a mix of the line's two ends.
    lengths = np.where(joined, np.diff(inside), 0)
    midway = ((inside[1:] + inside[:-1]) / 2 - times[:-1]) / np.where(joined, np.diff(times), 1)
    weights = np.append(lengths * (1 - midway), 0) + np.append(0, lengths * midway)
    weights += np.where(np.append(True, ~joined), inside - start, 0)
    weights += np.where(np.append(~joined, True), end - inside, 0)
    return np.asarray(weights / (end - start))


def _ends(subjects: Ints, times: Floats) -> tuple[Floats, Floats]:
    by_subject = pd.Series(times).groupby(subjects)
    return by_subject.min().to_numpy(), by_subject.max().to_numpy()


def _usual_window(subjects: Ints, times: Floats) -> Window:
    first, last = _ends(subjects, times)
    return float(np.median(first)), float(np.median(last))


def _checked(window: Any) -> Window:
    ends = list(window) if np.ndim(window) == 1 else []
    are_numbers = len(ends) == 2 and all(
        isinstance(end, Real) and np.isfinite(float(end)) for end in ends
    )
    if not (are_numbers and ends[0] < ends[1]):
        raise ValueError(option("window") + f" must be a start and a later end, not {window!r}.")
    return float(ends[0]), float(ends[1])
