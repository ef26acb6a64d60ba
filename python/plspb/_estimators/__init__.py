"""The scikit-learn classes, and nothing else."""
