"""Correcting a tagged corpus."""
