"""What a word may be, in a corpus's own tagset.

Three witnesses are heard: the corpus (`vocabulary`), the model's lexicon with its tags mapped
to the corpus's (`tag_mapping`), and the rare words that end alike (`endings`). The kernel weighs
them (`witnesses`), and chooses `lemmas` and `splits`. Back ends that count coarser tags share
`categories` and the `wildcards` that name them.
"""

from morpho.disambiguation.candidates.source import Candidates

__all__ = ["Candidates"]
