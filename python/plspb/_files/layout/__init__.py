"""Arranging parsed cells as samples × columns."""
