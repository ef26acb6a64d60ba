"""Sentences about results, which the summary, the report, the terminal and R share."""
