"""The searches by the names and options that users give."""

from dataclasses import dataclass

from plspb._searches.base import Search
from plspb._searches.deflated import DeflatedSearch
from plspb._searches.ordinary_pls import OrdinaryPLS
from plspb._searches.pca import PCASearch
from plspb._searches.pls import PLSSearch
from plspb._searches.selbal_bridge import OriginalSelbal
from plspb._searches.selbal_native import NativeSelbal
from plspb._searches.short import ShortSearch
from plspb._support.arguments import check_choice
from plspb._support.wording import option

SEARCHES: dict[str, Search] = {
    "pls-pb": PLSSearch(),
    "pls-pb-deflated": DeflatedSearch(),
    "pls-pb-short": ShortSearch(),
    "pca-pb": PCASearch(),
    "pls": OrdinaryPLS(),
    "selbal-native": NativeSelbal(),
    "selbal": OriginalSelbal(),
}


@dataclass(kw_only=True, eq=False, repr=False)
class PLSOptions:
    """The options of the PLS-PB searches. Estimators inherit them."""

    criterion: str = "cov"
    leftover: str = "recurse"
    deflate: bool = False
    max_parts: int | None = None


def pls_search(options: PLSOptions) -> Search:
    check_choice("deflate", options.deflate, (True, False))
    if options.max_parts is None:
        kind = DeflatedSearch if options.deflate else PLSSearch
        return kind(options.criterion, options.leftover)
    for name in ("criterion", "leftover", "deflate"):
        if (value := getattr(options, name)) != getattr(PLSOptions, name):
            raise ValueError(
                option(name, value)
                + " cannot go with "
                + option("max_parts")
                + ", which asks for another search. Leave out one of the two."
            )
    return ShortSearch(options.max_parts)


def selbal_search(engine: str, max_parts: int | None, accuracy: str = "AUC") -> Search:
    check_choice("engine", engine, ("r", "native"))
    return (OriginalSelbal if engine == "r" else NativeSelbal)(max_parts, accuracy)
