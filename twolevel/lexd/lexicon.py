"""lexd sources as a lexicon."""

from collections.abc import Collection, Iterator, Sequence

from twolevel.calculus.machine import Calculus, Machine
from twolevel.diagnostics import Diagnostic, Source, Warn, ignore
from twolevel.errors import suggestion
from twolevel.lexd.parser import parse_lexd
from twolevel.lexd.patterns import Patterns
from twolevel.lexd.syntax import ROOT, Filter
from twolevel.lexicon import Lexicon, Selection
from twolevel.lexicon.assembly import Labels
from twolevel.rules.ruleset import RuleSet


class LexdLexicon(Lexicon):
    """`known` are the symbols of the rules that will apply to it."""

    def __init__(
        self, sources: Sequence[Source], selection: Selection, known: Collection[str], warn: Warn
    ) -> None:
        self._lexd = lexd = parse_lexd(sources, warn, selection.directions)
        self.root, self.entries, self._warn = ROOT, [], warn
        self.places = {lexd.shown(name): place for name, place in lexd.places.items()}
        self._split = selection.graphemes == "split" or (
            selection.graphemes == "auto" and self._rules_see_marks(known)
        )
        self._built: Patterns | None = None

    def _rules_see_marks(self, known: Collection[str]) -> bool:
        """Rules that name a combining mark by itself are written for `lexd -U`."""
        for cluster, place in self._lexd.clusters.items():
            if cluster not in known and all(mark in known for mark in cluster[1:]):
                message = (
                    f"the rules name the marks of {cluster} by themselves, so every combining mark "
                    "is a symbol of its own, as with lexd -U; --graphemes says which is meant"
                )
                self._warn(place.diagnostic(message))
                return True
        return False

    def __call__(self, calculus: Calculus, *operands: Machine, marked: bool = False) -> Machine:
        patterns = Patterns(self._lexd, Labels(calculus), self._split, self._warn)
        self._built = patterns
        if marked:
            self.entries.clear()
            labels = Labels(calculus, self.entries)
            self._built = Patterns(self._lexd, labels, self._split, ignore, patterns)
        return calculus.machine(self._built.pattern(ROOT, Filter()))

    def kind_of(self, name: str) -> str:
        return "pattern" if name in self._lexd.patterns else "lexicon"

    def lint(self, rules: RuleSet | None) -> Iterator[Diagnostic]:
        found: list[Diagnostic] = []
        patterns = Patterns(self._lexd, Labels(Calculus(hfst=True)), self._split, found.append)
        patterns.pattern(ROOT, Filter())
        yield from found
        for place, gives in patterns.fruitful.items():
            if not gives:
                yield place.diagnostic("this line gives no word: no entry passes its filters")
        for cluster, place in self._lexd.clusters.items():
            if (sign := cluster[0]) in ":\\[]<>{}":
                message = (
                    f"a combining mark after {sign} joins it, so the {sign} is read as a letter"
                )
                yield place.diagnostic(message)
        yield from self._unused()
        yield from self._unknown_tags()

    def _unused(self) -> Iterator[Diagnostic]:
        lexd, reached = self._lexd, [ROOT]
        for name in reached:
            tokens = (token for line in lexd.patterns.get(name, ()) for token in line.tokens)
            names = [each for token in tokens for each in token.names]
            names += [lexd.aliases[name]] if name in lexd.aliases else []
            reached += [each for each in dict.fromkeys(names) if each not in reached]
        for name, place in lexd.places.items():
            if name not in reached and not name.startswith(" "):
                yield place.diagnostic(f"{self.kind_of(name)} {name} cannot be reached from {ROOT}")
            elif name in lexd.patterns and name in lexd.lexicons:
                yield place.diagnostic(f"{name} is both a lexicon and a pattern; the lexicon wins")

    def _unknown_tags(self) -> Iterator[Diagnostic]:
        rows = (row for rows in self._lexd.lexicons.values() for row in rows)
        known = {tag for row in rows for segment in row.segments for tag in segment.tags}
        reported = set(known)
        for line in (line for lines in self._lexd.patterns.values() for line in lines):
            asked = {tag for token in line.tokens for tags in token.filter for tag in tags}
            for tag in sorted(asked - reported):
                yield line.place.diagnostic(
                    f"no entry has the tag {tag}{suggestion(tag, known, 0.7)}"
                )
            reported |= asked
