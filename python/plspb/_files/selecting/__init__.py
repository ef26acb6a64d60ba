"""Selecting the samples and the parts, and building the `Table`."""
