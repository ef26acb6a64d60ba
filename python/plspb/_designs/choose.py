"""The design that a user's options ask for."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plspb._designs.base import Design, Facts
from plspb._designs.grouped import Grouped
from plspb._designs.paired import Paired, check_pairing
from plspb._support.arguments import check_choice
from plspb._tasks.base import Task


@dataclass(frozen=True, eq=False)
class DesignRequest:
    """The estimator's options of these names."""

    paired: bool = False
    legacy: bool = False

    def read(self, facts: Facts, task: Task) -> Design:
        check_choice("paired", self.paired, (True, False))
        groups = facts.column("groups")
        if self.paired:
            check_pairing(task, groups is not None)
        if groups is not None:
            codes = pd.factorize(groups)[0]
            return (Paired if self.paired else Grouped)(codes, codes, self.legacy)
        return Design(np.arange(len(facts.ids)))

    def restore(self, saved: dict[str, Any]) -> Design:
        """The design of a saved model, which has no samples."""
        none = np.arange(0)
        if not saved.get("n_groups"):
            return Design(none)
        return (Paired if self.paired else Grouped)(none, none)
