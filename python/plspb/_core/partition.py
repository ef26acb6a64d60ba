"""Algorithm 1 of Nesrstová et al. (2023), Journal of Chemometrics 37(12):e3518.

Initiation     `Logs` centres the log parts, and an `Objective` the response
1.i to 1.iii   `direction`: the first PLS loading p of a subset of the parts
1.iv and 1.v   `derive_candidates`: the nested balances that p suggests
1.vi           `split`: the strongest of them
2.i and 2.ii   `_descend`: the same for the left-out parts, the numerator and the denominator
Final step     `sort_balances`

tests/plain_algorithm.py has these steps as printed. Here, to spare NumPy calls, all subsets of
one depth are split together. Each is a range in one permutation of the parts, ``order``, and a
step rearranges that range only, so the ranges of earlier balances keep their parts.
"""

from typing import NamedTuple

import numpy as np

from plspb._core.candidates import AttachCandidates, SplitCandidates
from plspb._core.contrasts import Contrasts
from plspb._core.objectives import Objective
from plspb._core.subsets import Subsets
from plspb._support.arrays import TIE, Floats, Ints, break_ties

LEFTOVERS = ("recurse", "attach")
_WITHOUT_MIDDLE = np.array([0, 2, 3])  # of four edges, those of used and of left-out parts
_TOP_PRIORITY = 2


def principal_balances(
    objective: Objective, leftover: str, first: int | None = None
) -> tuple[Contrasts, Floats]:
    """The ``first`` balances of the basis, or all D − 1, by descending strength."""
    n_parts = objective.logs.n_parts
    order = np.arange(n_parts)
    strongest = _TopStrengths(objective, order, first) if first and first < n_parts - 1 else None
    # One column each. Rows of subsets: start, stop. Of left_out: anchor, start, stop.
    subsets: Ints = np.array([[0], [n_parts]])
    left_out: Ints = np.empty((3, 0), dtype=np.intp)
    steps = [_Step(left_out, left_out, subsets)]
    subsets = _to_split(subsets)
    while subsets.size or left_out.size:
        step = _descend(objective, leftover, order, subsets, left_out)
        steps.append(step)
        subsets = _to_split(step.subsets)
        if leftover == "attach":
            left_out = _nonempty(step.left_out)
        if strongest:
            subsets, left_out = strongest.prune(_balances([step], leftover), subsets, left_out)
    return sort_balances(objective, Contrasts.from_edges(order, _balances(steps, leftover)), first)


def first_split(objective: Objective) -> tuple[Contrasts, Floats]:
    """The split of all parts, alone."""
    order = np.arange(objective.logs.n_parts)
    edges = split(objective, order, np.array([0]), np.array([len(order)]))
    return sort_balances(objective, Contrasts.from_edges(order, edges[:3]))


def split(objective: Objective, order: Ints, start: Ints, stop: Ints) -> Ints:
    """Step 1. Rearrange each subset as numerator, denominator, left-out parts: four edges."""
    subsets = Subsets(order, start, stop)
    candidates, p = derive_candidates(subsets, direction(objective, subsets))
    best = _best(subsets, objective.score(candidates, p), objective.flat)  # step 1.vi
    # Sorting by 1 (numerator), 0 (denominator) and -1 (left out) gives the three ranges.
    side = np.where(subsets.rank > subsets.spread(best), -1.0, candidates.above)
    order[subsets.positions] = candidates.parts[subsets.argsort_exact(side)]
    middle = start + candidates.n_above[subsets.first + best]
    return np.array((start, middle, start + best + 1, stop), dtype=np.intp)


def derive_candidates(subsets: Subsets, p: Floats) -> tuple[SplitCandidates, Floats]:
    """Steps 1.iv and 1.v, and ``p`` in the order in which the parts enter."""
    # The first candidate is the largest p against the smallest. `direction` made the largest +1
    # and every |p| at most 1, so sorting by |p| gives the whole order once the smallest is first.
    priority = np.abs(p)
    smallest = subsets.spread(np.minimum.reduceat(p, subsets.first) + TIE)
    priority[subsets.first_where(p <= smallest)] = _TOP_PRIORITY
    ranked = subsets.argsort_descending(priority)
    p = p[ranked]
    return SplitCandidates(subsets, subsets.parts[ranked], p > TIE), p


def attach(objective: Objective, order: Ints, anchor: Ints, start: Ints, stop: Ints) -> Ints:
    """In place of step 2.i (Martín-Fernández et al., 2018): used parts, those added, the rest."""
    subsets = Subsets(order, start, stop)
    p = direction(objective, subsets)
    two = subsets.sizes == 2
    if two.any():
        # The direction of two parts cannot choose between them, so try each alone.
        used = order, anchor[two], start[two]
        one, other = _one_part(objective, *used, 0), _one_part(objective, *used, 1)
        lead = np.where(other > one * (1 + TIE) + objective.flat, -1.0, 1.0)
        p[subsets.first[two]], p[subsets.first[two] + 1] = lead, -lead
    ranked = subsets.argsort_descending(p)
    candidates = AttachCandidates(subsets, subsets.parts[ranked], order, anchor, start)
    score = np.where(p[ranked] > TIE, objective.strength(candidates), -np.inf)
    order[subsets.positions] = candidates.parts
    return np.array((anchor, start, start + _best(subsets, score, objective.flat) + 1, stop))


