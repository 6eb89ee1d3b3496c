"""A lexicographer's work between texts and a dictionary: counters, unknown words, frequencies."""

from morpho.corpus.lexicography.counters import update_counters
from morpho.corpus.lexicography.frequencies import form_frequencies, lemma_frequencies
from morpho.corpus.lexicography.spellings import knows
from morpho.corpus.lexicography.tally import tally
from morpho.corpus.lexicography.unknown import propose_entries, unknown_words

__all__ = [
    "form_frequencies",
    "knows",
    "lemma_frequencies",
    "propose_entries",
    "tally",
    "unknown_words",
    "update_counters",
]
