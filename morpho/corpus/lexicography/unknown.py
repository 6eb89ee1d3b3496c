"""List the words of a text that a dictionary lacks, with entries to correct and add."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from morpho.analysis._spelling import normalised
from morpho.analysis.reading import Reading
from morpho.corpus.lexicography.tally import Tally
from morpho.dictionary.entry import Entry, field_fault
from morpho.errors import warn
from morpho.text.shapes import shape_tag

NO_GUESS = "?"


def unknown_words(found: Tally, known: Callable[[str], bool]) -> list[tuple[str, int]]:
    """The unknown words and their frequencies, the commonest first.

    Punctuation, numbers and addresses are no words. A word that the text also has in small
    letters is listed once, in small letters.
    """
    forms: Counter[str] = Counter()
    for use, count in found.words.items():
        forms[normalised(use.form)] += count
    unknown: Counter[str] = Counter()
    for form, count in forms.items():
        if fault := field_fault("form", form):
            warn(f"{form[:40]!r} is left out: {fault}")
        elif not shape_tag(form) and not known(form):
            unknown[form.lower() if form.lower() in forms else form] += count
    return sorted(unknown.items(), key=lambda item: (-item[1], item[0]))


def propose_entries(
    words: Sequence[tuple[str, int]],
    guess: Callable[[str], list[Reading]] | None = None,
    most: int = 1,
) -> Iterator[Entry]:
    """The best guesses for each word, counted with its frequency.

    A word with no guess gets itself for a lemma and `?` for a tag.
    """
    for form, count in words:
        readings = sorted(guess(form), key=lambda reading: reading.weight) if guess and most else []
        guesses = list(dict.fromkeys((reading.lemma, reading.tag) for reading in readings))
        for lemma, tag in guesses[:most] or [(form, NO_GUESS)]:
            yield Entry(form, lemma, tag, count)
