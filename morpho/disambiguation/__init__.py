"""Choosing readings in context. What a back end needs is exported here; see `plug`."""

from morpho.disambiguation.plug import Backend, Example, Option, Setup, Token, Training

__all__ = ["Backend", "Example", "Option", "Setup", "Token", "Training"]
