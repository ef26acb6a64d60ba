"""What the R package calls. `serve.serve` takes every request."""
