"""The report: one HTML file that answers in plain words."""
