"""Reads an .aff file. The counts in its headings are checked, but nothing depends on them."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from morpho import limits
from morpho.errors import SourceError, suggestion
from morpho.hunspell.rules import FORBIDDING, Flags, Rule, parse_condition
from morpho.hunspell.text import Fault, File, codec_of, decoded, number, parse_flags, show_flags

FLAG_OPTIONS = (
    "NEEDAFFIX", "FORBIDDENWORD", "ONLYINCOMPOUND", "CIRCUMFIX", "KEEPCASE", "NOSUGGEST", "WARN",
    "SUBSTANDARD", "FORCEUCASE", "COMPOUNDFLAG", "COMPOUNDBEGIN", "COMPOUNDMIDDLE", "COMPOUNDEND",
    "COMPOUNDPERMITFLAG", "COMPOUNDFORBIDFLAG", "COMPOUNDROOT", "NONGRAMSUGGEST", "LEMMA_PRESENT",
)  # fmt: skip
_SWITCHES = (
    "COMPLEXPREFIXES", "FULLSTRIP", "CHECKSHARPS", "FORBIDWARN", "NOSPLITSUGS", "SIMPLIFIEDTRIPLE",
    "CHECKCOMPOUNDDUP", "CHECKCOMPOUNDREP", "CHECKCOMPOUNDCASE", "CHECKCOMPOUNDTRIPLE",
    "COMPOUNDMORESUFFIXES",
)  # fmt: skip
_NUMBERS = ("COMPOUNDMIN", "COMPOUNDWORDMAX", "MAXCPDSUGS", "COMPOUNDSYLLABLE")
_TEXTS = ("TRY", "KEY", "IGNORE", "LANG", "SYLLABLENUM")
# With the values that a row needs.
_TABLES = {"AF": 1, "AM": 1, "BREAK": 1, "MAP": 1, "COMPOUNDRULE": 1, "CHECKCOMPOUNDPATTERN": 2}
_TABLES |= dict.fromkeys(("REP", "ICONV", "OCONV", "PHONE"), 2)
# These name the dictionary, cut text in Hunspell's own program, or limit its n-gram suggestions.
_IDLE = (
    "SET", "FLAG", "NAME", "HOME", "VERSION", "WORDCHARS", "CHECKNUM", "MAXNGRAMSUGS", "MAXDIFF",
    "ONLYMAXDIFF",
)  # fmt: skip
UNSUPPORTED = {
    "PHONE": "words that only sound alike are not suggested",
    "SUGSWITHDOTS": "a suggestion does not get the full stop of the word",
}
_KEYWORDS = (*FLAG_OPTIONS, *_SWITCHES, *_NUMBERS, *_TEXTS, *_TABLES, *_IDLE, *UNSUPPORTED)
_MIRRORED = {"COMPOUNDBEGIN": "COMPOUNDEND", "COMPOUNDEND": "COMPOUNDBEGIN"}


@dataclass
class Affixes:
    """`options` are by Hunspell's names, as JSON can hold them. `lines` has where each is set.

    With COMPLEXPREFIXES, every word and affix is held backwards, so prefixes are suffixes.
    """

    name: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    lines: dict[str, int] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    @property
    def codec(self) -> str:
        return str(self.options.get("SET", "iso8859-1"))

    def flags(self, text: bytes, aliased: bool = True) -> tuple[Flags, str]:
        """A set of flags, or the one that a number stands for; and what is wrong with it."""
        kind, aliases = self.options.get("FLAG", ""), self.options.get("AF")
        if aliases and aliased:
            if 0 < number(text) <= len(aliases):
                return tuple(aliases[number(text) - 1]), ""
            return (), f"no AF line has the number {decoded(text, self.codec)[:20]}"
        flags = tuple(sorted(set(parse_flags(text, kind))))
        if kind == "long" and len(text.rstrip()) % 2:
            return flags, "long flags have two characters each, so the last one is left out"
        return flags, "a flag is no number from 1 to 65509" * (0 in flags)

    def fields(self, text: bytes) -> tuple[str, str]:
        """A description, or the one that a number stands for; and what is wrong with it."""
        if not (aliases := self.options.get("AM")) or not text.strip():
            return " ".join(decoded(text, self.codec).split()), ""
        if 0 < number(text) <= len(aliases):
            return aliases[number(text) - 1], ""
        return "", f"no AM line has the number {decoded(text, self.codec)[:20]}"

    def shown(self, *flags: int) -> str:
        return show_flags(flags, self.options.get("FLAG", ""))

    def spelled(self, text: str) -> str:
        """A stem or an affix as it is held."""
        if "IGNORE" in self.options:
            text = text.translate(dict.fromkeys(map(ord, self.options["IGNORE"])))
        return text[::-1] if "COMPLEXPREFIXES" in self.options else text


def parse_affixes(file: File) -> Affixes:
    return _Parser(file).parse()


class _Parser:
    def __init__(self, file: File) -> None:
        self._file, self._result = file, Affixes(file.name, {"FORBIDDENWORD": FORBIDDING})
        self._options = self._result.options
        self._line = 0
        # For each table or class of affixes: the line and count of its heading, and its rows.
        self._headings: dict[tuple[str, int], tuple[int, int]] = {}
        self._rows = Counter[tuple[str, int]]()
        self._crosses: dict[tuple[str, int], bool] = {}
        self._continuations: dict[bytes, tuple[Flags, str]] = {}

    def parse(self) -> Affixes:
        rows = [(n, line) for n, line in enumerate(self._file.lines, 1) if line.strip()]
        rows = [(n, line) for n, line in rows if not line.lstrip().startswith(b"#")]
        # How to read the other lines holds wherever it is said.
        for self._line, line in rows:
            if line.startswith((b"SET", b"FLAG", b"COMPLEXPREFIXES")):
                self._declare(*decoded(line, "ascii").split()[:2])
        if self._file.is_unicode:
            self._options["SET"] = "utf-8"
        affixes, open_class = [], ("", b"", 0)
        for self._line, line in rows:
            words = line.split()
            keyword = words[0].decode("ascii", "replace")
            # Hunspell does not look at the first word of a rule.
            kind, flag, left = open_class
            if keyword not in ("PFX", "SFX") and left and words[1:2] == [flag] and words[3:]:
                self._fault(f"this line is read as {kind}, not {keyword[:20]}")
                keyword = kind
            if keyword not in ("PFX", "SFX"):
                self._option(keyword, words[1:], line)
            elif len(words) < 4:
                self._fault("an affix needs a flag, what it strips and what it adds")
            elif (
                words[2] in (b"Y", b"N") and words[3].isdigit() and not (left and words[1] == flag)
            ):
                open_class = keyword, words[1], number(words[3])
                affixes.append((self._line, keyword, words, True))
            else:
                open_class = kind, flag, max(left - 1, 0)
                affixes.append((self._line, keyword, words, False))
        for self._line, keyword, words, is_heading in affixes:
            self._affix(keyword, words, is_heading)
        for key in list(self._headings):
            self._check_count(key)
        return self._result

    def _fault(self, cause: str, line: int = 0) -> None:
        if cause:
            self._result.faults.append(Fault(self._file.name, line or self._line, cause))

    def _text(self, text: bytes) -> str:
        result = decoded(text, self._result.codec)
        if "\ufffd" in result:
            self._fault(f"a byte is not {self._result.codec.upper()}, so this matches nothing")
        return result

    def _flag(self, text: bytes) -> int:
        return next(iter(parse_flags(text, self._options.get("FLAG", ""))), 0)

    def _declare(self, keyword: str, value: str = "") -> None:
        if keyword == "SET":
            if (codec := codec_of(value)) is None:
                cause = f"unknown encoding {value[:30]!r}; SET takes UTF-8, ISO8859-2 and the like"
                raise SourceError(cause, self._file.name, self._line)
            self._options["SET"] = codec
        elif keyword == "FLAG" and value in ("long", "num", "UTF-8"):
            self._options["FLAG"] = value
        elif keyword == "FLAG":
            self._fault("FLAG takes long, num or UTF-8, so each byte is read as a flag")
        elif keyword == "COMPLEXPREFIXES":
            self._options[keyword] = True

    def _option(self, keyword: str, values: list[bytes], line: bytes) -> None:
        options, lines = self._options, self._result.lines
        keyword = "NEEDAFFIX" if keyword == "PSEUDOROOT" else keyword
        keyword = _MIRRORED.get(keyword, keyword) if "COMPLEXPREFIXES" in options else keyword
        if keyword not in _KEYWORDS:
            hint = suggestion(keyword, ("PFX", "SFX", *_KEYWORDS), 0.85) * keyword.isupper()
            return self._fault(f"Hunspell has no option {keyword[:30]}, so it is ignored{hint}")
        if keyword in _TABLES:
            lines.setdefault(keyword, self._line)
            return self._row(keyword, values)
        if line[:1].isspace():
            return self._fault(f"as in Hunspell, {keyword} is ignored since it is indented")
        if keyword in lines and keyword not in _IDLE:
            return self._fault(f"{keyword} is set already, on line {lines[keyword]}")
        if not values and keyword in (*FLAG_OPTIONS, *_NUMBERS, *_TEXTS):
            return self._fault(f"{keyword} needs a value")
        lines[keyword] = self._line
        if keyword in _SWITCHES:
            options[keyword] = True
        elif keyword in FLAG_OPTIONS:
            options[keyword] = self._flag(values[0])
        elif keyword in _TEXTS:
            options[keyword] = self._text(values[0])
        elif keyword in _NUMBERS:
            options[keyword] = number(values[0])
        if keyword == "COMPOUNDSYLLABLE":
            options["vowels"] = self._text(values[1]) if values[1:] else "AEIOUaeiou"
        return None

    def _row(self, keyword: str, values: list[bytes]) -> None:
        key, rows = (keyword, 0), self._options.setdefault(keyword, [])
        if key not in self._headings and not rows and values and values[0].isdigit():
            self._headings[key] = self._line, number(values[0])
            return
        self._rows[key] += 1
        if len(values) < _TABLES[keyword] and keyword not in ("AF", "AM"):
            self._fault(f"a row of {keyword} lacks a value")
        elif keyword == "AF":
            flags, cause = self._result.flags(b"".join(values[:1]), aliased=False)
            rows.append(flags)
            self._fault(cause)
        elif keyword == "AM":
            rows.append(decoded(b" ".join(values), self._result.codec))
        elif keyword == "COMPOUNDRULE":
            rows.append(self._compound_rule(values[0]))
        elif keyword == "CHECKCOMPOUNDPATTERN":
            sides = [side.partition(b"/") for side in values[:2]]
            instead = self._text(values[2]) if values[2:] else ""
            texts, flags = [self._text(s[0]) for s in sides], tuple(self._flag(s[2]) for s in sides)
            rows.append([*texts, "" if instead.startswith("#") else instead, *flags])
        else:
            texts = [self._text(value) for value in values[: _TABLES[keyword]]]
            rows.append(texts if texts[1:] else texts[0])

    def _compound_rule(self, text: bytes) -> list[tuple[int, str]]:
        """Each flag with its `*` or `?`."""
        kind, steps = self._options.get("FLAG", ""), list[tuple[int, str]]()
        for piece in re.findall(rb"\([^)]*\)|[*?]|[^(*?]+", text):
            if piece not in (b"*", b"?"):
                steps += [(flag, "") for flag in parse_flags(piece.strip(b"()"), kind)]
            elif steps:
                steps[-1] = steps[-1][0], piece.decode()
        return steps

    def _affix(self, keyword: str, words: list[bytes], is_heading: bool) -> None:
        result, key = self._result, (keyword, self._flag(words[1]))
        if is_heading:
            self._check_count(key)
            self._headings[key] = self._line, number(words[3])
            self._crosses[key] = words[2] == b"Y"
            return
        if key not in self._headings:
            self._fault(f"{keyword} {result.shown(key[1])} has no heading, so it is read with N")
            self._headings[key], self._crosses[key] = (self._line, -1), False
        self._rows[key] += 1
        added, slash, flags = words[3].partition(b"/")
        if slash and flags not in self._continuations:
            self._continuations[flags] = result.flags(flags)
        continuation, cause = self._continuations[flags] if slash else ((), "")
        fields, other_cause = result.fields(b" ".join([b"", *words[5:]]).partition(b" #")[0])
        strip, append = ("" if text == b"0" else self._text(text) for text in (words[2], added))
        if max(len(strip), len(append)) > limits.MAX_AFFIX_LETTERS:
            cause = f"an affix is longer than the limit of {limits.MAX_AFFIX_LETTERS} letters"
            raise SourceError(cause, self._file.name, self._line)
        condition = self._text(words[4]) if words[4:] else "."
        if condition.count("[") != condition.count("]"):
            self._fault("the brackets of this condition do not match")
        self._fault(cause or other_cause)
        is_mirrored = "COMPLEXPREFIXES" in self._options
        is_prefix = (keyword == "PFX") != is_mirrored
        dot = "." if result.codec == "utf-8" and not is_prefix else "-"
        rule = Rule(
            is_prefix=is_prefix,
            flag=key[1],
            crosses=self._crosses[key],
            strip=strip[::-1] if is_mirrored else strip,
            append=result.spelled(append),
            condition=parse_condition(condition, keyword == "PFX", dot),
            continuation=continuation,
            fields=fields,
            line=self._line,
        )
        result.rules.append(rule)

    def _check_count(self, key: tuple[str, int]) -> None:
        line, count = self._headings.pop(key, (0, -1))
        if count not in (-1, rows := self._rows.pop(key, 0)):
            self._fault(f"the heading counts {count} rows, but there are {rows}", line)
