"""The two engines of selbal."""
