"""Search a tagged corpus with CQL, the query language of CWB and Sketch Engine.

corpus = Corpus.open("treebank.conllu")
for hit in corpus.search('[lemma="essere"] []{0,2} [VerbForm="Part"]'):
    print(hit.sent_id, hit.words())
"""

from morpho.corpus.query.corpus import Corpus
from morpho.corpus.query.hit import Hit
from morpho.corpus.query.index import write_index

__all__ = ["Corpus", "Hit", "write_index"]
