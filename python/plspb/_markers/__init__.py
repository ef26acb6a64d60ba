"""Markers: a test of each part, apart from any model. docs/method.md has the steps.

`search.py` runs them: `depth.py` equalises depth, `scores.py` turns amounts into normal scores, and
`tests.py` tests these and estimates the effects. `table.py` lists the markers.
"""
