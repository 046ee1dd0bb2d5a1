"""Planted bugs, to show what the claims would catch; see docs/mutation.md."""
