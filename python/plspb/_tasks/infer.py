"""Which task a response asks for, where the user has not said."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from plspb._support.arguments import check_choice
from plspb._support.arrays import Floats
from plspb._support.columns import is_numeric
from plspb._support.events import is_survival
from plspb._support.wording import option
from plspb._tasks.base import Align, Task
from plspb._tasks.classification import Classification
from plspb._tasks.regression import Regression, RobustRegression
from plspb._tasks.response import Classes
from plspb._tasks.survival import Survival

TASKS = ("auto", "regression", "classification", "survival")
METRICS = {m.name: m for task in (RobustRegression, Classification, Survival) for m in task.metrics}


def infer_task(column: pd.Series | pd.DataFrame, task: str = "auto") -> str:
    """Text, categories, booleans and 0/1 are classes. All other numbers are measurements."""
    check_choice("task", task, TASKS)
    if task != "auto":
        return task
    if is_survival(column):
        return "survival"
    if is_numeric(column) and not (column.values[0] in (0, 1) and column.isin((0, 1)).all()):
        return "regression"
    return "classification"


def refuse_class_options(options: dict[str, Any]) -> None:
    """Of those that were given with a survival response."""
    for name, value in options.items():
        if value is not None:
            raise ValueError(option(name) + " is for classes, and cannot go with survival.")


@dataclass(frozen=True)
class Inferred:
    """Reads a response by the options ``task``, ``classes`` and ``positive``."""

    task: str = "auto"
    classes: Any = None
    positive: Any = None

    def read(self, y: Any, align: Align) -> tuple[Task, Floats]:
        if self.task == "survival" or (self.task == "auto" and is_survival(y)):
            refuse_class_options({"classes": self.classes, "positive": self.positive})
            return Survival().read(y, align)
        column = align(y)
        task: Task = Classification(Classes(None, self.classes, self.positive))
        unnamed = self.classes is None and self.positive is None
        if infer_task(column, self.task) == "regression" and unnamed:
            task = Regression()
        return task.read(column, lambda aligned: aligned)
