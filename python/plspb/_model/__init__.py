"""The record of a fitted model, its summary and its file."""
