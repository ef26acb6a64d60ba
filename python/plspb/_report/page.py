"""The report as one HTML page."""

import os
from collections.abc import Iterable
from numbers import Integral
from pathlib import Path
from typing import Any

from plspb._files.write import write_text
from plspb._report import answer, gallery, methods, tables
from plspb._report.findings import Findings, Settings, gather
from plspb._report.html import render
from plspb._report.pictures import draw_all
from plspb._report.repeat import Origin, python_origin
from plspb._searches.short import USUAL_PARTS
from plspb._support.progress import showing_progress
from plspb._support.wording import option
from plspb._words.summary import describe_table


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
    n_permutations: int = 99,
    random_state: Any = 0,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Path:
    """Write one HTML file that says what a model found, and needs no network.

    It says whether the parts predict, by `nested_cv` and `permutation_test`; which are markers, by
    `find_markers`; what the checks found; and what to write in a paper. Within the outer folds,
    the folds that choose the size are drawn at most twice.

    Parameters
    ----------
    model : a fitted regressor, classifier or survival model of this package
    X, y
        The table and the response that it was fitted on. Others are refused.
    path : path
        The file, which is replaced whole or not at all.
    groups : array of shape (n_samples,), optional
        The subject of each sample, as at the fit.
    notes : list of str, optional
        What was done to the data before the fit, such as the ``notes`` of `read_table`.
    n_resamples : int, default 100
        The number of subsamples for `stability`.
    n_repeats : int, default 3
        How often the five outer folds are drawn.
    n_permutations : int, default 99
        The most permutations; the test stops once 10 have done as well as the real response.
        The smallest p-value is 1 / (n_permutations + 1). 0 leaves the test out.
    random_state : int or None, default 0
        The seed. The same seed gives the same result.
    n_jobs : int, optional
        The number of joblib workers; -1 for all cores. It never changes the result.
    progress : bool, optional
        Show a progress bar on long runs. By default, in a terminal or a notebook.

    Returns
    -------
    Path
        The file that was written.
    """
    settings = Settings(n_resamples, n_repeats, n_permutations, random_state, n_jobs)
    with showing_progress(progress):
        return write_report(model, X, y, path, groups, notes, settings)


def write_report(
    model: Any,
    X: Any,
    y: Any,
    path: str | os.PathLike[str],
    groups: Any,
    notes: Iterable[str],
    settings: Settings,
    origin: Origin | None = None,
) -> Path:
    """Without an ``origin``, the report was asked for in Python."""
    target = check_path(path)
    given = [notes] if isinstance(notes, str) else list(notes)
    found = gather(model, X, y, groups, settings)
    origin = origin or python_origin(model, groups is not None, bool(given), settings)
    write_text(target, render_report(found, given, origin))
    return target


def check_path(path: str | os.PathLike[str], name: str = "path") -> Path:
    """Before the refits, which can take minutes."""
    target = Path(path)
    if target.is_dir() or not target.parent.is_dir():
        raise ValueError(f"{name} must be a file in a folder that exists, not {str(path)!r}.")
    if target.suffix.lower() not in ("", ".html", ".htm"):
        raise ValueError(f"The report is HTML, so {name} must end in .html, not {target.suffix}.")
    return target


def render_report(found: Findings, notes: list[str], origin: Origin) -> str:
    model, nested, markers = found.model, found.nested.result, found.markers.result
    pictures = draw_all(gallery.sketches(found), found.settings.n_jobs)
    tests = tables.marker_tests(found)
    names = markers.found if markers else []
    seeds = model.options.size.random_state, found.settings.random_state
    return render(
        "report.html",
        origin.front,
        found=found,
        model=model,
        answer=answer,
        table=describe_table(model.schema, model.n_samples),
        all_parts=tables.all_parts(found),
        marker_tests=tests,
        marker_rows=[] if tests is None else tests[: len(names)].to_dict("records"),
        marker_names=set(names),
        additions=tables.additions(model),
        coefficients=tables.coefficients(model),
        balances=tables.listed_balances(found),
        formulas=tables.formulas(found, found.signature) if found.signature else [],
        to_test_short="fit again with " + option("max_parts", USUAL_PARTS),
        pictures=pictures,
        notes=list(dict.fromkeys([*notes, *(nested.notes if nested else ()), *model.notes])),
        result=methods.result(found),
        methods=methods.methods(found, origin.preparation),
        references=methods.references(found),
        origin=origin,
        seeded=all(isinstance(seed, Integral) for seed in seeds),
    )
