"""Reads .dic files and personal lists, and gathers the entries of each stem."""

import re
from collections.abc import Callable, Iterable, Iterator

from morpho import limits
from morpho.errors import SourceError
from morpho.hunspell._kernel import Conversion
from morpho.hunspell.affixes import Affixes
from morpho.hunspell.rules import HIDING, Entry, Flags
from morpho.hunspell.text import Fault, File, decoded, number

_DESCRIPTION = re.compile(rb"\t|(?<=[^ ]) +(?=..:)")
_ENCODING = re.compile(rb"(?i)(?:utf-?8|iso-?8859-\d+|koi8-[ru]|microsoft-cp\d+)\s*")
_PATTERN = re.compile(rb"\w*HYPHENMIN |NEXTLEVEL|[^A-Z\d\s]*\d[^A-Z\s]*\s*$")
_SLASH = re.compile(rb"(?<=[^\\])/")


class Homonyms(dict[str, list[Entry]]):
    """The entries of each stem in their order, which matters: Hunspell often stops at the first.

    A stem starts with the entries that it has in an `earlier` dictionary.
    """

    def __init__(self, earlier: Callable[[str], Iterable[Entry]]) -> None:
        super().__init__()
        self._earlier = earlier

    def __missing__(self, stem: str) -> list[Entry]:
        self[stem] = entries = list(self._earlier(stem))
        return entries

    def known(self, stem: str) -> list[Entry]:
        return self[stem] if stem in self else list(self._earlier(stem))


def is_personal(file: File) -> bool:
    """A dictionary starts with its count, and a personal list with a word."""
    return not re.fullmatch(rb"\s*\d+(?:\s.*)?", b"".join(file.lines[:1]))


def is_hyphenation(file: File) -> bool:
    """Patterns for hyphenation have the same ending. Their file starts with its encoding."""
    return bool(_ENCODING.fullmatch(b"".join(file.lines[:1]))) and any(
        map(_PATTERN.match, file.lines[1:1000])
    )


def read_entries(file: File, affixes: Affixes, faults: list[Fault], at: int = 0) -> Iterator[Entry]:
    """Those of a dictionary, which is number `at` among the files."""
    codec = "utf-8" if file.is_unicode else affixes.codec
    known_flags: dict[bytes, tuple[Flags, str]] = {b"": ((), "")}
    known_fields: dict[bytes, tuple[str, str]] = {b"": ("", "")}
    is_plain = affixes.spelled("ab") == "ab" and "IGNORE" not in affixes.options
    first, count = int(not is_personal(file)), 0
    if len(file.lines) > limits.MAX_HUNSPELL_ENTRIES:
        raise SourceError(
            f"more than the limit of {limits.MAX_HUNSPELL_ENTRIES:,} lines", file.name
        )
    for line_number, line in enumerate(file.lines[first:], first + 1):
        description = b""
        if (9 in line or 58 in line) and (gap := _DESCRIPTION.search(line)):
            line, description = line[: gap.start()], line[gap.end() :]
        if not line:
            continue
        word, _, written = line.partition(b"/")
        if not word or 92 in word:
            word, written = [*_SLASH.split(line, 1), b""][:2]
            word = word.replace(b"\\/", b"/")
        if written not in known_flags:
            known_flags[written] = affixes.flags(written)
        if description not in known_fields:
            known_fields[description] = affixes.fields(description)
        (flags, cause), (fields, other_cause) = known_flags[written], known_fields[description]
        stem = decoded(word, codec)
        if "\ufffd" in stem:
            cause = f"a byte is not {codec.upper()}, so no word has this stem"
        elif len(word) > limits.MAX_HUNSPELL_WORD_BYTES:
            cause, stem = "the stem is longer than any word may be, so it is left out", ""
        elif stem[-1] == " " or stem[0] == " ":
            cause = "as in Hunspell, the space at its edge is a part of this stem"
        if cause or other_cause:
            faults.append(Fault(file.name, line_number, cause or other_cause))
        count += 1
        if stem := stem if is_plain else affixes.spelled(stem):
            yield Entry(stem, flags, fields, at, line_number)
    if not first:
        faults.append(Fault(file.name, 1, "the first line is not the number of entries"))
    elif (said := number(file.lines[0])) != count:
        faults.append(
            Fault(file.name, 1, f"this counts {said} entries, but there are {count}", True)
        )


def add_entries(homonyms: Homonyms, entries: Iterable[Entry], affixes: Affixes) -> None:
    """A stem with inner capitals gets a hidden twin with one capital, to be found in capitals."""
    forbidding, is_mirrored = affixes.options["FORBIDDENWORD"], "COMPLEXPREFIXES" in affixes.options
    for entry in entries:
        known = homonyms[entry.stem]
        if known and HIDING in known[0].flags:
            known.clear()
        known.append(entry)
        stem = entry.stem[::-1] if is_mirrored else entry.stem
        rest = stem[1:]
        if rest == rest.lower() or forbidding in entry.flags:
            continue
        if entry.flags or any(letter != letter.upper() for letter in stem.replace("ß", "")):
            twin = _capitalised(stem, is_turkic(affixes))[:: -1 if is_mirrored else 1]
            if not homonyms.known(twin):
                homonyms[twin] = [entry._replace(stem=twin, flags=(*entry.flags, HIDING))]


def is_turkic(affixes: Affixes) -> bool:
    """Whether I and i are letters of different pairs."""
    language = affixes.options.get("LANG", "").partition("_")[0]
    return (
        language in ("az", "crh", "tr") if affixes.codec == "utf-8" else "8859-9" in affixes.codec
    )


def _capitalised(stem: str, turkic: bool) -> str:
    small = stem.replace("İ", "i").replace("I", "ı" if turkic else "i")
    first = "İ" if turkic and small[0] == "i" else small[0].upper()
    return (first if len(first) == 1 else small[0]) + "".join(map(str.lower, small[1:]))


def add_personal(
    homonyms: Homonyms,
    file: File,
    affixes: Affixes,
    faults: list[Fault],
    at: int = 0,
) -> None:
    """`word` is added, `word/model` inflects like the model, and `*word` is forbidden."""
    forbidding = affixes.options["FORBIDDENWORD"]
    converted = Conversion(affixes.options.get("ICONV", ()))
    for line_number, line in enumerate(file.lines, 1):
        text = line.decode(errors="replace").strip()
        text = decoded(line, affixes.codec).strip() if "\ufffd" in text else text
        word, slash, model = text[1:].partition("/")
        word, model = converted(text[:1] + word), converted(model.lstrip("/"))
        forbids = word.startswith("*") and not slash
        stem = affixes.spelled(word[forbids:])
        if not stem or len(stem.encode()) > limits.MAX_HUNSPELL_WORD_BYTES:
            faults += [Fault(file.name, line_number, "this is no word")] * bool(text)
            continue
        models = homonyms.known(affixes.spelled(model)) if slash else ()
        if slash and not models:
            cause = f"the dictionary lacks {model[:40]}, so the word is added without affixes"
            faults.append(Fault(file.name, line_number, cause))
        flags = tuple(flag for each in models[:1] for flag in each.flags if flag < HIDING)
        new = Entry(stem, (forbidding,) if forbids else flags, "", at, line_number)
        if forbids:
            others = [
                e._replace(flags=tuple(sorted({*e.flags, forbidding}))) for e in homonyms[stem]
            ]
            homonyms[stem] = others or [new]
        else:
            homonyms[stem] = [each for each in homonyms[stem] if forbidding not in each.flags]
            add_entries(homonyms, [new], affixes)
