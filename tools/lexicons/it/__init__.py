"""Derive the Italian lemma lists: `python -m tools.lexicons.it` rewrites lexicons/it/stems/."""
