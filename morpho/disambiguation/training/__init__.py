"""Training a tagger on tagged corpora, and scoring one against them."""

from morpho.disambiguation.training.trainer import train

__all__ = ["train"]
