"""Add a text's words to the use counters of a dictionary.

Raw text cannot say which reading was meant, so a word counts for all the entries of its form.
A tagged word counts for those that agree with it best, which allows for a dictionary whose
tagset is not the corpus's: by lemma, then by whole tag, then by the codes that the tags share.
"""

from typing import NamedTuple

from morpho.corpus.lexicography.spellings import entries_by_spelling
from morpho.corpus.lexicography.tally import Tally, Use
from morpho.dictionary.editable import Dictionary
from morpho.dictionary.entry import Entry
from morpho.notation import features, is_ud_tag, part_of_speech, parts
from morpho.text.shapes import shape_tag


class Counted(NamedTuple):
    """Running words that were counted and that had no entry, and the entries that were added."""

    words: int
    missed: int
    added: int


def update_counters(dictionary: Dictionary, found: Tally, add: bool = False) -> Counted:
    """Count each word. With `add`, a tagged word that no entry fits becomes a new entry.

    Punctuation and numbers count if they are listed; they are never added or missed.
    """
    words = missed = added = 0
    # Small letters first, so that `Casa` finds the `casa` that this same text has added.
    for use, count in sorted(found.words.items(), key=lambda item: item[0].form[:1].isupper()):
        entries = _fitting(dictionary, use)
        if not entries and shape_tag(use.form):
            continue
        if not entries and add and use.lemma and use.tag:
            entries = [Entry(_citation_case(use), use.lemma, use.tag)]
        added += sum(dictionary.add(*entry.row, count) for entry in entries)
        words += count if entries else 0
        missed += 0 if entries else count
    for use, count in found.joined.items():
        for entry in _fitting(dictionary, use):
            dictionary.add(*entry.row, count)
    return Counted(words, missed, added)


def _fitting(dictionary: Dictionary, use: Use) -> list[Entry]:
    spellings = entries_by_spelling([dictionary], use.form)
    if not use.lemma and not use.tag:
        return spellings[0] if spellings else []
    scored = [
        ((*agreement, -distance), entry)
        for distance, entries in enumerate(spellings)
        for entry in entries
        if (agreement := _agreement(entry, use))
    ]
    best = max((score for score, _ in scored), default=None)
    return [entry for score, entry in scored if score == best]


def _agreement(entry: Entry, use: Use) -> tuple[int, ...] | None:
    """Higher is closer; None if the entry is another reading than the word's."""
    same_lemma = entry.lemma.lower() == use.lemma.lower()
    same_tag = bool(entry.tag) and entry.tag in (use.tag, use.xpos)
    if (use.lemma and not same_lemma) or _contradicts(entry.tag, use.tag):
        return None
    ours, theirs = parts(entry.tag), parts(use.tag)
    same_pos = bool(ours) and ours[:1] in (theirs[:1], parts(use.xpos)[:1])
    shared = set(ours) & {*theirs, *parts(use.xpos)}
    return same_tag, same_pos, len(shared), entry.lemma == use.lemma


def _contradicts(one: str, other: str) -> bool:
    """Whether two UD tags differ in their part of speech or in a feature that both have."""
    if not (is_ud_tag(one) and is_ud_tag(other)):
        return False
    ours, theirs = _values(one), _values(other)
    return any(ours[name].isdisjoint(theirs[name]) for name in ours.keys() & theirs.keys())


def _values(tag: str) -> dict[str, set[str]]:
    pos, values = (
        part_of_speech(tag),
        {name: set(value.split(",")) for name, value in features(tag)},
    )
    # Dictionaries seldom list a verb again as an auxiliary.
    return values | {"": {"VERB" if pos == "AUX" else pos}}


def _citation_case(use: Use) -> str:
    """Drop the capital that a word has only because of where it stands."""
    return use.form.lower() if use.lemma.islower() else use.form
