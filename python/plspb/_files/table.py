"""A table of parts with what is known of its samples."""

from dataclasses import dataclass, field

import pandas as pd

from plspb._support.messages import count, listing


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Parts, response and metadata on one index of sample ids.

    Attributes
    ----------
    X : DataFrame of shape (n_samples, n_parts)
        The parts. A blank cell is NaN. A cell such as ``<0.1`` is 0, and its
        limit is in ``X.attrs["detection_limits"]``, where the estimators find it.
    y : Series or None
        The response, if one was named. For survival, a DataFrame of ``time`` and ``event``.
    metadata : DataFrame
        All that is known of the samples and is not a part.
    notes : tuple of str
        What was decided or left out while reading.
    lineages : dict
        The taxonomy of each part for which the file gives one beside its id.
    labels : dict
        A short, distinct label for each part that is named by a code or a whole lineage.
        Both are in ``X.attrs`` too, under these names.
    notices : tuple of str
        Those of the notes that tell of a guess or an omission, and were raised as warnings.
    """

    X: pd.DataFrame
    y: pd.Series | pd.DataFrame | None
    metadata: pd.DataFrame
    notes: tuple[str, ...] = ()
    lineages: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    notices: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def detection_limits(self) -> dict[str, float]:
        """The detection limit of each part that has one."""
        return dict(self.X.attrs.get("detection_limits", {}))

    def __repr__(self) -> str:
        n_samples, n_parts = self.X.shape
        response = ""
        if self.y is not None:
            names = self.y.columns if isinstance(self.y, pd.DataFrame) else [self.y.name]
            response = f", response {listing(names)}"
        return f"<Table of {count(n_samples, 'sample')} × {count(n_parts, 'part')}{response}>"
