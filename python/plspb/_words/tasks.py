"""What is said of each kind of response. Register another task with `words_of`."""

from functools import singledispatch
from typing import NamedTuple

from plspb._data.schema import Schema
from plspb._support.messages import count, listing, quote
from plspb._tasks.base import Task
from plspb._tasks.classification import Classification
from plspb._tasks.regression import Regression
from plspb._tasks.survival import Survival
from plspb.plots._names import short

_LONGEST_NAME = 24


class TaskWords(NamedTuple):
    description: str  # follows the search's title
    baseline: str  # the model without balances or covariates
    high: str  # what a high balance goes with
    high_in_short: str  # follows "higher", of a marker
    target: str  # what a search sees
    score: str  # what a model's terms add up to
    fit: str  # for a methods paragraph; "on 2 balances" follows
    effect: str  # of a marker
    pictures: tuple[str, ...] = ()  # of held-out predictions, from the report's gallery


@singledispatch
def words_of(task: Task) -> TaskWords:
    name = task.response.name
    return TaskWords(
        description=f"{task.kind} of {name}",
        baseline="the model without balances",
        high=f"a higher {task.response.label or 'response'}",
        high_in_short=f"with {short(name, _LONGEST_NAME)}",
        target=name,
        score=f"the predicted value of {name}",
        fit=f"We fitted a {task.kind} of {name}",
        effect=f"log2 change for one unit of {name}",
    )


@words_of.register
def _of_a_number(task: Regression) -> TaskWords:
    return words_of.dispatch(Task)(task)._replace(
        baseline="the mean response",
        fit=f"We regressed {task.response.name} by least squares",
        pictures=("predictions",),
    )


@words_of.register
def _of_classes(task: Classification) -> TaskWords:
    response = task.response
    name, classes = response.name, listing(response.levels, 10)
    positive = quote(response.levels[response.positive_code])
    score = "a score for each class, and the highest score wins"
    effect = "log2 ratio of the named class to the mean of the others"
    if response.oriented:
        score = f"the log-odds of class {response.levels[-1]}"
        other, of_interest = map(quote, response.target_classes)
        effect = f"log2 ratio of class {of_interest} to class {other}"
    return TaskWords(
        description=f"classification of {name} into {classes}",
        baseline="the commonest class",
        high=f"the class {positive}",
        high_in_short=f"in class {short(positive, _LONGEST_NAME)}",
        target=name,
        score=score,
        fit=f"We classified {name} ({classes}) by linear discriminant analysis",
        effect=effect,
        pictures=("roc", "precision_recall", "calibration", "confusion"),
    )


@words_of.register
def _of_survival(task: Survival) -> TaskWords:
    return TaskWords(
        description=f"Cox regression of {task.response.name} ({listing(task.response.columns)})",
        baseline="the same risk for all",
        high="a higher hazard, and so an earlier event",
        high_in_short="with the hazard",
        target="the excess of events over those expected",
        score="the log of the hazard, relative to the mean training sample's",
        fit=(
            "For the search, survival was represented by the martingale residuals of the model "
            "without balances. We fitted a Cox proportional hazards model, with Efron's rule for "
            "ties,"
        ),
        effect="log2 ratio of samples with the event to those still at risk",
        pictures=("kaplan_meier",),
    )


def description(schema: Schema) -> str:
    return words_of(schema.task).description + schema.design.words.within


def baseline(schema: Schema) -> str:
    """The model without balances."""
    used = ["the covariates"] if schema.named_covariates else []
    if schema.adjust_total:
        used.append("the totals")
    if used:
        return f"{' and '.join(used)} alone"
    own = schema.design.words.baseline if isinstance(schema.task, Regression) else ""
    return own or words_of(schema.task).baseline


def score_meaning(schema: Schema) -> str:
    centred = schema.design.words.prediction if isinstance(schema.task, Regression) else ""
    return words_of(schema.task).score + centred


def direction(schema: Schema) -> str:
    """How to read the balances of a response with one direction."""
    high, scope = words_of(schema.task).high, schema.design.words.within
    return f"More numerator, relative to the denominator, goes with {high}{scope}."


def tally(schema: Schema, counts: list[int]) -> str:
    """The samples by class or outcome; empty for a number."""
    if not counts:
        return ""
    if (classes := schema.task.response.classes) is None:
        return f"{count(counts[0], 'event')}, {counts[1]:,} censored"
    numbers = [count(counts[0], schema.design.words.observation), *(f"{n:,}" for n in counts[1:])]
    pairs = zip(numbers, classes, strict=True)
    return ", ".join(f"{number} in class {quote(name)}" for number, name in pairs)
