"""From a template and its content to a page that stands alone."""

import base64
import hashlib
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from plspb._report.pictures import csv_link
from plspb._support.messages import count
from plspb._support.text import figure
from plspb._support.wording import Front, spell
from plspb._version import __version__
from plspb._words import markers, tasks
from plspb._words.measures import measure_rows
from plspb.plots._colours import DENOMINATOR, NUMERATOR

_TEMPLATES = Path(__file__).with_name("templates")


def render(template: str, front: Front, **content: Any) -> str:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    spelled = partial(spell, front=front)
    environment.filters.update(counted=count, cell=_cell, share=_share, csv=csv_link, said=spelled)
    # The page's policy lets this one script run, so no name or note could ever add another.
    script = (_TEMPLATES / "report.js").read_text("utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    colours = {"numerator": NUMERATOR, "denominator": DENOMINATOR}
    environment.globals.update(script=script, digest=digest, colours=colours, version=__version__)
    environment.globals.update(tasks=tasks, marker_words=markers, measure_rows=measure_rows)
    page = environment.get_template(template).render(content)
    return page.encode(errors="backslashreplace").decode()  # a file's name need not be Unicode


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    return figure(value) if isinstance(value, float) else str(value)


def _share(value: float) -> str:
    """Only none and all are 0% and 100%."""
    if pd.isna(value):
        return ""
    if 0 < value < 0.01:
        return "<1%"
    return ">99%" if 0.99 < value < 1 else f"{value:.0%}"
