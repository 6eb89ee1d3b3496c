"""CQL, the corpus index, hierarchies, reductions, treebanks, sense models and dictionaries."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from morpho.corpus.induction import Hierarchy, Reduction, induce, report
from morpho.corpus.query import Corpus
from morpho.corpus.senses import SenseModel
from morpho.corpus.senses.reference import read_reference
from morpho.text import conllu
from tools.fuzz.harness import Target

_ROOT = Path(__file__).parents[2]
_TREEBANK = _ROOT / "docs/examples/treebank.conllu"
_SENSES = _ROOT / "docs/examples/senses.conllu"
_FIXTURES = _ROOT / "tests/fixtures"
_QUERIES = (
    '[lemma="essere"] []{0,2} [pos="VERB" & VerbForm="Part"] within s;',
    '<s> ("il"%c | [!(tag="N.*" | lc==\'la\')])+ @[]? </s>',
    'a:[pos="DET"] []* b:[word!="citt[aà]"%d] :: a.Gender = b.Gender & match.sent_id != "s1"',
)
_REDUCTION = b'nouns = ["NOUN", "PRON"]\narguments = ["nsubj", "obl"]\npromoted = ["cc", "det"]\n'
_REFERENCE = b"pesca\tNOUN\tnoun.food noun.act\nlegge\tNOUN\tnoun.communication\n"


def _files(*paths: Path) -> Callable[[Path], list[bytes]]:
    return lambda _: [path.read_bytes() for path in paths]


@cache
def _example() -> Corpus:
    return Corpus.open(_TREEBANK)


def _search(corpus: Corpus, query: str) -> None:
    for strategy in ("shortest", "all"):
        for hit in corpus.search(query, strategy):
            hit.as_dict()
    corpus.count(query, ["tag", "matchend.token", "doc"], "longest")


def _query(path: Path) -> None:
    _search(_example(), path.read_bytes().decode(errors="surrogateescape"))


def _index(path: Path) -> None:
    corpus = Corpus.open(path)
    for query in _QUERIES:
        _search(corpus, query)


def _use(hierarchy: Hierarchy) -> None:
    lines = (
        *report.outline(hierarchy, 9),
        *report.hierarchy_drawing(hierarchy, 9),
        *report.word_classes(hierarchy, "e"),
        *map(str, hierarchy.relabel([_TREEBANK])),
        hierarchy.classify("rosso"),
        hierarchy.to_json(),
    )
    "".join(lines).encode()


def _sense_model(path: Path) -> None:
    model = SenseModel.load(path)
    model.evaluate(model.tag(conllu.read(_SENSES), keep=True))


TARGETS = {
    "cql": Target(lambda _: [query.encode() for query in _QUERIES], _query, ".cql"),
    "index": Target(_files(_FIXTURES / "corpus-v1.index"), _index, ".index"),
    "treebank": Target(_files(_TREEBANK), lambda path: _use(induce(path)), ".conllu"),
    "reduction": Target(
        lambda _: [_REDUCTION], lambda path: _use(induce(_TREEBANK, Reduction.read(path))), ".toml"
    ),
    "hierarchy": Target(
        _files(_FIXTURES / "hierarchy-v1.json"), lambda path: _use(Hierarchy.load(path)), ".json"
    ),
    "sense-model": Target(_files(_FIXTURES / "senses-v1.morpho"), _sense_model, ".morpho"),
    "sense-dictionary": Target(lambda _: [_REFERENCE], read_reference, ".tsv"),
}
