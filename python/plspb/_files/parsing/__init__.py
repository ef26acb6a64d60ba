"""Parsing rows of text into a header and cells with values."""
