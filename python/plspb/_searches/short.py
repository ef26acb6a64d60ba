"""A few small balances that share no part. This search is ours, not the paper's.

docs/method.md has it in a paragraph. The constants were chosen over many public tables.
"""

from dataclasses import dataclass

import numpy as np

from plspb._core.contrasts import Contrasts
from plspb._core.objectives import Covariance
from plspb._core.partition import orient
from plspb._data.training import Training
from plspb._searches.base import Found, Search
from plspb._support.arguments import check_whole
from plspb._support.arrays import FLAT, Bools, Floats, Ints, centre, squared_norms
from plspb._tasks.base import Task
from plspb._tasks.metric import Metric

USUAL_PARTS = 6
# The ridge penalty on a balance's score. With none the search overfits; with more it adds parts
# that repeat one signal.
_SCORE_PENALTY = 0.25
# On the fit whose residual the next balance sees. It leaves signal for other parts to confirm.
_RESIDUAL_PENALTY = 3.0
_SHORTLIST = 100  # candidates on each side, for one balance
_MOST_BALANCES = 6  # for each of the response's dimensions; more gained nothing
_TIE = 1e-9


@dataclass(frozen=True)
class ShortSearch(Search):
    max_parts: int = USUAL_PARTS

    title, shrinks, is_short = "Short PLS-PB", True, True

    def __post_init__(self) -> None:
        check_whole("max_parts", self.max_parts, 2)

    def find(self, training: Training, first: int | None) -> Found:
        logs, samples = training.adjusted(), training.samples
        clr, target = logs.residual_clr().T, logs.residual(centre(samples.target))
        most = first or self.most_balances(logs.n_parts, samples.task)
        # Where nothing varies, any balance will do.
        sides = _extract(clr, target, self.max_parts, most) or [(np.array([0]), np.array([1]))]
        return Found(*orient(Covariance(logs, samples.target), Contrasts.from_sides(sides)))

    def metric(self, task: Task, y: Floats) -> Metric:
        return task.measures[0]

    def most_balances(self, asked: int, task: Task) -> int:
        return min(asked, _MOST_BALANCES * max(1, task.response.n_outputs - 1))

    def sentence(self, task: Task) -> str:
        name = task.response.name
        return (
            f"Balances of at most {self.max_parts} parts, with no part in two of them, were grown "
            f"one part at a time by their penalised fit to {name}, each on the residual of "
            "those before it. This is the short search of plspb, which departs from the partial "
            "least squares principal balances of Nesrstová et al. (2023)."
        )


def _extract(clr: Floats, target: Floats, max_parts: int, most: int) -> list[tuple[Ints, Ints]]:
    """The numerator and denominator of each balance. ``clr`` is parts × samples."""
    squares = squared_norms(clr)
    unused = squares > FLAT**2 * clr.shape[1]
    sides: list[tuple[Ints, Ints]] = []
    values, penalties, residual = [], [], target
    while len(sides) < most and len(free := np.flatnonzero(unused)) > 1:
        alignment = (residual @ clr.T)[:, free] / np.sqrt(squares[free])
        strength = np.linalg.norm(alignment, axis=0)
        if strength.max() <= _TIE * np.linalg.norm(target):
            break
        # Of several classes, follow the contrast that the strongest part shows.
        contrast = alignment[:, _first_best(strength)] / strength.max()
        listed = free[_extremes(contrast @ alignment)]
        chosen, above = _grow(clr[listed], squares[listed], contrast @ residual, max_parts)
        parts, weights = listed[chosen], _weights(above)
        values.append(weights @ clr[parts])
        if values[-1] @ values[-1] <= _TIE * (weights**2 @ squares[parts]):
            break  # only copies of one part are left
        unused[parts] = False
        sides.append((parts[above], parts[~above]))
        penalties.append(_RESIDUAL_PENALTY * weights**2 @ squares[parts])
        z = np.array(values)
        residual = target - np.linalg.solve(z @ z.T + np.diag(penalties), z @ target.T).T @ z
    return sides


def _grow(clr: Floats, squares: Floats, target: Floats, max_parts: int) -> tuple[Ints, Bools]:
    """Add parts by the penalised score, and keep as many as Akaike's criterion allows."""
    products = clr @ target
    alignment = products / np.sqrt(squares)
    top = _first_best(alignment)
    chosen = [top, _first_best(np.where(np.arange(len(clr)) == top, -np.inf, -alignment))]
    above = [True, False]
    while len(chosen) < min(max_parts, len(clr)):
        # Row 0 tries each part above and row 1 below: the old parts' values, plus the new one's.
        weights = np.array([_weights(np.array([*above, side])) for side in (True, False)])
        old, new = weights[:, :-1], weights[:, -1:]
        base = old @ clr[chosen]
        spread = (squared_norms(base) + _SCORE_PENALTY * old**2 @ squares[chosen])[:, None]
        spread = spread + 2 * new * (base @ clr.T) + (1 + _SCORE_PENALTY) * new**2 * squares
        score = ((base @ target)[:, None] + new * products) / np.sqrt(spread)
        score[:, chosen] = -np.inf
        side, part = divmod(_first_best(score), len(clr))
        chosen.append(part)
        above.append(side == 0)

    def akaike(size: int) -> float:
        value = _weights(np.array(above[:size])) @ clr[chosen[:size]]
        explained = (value @ target) ** 2 / ((value @ value) * (target @ target) or np.inf)
        return float(len(target) * np.log(np.maximum(1 - explained, _TIE)) + 2 * size)

    size = min(range(2, len(chosen) + 1), key=akaike)
    return np.array(chosen[:size]), np.array(above[:size])


def _weights(above: Bools) -> Floats:
    """The mean of the parts above less the mean of those below. The scale of a balance cancels."""
    n_above = np.count_nonzero(above)
    return np.where(above, 1 / n_above, -1 / (len(above) - n_above))


def _extremes(x: Floats) -> Ints:
    """The largest and the smallest, with any that tie with them, in column order."""
    ordered, slack, n = np.sort(x), _TIE * np.abs(x).max(), min(_SHORTLIST, len(x))
    return np.flatnonzero((x <= ordered[n - 1] + slack) | (x >= ordered[-n] - slack))


def _first_best(x: Floats) -> int:
    """Of near ties the first, so that rounding does not decide."""
    best = x.max()
    return int(np.argmax(x >= best - _TIE * abs(best)))
