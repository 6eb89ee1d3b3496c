"""Derive the Portuguese lemma lists: `python -m tools.lexicons.pt`."""
