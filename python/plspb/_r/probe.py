"""A script for ``install_plspb()``: exits with 0 if this Python can serve reticulate.

Its argument is the least version. It must run in older versions too.
"""

import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path


def is_suitable(least: str) -> bool:
    folders = (sysconfig.get_config_var(name) for name in ("LIBDIR", "LIBPL"))
    libraries = [path for f in folders if f for path in Path(f).glob("libpython3*")]
    shared = sys.platform == "win32" or any(path.suffix != ".a" for path in libraries)
    recent = sys.version_info[:2] >= tuple(map(int, least.split(".")))
    return recent and shared and find_spec("ensurepip") is not None


if __name__ == "__main__":
    sys.exit(not is_suitable(sys.argv[1]))
