"""An estimator's options as one checked value."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from plspb._checks.base import CheckKind
from plspb._data.dataset import Dataset
from plspb._data.options import TableOptions
from plspb._data.reading import read_training
from plspb._designs.choose import DesignRequest
from plspb._searches.base import Search
from plspb._selection.plan import check_folds
from plspb._selection.size import SizeOptions
from plspb._tasks.base import Reader


@dataclass(frozen=True, eq=False)
class Options:
    table: TableOptions
    response: Reader | None
    search: Search
    size: SizeOptions
    design: DesignRequest
    checks: Sequence[CheckKind]

    def read(self, X: Any, y: Any, groups: Any = None) -> Dataset:
        """Validate once. Fits may then run on many subsets of the result."""
        data = read_training(X, y, groups, self.table, self.response, self.design)
        self.check(data)
        return data

    def check(self, data: Dataset) -> None:
        if self.size.cv is not None:
            check_folds(data, self.size.cv, self.size.n_repeats)
        self.search.check(data.schema)

    def sized(self, **changes: Any) -> "Options":
        return replace(self, size=replace(self.size, **changes))
