"""How good a learnt language is, on sentences that it has not seen."""

from collections.abc import Sequence
from typing import NamedTuple

from morpho.analysis.analyser import Analyser
from morpho.disambiguation.tagger import Tagger
from morpho.disambiguation.training.evaluation import evaluate
from morpho.files.container import Container
from morpho.folding import fold
from morpho.learning.tokenising.scores import tokeniser_scores
from morpho.text.conllu import Sentence
from morpho.text.conllu.columns import row_tag

_INFLECTED = ("NOUN", "ADJ", "VERB")
# A query for forms takes as long as the analysis of fifty words.
_MOST_QUERIES = 60


class Figures(NamedTuple):
    """In per cent, but for the counts and the mean number of readings."""

    words: int
    known: float
    recall: float
    readings: float
    pos: float
    features: float
    lemmas: float
    queries: int
    generated: float
    sentences_cut: float
    words_cut: float


def measure(
    model: Container, sentences: Sequence[Sentence], queries: int = _MOST_QUERIES
) -> Figures:
    analyser = Analyser(model)
    tagger, rows = Tagger(model, analyser), [row for each in sentences for row in each.words]
    words = [
        (r.form, r.form if r.lemma == "_" else r.lemma, row_tag(r, tagger.column)) for r in rows
    ]
    readings = [analyser.analyse(form) for form, _, _ in words]
    known = sum(any(reading.source != "guess" for reading in each) for each in readings)
    right = sum(
        any(reading[:2] == word[1:] for reading in each)
        for word, each in zip(words, readings, strict=True)
    )
    asked = [word for word, row in zip(words, rows, strict=True) if row.upos in _INFLECTED]
    asked = asked[:: len(asked) // queries + 1]
    generated = sum(
        fold(form) in map(fold, analyser.generate(lemma, tag, guess=True)[:1])
        for form, lemma, tag in asked
    )
    tagged = evaluate(tagger, sentences)
    cut = tokeniser_scores(sentences, tagger.tokeniser, tagger.split)
    return Figures(
        *(len(words), 100 * known / len(words), 100 * right / len(words)),
        sum(map(len, readings)) / len(words),
        *(tagged.pos, tagged.features, tagged.lemma),
        *(len(asked), 100 * generated / max(len(asked), 1)),
        *(cut.sentences or 0, cut.words),
    )


def report_on(model: Container | None, sentences: Sequence[Sentence]) -> str:
    if model is None:
        return "The treebank is too small to hold sentences out, so nothing was measured.\n"
    found = measure(model, sentences)
    generation = f"the right form first for {found.generated:.0f}% of {found.queries} words"
    return (
        f"On {len(sentences):,} held-out sentences, with {found.words:,} words:\n"
        f"  coverage    {found.known:.1f}% listed or seen; the right lemma and tag for "
        f"{found.recall:.1f}%, among {found.readings:.1f} readings\n"
        f"  tagging     UPOS {found.pos:.1f}%, features {found.features:.1f}%, "
        f"lemmas {found.lemmas:.1f}%\n"
        f"  generation  {generation if found.queries else 'no noun, adjective or verb to try'}\n"
        f"  tokenising  F1 {found.sentences_cut:.1f} for sentences, "
        f"{found.words_cut:.2f} for words\n"
    )
