"""Derive the German lemma lists: `python -m tools.lexicons.de`."""
