"""Choosing readings in context. What a back end needs is exported here; see `protocol`."""

from morpho.disambiguation.protocol import Backend, Example, Option, Setup, Training
from morpho.text.token import Token

__all__ = ["Backend", "Example", "Option", "Setup", "Token", "Training"]
