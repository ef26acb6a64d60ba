"""Pictures of results.

Each function takes ``ax=`` and returns the Axes that it drew on. Without one it makes
a figure of a suitable size. matplotlib is imported at the first call, not before.
"""

from plspb.plots._by_response import marker_values, trajectories
from plspb.plots._covariance import covariance
from plspb.plots._errors import error_curves
from plspb.plots._forest import cohorts, marker_effects
from plspb.plots._frequencies import inclusion, stability
from plspb.plots._heatmap import heatmap
from plspb.plots._outliers import outliers
from plspb.plots._parts import balance_parts
from plspb.plots._predictions import confusion, predictions
from plspb.plots._probabilities import calibration, precision_recall, roc
from plspb.plots._samples import balance_values, samples
from plspb.plots._survival import kaplan_meier
from plspb.plots._tree import tree

__all__ = [
    "balance_parts",
    "balance_values",
    "calibration",
    "cohorts",
    "confusion",
    "covariance",
    "error_curves",
    "heatmap",
    "inclusion",
    "kaplan_meier",
    "marker_effects",
    "marker_values",
    "outliers",
    "precision_recall",
    "predictions",
    "roc",
    "samples",
    "stability",
    "trajectories",
    "tree",
]
