"""Reads treebanks as words with their categories and syntactic types."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from morpho.corpus.induction.conversion import promote_function_words
from morpho.corpus.induction.reduction import Reduction
from morpho.corpus.induction.trees import read_tree, syntactic_types
from morpho.errors import MorphoError
from morpho.files.decoding import StrPath, display_name
from morpho.folding import fold
from morpho.text import conllu
from morpho.text.conllu.sentence import Sentence


class Use(NamedTuple):
    """A word in one sentence. `type` is None where it is no part of the tree."""

    word: str
    category: str
    type: str | None
    gold: str


def read_uses(
    paths: Iterable[StrPath], reduction: Reduction, function_heads: bool, encoding: str | None
) -> Iterator[tuple[Sentence, list[Use]]]:
    for path in paths:
        for sentence in conllu.read(path, encoding):
            nodes = read_tree(sentence, reduction, display_name(path))
            if function_heads:
                promote_function_words(nodes, reduction)
            yield (
                sentence,
                [
                    Use(fold(node.row.form), node.category, type_, _gold(node.row))
                    for node, type_ in zip(nodes, syntactic_types(nodes), strict=True)
                ],
            )


def count_uses(sentences: Iterable[tuple[Sentence, list[Use]]]) -> Counter[Use]:
    counts = Counter(use for _, uses in sentences for use in uses)
    if not counts:
        raise MorphoError("the treebank has no sentence")
    return counts


def lexicon_of(uses: Counter[Use], categories: str = "X") -> dict[str, Counter[str]]:
    """How often each word has each type. Nouns and verbs are classes already, and stay out."""
    lexicon: dict[str, Counter[str]] = defaultdict(Counter)
    for use, count in uses.items():
        if use.type and use.category in categories:
            lexicon[use.word][use.type] += count
    return dict(lexicon)


def _gold(row: conllu.Row) -> str:
    return row.xpos if row.upos == "_" else row.upos
