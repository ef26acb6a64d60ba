"""Arrays, tables, messages, limits, workers and threads. No statistics."""
