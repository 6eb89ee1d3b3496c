"""What a word may be, in a corpus's own tagset.

Three witnesses are heard: the corpus (`vocabulary`), the model's lexicon with its tags lined up
with the corpus's (`lineup`), and the rare words that end alike (`endings`).
"""

from morpho.disambiguation.candidates.source import Candidates

__all__ = ["Candidates"]
