"""Which samples belong together, one file a kind. Nothing outside asks which kind it is."""
