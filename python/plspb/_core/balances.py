"""The `Balances` value."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from plspb._core.contrasts import Contrasts, weights
from plspb._support.arrays import Floats, Ints
from plspb._support.frames import as_cells, as_table, positive_cells, select_columns
from plspb._support.messages import count, listing, quote
from plspb._support.text import Text, figure, name_lines
from plspb._support.wording import option, phrase, spell


class Balances:
    """An immutable list of balances over named parts.

    A balance with r parts in its numerator and s in its denominator is
    ``sqrt(r·s / (r + s)) · log(gmean(numerator) / gmean(denominator))``.
    Take one from an estimator's ``balances_``, or make your own with
    `from_signs` or `from_parts`. ``balances[:3]`` holds the first three.

    Examples
    --------
    >>> ratio = Balances.from_parts(["a", "b"], ["c"])
    >>> ratio.numerator(), ratio.denominator()
    (['a', 'b'], ['c'])
    >>> ratio.transform([[4, 1, 2], [1, 1, 10]]).round(2)
    array([[ 0.  ],
           [-1.88]])
    """

    __slots__ = ("_contrasts", "_names", "_parts", "_strength")

    def __init__(
        self,
        _contrasts: Contrasts,
        _parts: pd.Index,
        _strength: Floats | None = None,
        _names: Sequence[str] | None = None,
    ) -> None:
        self._contrasts, self._parts, self._names = _contrasts, _parts, _names
        self._strength = np.full(len(_contrasts), np.nan) if _strength is None else _strength

    @classmethod
    def from_signs(cls, signs: Any, *, parts: Sequence[Any] | None = None) -> Balances:
        """Balances from a table of +1 (numerator), −1 (denominator) and 0.

        Parameters
        ----------
        signs : table of shape (n_balances, n_parts), or one row as a list, Series or dict
            A DataFrame's columns name the parts, and its row labels, if text, the balances.
        parts : list of names, optional
            Names for the columns of an array.
        """
        if isinstance(signs, dict | pd.Series):
            signs = pd.DataFrame(signs if np.ndim(next(iter(dict(signs).values()))) else [signs])
        table = signs if hasattr(signs, "columns") else np.atleast_2d(signs)
        if parts is not None:
            table = pd.DataFrame(table, columns=parts)
        cells = as_cells(as_table(table))
        if (wrong := ~np.isin(cells.values, (-1, 0, 1))).any():
            i, j = np.argwhere(wrong)[0]
            raise ValueError(
                f"Balance {quote(cells.ids[i])} has {cells.values[i, j]:g} for part "
                f"{quote(cells.parts[j])}. Signs are +1 (numerator), -1 (denominator) or 0."
            )
        sides = [((row > 0).nonzero()[0], (row < 0).nonzero()[0]) for row in cells.values]
        for name, (above, below) in zip(cells.ids, sides, strict=True):
            if not (len(above) and len(below)):
                raise ValueError(
                    f"Balance {quote(name)} needs at least one part in its numerator (+1) "
                    "and one in its denominator (-1)."
                )
        named = cells.ids.inferred_type == "string" and cells.ids.is_unique
        return cls(Contrasts.from_sides(sides), cells.parts, None, [*cells.ids] if named else None)

    @classmethod
    def from_parts(cls, numerator: Iterable[Any], denominator: Iterable[Any]) -> Balances:
        """One balance from two lists of part names."""
        above, below = ([s] if isinstance(s, str) else list(s) for s in (numerator, denominator))
        if both := [part for part in above if part in below]:
            raise ValueError(f"A part can be on one side only, but {listing(both)} is on both.")
        return cls.from_signs([[1] * len(above) + [-1] * len(below)], parts=above + below)

    @property
    def parts(self) -> list[Any]:
        """The names of all parts, used or not."""
        return list(self._parts)

    @property
    def names(self) -> list[str]:
        """The names of the balances: ``PB1``, ``PB2``, … unless others were given."""
        return list(self._names or (f"PB{i + 1}" for i in range(len(self))))

    @property
    def strength(self) -> Floats:
        """Of each balance: its absolute covariance or correlation, or variance. NaN if given."""
        strength = self._strength.view()
        strength.flags.writeable = False
        return strength

    @property
    def signs(self) -> pd.DataFrame:
        """Balances × parts of +1, −1 and 0: numerator, denominator, neither."""
        signs = np.zeros((len(self), len(self._parts)), dtype=int)
        for i in range(len(self)):
            above, below = self._contrasts.sides(i)
            signs[i, above], signs[i, below] = 1, -1
        return self._by_part(signs)

    @property
    def coefficients(self) -> pd.DataFrame:
        """Balances × parts: ``log(X) @ coefficients.T`` gives the balances' values."""
        return self._by_part(self._contrasts.coefficients(len(self._parts)))

    def numerator(self, balance: int | str = 0) -> list[Any]:
        """The parts above the line, for a balance given by position or name."""
        return list(self._parts[self._contrasts.sides(self._position(balance))[0]])

    def denominator(self, balance: int | str = 0) -> list[Any]:
        """The parts below the line, for a balance given by position or name."""
        return list(self._parts[self._contrasts.sides(self._position(balance))[1]])

    def to_frame(self) -> pd.DataFrame:
        """One row for each part in each balance: balance, part, side, coefficient."""
        flat = Contrasts.from_sides([self._contrasts.sides(i) for i in range(len(self))])
        sizes = np.diff(flat.edges, axis=0)
        up, down = weights(*sizes)
        each = sizes.T.ravel()
        return pd.DataFrame(
            {
                "balance": np.repeat(self.names, sizes.sum(axis=0)),
                "part": self._parts[flat.order],
                "side": np.tile(["numerator", "denominator"], len(self)).repeat(each),
                "coefficient": np.column_stack((up, -down)).ravel().repeat(each),
            }
        )

    def to_partition(self) -> Ints:
        """A full basis as a sequential binary partition, for scikit-bio's ``sbp_basis``.

        The rows of `signs` from the root down, as an array with one column for each of `parts`.
        """
        n_used = len(self._contrasts.used())
        coefficients = self._contrasts.coefficients(len(self._parts))
        gram = coefficients @ coefficients.T
        if len(self) != n_used - 1 or not np.allclose(gram, np.eye(len(self))):
            raise ValueError(
                f"A partition of {count(n_used, 'part')} has {n_used - 1} orthogonal balances, "
                f"and these {len(self)} are not that. "
                + phrase("Fit PLSPB or PCAPB", r="Call pls_balances() or pca_balances()")
                + (" with " + option("n_balances", None) + " and no deflation.")
            )
        start, _, stop = self._contrasts.edges
        signs: Ints = np.sign(coefficients).astype(int)[(start - stop).argsort(kind="stable")]
        return signs

    def transform(self, X: Any) -> Any:
        """The value of each balance in each sample.

        Parameters
        ----------
        X : table of shape (n_samples, n_parts)
            Positive wherever a balance uses it. A DataFrame is matched by column
            name and gives a DataFrame; an array must hold all `parts` in order.
        """
        table, used = as_table(X), self._contrasts.used()
        if not isinstance(table, pd.DataFrame):
            if table.shape[1] != len(self._parts):
                raise ValueError(
                    f"X has {count(table.shape[1], 'column')}, but the balances are over "
                    f"{count(len(self._parts), 'part')}. Give them all, or a DataFrame with names."
                )
            table = pd.DataFrame(table, columns=self._parts)
        cells = positive_cells(select_columns(table, self._parts[used], "The balances use them."))
        values = self._contrasts.restrict(used).apply(np.log(cells.values))
        if isinstance(X, pd.DataFrame):
            return pd.DataFrame(values, index=X.index, columns=self.names)
        return values

    def describe(self, *, max_parts: int | None = None) -> str:
        """Each balance's numerator and denominator by name, up to ``max_parts`` a side."""
        lines = []
        for i, name in enumerate(self.names):
            above, below = self.numerator(i), self.denominator(i)
            strength = self._strength[i]
            lines += [
                f"{name}: {count(len(above), 'part')} against {len(below):,}"
                + ("" if np.isnan(strength) else f", strength {figure(strength)}"),
                name_lines("  numerator:   ", above, max_parts),
                name_lines("  denominator: ", below, max_parts),
            ]
        return Text("\n".join(lines))

    def __len__(self) -> int:
        return len(self._contrasts)

    def __getitem__(self, which: int | str | slice) -> Balances:
        if not isinstance(which, slice):
            position = self._position(which)
            which = slice(position, position + 1)
        chosen = self._contrasts.select(which)
        return Balances(chosen, self._parts, self._strength[which], self.names[which])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Balances):
            return NotImplemented
        return self.parts == other.parts and bool(self.to_frame().equals(other.to_frame()))

    def __hash__(self) -> int:
        return hash((len(self), *self._parts))

    def __repr__(self) -> str:
        return spell(overview(self), "python")

    def _repr_html_(self) -> str:
        return Text(repr(self))._repr_html_()

    def _position(self, balance: int | str) -> int:
        if not isinstance(balance, str):
            if not -len(self) <= balance < len(self):
                raise IndexError(f"No balance at position {balance}: there are {len(self)}.")
            return balance % len(self)
        if balance not in self.names:
            raise KeyError(f"No balance is named {balance!r}; there are {listing(self.names)}.")
        return self.names.index(balance)

    def _by_part(self, matrix: Any) -> pd.DataFrame:
        return pd.DataFrame(matrix, index=self.names, columns=self._parts, copy=False)


def overview(balances: Balances) -> str:
    """How balances print: the first few, and the name of the function that lists all."""
    n = len(balances)
    text = f"{count(n, 'balance')} of {count(len(balances.parts), 'part')}\n"
    text += balances[:5].describe(max_parts=8)
    if n <= 5:
        return text
    lister = phrase("to_frame()", r="tidy()")
    return f"{text}\nand {count(n - 5, 'more balance')}; " + lister + " lists all"


def in_order(balances: Balances, first: Any) -> Balances:
    """The same balances, with the parts at these places listed first and in this order."""
    order = np.append(first, np.setdiff1d(np.arange(len(balances.parts)), first)).astype(np.intp)
    contrasts = balances._contrasts.expand(np.argsort(order))
    return Balances(contrasts, balances._parts[order], balances.strength, balances.names)


def contrasts_of(balances: Balances) -> Contrasts:
    """The balances by position among their `parts`, for use within the package."""
    return balances._contrasts
