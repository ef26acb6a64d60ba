"""What a check that is raised holds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """One way in which this study may mislead.

    Attributes
    ----------
    kind : str
        "total", "order", "codes", "repeats", "rare-class", "outliers" or "logged".
    message : str
        What was seen, in which samples or parts, and the remedy.
    undermines : bool
        Whether it could make a finding by itself. The verdict is then "unclear" at best.
    """

    kind: str
    message: str
    undermines: bool = False
