"""Look words up in dictionaries, and select their entries, whatever the format."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import translate

from morpho.dictionary.editable import Dictionary
from morpho.dictionary.entry import Entry
from morpho.dictionary.fcd.reader import PackedDictionary
from morpho.dictionary.options import DEFAULT_OPTIONS, ListOptions
from morpho.errors import SourceError
from morpho.files.kinds import FCD, kind_of
from morpho.files.streams import StrPath
from morpho.notation import first_part, part_of_speech

AnyDictionary = Dictionary | PackedDictionary


def open_dictionary(path: StrPath, options: ListOptions = DEFAULT_OPTIONS) -> AnyDictionary:
    """Open a dictionary for reading. A front-coded one stays packed."""
    return PackedDictionary.open(path) if kind_of(path) is FCD else Dictionary.open(path, options)


def consult(dictionaries: Sequence[AnyDictionary], form: str) -> list[Entry]:
    """The entries of the first dictionary that has the form, the most used first.

    An accent matches whether it is one character with its letter or two.
    """
    for dictionary in dictionaries:
        entries = [entry for text in _encodings(form) for entry in dictionary.entries(text)]
        if entries:
            return sorted(entries, key=lambda entry: -entry.uses)
    return []


def select(
    dictionary: AnyDictionary,
    *,
    prefix: str = "",
    pattern: str | None = None,
    regex: str | None = None,
    lemma: str | None = None,
    tag: str | None = None,
    pos: str | None = None,
    min_count: int = 0,
    max_count: int | None = None,
) -> Iterator[Entry]:
    """The entries that meet every condition given.

    `pattern` (with the shell's `*`, `?` and `[]`) and `regex` must match the whole form. `tag` is
    a tag or such a pattern. The range of counters includes both its ends.
    """
    tests: list[Callable[[Entry], object]] = []
    if pattern is not None:
        matches_pattern = re.compile(translate(pattern)).match
        tests.append(lambda entry: matches_pattern(entry.form))
    if regex is not None:
        matches_regex = _compile(regex).fullmatch
        tests.append(lambda entry: matches_regex(entry.form))
    if lemma is not None:
        lemmas = _encodings(lemma)
        tests.append(lambda entry: entry.lemma in lemmas)
    if tag is not None:
        matches_tag = re.compile(translate(tag)).match
        tests.append(lambda entry: entry.tag == tag or matches_tag(entry.tag))
    if pos is not None:
        tests.append(lambda entry: pos in (part_of_speech(entry.tag), first_part(entry.tag)))
    if min_count:
        tests.append(lambda entry: entry.uses >= min_count)
    if max_count is not None:
        tests.append(lambda entry: entry.uses <= max_count)
    entries = iter(_candidates(dictionary, prefix, lemma))
    for test in tests:
        entries = filter(test, entries)
    return entries


def _candidates(dictionary: AnyDictionary, prefix: str, lemma: str | None) -> Iterable[Entry]:
    """The entries with this prefix, by way of an index where there is one."""
    prefixes = _encodings(prefix)
    if isinstance(dictionary, Dictionary):
        return (entry for entry in dictionary if entry.form.startswith(prefixes))
    if lemma is None or prefix:
        return (entry for text in prefixes for entry in dictionary.starting_with(text))
    forms = {form for text in _encodings(lemma) for form, _ in dictionary.by_lemma(text)}
    return (entry for form in sorted(forms) for entry in dictionary.entries(form))


def _encodings(text: str) -> tuple[str, ...]:
    composed, decomposed = unicodedata.normalize("NFC", text), unicodedata.normalize("NFD", text)
    return tuple(dict.fromkeys((text, composed, decomposed)))


def _compile(regex: str) -> re.Pattern[str]:
    try:
        return re.compile(regex)
    except re.error as error:
        raise SourceError(error.msg, "regex", 1, (error.pos or 0) + 1, regex) from None
    except (RecursionError, OverflowError):
        raise SourceError("too deeply nested, or a count is too large", "regex") from None
