"""The report as one HTML page."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from plspb._files.write import write_text
from plspb._model.summary import describe_table
from plspb._report import answer, gallery, methods
from plspb._report.findings import Findings, gather
from plspb._support.docs import documented
from plspb._support.messages import count
from plspb._support.text import figure
from plspb._version import __version__
from plspb.plots._colours import DENOMINATOR, NUMERATOR


@documented
def report(
    model: Any,
    X: Any,
    y: Any,
    path: str | os.PathLike[str],
    *,
    groups: Any = None,
    notes: Iterable[str] = (),
    n_resamples: int = 100,
    n_repeats: int = 3,
    random_state: Any = 0,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Path:
    """Write one HTML file that says what a model found, and needs no network.

    It gives the answer in plain words, with the error from `nested_cv`; then pictures,
    `stability`, what was done to the data, and a methods paragraph.

    Parameters
    ----------
    model : a fitted regressor or classifier of this package
    X, y
        The table and the response that it was fitted on. Others are refused.
    path : path
        The file, which is replaced whole or not at all.
    $groups
    notes : list of str, optional
        What was done to the data before the fit, such as the ``notes`` of `read_table`.
    n_resamples : int, default 100
        The number of subsamples for stability.
    n_repeats : int, default 3
        How often the five outer folds are drawn.
    $running
    $progress

    Returns
    -------
    Path
        The file that was written.
    """
    target = Path(path)
    if target.is_dir() or not target.parent.is_dir():  # before the refits, which can take minutes
        raise ValueError(f"path must be a file in a folder that exists, not {str(path)!r}.")
    if target.suffix.lower() not in ("", ".html", ".htm"):
        raise ValueError(f"The report is HTML, so path must end in .html, not {target.suffix}.")
    sizes = {"n_resamples": n_resamples, "n_repeats": n_repeats}
    running = {"random_state": random_state, "n_jobs": n_jobs, "progress": progress}
    write_text(target, render_report(model, X, y, groups=groups, notes=notes, **sizes, **running))
    return target


def render_report(model: Any, X: Any, y: Any, *, notes: Iterable[str] = (), **options: Any) -> str:
    """The page that `report` writes."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    given = [notes] if isinstance(notes, str) else list(notes)
    found = gather(model, X, y, **options)
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(counted=count, figure=figure)
    return environment.get_template("report.html").render(_content(found, model, given))


def _content(found: Findings, estimator: Any, notes: list[str]) -> dict[str, Any]:
    model = found.model
    later = [] if found.nested is None else found.nested.notes
    return {
        "found": found,
        "method": model.options.search.title,
        "table": describe_table(found.model.schema, model.n_samples),
        "headline": answer.headline(found),
        "evidence": answer.evidence(found),
        "caution": answer.caution(found),
        "key_figures": answer.key_figures(found),
        "direction": answer.direction(found),
        "balances": answer.listed_balances(found),
        "coefficients": model.coefficients(),
        "prediction_pictures": gallery.prediction_pictures(found),
        "balance_pictures": gallery.balance_pictures(found),
        "stability_pictures": gallery.stability_pictures(found),
        "notes": list(
            dict.fromkeys([*notes, *model.notes, *later, *(c.message for c in model.checks)])
        ),
        "methods": methods.methods(found),
        "references": model.options.search.references,
        "settings": methods.settings(estimator.get_params(deep=False)),
        "estimator": type(estimator).__name__,
        "colours": {"numerator": NUMERATOR, "denominator": DENOMINATOR},
        "version": __version__,
    }
