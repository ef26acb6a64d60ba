"""Nested balances as a hierarchy. Recursion is avoided, as a basis can be thousands deep."""

from dataclasses import dataclass, field

import numpy as np

from plspb._core.balances import Balances, contrasts_of
from plspb._support.arrays import Ints
from plspb._support.messages import quote
from plspb._support.wording import phrase


@dataclass
class Side:
    """A numerator or a denominator: the balances directly inside it, and its other parts."""

    balances: list[int] = field(default_factory=list)
    parts: list[int] = field(default_factory=list)


def nest(balances: Balances) -> list[Side]:
    """The numerator of balance i at 2i, its denominator at 2i + 1, and last the whole table."""
    contrasts = contrasts_of(balances)
    sides = [Side() for _ in range(2 * len(balances) + 1)]
    home = np.full(len(balances.parts), -1)  # the smallest side so far that holds each part
    start, _, stop = contrasts.edges
    for i in np.argsort(start - stop, kind="stable").tolist():
        above, below = contrasts.sides(i)
        homes = home[np.concatenate((above, below))]
        if homes.min() != homes.max():
            raise _not_nested(balances, i, np.unique(homes[homes >= 0]) // 2)
        sides[homes[0]].balances.append(i)
        home[above], home[below] = 2 * i, 2 * i + 1
    for part, side in enumerate(home.tolist()):
        sides[side].parts.append(part)
    return sides


def _not_nested(balances: Balances, i: int, others: Ints) -> ValueError:
    # A larger balance among the others may hold all of this one; the smallest does not.
    start, _, stop = contrasts_of(balances).edges
    other = int(others[(stop - start)[others].argmin()])
    first, second = (quote(balances.names[j]) for j in sorted((i, other)))
    return ValueError(
        f"The balances {first} and {second} share parts, but neither lies within one side of the "
        "other, so they form no tree. Deflated balances are not nested; draw them with "
        + phrase("heatmap.", r='type = "balances".')
    )
