"""Reads lexc. One pattern takes a whole entry; only a fault is looked at token by token."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, check_characters
from twolevel.expressions.parser import Parser
from twolevel.expressions.scope import Scope
from twolevel.expressions.tree import Node, Place, fold
from twolevel.lexicon import Entry
from twolevel.symbols import unescape

END_OF_WORD = "#"

_SKIP = r"[ \t\n]*+(?>![^\n]*+[ \t\n]*+)*+"
_WORD = r'(?>[^ \t\n!%;:"<]++|%.)++'
_QUOTED = r'"(?>[^"\\\n]|\\.)*+"|"\\"|\{[^}\n]++\}|%.|![^\n>]*+'
_REGEX = rf'<(?:{_QUOTED}|[-=@^<]>|>@(?=[ \t\n])|[^>;"{{%!])*>'
_ENDS = r"(?![^ \t\n!])"
_SECTIONS = (
    "Multichar_Symbols|MULTICHAR_SYMBOLS|Alphabets|ALPHABETS|NOFLAGS|NoFlags"
    "|Definitions|DEFINITIONS|Declarations|DECLARATIONS"
)
_ENTRY = re.compile(
    rf"{_SKIP}(?!LEXICON[ \t]|END{_ENDS})()"
    rf"(?:({_REGEX})|({_WORD})?(?:{_SKIP}(:){_SKIP}({_WORD})?)?)"
    rf'{_SKIP}({_WORD}){_SKIP}(?:"([^"\n]*+)"{_SKIP})?;'
)
# Where END does not start its line, it is a word like any other.
_PLAIN_ENTRY = re.compile(_ENTRY.pattern.replace(f"|END{_ENDS}", ""))
_HEADING = re.compile(rf"(?:LEXICON|Lexicon)[ \t]+({_WORD})|({_SECTIONS}|END){_ENDS}")
_DEFINITION = re.compile(rf'((?>[^ \t\n!%;=]|%.)++){_SKIP}=((?>{_QUOTED}|[^;"{{%!])*+);')
_WEIGHT = re.compile(r"weight:[ \t]*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)?")
_BLANK = re.compile(_SKIP)
_SYMBOL = re.compile(r"(?>[^ \t\n!%;]++|%.)++|;")
_TOKEN = re.compile(rf'(?P<regex>{_REGEX})|(?P<gloss>"[^"\n]*")|(?P<word>{_WORD})|.', re.DOTALL)


class Lexicon(NamedTuple):
    source: Source
    offset: int
    entries: list[Entry]


@dataclass
class Lexc:
    """`late` has the offsets of the symbols that foma's reader met after the first entries."""

    symbols: list[str] = field(default_factory=list)
    lexicons: dict[str, Lexicon] = field(default_factory=dict)
    foma: bool = False
    align: bool = False
    directions: bool = False
    late: dict[str, int] = field(default_factory=dict)

    def entries(self) -> list[Entry]:
        return [entry for lexicon in self.lexicons.values() for entry in lexicon.entries]

    @property
    def root(self) -> str:
        return "Root" if "Root" in self.lexicons else next(iter(self.lexicons))


def parse_lexc(sources: Sequence[Source], warn: Warn) -> Lexc:
    """The sources are one lexicon, as if joined, but `END` ends only its own file."""
    parser = _Parser(warn)
    for source in sources:
        check_characters(source, warn)
        parser.read(source)
    for fault in parser.unreadable.values():
        warn(replace(fault, message=f"{fault.message}; no entry uses this definition"))
    if not parser.result.lexicons:
        raise sources[-1].error(0, "there is no LEXICON")
    return parser.result


def _starts_line(text: str, offset: int) -> bool:
    return not text[text.rfind("\n", 0, offset) + 1 : offset].strip(" \t")


