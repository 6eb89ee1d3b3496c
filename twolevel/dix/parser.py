"""Reads a dictionary into paradigms and sections, keeping the entries that are selected."""

from dataclasses import dataclass, field
from typing import NamedTuple

from twolevel.diagnostics import Source, suggestion
from twolevel.dix.xml import Reader
from twolevel.expressions.tree import Place
from twolevel.lexicon import Selection
from twolevel.network import ANALYSIS_ONLY, GENERATION_ONLY, SECTION_MARKS

_SECTION_TYPES = ("standard", *SECTION_MARKS)
_SIGNS = {"b": " ", "j": "+", "a": "~", "g": "#", "m": ""}
_TEXT = frozenset({"s", *_SIGNS})
# What each element may hold.
_CHILDREN = {
    "": {"dictionary"},
    "dictionary": {"alphabet", "sdefs", "pardefs", "section"},
    "sdefs": {"sdef"},
    "pardefs": {"pardef"},
    **{name: {"e"} for name in ("pardef", "section")},
    "e": {"i", "ig", "p", "par", "re"},
    "p": {"l", "r"},
    **dict.fromkeys(("i", "ig", "l", "r", "g"), _TEXT),
}
_METADIX = "; a metadix must be turned into a plain dictionary first"


class Pair(NamedTuple):
    surface: list[str]
    analysis: list[str]


class Regex(NamedTuple):
    text: str
    offset: int


class Entry(NamedTuple):
    """`marks` are those of its direction."""

    pieces: "list[Pair | Regex | Part]"
    weight: float
    marks: tuple[str, ...]
    line: int
    column: int


@dataclass(eq=False)
class Part:
    """A paradigm, or a section if it has a `type`."""

    name: str
    place: Place
    type: str = ""
    entries: list[Entry] = field(default_factory=list)


@dataclass
class Dix:
    """A paradigm comes after all those that it uses."""

    source: Source
    letters: str = ""
    tags: dict[str, str] = field(default_factory=dict)
    paradigms: list[Part] = field(default_factory=list)
    sections: list[Part] = field(default_factory=list)
    # The variants and alternatives that its entries name, and the paradigms that any of them uses.
    variants: set[str] = field(default_factory=set)
    alts: set[str] = field(default_factory=set)
    used: set[str] = field(default_factory=set)

    def offset(self, entry: Entry) -> int:
        return self.source.offset_of(entry.line) + entry.column


def parse_dix(source: Source, selection: Selection) -> Dix:
    reader = _Reader(source, selection)
    reader.run()
    return reader.result


