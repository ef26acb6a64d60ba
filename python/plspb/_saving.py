"""Fitted estimators as versioned JSON. docs/model-format.md describes the fields."""

import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from plspb._data.options import TableOptions
from plspb._estimators.base import BalanceEstimator, options_of, record_of, with_record
from plspb._estimators.linear import BalanceModel
from plspb._estimators.models import PLSPBClassifier, PLSPBRegressor
from plspb._estimators.selbal import SelbalClassifier, SelbalRegressor
from plspb._estimators.survival import PLSPBSurvival
from plspb._estimators.transformers import PCAPB, PLSPB
from plspb._estimators.zero_replacer import ZeroReplacer
from plspb._files.write import write_text
from plspb._model import file
from plspb._model.migration import from_version_1, from_version_2
from plspb._support.arguments import options_from
from plspb._support.messages import notify
from plspb._support.wording import literal, option
from plspb._version import __version__

FORMAT, FORMAT_VERSION = "plspb-model", 3
_KINDS = PLSPB, PCAPB, PLSPBRegressor, PLSPBClassifier, SelbalRegressor, SelbalClassifier
ESTIMATORS: dict[str, Any] = {
    kind.__name__: kind for kind in (*_KINDS, PLSPBSurvival, ZeroReplacer)
}


def save(model: Any, path: str | os.PathLike[str]) -> None:
    """Write a fitted estimator as JSON, with all that prediction and `summary` need.

    The file holds no code and no sample's parts. That of a robust fit names the samples, and that
    of a survival model has the times of the events. It is replaced whole or not at all.

    Parameters
    ----------
    model : any fitted estimator of this package
    path : path
    """
    write_text(path, to_json(model))


def load(path: str | os.PathLike[str]) -> Any:
    """Read an estimator that `save`, ``plspb fit --out`` or R's ``save_model`` wrote.

    Parameters
    ----------
    path : path
    """
    return from_json(Path(path).read_bytes(), os.fspath(path))


def to_json(model: Any) -> str:
    if ESTIMATORS.get(type(model).__name__) is not type(model):
        raise ValueError(
            f"Only {', '.join(ESTIMATORS)} can be saved, not {type(model).__name__}. "
            "Save a pipeline's steps one by one."
        )
    head = {"format": FORMAT, "format_version": FORMAT_VERSION, "plspb_version": __version__}
    record = file.fields_of(record_of(model))
    content = {"estimator": type(model).__name__, "options": _options(model), **record}
    fields = (f" {json.dumps(key)}: {_dump(value)}" for key, value in (head | content).items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


def from_json(text: str | bytes, source: str = "The model") -> Any:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        problem = f"it is not valid JSON: {error}"
        raise ValueError(_damaged(f"{source} is damaged or is no model", problem)) from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise ValueError(f"{source} is not a plspb model. Give the model.json that a fit wrote.")
    version = content.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise ValueError(
            f"{source} has format version {version}, and plspb {__version__} reads up to "
            f"version {FORMAT_VERSION}. Upgrade to a newer plspb."
        )
    try:
        file.require(version in (1, 2, FORMAT_VERSION), "format_version")
        for migrate in (from_version_1, from_version_2)[content["format_version"] - 1 :]:
            content = migrate(content)
        return _restore(content)
    except KeyError as error:
        raise ValueError(
            _damaged(f"{source} is damaged", f"{error} is missing or unknown")
        ) from None
    except (ValueError, TypeError, IndexError, AttributeError, OverflowError) as error:
        raise ValueError(_damaged(f"{source} is damaged", error)) from None


def _damaged(verdict: str, problem: object) -> str:
    return f"{verdict} ({problem}). Give a whole model.json, or fit the model again."


def _dump(value: Any) -> str:
    return json.dumps(value, default=_plain, allow_nan=False, ensure_ascii=False)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise ValueError(f"{value!r} cannot be saved. Use text or numbers for labels and levels.")


def _options(model: Any) -> dict[str, Any]:
    options: dict[str, Any] = model.get_params(deep=False)
    if hasattr(limits := options["detection_limits"], "items"):
        options["detection_limits"] = list(limits.items())  # JSON keys could only be text
    for name in ("cv", "random_state"):
        if not isinstance(options.get(name), int | np.integer | None):
            options[name] = record_of(model).validation.plan.n_folds if name == "cv" else None
            saved = option(name) + " is an object and was saved as " + literal(options[name])
            notify([saved + "; only a refit uses it."])
    return options


def _restore(content: dict[str, Any]) -> Any:
    options = content["options"]
    if isinstance(options["detection_limits"], list):
        options["detection_limits"] = dict(options["detection_limits"])
    model = ESTIMATORS[content["estimator"]](**options)
    record = file.read_zeros(content, options_from(TableOptions, model))
    if isinstance(model, BalanceEstimator):
        record = file.read_balances(content, record, options_of(model))
        if isinstance(model, BalanceModel):
            record = file.read_model(content, record)
    return with_record(model, record)
