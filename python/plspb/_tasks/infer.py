"""Which task a response asks for, where the user has not said."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats
from plspb._support.columns import is_numeric
from plspb._tasks.base import Align, Task
from plspb._tasks.classification import Classification
from plspb._tasks.regression import Regression

TASKS = ("auto", "regression", "classification")
METRICS = {m.name: m for task in (Regression, Classification) for m in task.metrics}


def infer_task(column: pd.Series, task: str = "auto") -> str:
    """Text, categories, booleans and 0/1 are classes. All other numbers are measurements."""
    check_choice("task", task, TASKS)
    if task != "auto":
        return task
    if is_numeric(column) and not (column.values[0] in (0, 1) and column.isin((0, 1)).all()):
        return "regression"
    return "classification"


@dataclass(frozen=True)
class Inferred:
    """Reads a response by the options ``task``, ``classes`` and ``positive``."""

    task: str = "auto"
    classes: Any = None
    positive: Any = None

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        column = align(y)
        task: Task = Classification(None, self.classes, self.positive)
        unnamed = self.classes is None and self.positive is None
        if infer_task(column, self.task) == "regression" and unnamed:
            task = Regression()
        return task.read(column, lambda aligned: aligned)
