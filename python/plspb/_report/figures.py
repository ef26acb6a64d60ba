"""Plots as files, without pyplot and so without a window or a change of backend."""

import io
import re
import threading
import warnings
from collections.abc import Callable
from typing import Any

from plspb.plots._canvas import RESIZABLE

DPI = 200
# The same picture in any process and under any style of the user's. Text stays text, to be edited.
_STYLE = ["default", {"svg.fonttype": "none", "svg.hashsalt": "plspb"}]
_STYLING = threading.Lock()  # matplotlib's settings are global
_MOST_VECTOR_POINTS = 3000
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def figure_bytes(draw: Callable[..., object], format: str = "png") -> bytes:
    """The picture that ``draw(ax=...)`` makes, in a format that matplotlib writes."""
    # The PNG would otherwise carry matplotlib's web address.
    return _saved(_drawn(draw), format, {"Software": None} if format == "png" else None)


def figure_svg(draw: Callable[..., object]) -> bytes:
    from matplotlib import style

    with _STYLING, style.context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the reader's fonts draw the text
        figure = _drawn(draw)
        for cloud in (own for ax in figure.axes for own in ax.collections):
            if len(cloud.get_offsets()) > _MOST_VECTOR_POINTS:
                cloud.set_rasterized(True)
        svg = _saved(figure, "svg", dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return _NOT_XML.sub(b"?", svg)


def _drawn(draw: Callable[..., object]) -> Any:
    """A function of `plspb.plots` gives the figure the size that suits what it draws."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    figure.set_gid(RESIZABLE)
    draw(ax=figure.add_subplot())
    return figure


def _saved(figure: Any, format: str, metadata: dict[str, None] | None) -> bytes:
    stream = io.BytesIO()
    figure.savefig(
        stream, format=format, dpi=DPI, bbox_inches="tight", facecolor="white", metadata=metadata
    )
    return stream.getvalue()
