"""Plots as files, without pyplot and so without a window or a change of backend."""

import io
from collections.abc import Callable

from plspb.plots._canvas import RESIZABLE

DPI = 200


def figure_bytes(draw: Callable[..., object], format: str = "png") -> bytes:
    """The picture that ``draw(ax=...)`` makes, in a format that matplotlib writes.

    A function of `plspb.plots` gives the figure the size that suits what it draws.
    """
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    figure.set_gid(RESIZABLE)
    draw(ax=figure.add_subplot())
    stream = io.BytesIO()
    # The PNG would otherwise carry matplotlib's web address.
    metadata = {"Software": None} if format == "png" else None
    figure.savefig(
        stream, format=format, dpi=DPI, bbox_inches="tight", facecolor="white", metadata=metadata
    )
    return stream.getvalue()
