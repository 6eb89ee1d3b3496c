"""How well a model's lexicon and tokeniser cover a gold corpus, and what they miss.

The lexicon is measured on content words: alphabetic NOUN, VERB, AUX, ADJ and ADV words that have
a gold lemma. Lemmas must match exactly, and generated forms in any letter case.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING

from morpho.errors import MorphoError
from morpho.folding import composed, fold
from morpho.notation import part_of_speech
from morpho.text.conllu.sentence import Sentence
from morpho.text.shapes import token_readings
from morpho.text.tokeniser import Tokeniser
from morpho.text.word_alignment import SplitToken, matching_words, stretches, words_of

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_CONTENT = frozenset({"NOUN", "VERB", "AUX", "ADJ", "ADV"})
_MISSES = {
    "lemma": "Gold lemma not among the lexicon's readings (form, gold, ours)",
    "guess": "Nor among the guesses (form, gold, ours)",
    "ambiguity": "Most lemma and part-of-speech pairs beyond the first (form, pairs)",
    "generation": "Gold form not generated (form, query, ours)",
    "first": "Gold form generated, but not first (form, query, ours)",
    "words": "Words cut differently (gold, ours)",
}
_SHOWN = 4


@dataclass
class Coverage:
    """Counts of running words. `misses` counts the faults of each measure, as rows of cells."""

    words: int = 0
    in_lexicon: int = 0
    with_guesses: int = 0
    pairs: int = 0
    known_lemmas: int = 0
    generated: int = 0
    first: int = 0
    forms: int = 0
    gold_words: int = 0
    our_words: int = 0
    matching_words: int = 0
    misses: dict[str, Counter[tuple[str, ...]]] = field(
        default_factory=lambda: {name: Counter() for name in _MISSES}
    )

    def figures(self) -> dict[str, float | None]:
        """Each measure, in per cent or else per word or query; None where nothing counts."""
        ratios = {
            "lemma_in_lexicon": (100 * self.in_lexicon, self.words),
            "lemma_with_guesses": (100 * self.with_guesses, self.words),
            "pairs_per_word": (self.pairs, self.words),
            "form_generated": (100 * self.generated, self.known_lemmas),
            "first_form": (100 * self.first, self.generated),
            "forms_per_query": (self.forms, self.generated),
            "word_f1": (200 * self.matching_words, self.gold_words + self.our_words),
        }
        return {name: part / whole if whole else None for name, (part, whole) in ratios.items()}

    def report(self, misses: int = 0) -> str:
        """The figures as text, followed by the `misses` commonest faults of each measure."""
        labels = (
            ("Gold lemma in the lexicon", "%", f"{self.words:,} content words"),
            ("Gold lemma, guesses included", "%", f"{self.words:,} content words"),
            ("Lemma and POS pairs per word", " ", f"{self.words:,} content words"),
            ("Gold form generated", "%", f"{self.known_lemmas:,} with a known lemma"),
            ("Gold form first", "%", f"{self.generated:,} that are generated"),
            ("Forms per query", " ", f"{self.generated:,} that are generated"),
            ("Word F1 from raw text", "%", f"{self.gold_words:,} words"),
        )
        lines = [
            f"{label:<30}{'-' if value is None else format(value, '.2f'):>6}{unit}  of {basis}"
            for (label, unit, basis), value in zip(labels, self.figures().values(), strict=True)
        ]
        for name, title in _MISSES.items():
            if rows := self.misses[name].most_common(misses):
                lines += ["", title, *("\t".join([str(count), *row]) for row, count in rows)]
        return "\n".join(lines) + "\n"


def measure(
    analyser: "Analyser",
    gold: Iterable[Sentence],
    split: Callable[[str], Iterable[SplitToken]] | None = None,
) -> Coverage:
    """Measure a model on gold sentences.

    `split` turns raw text into tokens with their words' forms, as a tagger does. Without it,
    a token is split as its best reading says.
    """
    analyser.require_lexicon()
    content: Counter[tuple[str, str, str]] = Counter()
    tokens: list[SplitToken] = []
    text: list[str] = []
    for sentence in gold:
        for word in sentence.words:
            if word.upos in _CONTENT and word.lemma != "_" and composed(word.form).isalpha():
                content[word.form, word.lemma, word.tag] += 1
        if any(c.startswith(("# newpar", "# newdoc")) for c in sentence.comments):
            text.append("\n\n")
        for token in sentence.tokens:
            tokens.append((token.form, [word.form for word in token.words]))
            text.append(token.form + " " * token.row.space_after)
        text[-1] += " "
    if not tokens:
        raise MorphoError("the gold corpus has no words")
    coverage = Coverage()
    _measure_analysis(coverage, analyser, content)
    _measure_generation(coverage, analyser, content)
    ours = split("".join(text)) if split else _split_by_best_reading(analyser, "".join(text))
    _measure_words(coverage, tokens, list(ours))
    return coverage


def _gold_lemmas(lemma: str) -> list[str]:
    """The German treebanks write a lemma that the form leaves open as `fallen|fällen`."""
    return [part for part in composed(lemma).split("|") if part]


def _measure_analysis(
    coverage: Coverage, analyser: "Analyser", content: Counter[tuple[str, str, str]]
) -> None:
    for (form, lemma, tag), count in content.items():
        readings = analyser.analyse(form)
        right = [r for r in readings if composed(r.lemma) in _gold_lemmas(lemma)]
        pairs = dict.fromkeys(
            " ".join(f"{word.lemma}/{word.pos}" for word in r.words or [r]) for r in readings
        )
        coverage.words += count
        coverage.pairs += count * len(pairs)
        if len(pairs) > 1:
            coverage.misses["ambiguity"][form, ", ".join(pairs)] += count * (len(pairs) - 1)
        guessed = "guessed: " if readings and readings[0].source == "guess" else ""
        row = form, f"{lemma}/{part_of_speech(tag)}", guessed + ", ".join(list(pairs)[:_SHOWN])
        if any(reading.source != "guess" for reading in right):
            coverage.in_lexicon += count
        else:
            coverage.misses["lemma"][row] += count
        if right:
            coverage.with_guesses += count
        else:
            coverage.misses["guess"][row] += count


def _measure_generation(
    coverage: Coverage, analyser: "Analyser", content: Counter[tuple[str, str, str]]
) -> None:
    is_known = cache(lambda lemma: bool(analyser.generate(lemma)))
    for (form, lemma, tag), count in content.items():
        lemmas = _gold_lemmas(lemma)
        forms = [found for option in lemmas for found in analyser.generate(option, tag)]
        if not forms and not any(map(is_known, lemmas)):
            continue
        coverage.known_lemmas += count
        row = form, f"{lemma}+{tag}", ", ".join(forms[:_SHOWN])
        if fold(form) not in map(fold, forms):
            coverage.misses["generation"][row] += count
            continue
        coverage.generated += count
        coverage.forms += count * len(set(forms))
        if fold(form) == fold(forms[0]):
            coverage.first += count
        else:
            coverage.misses["first"][row] += count


def _split_by_best_reading(analyser: "Analyser", text: str) -> Iterator[SplitToken]:
    @cache
    def words(form: str) -> list[str]:
        best = token_readings(analyser, form, guess=False)[:1]
        return [word.form for reading in best for word in reading.words] or [form]

    for span in Tokeniser.for_analyser(analyser).sentences(text):
        yield from ((form, words(form)) for form in span.forms)


def _measure_words(coverage: Coverage, gold: list[SplitToken], ours: list[SplitToken]) -> None:
    for gold_part, our_part in stretches(gold, ours):
        gold_words, our_words = words_of(gold_part), words_of(our_part)
        matching = matching_words(gold_part, our_part)
        coverage.gold_words += len(gold_words)
        coverage.our_words += len(our_words)
        coverage.matching_words += matching
        if matching < max(len(gold_words), len(our_words)):
            coverage.misses["words"][" ".join(gold_words), " ".join(our_words)] += 1
