"""Choose the semantic class of nouns and verbs, after a design cited in docs/sources.md.

A reference dictionary lists each lemma's classes, and statistics of the context choose among them.
Senses are read from and written to `Sense=` in the MISC column of CoNLL-U.
"""

from morpho.corpus.senses.model import Evaluation, Score, SenseModel

__all__ = ["Evaluation", "Score", "SenseModel"]
