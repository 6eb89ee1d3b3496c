"""Induce a tagset from a dependency treebank, by the method cited in docs/sources.md.

Words are reduced to N, V or X, and links to argument or adjunct. The tree then gives each word a
syntactic type, and the X words that share their types form the classes.
"""

from morpho.corpus.induction.hierarchy import Hierarchy, WordClass
from morpho.corpus.induction.inducer import induce
from morpho.corpus.induction.reduction import Reduction

__all__ = ["Hierarchy", "Reduction", "WordClass", "induce"]
