"""Score a tokeniser on a treebank's running text, as the CoNLL 2018 task did."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from morpho.learning.tokenising.gold_text import written
from morpho.text.conllu import Sentence
from morpho.text.tokeniser import Tokeniser
from morpho.text.word_alignment import SplitToken, matching_words, stretches, words_of

Split = Callable[[str], Iterable[SplitToken]]


class Scores(NamedTuple):
    """F1 in per cent. `sentences` is None without a tokeniser."""

    sentences: float | None
    tokens: float
    words: float


def tokeniser_scores(
    sentences: Sequence[Sentence],
    tokeniser: Tokeniser | Split,
    split: Split | None = None,
    *,
    paragraphs: bool = False,
) -> Scores:
    """Cut the sentences, joined by spaces, and compare.

    A `split` gives each token with its words, as a tagger does. It stands in for the tokeniser
    or beside it; without one, each token is one word. With `paragraphs`, a blank line stands
    at each `# newpar` and `# newdoc`.
    """
    parts: list[str] = []
    gold: list[SplitToken] = []
    gold_sentences = []
    for sentence in sentences:
        if paragraphs and any(c.startswith(("# newpar", "# newdoc")) for c in sentence.comments):
            parts.append("\n\n")
        parts.append(written(sentence).text)
        gold_sentences.append(parts[-1])
        gold += [(t.form, [w.form for w in t.words]) for t in sentence.tokens if t.form.strip()]
    text = "".join(parts)
    sentence_score = None
    if isinstance(tokeniser, Tokeniser):
        spans = list(tokeniser.sentences(text))
        sentence_score = _same_stretches(gold_sentences, [span.text for span in spans])
        unsplit = ((form, [form]) for span in spans for form in span.forms)
        ours = list(split(text) if split else unsplit)
    else:
        ours = list(tokeniser(text))
    matching = sum(matching_words(*pair) for pair in stretches(gold, ours))
    return Scores(
        sentence_score,
        _same_stretches([form for form, _ in gold], [form for form, _ in ours]),
        _f1(matching, len(words_of(gold)), len(words_of(ours))),
    )


def _same_stretches(gold: list[str], ours: list[str]) -> float:
    """The F1 of pieces of one text, which match if they cover the same characters."""
    theirs, mine = (
        set(pairwise(accumulate((len("".join(p.split())) for p in side if p), initial=0)))
        for side in (gold, ours)
    )
    return _f1(len(theirs & mine), len(theirs), len(mine))


def _f1(matching: int, gold: int, ours: int) -> float:
    return 200 * matching / (gold + ours) if gold + ours else 100.0