def direction(objective: Objective, subsets: Subsets) -> Floats:
    """Steps 1.i to 1.iii: each subset's direction, scaled so that its largest magnitude is +1."""
    p = objective.direction(subsets)
    magnitude = np.abs(p)
    largest = subsets.max(magnitude)
    if np.count_nonzero(largest) < len(largest):
        # Any partition of a subset without a direction will do. Halves keep the tree shallow.
        halves = np.where(2 * subsets.rank < subsets.spread(subsets.sizes), 1.0, -1.0)
        p = np.where(subsets.spread(largest == 0), halves, p)
        magnitude, largest = np.abs(p), np.where(largest == 0, 1.0, largest)
    lead = subsets.first_where(magnitude >= subsets.spread(largest * (1 - TIE)))
    return np.asarray(p / subsets.spread(p[lead]))


def sort_balances(
    objective: Objective, balances: Contrasts, first: int | None = None
) -> tuple[Contrasts, Floats]:
    """The final step: sort by descending strength, ties by place in the partition, and orient."""
    oriented, strength = orient(objective, balances)
    ranked: Ints = (-strength).argsort()
    descending = strength[ranked]
    ranked = break_ties(ranked, descending[1:] >= descending[:-1] * (1 - TIE), balances.edges[1])
    return oriented.select(ranked[:first]), descending[:first]


def orient(objective: Objective, balances: Contrasts) -> tuple[Contrasts, Floats]:
    """The balances, each with the sign that the objective prescribes, and their strengths."""
    strength, reverse = objective.measure(balances)
    strength[strength <= objective.flat] = 0
    return Contrasts(balances.order, balances.edges, np.where(reverse, -1, 1)), strength


class _Step(NamedTuple):
    """What one depth adds. Each field has a column of edges for each of its entries."""

    balances: Ints
    left_out: Ints  # the used parts, then those left out, if any
    subsets: Ints


def _descend(objective: Objective, leftover: str, order: Ints, subsets: Ints, left: Ints) -> _Step:
    """Step 2: split every subset once, and attach once from every set of left-out parts."""
    steps = []
    if subsets.size:
        edges = split(objective, order, subsets[0], subsets[1])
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


def _to_split(subsets: Ints) -> Ints:
    """Two parts can be split in one way only, which `_balances` adds without a search."""
    return subsets.compress(subsets[1] - subsets[0] > 2, 1)


def _nonempty(left_out: Ints) -> Ints:
    return left_out.compress(left_out[1] < left_out[2], 1)


def _balances(steps: list[_Step], leftover: str) -> Ints:
    """The edges of all balances: the chosen ones, pairs, and left-out against used parts.

    The paper omits the last kind, which completes the basis.
    """
    balances, left_out, (start, stop) = _joined(steps)
    pairs = start[stop - start == 2] + np.arange(3)[:, None]
    links = [_nonempty(left_out)] if leftover == "recurse" else []
    return np.concatenate((balances, pairs, *links), axis=1)


def _best(subsets: Subsets, score: Floats, flat: float) -> Ints:
    """The rank of each subset's best candidate. Ties go to the largest candidate."""
    return subsets.last_where(score >= subsets.spread(subsets.max(score) * (1 - TIE) - flat))


def _one_part(objective: Objective, order: Ints, anchor: Ints, start: Ints, offset: int) -> Floats:
    """The strength of attaching the one part at ``start + offset``."""
    single = Subsets(order, start + offset, start + offset + 1)
    return objective.strength(AttachCandidates(single, single.parts, order, anchor, start))


class _TopStrengths:
    """The k strongest balances so far, which a subset must be able to beat to be searched."""

    def __init__(self, objective: Objective, order: Ints, k: int) -> None:
        self.objective, self.order, self.k = objective, order, k
        self.strengths: Floats = np.zeros(k)

    def prune(self, found: Ints, subsets: Ints, left_out: Ints) -> tuple[Ints, Ints]:
        self.strengths = np.sort(np.concatenate((self.strengths, self._strength(found))))[-self.k :]
        threshold = self.strengths[0] * (1 - 10 * TIE) - self.objective.flat
        if subsets.size and threshold > 0:
            subsets = subsets[:, self._bound(subsets) >= threshold]
        if left_out.size and threshold > 0:
            # What attaches lies in the span of the left-out parts' own balances and their
            # contrast with the used parts.
            left_out = left_out[
                :, self._bound(left_out[1:]) + self._strength(left_out) >= threshold
            ]
        return subsets, left_out

    def _strength(self, edges: Ints) -> Floats:
        return self.objective.strength(Contrasts.from_edges(self.order, edges))

    def _bound(self, subsets: Ints) -> Floats:
        return self.objective.bound(Subsets(self.order, *subsets))