class _Parser:
    def __init__(self, warn: Warn) -> None:
        self.result = Lexc()
        # As in HFST, a faulty definition does no harm while no entry uses it.
        self.unreadable: dict[Node, Diagnostic] = {}
        self._sound: dict[Node, None] = {}
        self._warn = warn
        self._scope = Scope(warn=warn)
        self._section = ""
        self._lexicon = ""

    def read(self, source: Source) -> None:
        self._source = source
        text, offset = source.text, 0
        while True:
            if self._section == "LEXICON":
                offset = self._read_entries(offset)
            offset = self._skip(offset)
            if offset == len(text):
                return
            heading = _HEADING.match(text, offset)
            if heading is None or self._is_word(heading):
                offset = self._read_item(offset)
            elif heading[1]:
                offset = self._open_lexicon(heading)
            elif heading[2] != "END":
                self._section, offset = heading[2].lower(), heading.end()
            else:
                if re.match(r"[^\n!]*;", text[offset:]):
                    message = "END ends the file here; write %END for a word or a lexicon"
                    self._warn(source.diagnostic(offset, message))
                return

    def _is_word(self, heading: re.Match[str]) -> bool:
        """END, and any keyword among the declared symbols, counts only at the start of a line."""
        declaring = self._section in ("multichar_symbols", "alphabets")
        doubtful = heading[2] == "END" or (declaring and not heading[1])
        return doubtful and not _starts_line(self._source.text, heading.start())

    def _skip(self, offset: int) -> int:
        blank = _BLANK.match(self._source.text, offset)
        return blank.end() if blank else offset

    def _open_lexicon(self, heading: re.Match[str]) -> int:
        source, name, lexicons = self._source, unescape(heading[1]), self.result.lexicons
        following = self._skip(heading.end())
        if source.text.startswith(";", following):
            raise source.error(following, f"no ';' belongs after LEXICON {name}")
        if earlier := lexicons.get(name):
            place = earlier.source.seen_from(source, earlier.offset)
            message = (
                f"LEXICON {name} is defined twice, on {place} and on line "
                f"{source.line_of(heading.start())}; the entries are merged"
            )
            self._warn(source.diagnostic(heading.start(), message))
        lexicons.setdefault(name, Lexicon(source, heading.start(), []))
        self._section, self._lexicon = "LEXICON", name
        return heading.end()

    def _read_entries(self, offset: int, match: re.Match[str] | None = None) -> int:
        source, name, next_entry = self._source, self._lexicon, _ENTRY.match
        text, entries = source.text, self.result.lexicons[name].entries
        match = match or next_entry(text, offset)
        while match:
            _, regex, upper, colon, lower, continuation, gloss = match.groups("")
            tree = None
            if regex:
                upper = regex
                body = Parser(
                    Place(source, match.start(2) + 1, match.end(2) - 1), self._scope
                ).parse()
                if self.unreadable:
                    fold(body, self._refuse_unreadable, self._sound)
                # A node of its own, even where two entries name the same definition.
                tree = Node("concatenation", [body])
            if "%" in continuation:
                continuation = unescape(continuation)
            weight = self._weight(match) if "weight:" in gloss else 0.0
            lower = lower if colon else upper
            entries.append(
                Entry(name, upper, lower, tree, continuation, weight, source, match.start(1))
            )
            offset = match.end()
            match = next_entry(text, offset)
        return offset

    def _refuse_unreadable(self, node: Node, _: list[None]) -> None:
        if node in self.unreadable:
            raise GrammarError(self.unreadable[node])

    def _define(self, definition: re.Match[str]) -> None:
        try:
            tree = Parser(Place(self._source, *definition.span(2)), self._scope).parse()
        except GrammarError as error:
            tree = Node("union")
            self.unreadable[tree] = error.diagnostic
        self._scope.definitions[unescape(definition[1])] = tree

    def _weight(self, entry: re.Match[str]) -> float:
        number = _WEIGHT.search(entry[7])
        weight = float(number[1]) if number and number[1] else math.inf
        if abs(weight) > 1e30:
            raise self._source.error(entry.start(7), "'weight:' needs a number, as in weight: 1.5")
        return weight

    def _read_item(self, offset: int) -> int:
        source = self._source
        if self._section == "LEXICON":
            if entry := _PLAIN_ENTRY.match(source.text, offset):
                return self._read_entries(offset, entry)
            raise self._fault(offset)
        if not self._section:
            raise source.error(offset, "expected Multichar_Symbols, Definitions or LEXICON")
        if self._section.startswith("de"):
            definition = _DEFINITION.match(source.text, offset)
            if definition is None:
                raise source.error(offset, "expected a definition: Name = expression ;")
            self._define(definition)
            return definition.end()
        symbol = _SYMBOL.match(source.text, offset)
        if symbol is None:
            raise source.error(offset, "'%' at the end of a line escapes nothing")
        if self._section != "noflags" and symbol[0] != ";":
            self.result.symbols.append(unescape(symbol[0]))
        return symbol.end()

    def _fault(self, offset: int) -> GrammarError:
        """Why no entry starts at `offset`."""
        source, text = self._source, self._source.text
        tokens: list[re.Match[str]] = []
        while len(tokens) < 8 and (token := _TOKEN.match(text, offset)):
            if token[0] == ";" or (tokens and _HEADING.match(text, offset)):
                break
            if token.lastgroup is None and token[0] != ":":
                if token[0] == "<" and not tokens:
                    return source.error(offset, "this regular expression has no closing '>'")
                if token[0] == '"':
                    return source.error(offset, 'this gloss has no closing quote; a letter is %"')
                return source.error(offset, f"stray '{token[0]}'; as a letter it is %{token[0]}")
            if token.lastgroup == "regex" and tokens and tokens[-1].end() == offset:
                return source.error(offset, "stray '<'; in a symbol it is written %<")
            tokens.append(token)
            offset = self._skip(token.end())
        if not tokens:
            return source.error(offset, "an entry needs a continuation class or # before ';'")
        line = [token for token in tokens if "\n" not in text[tokens[0].end() : token.start()]]
        if len(line) < len(tokens) or not text.startswith(";", offset):
            if _PLAIN_ENTRY.match(text[tokens[0].start() : line[-1].end()] + ";"):
                return source.error(line[-1].end(), "missing ';' at the end of this entry")
        elif tokens[-1].lastgroup == "regex" or tokens[-1][0] == ":":
            return source.error(offset, "an entry needs a continuation class or # before ';'")
        message = (
            'expected an entry, upper:lower Continuation "gloss" ; '
            "(a space or a colon inside a word needs % before it)"
        )
        return source.error(tokens[0].start(), message)
