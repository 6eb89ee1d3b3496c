"""Spells the entries of lexd's lexicons, for the sides and segments that a token names."""

from collections.abc import Callable, Iterable
from itertools import product, zip_longest

from twolevel.automata.graph import Graph
from twolevel.expressions.tree import Place
from twolevel.lexd.syntax import Group, Lexd, Row, Run, Segment, Side, Tags, Token
from twolevel.lexicon.assembly import START, Assembly, Labels

Piece = tuple[int, ...]
_NOTHING = Segment((), (), Tags())


class Entries:
    """With `split`, each character of a cluster is a symbol of its own."""

    def __init__(
        self, lexd: Lexd, labels: Labels, split: bool, leak: Callable[[Place, Graph], object]
    ) -> None:
        self._lexd, self._labels, self._leak = lexd, labels, leak
        self._split = lexd.clusters if split else {}
        self._regexes: dict[Group, int] = {}

    def pieces(self, token: Token, place: Place) -> list[Piece | None]:
        """One for each entry, or None where the filter refuses it."""
        counts = {len(self._lexd.lexicons[name]) for name in token.names}
        if len(counts) > 1:
            left, right = (f"{n} has {len(self._lexd.lexicons[n])}" for n in token.names)
            raise place.error(f"two lexicons pair off entry by entry, but {left} and {right}")
        count = counts.pop()
        lefts, rights = (self._segments(side, count, place) for side in (token.left, token.right))
        found = [self._piece(token, a, b, place) for a, b in zip(lefts, rights, strict=True)]
        is_optional = any(side.optional for side in (token.left, token.right) if side)
        return found + [()] * is_optional

    def _segments(
        self, side: Side | None, count: int, place: Place
    ) -> list[tuple[Segment, Row | None]]:
        if side is None:
            return [(_NOTHING, None)] * count
        rows = self._lexd.lexicons[side.name]
        if side.part > (width := len(rows[0].segments)):
            raise place.error(f"{side.name} has no segment {side.part}; its entries have {width}")
        return [(row.segments[side.part - 1], row) for row in rows]

    def _piece(
        self,
        token: Token,
        left: tuple[Segment, Row | None],
        right: tuple[Segment, Row | None],
        place: Place,
    ) -> Piece | None:
        (above, upper_row), (below, lower_row), labels = left, right, self._labels
        if not token.filter.passes(above.tags | below.tags):
            return None
        row = upper_row or lower_row
        assert row
        if (regex := above.regex or below.regex) and upper_row is not lower_row:
            line = (upper_row if above.regex and upper_row else lower_row or row).place.line
            raise place.error(f"the regular expression on line {line} cannot be used one-sided")
        if regex:
            piece = [self._regex(regex, row.place)]
        else:
            piece = labels.paired(self._spelled(above.left), self._spelled(below.right))
        if marks := row.marks + (lower_row or row).marks:
            piece += labels.copied(sorted(set(marks)))
        if labels.entries is not None:
            texts = (row.place.text,) * 2 if regex else ("".join(above.left), "".join(below.right))
            name = self._lexd.shown(token.names[0])
            piece += labels.mark(name, texts, "", *row.place[:2])
        return tuple(piece)

    def _spelled(self, symbols: Iterable[str]) -> Iterable[str]:
        if not self._split:
            return symbols
        return [each for name in symbols for each in (name if name in self._split else [name])]

    def _regex(self, regex: Group, place: Place) -> int:
        if regex not in self._regexes:
            made, meant = (self._graph(regex, faithful) for faithful in (True, False))
            self._leak(place, self._labels.calculus.difference(made, meant))
            self._regexes[regex] = self._labels.part(made)
        return self._regexes[regex]

    def _graph(self, regex: Group, faithful: bool) -> Graph:
        """In lexd, all the options of a group end in the state where its last one ends."""
        assembly = Assembly(self._labels)

        def after(state: int) -> int:
            assembly.path(state, (), fresh := assembly.state())
            return fresh

        def group(each: Group, start: int) -> int:
            ends = []
            for option in each.options:
                state = start
                for item in option:
                    state = run(item, state) if isinstance(item, Run) else group(item, after(state))
                ends.append(state if faithful and state != start else after(state))
            for end in ends[:-1]:
                assembly.path(end, (), ends[-1])
            if each.mode in ("?", "*"):
                assembly.path(start, (), ends[-1])
            if each.mode in ("+", "*"):
                assembly.path(ends[-1], (), start)
            return ends[-1]

        def run(each: Run, state: int) -> int:
            for above, below in zip_longest(each.left, each.right or ()):
                lefts, rights = (
                    [list(self._spelled([name])) for name in side] if side else [list[str]()]
                    for side in (above, below)
                )
                pairs = product(lefts, rights)
                target = assembly.state()
                for both in ((left, left) for left in lefts) if each.right is None else pairs:
                    assembly.path(state, self._labels.paired(*both), target)
                state = target
            return state

        assembly.path(group(regex, START), ())
        return assembly.graph()
