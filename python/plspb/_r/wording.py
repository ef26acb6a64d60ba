"""Python's messages in R's words."""

from __future__ import annotations

import re

# A user's label stands in quotes, and is never reworded.
_QUOTED = r"(?<!\w)'(?:[^'\\\n]|\\.)*'(?!\w)"
_PHRASES = {
    "This method requires y to be passed, but the target y is None": "The response y is missing",
    "ZeroReplacer or an estimator's own transform": "replace_zeros()",
    "a splitter that keeps": "folds that keep",
    "a number of folds or a splitter": "a number of folds",
    "Pass a number, a splitter or a list, not an iterator": "Pass a number or a list of folds",
    'pip install ".[io]" in a clone of plspb': "install_plspb(io = TRUE)",
    "PLSPBRegressor() or PLSPBClassifier()": "the result of plspb()",
    "PLSPB() or PLSPBRegressor()": "the result of pls_balances() or plspb()",
    "which needs no R": "which needs no other package",
    "PLSPB()": "pls_balances()",
    "PLSPB": "pls_balances()",
    "PCAPB": "pca_balances()",
    "ZeroReplacer": "replace_zeros()",
    "None": "NULL",
    "True": "TRUE",
    "False": "FALSE",
    "NaN": "NA",
    "nan": "NA",
}
_PATTERN = re.compile(
    "|".join([_QUOTED, *(rf"(?<![\w/.-]){re.escape(phrase)}(?![\w/-])" for phrase in _PHRASES)])
)


def for_r(message: str) -> str:
    return _PATTERN.sub(lambda found: _PHRASES.get(found[0], found[0]), message)