class _Reader(Reader):
    def __init__(self, source: Source, selection: Selection) -> None:
        super().__init__(source)
        self.result, self._selection = Dix(source), selection
        self.start, self.end, self.text = self._start, self._end, self._text
        self._open = [""]
        self._named: dict[str, Part] = {}
        self._part = Part("", Place(source, 0, 0))
        self._pieces: list[Pair | Regex | Part] = []
        self._sides: list[list[str]] = []
        self._symbols: list[str] | None = None
        self._is_kept = True

    def advice(self, code: int) -> str:
        return super().advice(code) or f"; <{self._open[-1]}> is open" * bool(self._open[-1])

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        parent = self._open[-1]
        if name not in _CHILDREN.get(parent, ()):
            where = f"inside <{parent}>" if parent else "first: a .dix file holds a <dictionary>"
            advice = _METADIX * (name in ("sa", "prm"))
            raise self.error(f"<{name}> cannot stand {where}{advice}")
        self._open.append(name)
        if name == "e":
            self._entry(attributes)
        elif name == "par":
            self._paradigm(attributes)
        elif name in _TEXT:
            assert self._symbols is not None
            self._symbols += [self._tag(attributes)] if name == "s" else _SIGNS[name]
        elif name == "p":
            self._sides = []
        elif name in ("i", "l", "r", "ig", "re", "alphabet"):
            if parent == "p" and name != "lr."[len(self._sides)]:
                raise self.error("<p> holds one <l>, and then one <r>")
            self._symbols = []
            self._offset = self.offset if name == "re" else 0
        else:
            self._heading(name, attributes)

    def _text(self, text: str) -> None:
        if self._symbols is not None:
            self._symbols += text
        elif self._open[-1] in ("e", "p") and not text.isspace():
            raise self.error(f"the text {text.strip()[:30]!r} must stand inside <i>, <l> or <r>")

    def _end(self, name: str) -> None:
        self._open.pop()
        symbols = self._symbols
        if name == "p":
            if len(self._sides) != 2:
                raise self.error("<p> holds one <l>, and then one <r>")
            self._pieces.append(Pair(*self._sides))
        elif name == "pardef":
            self._named[self._part.name] = self._part
        if symbols is None or name in _TEXT:
            return
        self._symbols = None
        if name == "i":
            self._pieces.append(Pair(symbols, symbols))
        elif name == "ig":
            self._pieces.append(Pair(symbols, ["#", *symbols]))
        elif name == "re":
            self._pieces.append(Regex("".join(symbols), self._offset))
        elif name == "alphabet":
            self.result.letters = "".join(symbols) * (not "".join(symbols).isspace())
        else:
            self._sides.append(symbols)

    def _heading(self, name: str, attributes: dict[str, str]) -> None:
        result, place = self.result, Place(self.source, self.offset, self.offset)
        if name == "sdef":
            tag = self.attribute(name, attributes, "n")
            result.tags[tag] = f"<{tag}>"
        elif name == "pardef":
            # A second definition adds to the first, for the entries below it.
            self._part = Part(self.attribute(name, attributes, "n"), place)
            self._part.entries += self._named.get(self._part.name, self._part).entries
            result.paradigms.append(self._part)
        elif name == "section":
            title, kind = (self.attribute(name, attributes, key) for key in ("id", "type"))
            if kind not in _SECTION_TYPES:
                raise self.error(f"a section's type is one of {', '.join(_SECTION_TYPES)}")
            self._part = Part(title, place, kind)
            result.sections.append(self._part)
        elif attributes.get("type") in ("separable", "sequential") and name == "dictionary":
            raise self.error("a dictionary of separable words is no morphology, and is not read")

    def _entry(self, attributes: dict[str, str]) -> None:
        marks: tuple[str, ...] = ()
        weight, self._pieces, self._is_kept = 0.0, [], True
        if len(attributes) > ("lm" in attributes):
            analysed, generated = self._directions(attributes)
            self._is_kept = analysed or generated
            marks = (
                () if analysed == generated else (ANALYSIS_ONLY if analysed else GENERATION_ONLY,)
            )
            weight = self._weight(attributes.get("w"))
        if self._is_kept:
            line, column = self.expat.CurrentLineNumber, self.expat.CurrentColumnNumber
            self._part.entries.append(Entry(self._pieces, weight, marks, line, column))

    def _directions(self, attributes: dict[str, str]) -> tuple[bool, bool]:
        """Whether the entry is analysed, and whether it is generated."""
        variant, alt = self._selection.variant, self._selection.alt
        alts, both, left, right = (attributes.get(k, "").split() for k in ("alt", "v", "vl", "vr"))
        self.result.alts.update(alts)
        self.result.variants.update(both, left, right)
        restriction = attributes.get("r", "")
        if attributes.get("i") == "yes" or (alts and alt not in alts):
            return False, False
        if restriction not in ("", "LR", "RL"):
            raise self.error(f'r is "LR" or "RL", not "{restriction}"')
        if both and variant and variant not in both:
            return False, False
        return (
            restriction != "RL" and (not right or variant in right),
            restriction != "LR" and (not left or variant in left),
        )

    def _weight(self, written: str | None) -> float:
        try:
            if abs(weight := float(written or 0)) < 1e29:
                return weight
        except ValueError:
            pass
        raise self.error(f'w is a number, as in w="1.5", not "{written}"')

    def _tag(self, attributes: dict[str, str]) -> str:
        if tag := self.result.tags.get(attributes.get("n", "")):
            return tag
        if not self._is_kept:
            return ""
        name = self.attribute("s", attributes, "n")
        hint = suggestion(name, self.result.tags, 0.6)
        raise self.error(f"the tag {name} is not in <sdefs>{hint}")

    def _paradigm(self, attributes: dict[str, str]) -> None:
        name = self.attribute("par", attributes, "n")
        self.result.used.add(name)
        if not self._is_kept:
            return
        if len(attributes) > 1 and attributes.keys() & {"prm", "sa"}:
            raise self.error(f"a paradigm takes no parameters{_METADIX}")
        if name == self._part.name and not self._part.type:
            raise self.error(f"paradigm {name} is used inside itself")
        if name not in self._named:
            hint = suggestion(name, self._named)
            raise self.error(f"paradigm {name} is not defined above this line{hint}")
        self._pieces.append(self._named[name])
