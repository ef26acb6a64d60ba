"""The scikit-learn classes. Input is validated here, once."""
