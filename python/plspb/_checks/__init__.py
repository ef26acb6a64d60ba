"""The ways in which a study can mislead, one file a kind. `run` lists them."""
