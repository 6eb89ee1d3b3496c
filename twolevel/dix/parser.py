"""Reads a dictionary into paradigms and sections, keeping the entries that are selected."""

from twolevel.diagnostics import GrammarError, Source
from twolevel.dix._elements import Elements
from twolevel.dix.syntax import Dix, Entry, Part
from twolevel.dix.xml import Reader
from twolevel.errors import suggestion
from twolevel.expressions.tree import Place
from twolevel.lexicon import Selection
from twolevel.network import ANALYSIS_ONLY, GENERATION_ONLY, SECTION_MARKS

_SECTION_TYPES = ("standard", *SECTION_MARKS)
_METADIX = "; a metadix must be turned into a plain dictionary first"


def parse_dix(source: Source, selection: Selection) -> Dix:
    reader = _Reader(source, selection)
    reader.run()
    return reader.result


class _Reader(Reader):
    def __init__(self, source: Source, selection: Selection) -> None:
        super().__init__(source)
        self.result, self._selection = Dix(source), selection
        self.named: dict[str, Part] = {}
        self._part = Part("", Place(source, 0, 0))
        self._elements = elements = Elements(self)
        self.start, self.end, self.text = elements.start, elements.end, elements.text

    def advice(self, code: int) -> str:
        last = self._elements.open[-1]
        return super().advice(code) or f"; <{last}> is open" * bool(last)

    def misplaced(self, name: str, parent: str) -> GrammarError:
        where = f"inside <{parent}>" if parent else "first: a .dix file holds a <dictionary>"
        return self.error(f"<{name}> cannot stand {where}{_METADIX * (name in ('sa', 'prm'))}")

    def heading(self, name: str, attributes: dict[str, str]) -> list[Entry]:
        """Where the entries that follow belong."""
        result, place = self.result, Place(self.source, self.offset, self.offset)
        if name == "sdef":
            tag = self.attribute(name, attributes, "n")
            result.tags[tag] = f"<{tag}>"
        elif name == "pardef":
            # A second definition adds to the first, for the entries below it.
            self._part = Part(self.attribute(name, attributes, "n"), place)
            self._part.entries += self.named.get(self._part.name, self._part).entries
            result.paradigms.append(self._part)
        elif name == "section":
            title, kind = (self.attribute(name, attributes, key) for key in ("id", "type"))
            if kind not in _SECTION_TYPES:
                raise self.error(f"a section's type is one of {', '.join(_SECTION_TYPES)}")
            self._part = Part(title, place, kind)
            result.sections.append(self._part)
        elif attributes.get("type") in ("separable", "sequential") and name == "dictionary":
            raise self.error("a dictionary of separable words is no morphology, and is not read")
        return self._part.entries

    def close_paradigm(self) -> None:
        self.named[self._part.name] = self._part

    def selected(self, attributes: dict[str, str]) -> tuple[bool, float, tuple[str, ...]]:
        """Whether an entry is kept, its weight, and the mark of its direction."""
        analysed, generated = self._directions(attributes)
        marks = () if analysed == generated else (ANALYSIS_ONLY if analysed else GENERATION_ONLY,)
        return analysed or generated, self._weight(attributes.get("w")), marks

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

    def unknown_tag(self, attributes: dict[str, str]) -> GrammarError:
        name = self.attribute("s", attributes, "n")
        hint = suggestion(name, self.result.tags, 0.6)
        return self.error(f"the tag {name} is not in <sdefs>{hint}")

    def check_paradigm(self, attributes: dict[str, str]) -> None:
        name = self.attribute("par", attributes, "n")
        if attributes.keys() & {"prm", "sa"}:
            raise self.error(f"a paradigm takes no parameters{_METADIX}")
        if name == self._part.name and not self._part.type:
            raise self.error(f"paradigm {name} is used inside itself")
        if name not in self.named:
            hint = suggestion(name, self.named, 0.7)
            raise self.error(f"paradigm {name} is not defined above this line{hint}")
