"""Reads lexc as foma does, for a script's `read lexc`.

foma knows only words and semicolons: the word before a `;` is a continuation class, and the last
word before that one is the entry. So it accepts much that is a slip, and each slip gets a warning.
"""

import re
from collections import Counter

from twolevel.diagnostics import Diagnostic, Source, check_characters, elsewhere
from twolevel.expressions.foma import FomaParser
from twolevel.expressions.scope import Scope
from twolevel.expressions.tree import Node, Place
from twolevel.lexc.parser import Lexc, Lexicon
from twolevel.lexicon import Entry
from twolevel.symbols import unescape

_WORD = r'(?>[^ \t\n\f!"%;<>]++|%.)++'
_INSIDE = r'%.|\{[^}]*+\}|"[^"]*+"'
_SKIP = r"[ \t\n\f]*+(?>![^\n]*+[ \t\n\f]*+)*+"
_HEADING = rf"(?:LEXICON|Lexicon)[ \t\f]+(?P<lexicon>{_WORD})"
_TOKEN = re.compile(
    rf"{_SKIP}()(?:{_HEADING}"
    rf'|(?:(?P<entry>{_WORD})[ \t]+)?(?P<next>{_WORD})(?:[ \t\f]+"[^"\n]*+")?[ \t\f]*;'
    rf"|(?P<word>{_WORD})"
    rf'|<(?P<regex>(?>{_INSIDE}|[-=@^]>|>@|[^;{{}}"%>])*+)>'
    r"|(?P<stray>.)|$)",
    re.DOTALL,
)
_DECLARATION = re.compile(rf"{_SKIP}()(?:{_HEADING}|(?P<word>{_WORD})|(?P<stray>.)|$)", re.DOTALL)
_DEFINITION = re.compile(rf'[ \t\f]+=[ \t\n\f]((?>{_INSIDE}|[^;{{"%])*+);', re.DOTALL)
_SIDES = re.compile(r"((?>[^%:]++|%.)*+):(.*)", re.DOTALL)
_SECTIONS = ("Multichar_Symbols", "Definitions")


def parse_foma_lexc(source: Source, scope: Scope) -> Lexc:
    """Its expressions see the definitions of `scope`, and its own are added to them."""
    check_characters(source, scope.warn)
    return _Reader(source, scope).read()


class _Reader:
    def __init__(self, source: Source, scope: Scope) -> None:
        self._source, self._scope = source, scope
        self._lexc = Lexc(foma=True)
        self._section = self._lexicon = ""
        # The text, the tree and the offset of an entry that has no continuation class yet.
        self._held: tuple[str, Node | None, int] | None = None
        self._slips: dict[str, Diagnostic] = {}
        self._counts: Counter[str] = Counter()

    def read(self) -> Lexc:
        source, offset = self._source, 0
        while True:
            if self._section == "LEXICON" and self._held is None:
                offset = self._read_entries(offset)
            token = (_TOKEN if self._section == "LEXICON" else _DECLARATION).match(
                source.text, offset
            )
            if token is None or token.lastgroup is None:
                break
            offset = self._read(token)
        self._drop_held()
        for kind, slip in self._slips.items():
            message = slip.message + elsewhere(self._counts[kind] - 1)
            self._scope.warn(Diagnostic(message, slip.file, slip.line, slip.column, slip.text))
        if not self._lexc.lexicons:
            raise source.error(0, "there is no LEXICON")
        return self._lexc

    def _read_entries(self, offset: int) -> int:
        """The common case: whole entries, one after another."""
        text, following = self._source.text, _TOKEN.match
        while (token := following(text, offset)) and token.lastgroup == "next":
            self._add(token["entry"] or "", None, token["next"], token.start(1))
            offset = token.end()
        return offset

    def _add(self, text: str, tree: Node | None, continuation: str, offset: int) -> None:
        upper = lower = text
        if tree is None and ":" in text and (sides := _SIDES.match(text)):
            upper, lower = sides.groups()
            if ":" in lower and _SIDES.match(lower):
                self._slip("colon", offset, "the second ':' of this entry is read as a letter")
        entry = Entry(self._lexicon, upper, lower, tree, continuation, 0.0, self._source, offset)
        self._lexc.lexicons[self._lexicon].entries.append(entry)

    def _slip(self, kind: str, offset: int, message: str) -> None:
        self._counts[kind] += 1
        if kind not in self._slips:
            self._slips[kind] = self._source.diagnostic(offset, message)

    def _drop_held(self) -> None:
        if self._held and self._held[0] != "END":
            message = (
                f"as in foma, {self._held[0][:40]} is left out: it has no continuation class "
                "(is a ';' missing, or a % before a space?)"
            )
            self._slip("dropped", self._held[2], message)
        elif self._held and self._source.text[self._held[2] :].count(";"):
            self._slip("end", self._held[2], "as in foma, END does not end the file")
        self._held = None

    def _read(self, token: re.Match[str]) -> int:
        source, start, kind = self._source, token.start(1), token.lastgroup or ""
        text = token[kind]
        if kind == "lexicon":
            self._section, self._lexicon = "LEXICON", text
            self._lexc.lexicons.setdefault(text, Lexicon(source, start, []))
        elif kind == "stray":
            raise source.error(start, _stray(text))
        elif kind == "word" and text in _SECTIONS:
            self._section = text
        elif self._section == "LEXICON":
            self._read_entry(token)
        elif self._section == "Definitions":
            return self._define(token)
        elif self._section:
            self._declare(text, start)
        else:
            raise source.error(start, "expected Multichar_Symbols, Definitions or LEXICON")
        return token.end()

    def _read_entry(self, token: re.Match[str]) -> None:
        source, start = self._source, token.start(1)
        if token["regex"] is not None:
            self._drop_held()
            body = FomaParser(Place(source, *token.span("regex")), self._scope).parse()
            self._held = f"<{token['regex']}>", Node("concatenation", [body]), start
        elif word := token["word"] or token["entry"]:
            self._drop_held()
            self._held = word, None, start
        if token["next"]:
            text, tree, offset = self._held or ("", None, start)
            if source.text.count("\n", offset + len(text), start) > 1:
                message = f"as in foma, {text[:40]} is read as the entry for {token['next']} below"
                self._slip("joined", offset, message)
            self._add(text, tree, token["next"], offset)
            self._held = None

    def _declare(self, text: str, offset: int) -> None:
        name = unescape(text, "\0").replace("0", "").replace("\0", "0")
        if name != unescape(text):
            message = f"as in foma, {text} declares {name or 'nothing'}; a zero is written %0"
            self._slip("zero", offset, message)
        if name and self._lexicon and name not in self._lexc.symbols:
            self._lexc.late[name] = offset
        self._lexc.symbols += filter(None, [name])

    def _define(self, token: re.Match[str]) -> int:
        source, name = self._source, token["word"]
        definition = _DEFINITION.match(source.text, token.end())
        if definition is None:
            raise source.error(token.start(1), "expected a definition: Name = expression ;")
        body = FomaParser(Place(source, *definition.span(1)), self._scope).parse()
        place = Place(source, *token.span("word"))
        self._scope.definitions[name] = Node("definition", [body], name, place)
        return definition.end()


def _stray(character: str) -> str:
    if character == ";":
        return "a ';' must follow a continuation class or #, on the same line"
    if character == "<":
        return "this '<' starts no regular expression that ends in '>'; as a letter it is %<"
    return f"stray '{character}'; as a letter it is %{character}"
