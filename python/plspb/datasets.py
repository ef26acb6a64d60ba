"""Example data: real studies, a simulated cohort, and the simulated designs of the paper."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import block_diag, toeplitz

from plspb._core.logratio import pivot_inverse
from plspb._files.table import Table
from plspb._support.arrays import Floats
from plspb._support.messages import listing

__all__ = [
    "DESIGNS",
    "MarkerTable",
    "load_crohn_survival",
    "load_mouse_diet",
    "load_soils",
    "make_markers",
]

# For each marker block, the size of a covariance at each distance from the diagonal.
_BLOCKS: dict[str, list[Floats]] = {
    "one-block": [np.array([2.0] + [0.5] * 19)],
    "equal-blocks": [np.linspace(a, b, 20) for a, b in ((10, 1), (2, 0.05), (4, 0.1), (6, 1))],
    "unequal-blocks": [np.linspace(10, 1, size) for size in (30, 10, 30, 10)],
}
DESIGNS = tuple(_BLOCKS)


@dataclass(frozen=True, eq=False, repr=False)
class MarkerTable(Table):
    """A simulated `Table`.

    Attributes
    ----------
    markers : list of str
        The parts whose pivot coordinates drive the response.
    """

    markers: list[str] = field(kw_only=True)
    _block: Floats = field(kw_only=True)

    @property
    def covariance(self) -> pd.DataFrame:
        """The covariance from which the pivot coordinates were drawn."""
        pivots = self.X.columns[:-1]
        matrix = block_diag(self._block, np.eye(len(pivots) - len(self._block)))
        return pd.DataFrame(matrix, index=pivots, columns=pivots)


def load_soils() -> Table:
    """Counts of 119 bacterial OTUs in 88 soils; the response is pH.

    From Lauber, Hamady, Knight and Fierer (2009), Appl Environ Microbiol 75:5111,
    as filtered in gneiss 0.4.6 (BSD licence).

    Examples
    --------
    >>> load_soils()
    <Table of 88 samples × 119 parts, response 'ph'>
    """
    return _load("soils.csv", "ph", [])


def load_mouse_diet() -> Table:
    """Counts of 61 genera in 139 samples from 12 mice; the response is the diet.

    ``metadata`` holds ``mouse``, to pass as ``groups``, and ``day``. From Turnbaugh
    et al. (2009), Sci Transl Med 1:6ra14, as in metagenomeSeq (Artistic-2.0).

    Examples
    --------
    >>> load_mouse_diet()
    <Table of 139 samples × 61 parts, response 'diet'>
    """
    return _load("mouse_diet.csv", "diet", ["mouse", "day"])


def load_crohn_survival() -> Table:
    """**Simulated** counts of 48 genera in 150 samples; ``y`` has ``time`` and ``event``.

    All of it is simulated, by ``docs/examples/make_survival.py``. The genus names are
    labels only, so nothing found in it is a finding about Crohn's disease.

    The true balance has ``g__Dialister``, ``g__Streptococcus`` and ``g__Veillonella`` in
    its numerator, and ``g__Blautia``, ``g__Faecalibacterium`` and ``g__Roseburia`` in its
    denominator. Each doubling of their ratio multiplies the hazard by 1.7.

    Examples
    --------
    >>> load_crohn_survival()
    <Table of 150 samples × 48 parts, response 'time', 'event'>
    """
    return _load("crohn_survival.csv", ["time", "event"], [])


def make_markers(
    design: str = "one-block", *, n_samples: int = 250, n_parts: int = 100, random_state: Any = 0
) -> MarkerTable:
    """Draw a table from one of the paper's three designs.

    Pivot coordinates are normal, with correlated blocks of markers first and
    independent noise after them. The response is a sum of the marker coordinates,
    with alternating signs and weights from U(0.1, 1), plus N(0, 1).

    Parameters
    ----------
    design : {"one-block", "equal-blocks", "unequal-blocks"}
        20 markers; four blocks of 20; or blocks of 30, 10, 30 and 10.
    n_samples, n_parts : int, default 250 and 100
    random_state : int or None, default 0

    Examples
    --------
    >>> len(make_markers("equal-blocks").markers)
    80
    """
    if design not in DESIGNS:
        raise ValueError(f"design must be one of {listing(DESIGNS)}, not {design!r}.")
    markers = block_diag(*(toeplitz(v * (-1.0) ** np.arange(len(v))) for v in _BLOCKS[design]))
    m = len(markers)
    if n_parts <= m or n_samples < 1:
        raise ValueError(
            f"The design {design!r} needs n_parts above {m} and n_samples of at least 1, "
            f"not {n_parts} and {n_samples}."
        )
    random = np.random.default_rng(random_state)
    z = random.standard_normal((n_samples, n_parts - 1))
    z[:, :m] = z[:, :m] @ np.linalg.cholesky(markers).T
    slopes = random.uniform(0.1, 1, m) * (-1.0) ** np.arange(m)
    y = z[:, :m] @ slopes + random.standard_normal(n_samples)
    ids = pd.Index([f"S{i + 1}" for i in range(n_samples)], name="sample")
    parts = [f"V{j + 1}" for j in range(n_parts)]
    return MarkerTable(
        pd.DataFrame(pivot_inverse(z), index=ids, columns=parts),
        pd.Series(y, index=ids, name="y"),
        pd.DataFrame(index=ids),
        markers=parts[:m],
        _block=markers,
    )


def _load(name: str, response: str | list[str], metadata: list[str]) -> Table:
    # A wheel carries the folder inside the package; a clone and the R package, beside python/.
    package = Path(__file__).parent
    home = package if (package / "inst-data").is_dir() else package.parents[1]
    table = pd.read_csv(home / "inst-data" / name, index_col=0)
    parts = table.drop(columns=response).drop(columns=metadata)
    return Table(parts, table[response], table[metadata])
