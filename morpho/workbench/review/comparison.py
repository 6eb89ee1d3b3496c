"""Two taggers on the same gold sentences: their accuracy, and the words on which they differ."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from morpho.disambiguation.tagger import Tagger
from morpho.disambiguation.training.evaluation import Report, percentages
from morpho.text.conllu import Sentence

_SHOWN_FORMS = 12


class Comparison(NamedTuple):
    """A word is gained if its lemma and tag have become right, and lost if they no longer are."""

    before: dict[str, float] | None
    after: dict[str, float]
    gains: dict[str, object]
    losses: dict[str, object]

    @property
    def no_worse(self) -> bool:
        return self.before is None or self.after["tag"] >= self.before["tag"]


def compare(old: Tagger | None, new: Tagger, gold: Sequence[Sentence]) -> Comparison:
    forms = [row.form for sentence in gold for row in sentence.words]
    before, was_right = _score(old, gold) if old else (None, [False] * len(forms))
    after, is_right = _score(new, gold)
    words = list(zip(forms, was_right, is_right, strict=True))
    gains = _summary([form for form, was, now in words if now and not was])
    return Comparison(
        before, after, gains, _summary([f for f, was, now in words if was and not now])
    )


def _score(tagger: Tagger, gold: Sequence[Sentence]) -> tuple[dict[str, float], list[bool]]:
    report = Report()
    right = [
        report.add(row, token, tagger.column, tagger.knows(row.form))
        for sentence, tokens in tagger.tag_sentences(gold)
        for row, token in zip(sentence.words, tokens, strict=True)
    ]
    return percentages(report), right


def _summary(forms: list[str]) -> dict[str, object]:
    return {"words": len(forms), "forms": [f for f, _ in Counter(forms).most_common(_SHOWN_FORMS)]}
