"""A script with which R tries a Python before it starts one. It exits with 0 if a check holds.

Its arguments are the check, the least version of Python, and the requirements.
It must run in older versions too.
"""

from __future__ import annotations

import re
import sys
import sysconfig
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path


def release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def can_be_embedded() -> bool:
    """reticulate needs Python as a shared library."""
    folders = (sysconfig.get_config_var(name) for name in ("LIBDIR", "LIBPL"))
    libraries = [path for f in folders if f for path in Path(f).glob("libpython3*")]
    return sys.platform == "win32" or any(path.suffix != ".a" for path in libraries)


def is_installed(requirement: str) -> bool:
    name, least = requirement.split(">=")
    try:
        return release(metadata.version(name)) >= release(least)
    except metadata.PackageNotFoundError:
        return False


def loads(requirement: str) -> bool:
    """Raises if it does not, so that R can show why."""
    name = requirement.split(">=")[0]
    return hasattr(import_module({"scikit-learn": "sklearn"}.get(name, name)), "__version__")


def holds(check: str, least: str, requirements: list[str]) -> bool:
    if release(sys.version) < release(least) or not can_be_embedded():
        return False
    if check in ("venv", "pip"):
        return find_spec("ensurepip" if check == "venv" else "pip") is not None
    return all(map({"has": is_installed, "loads": loads}[check], requirements))


if __name__ == "__main__":
    sys.exit(not holds(sys.argv[1], sys.argv[2], sys.argv[3:]))
