"""The values that flags take.

They stand here a second time, as the modules that define them import pandas and scikit-learn,
for which the help must not wait. tests/cli/test_start.py holds the two together.
"""

CRITERIA = ("cov", "cor")
LEFTOVERS = ("recurse", "attach")
RULES = ("replace", "minimum", "pseudocount", "bayes", "error")
MISSING_RULES = ("error", "not-detected", "impute")
TASKS = ("auto", "regression", "classification", "survival")
METRICS = ("rmsep", "robust-rmsep", "misclassification", "auc", "concordance")
DESIGNS = ("one-block", "equal-blocks", "unequal-blocks")
DEFAULT_METHODS = ("pls-pb", "pca-pb", "pls", "selbal-native")
METHODS = (
    "pls-pb",
    "pls-pb-deflated",
    "pls-pb-short",
    "pca-pb",
    "pls",
    "selbal-native",
    "selbal",
    "lasso",
)
CHOICES = {
    "samples_in": ("rows", "columns"),
    "decimal": (".", ","),
    "negative": ("below-limit", "missing"),
    "above_limit": ("limit", "missing"),
    "absent_pairs": ("zero", "missing"),
}
