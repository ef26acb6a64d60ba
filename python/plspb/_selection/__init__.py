"""Folds, cross-validation, and the evidence that a model predicts."""
