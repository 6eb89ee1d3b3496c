"""The Pisa-Málaga disambiguator: a transition matrix, rarity markers and context rules."""

from morpho.disambiguation.matrix.backend import Matrix
from morpho.disambiguation.matrix.contexts import find_contexts, read_contexts, write_contexts
from morpho.disambiguation.matrix.suggestions import suggest_rules

__all__ = ["Matrix", "find_contexts", "read_contexts", "suggest_rules", "write_contexts"]
