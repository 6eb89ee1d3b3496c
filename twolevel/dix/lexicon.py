"""Dictionaries as a lexicon. One graph serves both directions, with marks where they differ."""

from collections.abc import Iterator, Sequence

from twolevel.automata.graph import Graph
from twolevel.calculus.machine import Calculus, Machine
from twolevel.diagnostics import Diagnostic, Source, Warn
from twolevel.dix import checks
from twolevel.dix.acx import parse_acx
from twolevel.dix.parser import parse_dix
from twolevel.dix.regex import compile_regex
from twolevel.dix.syntax import Dix, Entry, Pair, Part, Regex
from twolevel.errors import suggestion
from twolevel.expressions.tree import Place
from twolevel.lexicon import Lexicon, Selection
from twolevel.lexicon.assembly import START, Assembly, Labels
from twolevel.network import ANALYSIS_ONLY, SECTION_MARKS
from twolevel.rules.ruleset import RuleSet


class DixLexicon(Lexicon):
    """An .acx source holds for the dictionary of the same name, or else for all."""

    def __init__(self, sources: Sequence[Source], selection: Selection, warn: Warn) -> None:
        self._dixes = [parse_dix(each, selection) for each in sources if each.suffix != ".acx"]
        self._acxes = {each.stem: parse_acx(each) for each in sources if each.suffix == ".acx"}
        if not self._dixes:
            raise sources[0].error(0, "an .acx file needs a .dix dictionary to apply to")
        first = self._dixes[0].source
        self.root, self.entries = first.name, []
        parts = [part for dix in self._dixes for part in (*dix.paradigms, *dix.sections)]
        self._kinds = {part.name: "section" if part.type else "paradigm" for part in parts}
        self.places = {part.name: part.place for part in parts}
        self.places[self.root] = next((p.place for p in parts if p.type), Place(first, 0, 0))
        self.letters = "".join(sorted({letter for dix in self._dixes for letter in dix.letters}))
        for dix in self._dixes:
            for found in checks.unreadable_entries(dix):
                warn(found)
        for what, chosen, known in (
            ("variant", selection.variant, {n for dix in self._dixes for n in dix.variants}),
            ("alternative", selection.alt, {n for dix in self._dixes for n in dix.alts}),
        ):
            if chosen and chosen not in known:
                message = f"no entry is of the {what} {chosen}{suggestion(chosen, known, 0.7)}"
                warn(Diagnostic(message, first.name))

    def __call__(self, calculus: Calculus, *operands: Machine, marked: bool = False) -> Machine:
        if marked:
            self.entries.clear()
        labels = Labels(calculus, self.entries if marked else None)
        stems = {dix.source.stem for dix in self._dixes}
        shared = {k: v for s, acx in self._acxes.items() if s not in stems for k, v in acx.items()}
        graphs = [
            _Builder(dix, shared | self._acxes.get(dix.source.stem, {}), labels).graph()
            for dix in self._dixes
        ]
        tags = (labels[tag] for dix in self._dixes for tag in dix.tags.values())
        return calculus.machine(calculus.union(*graphs), tags)

    def kind_of(self, name: str) -> str:
        return self._kinds.get(name, "dictionary")

    def lint(self, rules: RuleSet | None) -> Iterator[Diagnostic]:
        for dix in self._dixes:
            yield from checks.lint(dix)


class _Builder:
    def __init__(self, dix: Dix, equivalents: dict[str, list[str]], labels: Labels) -> None:
        self._dix, self._labels, self._equivalents = dix, labels, equivalents
        self._paradigms: dict[Part, int] = {}
        self._regexes: dict[str, int] = {}
        self._choices: dict[tuple[str, int], int] = {}

    def graph(self) -> Graph:
        labels = self._labels
        for paradigm in self._dix.paradigms:
            self._add(assembly := Assembly(labels), START, paradigm)
            self._paradigms[paradigm] = labels.part(assembly.graph())
        assembly = Assembly(labels)
        for section in self._dix.sections:
            mark = labels.copied(filter(None, [SECTION_MARKS.get(section.type)]))
            mark += labels.entering(section.name, *section.place[:2])
            assembly.path(START, mark, start := assembly.state())
            self._add(assembly, start, section)
        return assembly.graph()

    def _add(self, assembly: Assembly, start: int, part: Part) -> None:
        labels, is_marked = self._labels, self._labels.entries is not None
        for entry in part.entries:
            path: list[int] = []
            # The marks stand as late as they can without parting entries of the same paradigm.
            marks = labels.copied(entry.marks) if entry.marks else []
            last, begun = len(entry.pieces) - 1, 0
            for at, piece in enumerate(entry.pieces):
                if type(piece) is Pair:
                    path += self._pair(piece)
                    # As in lttoolbox, each pair that is not empty bears the whole weight.
                    path += labels.weight(entry.weight) if entry.weight and any(piece) else ()
                elif isinstance(piece, Regex):
                    path.append(self._regex(piece))
                elif isinstance(piece, Part):
                    if at == last:
                        path, marks = path + marks, []
                    path += self._mark(part, entry, begun, at) if is_marked else ()
                    path.append(self._paradigms[piece])
                    begun = at + 1
                    if is_marked and at < last:
                        path += labels.entering(part.name, *part.place[:2])
            path += marks
            if is_marked and (begun <= last or not begun):
                path += self._mark(part, entry, begun, last + 1)
            assembly.path(start, path)

    def _pair(self, pair: Pair) -> list[int]:
        surface, analysis = pair
        labels = self._labels
        path = labels.copied(surface) if surface is analysis else labels.paired(analysis, surface)
        if self._equivalents and not self._equivalents.keys().isdisjoint(surface):
            for at, letter in enumerate(surface):
                if letter in self._equivalents:
                    path[at] = self._choice(analysis[at : at + 1], letter, path[at])
        return path

    def _choice(self, upper: list[str], letter: str, label: int) -> int:
        """The pair itself or, in analysis, an equivalent of its letter."""
        if (letter, label) not in self._choices:
            labels, assembly = self._labels, Assembly(self._labels)
            assembly.path(START, [label])
            for other in self._equivalents[letter]:
                assembly.path(START, labels.paired(upper, other) + labels.copied([ANALYSIS_ONLY]))
            self._choices[letter, label] = labels.part(assembly.graph())
        return self._choices[letter, label]

    def _regex(self, regex: Regex) -> int:
        if regex.text not in self._regexes:
            graph = compile_regex(regex, self._dix.source, self._labels)
            self._regexes[regex.text] = self._labels.part(graph)
        return self._regexes[regex.text]

    def _mark(self, part: Part, entry: Entry, first: int, end: int) -> list[int]:
        """Names a stretch of the entry, and the paradigm that follows it."""
        upper = lower = ""
        for piece in entry.pieces[first:end]:
            if isinstance(piece, Pair):
                upper, lower = upper + "".join(piece.analysis), lower + "".join(piece.surface)
            elif isinstance(piece, Regex):
                upper, lower = upper + piece.text, lower + piece.text
        following = "".join(p.name for p in entry.pieces[end : end + 1] if isinstance(p, Part))
        place = self._dix.source, self._dix.offset(entry)
        return self._labels.mark(part.name, (upper, lower), following, *place)
