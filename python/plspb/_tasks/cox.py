"""Cox's proportional hazards model, with Efron's rule for tied times.

``y`` has two columns: the time, and 1 for an event or 0 for a censored time.
A *risk* is a log relative hazard.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dposv
from scipy.special import chdtrc

from plspb._support.arrays import FLAT, Floats, Ints

_MOST_STEPS, _MOST_HALVINGS = 30, 20
# Newton's method ends with the step that gains less than this. If that step still moves a risk
# by more than _SETTLED, the likelihood is flat there, and a slope is on its way to infinity.
_LEAST_GAIN, _SETTLED = 1e-9, 1e-2
# Added to the information, so that such a slope does not halt the others.
_DAMPING = 1e-11
# exp() of a risk further than this below the largest, squared, would underflow.
_WIDEST = 300.0
# A column of which a smaller share is new, after those before it, gets no slope.
_RANK = 1e-7


class Hazard(NamedTuple):
    """The cumulative hazard at a risk of 0, after each time at which there was an event."""

    times: Floats
    cumulative: Floats
    end: float  # the longest time for which a sample was followed
    # The p-values of the test of proportional hazards: each term's, and last that of all.
    proportional: list[float] | None = None

    def survival(self, risks: Floats, times: Floats) -> Floats:
        """Samples × times: the probability of no event up to and including each time."""
        baseline = np.append(0, self.cumulative)[self.times.searchsorted(times, side="right")]
        return np.asarray(np.exp(-np.outer(np.exp(risks.clip(max=_WIDEST)), baseline)))


class RiskSets:
    """Who is at risk at each event. Samples are held latest first, events last among ties."""

    def __init__(self, y: Floats) -> None:
        self.order = np.lexsort((y[:, 1], -y[:, 0]))
        self.time, self.event = y[self.order].T
        self.events = np.flatnonzero(self.event)
        earlier = -self.time[self.events]
        # The events of one time lie together, and their risk set is all samples up to the last.
        first, stop = (earlier.searchsorted(earlier, side) for side in ("left", "right"))
        self._first, self._stop = first, stop
        self._start, self._end = self.events[first], self.events[stop - 1] + 1
        # Efron: the k-th of d tied events finds k/d of each of them gone.
        self._gone = (np.arange(len(first)) - first) / (stop - first)
        self._later = earlier.searchsorted(-self.time)

    def sums(self, columns: Floats) -> Floats:
        """For each event, the sum of each column over its risk set."""
        running = np.zeros((len(columns) + 1, columns.shape[1]))
        np.cumsum(columns, axis=0, out=running[1:])
        gone = self._gone[:, None]
        return np.asarray((1 - gone) * running[self._end] + gone * running[self._start])

    def exposure(self, jumps: Floats) -> Floats:
        """For each sample, the sum of the hazard's ``jumps`` that it was at risk for."""
        exposure: Floats = _sums_from(jumps)[self._later]
        missed = _sums_from(jumps * self._gone)
        exposure[self.events] -= missed[self._first] - missed[self._stop]
        return exposure

    def derivatives(
        self, x: Floats, risks: Floats, by_event: Floats | None = None
    ) -> tuple[float, Floats, Floats]:
        """The log partial likelihood, its gradient and the information.

        ``by_event`` multiplies each event's share in the last two.
        """
        risks = risks - risks.max()
        weights = np.exp(risks)[:, None]
        totals = self.sums(weights)
        means = self.sums(weights * x) / totals
        factors = np.ones(len(self.events)) if by_event is None else by_event
        expected = weights[:, 0] * self.exposure(factors / totals[:, 0])
        likelihood = risks[self.events].sum() - np.log(totals).sum()
        gradient = factors @ x[self.events] - expected @ x
        return likelihood, gradient, (x.T * expected) @ x - (means.T * factors) @ means

    def survival_before(self) -> Floats:
        """For each event, the Kaplan-Meier estimate just before its time."""
        # Tied events leave one at a time, and the product of their steps is the usual one.
        steps = 1 - 1 / (self.events + 1)
        return np.asarray(np.append(np.cumprod(steps[::-1])[::-1], 1)[self._stop])


