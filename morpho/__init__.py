"""A morphological analyser and finite-state toolkit."""

__version__ = "0.1.0"
