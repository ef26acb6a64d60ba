"""The partition of the parts into principal balances.

All groups of one depth are split together. Each group is a range in one
permutation of the parts, ``order``, and a step rearranges that range only, so
the ranges of earlier balances keep their parts.
"""

from __future__ import annotations

import numpy as np

from plspb._core.arrays import TIE, Floats, Ints
from plspb._core.candidates import AttachCandidates, SplitCandidates
from plspb._core.contrasts import Contrasts
from plspb._core.groups import Groups
from plspb._core.objectives import Objective


def principal_balances(
    objective: Objective, leftover: str, first: int | None = None
) -> tuple[Contrasts, Floats]:
    """The ``first`` balances of the basis, or all D − 1, by falling strength."""
    n_parts = objective.logs.n_parts
    order = np.arange(n_parts)
    prune = first is not None and first < n_parts - 1
    # Columns (anchor, start, stop): order[start:stop] is a group to split, or, where
    # anchor < start, left-out parts to attach to order[anchor:start].
    pending = np.array([[0], [0], [n_parts]])
    found, strongest = [], np.empty(0)
    while pending.size:
        edges, pending = _descend(objective, leftover, order, pending)
        found.append(edges)
        if prune:
            strength = objective.strength(Contrasts.from_edges(order, edges))
            strongest = -np.sort(-np.concatenate((strongest, strength)))[:first]
            if len(strongest) == first and pending.size:
                bar = strongest[-1] * (1 - 10 * TIE) - objective.flat
                pending = pending[:, _bound(objective, order, pending) >= bar]
    return sort_balances(objective, Contrasts.from_edges(order, np.hstack(found)), first)


def first_split(objective: Objective) -> tuple[Contrasts, Floats]:
    """The split of all parts, alone."""
    order = np.arange(objective.logs.n_parts)
    start = np.array([0])
    middle, used = split(objective, order, start, np.array([len(order)]))
    return sort_balances(objective, Contrasts.from_edges(order, np.array([start, middle, used])))


def split(objective: Objective, order: Ints, start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Rearrange each group as numerator, denominator, left-out parts; return where they meet."""
    groups = Groups(order, start, stop)
    p = direction(objective, groups)
    priority = np.abs(p)
    priority[groups.first_where(-p >= groups.spread(groups.max(-p)) - TIE)] = 2
    ranked = groups.falling(priority)
    p = p[ranked]
    candidates = SplitCandidates(groups, groups.parts[ranked], p > TIE)
    score = np.where(candidates.valid, objective.score(candidates, p), -np.inf)
    best = _best(groups, score, objective.flat)
    side = np.where(groups.entry > groups.spread(best), 2, ~candidates.above)
    order[groups.positions] = candidates.parts[(3 * groups.label + side).argsort(kind="stable")]
    middle = start + candidates.n_above[best]
    return middle, middle + candidates.n_below[best]


def attach(objective: Objective, order: Ints, anchor: Ints, start: Ints, stop: Ints) -> Ints:
    """Move the left-out parts that attach best to the front; return where they end."""
    groups = Groups(order, start, stop)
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
    return np.asarray(start + _best(groups, score, objective.flat) - groups.first + 1)


def direction(objective: Objective, groups: Groups) -> Floats:
    """Each group's direction, scaled so that its largest magnitude is +1."""
    p = objective.direction(groups)
    magnitude = np.abs(p)
    largest = groups.max(magnitude)
    if not largest.all():
        # Any partition of a group without a direction will do. Halves keep the tree shallow.
        halves = np.where(2 * groups.rank() < groups.spread(groups.sizes), 1.0, -1.0)
        p = np.where(groups.spread(largest == 0), halves, p)
        magnitude, largest = np.abs(p), np.where(largest == 0, 1.0, largest)
    lead = groups.first_where(magnitude >= groups.spread(largest * (1 - TIE)))
    return np.asarray(p / groups.spread(p[lead]))


def sort_balances(
    objective: Objective, balances: Contrasts, first: int | None = None
) -> tuple[Contrasts, Floats]:
    """Sort by falling strength, ties by place in the partition, and orient."""
    strength = objective.strength(balances)
    strength[strength <= objective.flat] = 0
    ranked = (-strength).argsort()
    falling = strength[ranked]
    run = np.concatenate(([0], (falling[1:] < falling[:-1] * (1 - TIE)).cumsum()))
    kept = balances.select(ranked[np.lexsort((balances.edges[1, ranked], run))][:first])
    return Contrasts(kept.order, kept.edges, objective.orientation(kept)), falling[:first]


def _descend(objective: Objective, leftover: str, order: Ints, pending: Ints) -> tuple[Ints, Ints]:
    """Take one step in every pending group; return the new balances and the next groups."""
    anchor, start, stop = pending
    fresh = anchor == start
    # Two parts can be split in one way only.
    pair = fresh & (stop - start == 2)
    found = [np.array([start, start + 1, stop])[:, pair]]
    children = [pending[:, :0]]
    if (wide := fresh & ~pair).any():
        _, begin, end = pending[:, wide]
        middle, used = split(objective, order, begin, end)
        found.append(np.array([begin, middle, used]))
        children += [np.array([begin, begin, middle]), np.array([middle, middle, used])]
        if leftover == "recurse":
            found.append(np.array([begin, used, end])[:, used < end])
        children.append(np.array([used if leftover == "recurse" else begin, used, end]))
    if not fresh.all():
        base, begin, end = pending[:, ~fresh]
        used = attach(objective, order, base, begin, end)
        found.append(np.array([base, begin, used]))
        children += [np.array([begin, begin, used]), np.array([base, used, end])]
    anchor, start, stop = pending = np.concatenate(children, axis=1)
    return np.concatenate(found, axis=1), pending[:, (stop > start) & (stop - anchor > 1)]


def _best(groups: Groups, score: Floats, flat: float) -> Ints:
    """The best candidate of each group. Of tied ones the largest, so identical parts stay one."""
    return groups.last_where(score >= groups.spread(groups.max(score) * (1 - TIE) - flat))


def _alone(objective: Objective, order: Ints, anchor: Ints, start: Ints, offset: int) -> Floats:
    """The strength of attaching the one part at ``start + offset``."""
    single = Groups(order, start + offset, start + offset + 1)
    return objective.strength(AttachCandidates(single, single.parts, order, anchor, start))


def _bound(objective: Objective, order: Ints, pending: Ints) -> Floats:
    """A strength that no balance still to come from each pending group exceeds."""
    anchor, start, stop = pending
    bound = objective.bound(Groups(order, start, stop))
    # An attaching balance lies in the span of the group's own and its contrast with the used parts.
    if (attaching := anchor < start).any():
        bound[attaching] += objective.strength(Contrasts.from_edges(order, pending[:, attaching]))
    return bound
