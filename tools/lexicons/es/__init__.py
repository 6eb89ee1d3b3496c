"""Derive the Spanish lemma lists: `python -m tools.lexicons.es` rewrites lexicons/es/stems/."""
