"""A morphological analyser and finite-state toolkit.

>>> import morpho
>>> morpho.load("de").generate("Buch", "NOUN+Case=Dat+Number=Plur")
['Büchern']
"""

from morpho.analysis.reading import Reading, Word
from morpho.errors import ModelError, MorphoError, MorphoWarning, SourceError
from morpho.model import Model, compile, learn, load, train
from morpho.text.token import Token

__version__ = "0.1.0"

__all__ = [
    "Model",
    "ModelError",
    "MorphoError",
    "MorphoWarning",
    "Reading",
    "SourceError",
    "Token",
    "Word",
    "compile",
    "learn",
    "load",
    "train",
]
