"""The ways to find balances in a training fold, one file each."""
