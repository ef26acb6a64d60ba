"""From what a user passes to validated samples: zeros, covariates, scale."""
