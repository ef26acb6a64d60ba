"""The original R package selbal, through rpy2. R starts at the first fit."""

import os
import re
import shutil
import subprocess
import threading
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from plspb._data.training import Training
from plspb._searches.selbal import SelbalSearch
from plspb._support.arrays import Bools, Floats, Ints
from plspb._support.messages import notify
from plspb._support.wording import option, phrase

_NATIVE = (
    " Or use "
    + option("engine", "native")
    + ' (the method "selbal-native"), which needs '
    + phrase("no R.", r="no other package.")
)
# Embedded R is not thread-safe.
_LOCK = threading.Lock()
# An R that is the main program lends itself here, as rpy2 would start a second one and crash.
HOST_R: ContextVar[Callable[..., dict[str, list[Any]]] | None] = ContextVar("host_r", default=None)


class OriginalSelbal(SelbalSearch):
    title, implementation = "selbal", "the original R package"

    def select(
        self, training: Training, limit: int, two_classes: bool
    ) -> tuple[Ints, Bools, Floats]:
        samples, call = training.samples, HOST_R.get() or _call
        positive = samples.positive(training.replacement).ravel(order="F")
        varying = samples.covariates[:, np.ptp(samples.covariates, axis=0) > 0].ravel(order="F")
        with _LOCK:
            result = call(positive, samples.target[0], two_classes, varying, limit, self.accuracy)
        notify(f"selbal: {warning}" for warning in result["warnings"])
        if "absent" in result:
            raise ImportError(
                "R does not have the package selbal. Install it as its page describes: "
                "https://github.com/malucalle/selbal." + _NATIVE
            )
        if "error" in result:
            raise RuntimeError(f"selbal stopped with an error in R: {result['error'][0]}")
        order, above = np.array(result["order"]) - 1, np.array(result["above"], dtype=bool)
        return order, above, np.array(result["accuracy"])


def fitting_rpy2(r_version: tuple[int, int]) -> str:
    """The rpy2 requirement for a version of R: 3.6 needs R 4.5, and R 4.6 needs 3.6.7."""
    return "rpy2>=3.6.7" if r_version >= (4, 5) else "rpy2>=3.5.17,<3.6"


def installed_r() -> tuple[int, int]:
    """The version of the R that rpy2 would load, found without loading it."""
    home = os.environ.get("R_HOME")
    program = shutil.which("R", path=str(Path(home, "bin")) if home else None)
    found = None
    if program:
        banner = subprocess.run([program, "--version"], capture_output=True, text=True, check=False)
        found = re.search(r"version (\d+)\.(\d+)", banner.stdout + banner.stderr)
    if not found:
        raise ImportError(
            "The original selbal needs R, and none was found on PATH or in R_HOME. "
            "Install R (on Debian: apt-get install r-base-dev)." + _NATIVE
        )
    return int(found[1]), int(found[2])


def _call(*arguments: Any) -> dict[str, list[Any]]:
    robjects, function = _start_r()
    # Converters belong to a context, and the caller may have activated others.
    with robjects.default_converter.context():
        vectors = [robjects.FloatVector(a) if isinstance(a, np.ndarray) else a for a in arguments]
        return {name: list(value) for name, value in function(*vectors).items()}


@cache
def _start_r() -> tuple[Any, Any]:
    r_version = installed_r()
    remedy = f'For R {r_version[0]}.{r_version[1]}: pip install "{fitting_rpy2(r_version)}".'
    try:
        from rpy2 import robjects
    except Exception as error:  # one that does not fit R fails in the loader, in many ways
        try:
            problem = f"rpy2 {metadata.version('rpy2')} does not load with this R ({error})."
        except metadata.PackageNotFoundError:
            problem = "The original selbal needs rpy2, which is not installed."
        raise ImportError(f"{problem} {remedy}" + _NATIVE) from error
    with robjects.default_converter.context():
        return robjects, robjects.r(Path(__file__).with_name("selbal_bridge.R").read_text("utf-8"))
