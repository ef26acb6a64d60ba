"""A picture with its words and its numbers, and how it gets into the page."""

import base64
import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import pandas as pd

from plspb._files.write import csv_text
from plspb._report.figures import figure_svg
from plspb._support.parallel import run_tasks

_PIXELS_PER_POINT = 1.4  # at which a figure's text matches the page's
_SIZE = re.compile(rb'<svg [^>]*?width="([\d.]+)pt" height="([\d.]+)pt"')


class Sketch(NamedTuple):
    """A picture that is still to be drawn."""

    name: str  # of its files
    title: str
    caption: str
    draw: Callable[..., object]
    numbers: pd.DataFrame


class Picture(NamedTuple):
    name: str
    title: str
    caption: str
    svg: str
    csv: str
    width: int
    height: int


def draw_all(
    sections: Mapping[str, Iterable[Sketch]], n_jobs: int | None
) -> dict[str, list[Picture]]:
    listed = {section: list(sketches) for section, sketches in sections.items()}
    draws = [sketch.draw for sketches in listed.values() for sketch in sketches]
    drawn = iter(run_tasks(figure_svg, draws, n_jobs=n_jobs, label="figures"))
    return {
        section: [_picture(sketch, next(drawn)) for sketch in sketches]
        for section, sketches in listed.items()
    }


def by_sample(table: pd.DataFrame) -> pd.DataFrame:
    """With the sample ids as one named column, whatever levels they had."""
    return table.set_axis(table.index.to_flat_index().rename("sample"))


def csv_link(table: pd.DataFrame) -> str:
    """An index that has a name is part of the table."""
    # Without the last digits, which change with the layout of the user's table in memory.
    text = csv_text(table, index=table.index.name is not None, float_format="%.10g")
    return _link("text/csv;charset=utf-8", text.encode(errors="backslashreplace"))


def _picture(sketch: Sketch, svg: bytes) -> Picture:
    size = _SIZE.search(svg)
    assert size
    width, height = (round(float(points) * _PIXELS_PER_POINT) for points in size.groups())
    links = _link("image/svg+xml", svg), csv_link(sketch.numbers)
    return Picture(sketch.name, sketch.title, sketch.caption, *links, width, height)


def _link(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode('ascii')}"
