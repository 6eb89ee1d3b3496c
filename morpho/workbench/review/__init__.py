"""Correcting a tagged corpus, after TaggHand (Picchi 1994)."""
