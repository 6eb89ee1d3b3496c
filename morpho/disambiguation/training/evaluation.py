"""Accuracy against gold CoNLL-U, with the gold words given, counted as the UD scorer counts.

Features are right if all the universal ones are; a gold lemma `_` accepts any lemma.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from morpho.disambiguation.tagger import Tagger
from morpho.errors import MorphoError
from morpho.notation import features, part_of_speech
from morpho.text.conllu.columns import cells_of
from morpho.text.conllu.sentence import Row, Sentence
from morpho.text.token import Token

_UNIVERSAL = frozenset(
    {
        "Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender",
        "Mood", "NumType", "Number", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex",
        "Tense", "VerbForm", "Voice",
    }
)  # fmt: skip
_MEASURES = ("pos", "features", "lemma", "tag")


@dataclass(repr=False)
class Accuracy:
    """Percentages of words with the right part of speech, features, lemma and whole tag."""

    words: int = 0
    right: Counter[str] = field(default_factory=Counter)

    def __repr__(self) -> str:
        figures = ", ".join(f"{measure} {self.percent(measure):.2f}" for measure in _MEASURES)
        return f"<{type(self).__name__} of {self.words} words: {figures}>"

    def percent(self, measure: str) -> float:
        return 100 * self.right[measure] / self.words if self.words else 0.0

    @property
    def pos(self) -> float:
        return self.percent("pos")

    @property
    def features(self) -> float:
        return self.percent("features")

    @property
    def lemma(self) -> float:
        return self.percent("lemma")

    @property
    def tag(self) -> float:
        return self.percent("tag")


@dataclass(repr=False)
class Report(Accuracy):
    """The accuracy on all words, and more. A word is known if the training corpus has it."""

    known: Accuracy = field(default_factory=Accuracy)
    unknown: Accuracy = field(default_factory=Accuracy)
    readings: int = 0
    undecided: int = 0
    #: Words whose right part of speech is among the readings that remain.
    recalled: int = 0
    #: For each measure, the forms of each (gold, chosen) pair.
    errors: dict[tuple[str, str, str], Counter[str]] = field(default_factory=dict)

    @property
    def ambiguity(self) -> float:
        """The mean number of readings that a word is left with."""
        return self.readings / self.words

    def commonest(self, measure: str) -> list[tuple[str, str, Counter[str]]]:
        found = [(g, c, forms) for (m, g, c), forms in self.errors.items() if m == measure]
        return sorted(found, key=lambda error: (-error[2].total(), error[:2]))

    def add(self, row: Row, token: Token, column: str, known: bool) -> bool:
        """Count a word, and say whether both its lemma and its tag are right."""
        lemma, upos, xpos, feats = cells_of(token.reading, column)
        if xpos is None:
            gold = row.upos, _universal(row.feats)
            chosen = str(upos), _universal(str(feats))
            remaining = [cells_of(reading, column)[1] for reading in token.readings]
        else:
            gold, chosen = _positions(row.xpos), _positions(xpos)
            remaining = [part_of_speech(reading.tag) for reading in token.readings]
        right = (
            gold[0] == chosen[0],
            gold[1] == chosen[1],
            row.lemma in ("_", lemma),
            gold == chosen,
        )
        for accuracy in self, self.known if known else self.unknown:
            accuracy.words += 1
            accuracy.right.update(m for m, good in zip(_MEASURES, right, strict=True) if good)
        self.readings += len(token.readings)
        self.undecided += not token.decided
        self.recalled += gold[0] in remaining
        if not right[0]:
            self._note("pos", gold[0], chosen[0], row.form)
        elif not right[1]:
            missed, added = (
                "|".join(sorted(a[1] - b[1])) for a, b in ((gold, chosen), (chosen, gold))
            )
            self._note("features", f"{gold[0]} {missed or '_'}", added or "_", row.form)
        if not right[2]:
            self._note("lemma", row.lemma, lemma, row.form)
        return all(right)

    def _note(self, measure: str, gold: str, chosen: str, form: str) -> None:
        self.errors.setdefault((measure, gold, chosen), Counter())[form] += 1

    def __str__(self) -> str:
        return self.as_text()

    def as_text(self, confusions: int = 5) -> str:
        return "\n".join(_lines(self, confusions))

    def as_dict(self, confusions: int = 10) -> dict[str, object]:
        groups = {"all": self, "known": self.known, "unknown": self.unknown}
        return {
            **{
                name: {"words": group.words, **percentages(group)} for name, group in groups.items()
            },
            "ambiguity": round(self.ambiguity, 3),
            "undecided": self.undecided,
            "pos_recall": round(100 * self.recalled / self.words, 2),
            "confusions": {
                measure: [
                    {"gold": gold, "chosen": chosen, "count": forms.total()}
                    for gold, chosen, forms in self.commonest(measure)[:confusions]
                ]
                for measure in _MEASURES[:3]
            },
        }


def percentages(accuracy: Accuracy) -> dict[str, float]:
    return {measure: round(accuracy.percent(measure), 2) for measure in _MEASURES}


def evaluate(tagger: Tagger, sentences: Iterable[Sentence], report: Report | None = None) -> Report:
    """Score a tagger, or add to an earlier `report`."""
    report = report or Report()
    tagged = False
    for sentence, tokens in tagger.tag_sentences(sentences):
        for row, token in zip(sentence.words, tokens, strict=True):
            report.add(row, token, tagger.column, tagger.knows(row.form))
            tagged = tagged or row.upos != "_" or row.xpos != "_"
    if not tagged:
        raise MorphoError("the gold corpus has no tagged word")
    return report


@lru_cache(maxsize=4096)
def _universal(feats: str) -> frozenset[str]:
    return frozenset(f for f in feats.split("|") if f.partition("=")[0] in _UNIVERSAL)


def _positions(tag: str) -> tuple[str, frozenset[str]]:
    return part_of_speech(tag), frozenset(
        f"{n}={value}" if value else n for n, value in features(tag)
    )


def _lines(report: Report, confusions: int) -> Iterator[str]:
    yield f"{'':8}{'words':>9}{'POS':>8}{'features':>10}{'lemma':>8}{'tag':>8}"
    for name, group in ("all", report), ("known", report.known), ("unknown", report.unknown):
        pos, features, lemma, tag = (
            f"{percent:.2f}" if group.words else "-"
            for percent in (group.pos, group.features, group.lemma, group.tag)
        )
        yield f"{name:8}{group.words:>9}{pos:>8}{features:>10}{lemma:>8}{tag:>8}"
    yield f"\nambiguity: {report.ambiguity:.3f} readings a word; {report.undecided} words undecided"
    if report.undecided:
        yield f"the right POS remains for {100 * report.recalled / report.words:.2f}% of words"
    for measure, title in ("pos", "POS"), ("features", "features"), ("lemma", "lemmas"):
        if commonest := report.commonest(measure)[:confusions]:
            yield f"\ncommonest confusions of {title} (gold -> chosen):"
        for gold, chosen, forms in commonest:
            examples = " ".join(form for form, _ in forms.most_common(4))
            yield f"{forms.total():>7}  {gold} -> {chosen}  ({examples})"
