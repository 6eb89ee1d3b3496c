"""The default back end: a structured, averaged perceptron over each word's candidates.

A tag's score is the sum of the scores of its parts (`inventory`) for the word and its context
(`features`), of the grounds on which it is a candidate (`extraction`), and of its links to the
tags before it. The kernel searches for the best sequence.
"""

from morpho.disambiguation.perceptron.backend import Perceptron

__all__ = ["Perceptron"]
