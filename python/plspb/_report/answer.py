"""What was found, in plain words."""

from __future__ import annotations

import re
from typing import NamedTuple

from plspb._report.findings import Findings
from plspb._support.messages import count, quote
from plspb._support.text import figure

MOST_BALANCES = 20
# Two or more higher ranks, then the last that has a name, then any that are empty.
_LINEAGE = re.compile(r"((?:[^;|]*[;|]){2,})(?!\s*(?:\w__)?(?:[;|]|$))(.+)")


class Part(NamedTuple):
    """``lineage + name`` is the whole name. ``share`` is its steadiness, if known."""

    lineage: str
    name: str
    share: str

    @classmethod
    def of(cls, part: object, share: str = "") -> Part:
        match = _LINEAGE.fullmatch(str(part))
        return cls(match[1], match[2], share) if match else cls("", str(part), share)


class Listed(NamedTuple):
    """A balance, with the parts of each side."""

    name: str
    sides: dict[str, list[Part]]


def headline(found: Findings) -> str:
    name = found.model.task.name
    if found.model.schema.covariates:
        claim, over = f"improve the prediction of {name}", "over the covariates alone"
        return {
            "better": f"The parts {claim} {over}.",
            "unclear": f"It is unclear whether the parts {claim} {over}.",
            "no better": f"The parts predict {name} no better than the covariates alone.",
            "unknown": f"Whether the parts {claim} could not be tested.",
        }[found.verdict]
    return {
        "better": f"The parts predict {name}.",
        "unclear": f"It is unclear whether the parts predict {name}.",
        "no better": f"The model predicts {name} no better than the baseline.",
        "unknown": f"Whether the parts predict {name} could not be tested.",
    }[found.verdict]


def evidence(found: Findings) -> str:
    nested, size = found.nested, count(len(found.model.contrasts), "balance")
    if nested is None:
        return (
            f"The model has {size}. Nested cross-validation was not possible, so its error on new "
            f"samples is unknown. {found.why_no_nested}"
        )
    first = nested.summary().iloc[0]
    miss = f"its {found.model.task.measures[0].label} is {figure(first['model'])}"
    baseline = figure(first["baseline"])
    return (
        f"The model has {size}. On samples that it had not seen, {miss}, against "
        f"{baseline} for the baseline, {found.model.schema.baseline}."
    )


def caution(found: Findings) -> str:
    lower = found.nested is not None and found.nested.error < found.nested.baseline
    luck = "The gain is well within what chance gives. " if lower else ""
    return {
        "better": "",
        "unclear": (
            "A gain this small can be chance. Run a permutation test before you read meaning "
            "into the balances below."
        ),
        "no better": f"{luck}The balances below may be noise. Do not report them as findings.",
        "unknown": "The balances below describe these samples, and may not hold for others.",
    }[found.verdict]


def key_figures(found: Findings) -> list[tuple[str, str]]:
    """Pairs of a number and what it is."""
    model, nested, figures = found.model, found.nested, []
    if nested is not None:
        label, text = model.task.metric().error_label, figure
        figures.append((text(nested.error), f"{label} (spread\xa0{text(nested.spread)})"))
        figures.append((text(nested.baseline), "for the baseline"))
        if nested.auc is not None:
            figures.append((f"{nested.auc:.3f}", "AUC"))
    used, total = len(model.contrasts.used()), count(len(found.model.schema.parts), "part")
    noun = "balance" if len(model.contrasts) == 1 else "balances"
    return [*figures, (f"{len(model.contrasts):,}", f"{noun}, using {used:,} of {total}")]


def direction(found: Findings) -> str:
    """How to read the first balance."""
    model = found.model
    if model.task.oriented or model.class_means is None or model.task.classes is None:
        adjusted = " That is once the covariates are allowed for." * bool(model.schema.covariates)
        return model.task.direction(None, []) + adjusted
    means = sorted(zip(model.class_means[:, 0], map(quote, model.task.classes), strict=True))
    listed = ", ".join(f"{figure(mean)} in {name}" for mean, name in means)
    return f"In these samples the mean of the first balance is {listed}."


def listed_balances(found: Findings) -> list[Listed]:
    balances = found.model.balances[:MOST_BALANCES]
    return [
        Listed(name, {side: _parts(found, i, side) for side in ("numerator", "denominator")})
        for i, name in enumerate(balances.names)
    ]


def _parts(found: Findings, balance: int, side: str) -> list[Part]:
    parts = getattr(found.model.balances, side)(balance)
    if balance or found.stability is None:
        return [Part.of(part) for part in parts]
    shares = found.stability.frequency[side].loc[parts].sort_values(ascending=False, kind="stable")
    return [Part.of(part, f"{share:.0%}") for part, share in shares.items()]
