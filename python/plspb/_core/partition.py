"""The partition of the parts into principal balances.

All groups of one depth are split together. Each group is a range in one
permutation of the parts, ``order``, and a step rearranges that range only, so
the ranges of earlier balances keep their parts.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from plspb._core.candidates import AttachCandidates, SplitCandidates
from plspb._core.contrasts import Contrasts
from plspb._core.objectives import Objective
from plspb._core.subcompositions import Subcompositions
from plspb._support.arrays import TIE, Floats, Ints, break_ties

_WITHOUT_MIDDLE = np.array([0, 2, 3])


def principal_balances(
    objective: Objective, leftover: str, first: int | None = None
) -> tuple[Contrasts, Floats]:
    """The ``first`` balances of the basis, or all D − 1, by falling strength."""
    n_parts = objective.logs.n_parts
    order = np.arange(n_parts)
    leaders = _Leaders(objective, order, first) if first and first < n_parts - 1 else None
    # One column each. Rows of groups: start, stop. Of left_out: anchor, start, stop.
    groups: Ints = np.array([[0], [n_parts]])
    left_out: Ints = np.empty((3, 0), dtype=np.intp)
    steps = [_Step(left_out, left_out, groups)]
    groups = _to_split(groups)
    while groups.size or left_out.size:
        step = _descend(objective, leftover, order, groups, left_out)
        steps.append(step)
        groups = _to_split(step.groups)
        if leftover == "attach":
            left_out = _nonempty(step.left_out)
        if leaders:
            groups, left_out = leaders.prune(_balances([step], leftover), groups, left_out)
    return sort_balances(objective, Contrasts.from_edges(order, _balances(steps, leftover)), first)


def first_split(objective: Objective) -> tuple[Contrasts, Floats]:
    """The split of all parts, alone."""
    order = np.arange(objective.logs.n_parts)
    edges = split(objective, order, np.array([0]), np.array([len(order)]))
    return sort_balances(objective, Contrasts.from_edges(order, edges[:3]))


def split(objective: Objective, order: Ints, start: Ints, stop: Ints) -> Ints:
    """Rearrange each group as numerator, denominator, left-out parts; return the four edges."""
    groups = Subcompositions(order, start, stop)
    p = direction(objective, groups)
    priority = np.abs(p)
    smallest = groups.spread(np.minimum.reduceat(p, groups.first) + TIE)
    priority[groups.first_where(p <= smallest)] = 2
    ranked = groups.falling(priority)
    p = p[ranked]
    candidates = SplitCandidates(groups, groups.parts[ranked], p > TIE)
    best = _best(groups, objective.score(candidates, p), objective.flat)
    side = np.where(groups.rank > groups.spread(best), -1.0, candidates.above)
    order[groups.positions] = candidates.parts[groups.falling_exactly(side)]
    middle = start + candidates.n_above[groups.first + best]
    return np.array((start, middle, start + best + 1, stop), dtype=np.intp)


def attach(objective: Objective, order: Ints, anchor: Ints, start: Ints, stop: Ints) -> Ints:
    """Rearrange as used parts, those that attach best, the rest; return the four edges."""
    groups = Subcompositions(order, start, stop)
    p = direction(objective, groups)
    two = groups.sizes == 2
    if two.any():
        # The direction of two parts cannot choose between them, so try each alone.
        used = order, anchor[two], start[two]
        one, other = _alone(objective, *used, offset=0), _alone(objective, *used, offset=1)
        lead = np.where(other > one * (1 + TIE) + objective.flat, -1.0, 1.0)
        p[groups.first[two]], p[groups.first[two] + 1] = lead, -lead
    ranked = groups.falling(p)
    candidates = AttachCandidates(groups, groups.parts[ranked], order, anchor, start)
    score = np.where(p[ranked] > TIE, objective.strength(candidates), -np.inf)
    order[groups.positions] = candidates.parts
    return np.array((anchor, start, start + _best(groups, score, objective.flat) + 1, stop))


def direction(objective: Objective, groups: Subcompositions) -> Floats:
    """Each group's direction, scaled so that its largest magnitude is +1."""
    p = objective.direction(groups)
    magnitude = np.abs(p)
    largest = groups.max(magnitude)
    if np.count_nonzero(largest) < len(largest):
        # Any partition of a group without a direction will do. Halves keep the tree shallow.
        halves = np.where(2 * groups.rank < groups.spread(groups.sizes), 1.0, -1.0)
        p = np.where(groups.spread(largest == 0), halves, p)
        magnitude, largest = np.abs(p), np.where(largest == 0, 1.0, largest)
    lead = groups.first_where(magnitude >= groups.spread(largest * (1 - TIE)))
    return np.asarray(p / groups.spread(p[lead]))


