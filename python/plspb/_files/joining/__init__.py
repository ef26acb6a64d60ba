"""Joining sample metadata and taxonomy to a table."""