def cox_slopes(columns: Floats, y: Floats, widths: Ints) -> tuple[Floats, bool]:
    """Slopes on the first k ``columns`` for each rising k in ``widths``, and if all converged.

    Each fit starts from the one before. Where the likelihood has no maximum, the slopes are
    those of the last step: they still rank the samples, but their size means nothing.
    """
    sets = RiskSets(y)
    basis, to_basis, used = _orthonormal(columns[sets.order])
    slopes, converged = np.zeros((len(widths), columns.shape[1])), True
    start: Floats = np.empty(0)
    for row, k in enumerate(used.searchsorted(widths) if len(sets.events) else ()):
        if k > len(start):
            start, settled = _newton(sets, basis[:, :k], np.append(start, np.zeros(k - len(start))))
            converged &= settled
        slopes[row, used[:k]] = to_basis[:k, :k] @ start
    return slopes, converged


def baseline_hazard(risks: Floats, y: Floats) -> Hazard:
    sets, top = RiskSets(y), risks.max()
    jumps = np.exp(-top) / sets.sums(_weights(risks[sets.order])[:, None])[:, 0]
    times, last = np.unique(sets.time[sets.events], return_index=True)
    return Hazard(times, _sums_from(jumps)[last], float(sets.time[0]))


def proportional_hazards_test(columns: Floats, slopes: Floats, y: Floats) -> Floats:
    """The p-value of each column, and last that of all: whether its slope changes with time.

    This is the score test of Grambsch and Therneau (1994), with time on the Kaplan-Meier scale.
    """
    sets = RiskSets(y)
    centred = (columns - columns.mean(axis=0))[sets.order]
    x, risks = centred / centred.std(axis=0).clip(FLAT), centred @ slopes
    time = sets.survival_before() - sets.survival_before().mean()
    information = sets.derivatives(x, risks)[2]
    _, scores, shared = sets.derivatives(x, risks, time)
    variance = sets.derivatives(x, risks, time**2)[2]
    variance = variance - shared @ np.linalg.pinv(information, _RANK) @ shared
    each = scores**2 / variance.diagonal().clip(_RANK)
    overall = scores @ np.linalg.pinv(variance, _RANK) @ scores
    freedom = max(1, np.linalg.matrix_rank(variance, _RANK * np.abs(variance).max()))
    return np.append(chdtrc(1, each), chdtrc(freedom, max(overall, 0)))


def expected_events(risks: Floats, y: Floats) -> Floats:
    """Each sample's cumulative hazard. Its event less this is its martingale residual."""
    sets, expected = RiskSets(y), np.empty(len(y))
    weights = _weights(risks[sets.order])
    expected[sets.order] = weights * sets.exposure(1 / sets.sums(weights[:, None])[:, 0])
    return expected


def _newton(sets: RiskSets, x: Floats, slopes: Floats) -> tuple[Floats, bool]:
    likelihood, gradient, information = sets.derivatives(x, x @ slopes)
    for _ in range(_MOST_STEPS):
        _, step, singular = dposv(information + _DAMPING * np.eye(len(slopes)), gradient)
        if singular:
            break
        if gradient @ step < _LEAST_GAIN:
            settled = bool(np.abs(x @ step).max() < _SETTLED)
            return slopes + settled * step, settled
        for _ in range(_MOST_HALVINGS):
            risks = x @ (slopes + step)
            if np.ptp(risks) < _WIDEST and (tried := sets.derivatives(x, risks))[0] > likelihood:
                break
            step /= 2
        else:
            break
        slopes, (likelihood, gradient, information) = slopes + step, tried
    return slopes, False


def _orthonormal(columns: Floats) -> tuple[Floats, Floats, Ints]:
    """A nested basis of the centred columns, the map onto it, and the columns that it uses."""
    centred = columns - columns.mean(axis=0)
    used = np.flatnonzero(centred.std(axis=0) > FLAT * np.abs(columns).max(axis=0).clip(min=1))
    while True:
        basis, triangle = np.linalg.qr(centred[:, used])
        lengths = np.linalg.norm(triangle, axis=0)[: len(triangle)]
        repeated = np.abs(triangle.diagonal()) <= _RANK * lengths
        if not repeated.any():
            return basis, np.linalg.inv(triangle), used
        used = np.delete(used, repeated.argmax())


def _weights(risks: Floats) -> Floats:
    return np.asarray(np.exp((risks - risks.max()).clip(min=-_WIDEST)))


def _sums_from(values: Floats) -> Floats:
    """The sum from each place to the end, and a last 0."""
    sums = np.zeros(len(values) + 1)
    np.cumsum(values[::-1], out=sums[-2::-1])
    return sums
