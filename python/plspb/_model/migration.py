"""Older saved models as the current format. They predict exactly as they did."""

import re
from typing import Any

from plspb._designs.folds import describe_k_fold
from plspb._support.messages import quote
from plspb._tasks.class_metrics import MISCLASSIFICATION
from plspb._tasks.regression import RMSEP

Fields = dict[str, Any]


def from_version_1(content: Fields) -> Fields:
    """Its options become those that give the same model today."""
    options, replacement, scale = content["options"], content["replacement"], content["scale"]
    if options["zeros"] == "replace" and "counts" in scale["kinds"]:
        options["zeros"] = replacement["rule"] = "minimum"
    if content["estimator"].endswith("Classifier"):
        options["calibrate"] = False
    if content["estimator"] == "PLSPBClassifier":
        options["metric"] = MISCLASSIFICATION.name
    replacement |= {"relative": [], "typical": []}
    n_parts = len(content["columns"]) - len(content["covariates"])
    scale["shares"] = [1 / max(n_parts, 1)] * n_parts  # they were not kept
    added: Fields = {"positive": None, "labels": {}, "n_groups": None}
    added |= {"survival": None, "hazard": None, "outlier_scores": None}
    if validation := content.get("validation"):
        added["n_groups"] = validation["design"]["n_groups"]
        _add_assessment(validation, content["classes"] is not None)
    return content | added | {"bounds": None, "tally": "", "checks": [], "stand_ins": []}


def _add_assessment(validation: Fields, of_classes: bool) -> None:
    metric, evidence = MISCLASSIFICATION if of_classes else RMSEP, validation["evidence"]
    measure = {"name": metric.name, "label": metric.label, "value": evidence["error"]}
    measure |= {"spread": evidence["spread"], "baseline": evidence["baseline"], "interval": None}
    curve = validation["curve"]
    validation |= {
        "metric": metric.name,
        "size": curve["size"][1:][curve["error"][1:].index(evidence["error"])],
        "shrinkage": 1.0,
        "alone": [],
        "plain": None,
        "assessment": {"evidence": evidence, "measures": [measure], "beyond_totals": None},
    }


def from_version_2(content: Fields) -> Fields:
    if validation := content.get("validation"):
        _name_the_challenge(validation["assessment"], content["scale"]["kinds"])
        validation["design"]["text"] = describe_k_fold(**validation["design"])
        validation["tested"] = None
    if content.get("hazard"):
        content["hazard"]["proportional"] = None
    if "tally" in content:
        content["tally"] = _counts_in(content["tally"], content["classes"] or [])
    return content | {"design_columns": {}, "window": None, "markers": None, "ranking": []}


def _name_the_challenge(assessment: Fields, kinds: list[str]) -> None:
    """Its only challenge was that of the totals."""
    challenged = assessment.pop("beyond_totals")
    assessment |= {"challenged": challenged, "condition": ""}
    if challenged:
        what = "sequencing depth" if kinds else "the samples' totals"
        challenged |= {"challenged": None, "condition": f"after equalising {what}"}


def _counts_in(tally: str, classes: list[Any]) -> list[int]:
    """From "'a': 6, 'b': 54", or "99 events, 51 censored"."""
    number = r"(\d[\d,]*)"
    each = [f"{re.escape(quote(name))}: {number}" for name in classes]
    found = re.fullmatch(", ".join(each or [f"{number} events?", f"{number} censored"]), tally)
    return [int(text.replace(",", "")) for text in found.groups()] if found else []
