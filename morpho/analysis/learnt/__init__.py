"""The lexicon of a language that `morpho learn` made. It answers in the tags of a treebank.

The source lexicons stay as they were compiled, since one may have more forms than a list can hold.
Their readings of a word, its letters and what the treebank has of similar words are the `evidence`,
from which classifiers choose tags and lemmas when the word is looked up.
"""
