"""PLS principal balances for compositional data."""

from plspb._core.messages import PLSPBWarning
from plspb._version import __version__

__all__ = ["PLSPBWarning", "__version__"]