def sort_balances(
    objective: Objective, balances: Contrasts, first: int | None = None
) -> tuple[Contrasts, Floats]:
    """Sort by falling strength, ties by place in the partition, and orient."""
    strength, reverse = objective.measure(balances)
    strength[strength <= objective.flat] = 0
    ranked: Ints = (-strength).argsort()
    falling = strength[ranked]
    ranked = break_ties(ranked, falling[1:] >= falling[:-1] * (1 - TIE), balances.edges[1])
    oriented = Contrasts(balances.order, balances.edges, np.where(reverse, -1, 1))
    return oriented.select(ranked[:first]), falling[:first]


class _Step(NamedTuple):
    """What one depth adds. Each field has a column of edges for each of its entries."""

    balances: Ints
    left_out: Ints  # the used parts, then those left out, if any
    groups: Ints


def _descend(objective: Objective, leftover: str, order: Ints, groups: Ints, left: Ints) -> _Step:
    """Split every group once, and attach once from every set of left-out parts."""
    steps = []
    if groups.size:
        edges = split(objective, order, groups[0], groups[1])
        n_sides = 3 if leftover == "recurse" else 2
        sides = np.array((edges[:n_sides], edges[1 : n_sides + 1])).reshape(2, -1)
        steps.append(_Step(edges[:3], edges.take(_WITHOUT_MIDDLE, 0), sides))
    if left.size:
        edges = attach(objective, order, *left)
        steps.append(_Step(edges[:3], edges.take(_WITHOUT_MIDDLE, 0), edges[1:3]))
    return _joined(steps)


def _joined(steps: list[_Step]) -> _Step:
    if len(steps) == 1:
        return steps[0]
    return _Step(*(np.concatenate(field, axis=1) for field in zip(*steps, strict=True)))


def _to_split(groups: Ints) -> Ints:
    """Two parts can be split in one way only, which `_balances` adds without a search."""
    return groups.compress(groups[1] - groups[0] > 2, 1)


def _nonempty(left_out: Ints) -> Ints:
    return left_out.compress(left_out[1] < left_out[2], 1)


def _balances(steps: list[_Step], leftover: str) -> Ints:
    """Those chosen, those of pairs, and with "recurse" the left-out against the used parts."""
    balances, left_out, (start, stop) = _joined(steps)
    pairs = start[stop - start == 2] + np.arange(3)[:, None]
    links = [_nonempty(left_out)] if leftover == "recurse" else []
    return np.concatenate((balances, pairs, *links), axis=1)


def _best(groups: Subcompositions, score: Floats, flat: float) -> Ints:
    """The rank of each group's best candidate; of ties the last, so that like parts stay one."""
    return groups.last_where(score >= groups.spread(groups.max(score) * (1 - TIE) - flat))


def _alone(objective: Objective, order: Ints, anchor: Ints, start: Ints, offset: int) -> Floats:
    """The strength of attaching the one part at ``start + offset``."""
    single = Subcompositions(order, start + offset, start + offset + 1)
    return objective.strength(AttachCandidates(single, single.parts, order, anchor, start))


class _Leaders:
    """The k strongest balances so far, which a group must be able to beat to be searched."""

    def __init__(self, objective: Objective, order: Ints, k: int) -> None:
        self.objective, self.order, self.k = objective, order, k
        self.strengths: Floats = np.zeros(k)

    def prune(self, found: Ints, groups: Ints, left_out: Ints) -> tuple[Ints, Ints]:
        self.strengths = np.sort(np.concatenate((self.strengths, self._strength(found))))[-self.k :]
        bar = self.strengths[0] * (1 - 10 * TIE) - self.objective.flat
        if groups.size and bar > 0:
            groups = groups[:, self._bound(groups) >= bar]
        if left_out.size and bar > 0:
            # What attaches lies in the span of the left-out parts' own balances and their
            # contrast with the used parts.
            left_out = left_out[:, self._bound(left_out[1:]) + self._strength(left_out) >= bar]
        return groups, left_out

    def _strength(self, edges: Ints) -> Floats:
        return self.objective.strength(Contrasts.from_edges(self.order, edges))

    def _bound(self, groups: Ints) -> Floats:
        return self.objective.bound(Subcompositions(self.order, *groups))
