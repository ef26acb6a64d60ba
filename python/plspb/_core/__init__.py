"""The mathematics of Nesrstová et al. (2023). Start at `partition`, which is Algorithm 1."""
