"""The colours and shapes of all plots."""

from typing import Any

NUMERATOR, DENOMINATOR = "#D55E00", "#0072B2"
INK, GREY, FAINT = "#222222", "#666666", "#BBBBBB"
# Paul Tol's colour-blind safe hues, without those near the two sides' colours.
SERIES = ("#332288", "#DDAA33", "#44AA99", "#AA4499", "#222222", "#117733", "#999999")
_SHAPES = "os^DvPX*"


def series_style(i: int) -> dict[str, Any]:
    """A colour and a shape, so that series differ in grey print too."""
    return {"color": SERIES[i % len(SERIES)], "marker": _SHAPES[i % len(_SHAPES)]}


def sides_colormap() -> Any:
    from matplotlib.colors import LinearSegmentedColormap

    return LinearSegmentedColormap.from_list("sides", [DENOMINATOR, "white", NUMERATOR], N=255)


def swatch(colour: str) -> Any:
    from matplotlib.patches import Patch

    return Patch(facecolor=colour)
