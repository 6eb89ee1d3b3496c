"""Builds lexd's patterns.

A lexicon that a line names once is one graph. One that it names several times gives the same entry
each time, so the line is laid out once for each entry. For `C(1) V(1) C(2) V(2) C(3)` that is a
path for each root with each vowel pattern.

lexd 1.3 repeats or skips a named pattern by linking the states at its two ends, which other paths
may share. So `Digit+` at the start of a line may go on with any other line. Grammars are tested
against those words, so they are made here too, and reported.
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from twolevel.automata.graph import Graph
from twolevel.calculus.lookup import listed, spelled
from twolevel.diagnostics import Warn
from twolevel.errors import suggestion
from twolevel.expressions.tree import Place
from twolevel.lexd.entries import Entries, Piece
from twolevel.lexd.syntax import Filter, Lexd, Line, Token
from twolevel.lexicon.assembly import START, Assembly, Labels
from twolevel.limits import MAX_NESTING

_BOUNDS = {"": (1, 1), "?": (0, 1), "*": (0, None), "+": (1, None)}


@dataclass(eq=False)
class _Slot:
    """A token whose entry is the same as that of the others in its group."""

    group: frozenset[str]
    pieces: list[Piece | None]


class _Linked(NamedTuple):
    """A token whose ends are states that others may reach. `tail` may follow it from its end."""

    piece: Piece
    mode: str
    tail: Piece


# None is a token that has no entries.
_Item = Piece | _Slot | _Linked | Literal["<", ">"] | None


class Patterns:
    """`plain` builds the same without marks of entries, if these `labels` have them."""

    def __init__(
        self, lexd: Lexd, labels: Labels, split: bool, warn: Warn, plain: "Patterns | None" = None
    ) -> None:
        self._lexd, self._labels, self._warn, self._plain = lexd, labels, warn, plain or self
        self._calculus = labels.calculus
        self._entries = Entries(lexd, labels, split, self._leak)
        self._pieces: dict[Token, list[Piece | None]] = {}
        self._parts: dict[Token, Piece | None] = {}
        self._open: list[str] = []
        # The lines that were tried, and whether each has given any word.
        self.fruitful: dict[Place, bool] = {}

    def pattern(self, name: str, filter: Filter) -> Graph:
        """Every token must lack the unwanted tags, and any one must have the wanted ones."""
        lines = [
            (line, _filtered(line.tokens, filter, at))
            for line in self._lexd.patterns[name]
            for at in range(len(line.tokens) if filter.wanted else min(len(line.tokens), 1))
        ]
        self._open.append(name)
        meant = [self._items(line, tokens, False) for line, tokens in lines]
        made = [self._items(line, tokens, True) for line, tokens in lines]
        self._open.pop()

        def built(linked: Sequence[int]) -> Graph:
            layout = _Layout(self._labels)
            for at, (line, _) in enumerate(lines):
                gives = layout.add(self._opening(name, line), (made if at in linked else meant)[at])
                self.fruitful[line.place] = gives or self.fruitful.get(line.place, False)
            return layout.assembly.graph()

        risky = [at for at, items in enumerate(made) if any(type(i) is _Linked for i in items)]
        graph = built(risky)
        if risky and self._plain is self and (clean := built(())) != graph:
            for at in risky:
                if self._leak(lines[at][0].place, self._calculus.difference(built([at]), clean)):
                    break
        return graph

    def _opening(self, name: str, line: Line) -> Piece:
        mark = self._labels.mark(name, (line.place.text,) * 2, "", *line.place[:2])
        return (*self._labels.copied(line.marks), *(() if name.startswith(" ") else mark))

    def _leak(self, place: Place, extra: Graph) -> bool:
        for pairs, _ in listed(self._calculus.machine(extra)):
            upper, lower = ("".join(spelled(self._calculus, (p[n] for p in pairs))) for n in (0, 1))
            example = upper if upper == lower else f"{upper}:{lower}"
            message = "as in lexd, a quantifier here reaches into its neighbours, and also gives "
            self._warn(place.diagnostic(message + example))
            return True
        return False

    def _items(self, line: Line, tokens: Sequence[Token], faithful: bool) -> tuple[_Item, ...]:
        groups, items = _groups(tokens), list[_Item]()
        slots: dict[frozenset[str], int] = {}
        for at, token in enumerate(tokens):
            if not token.names:
                items.append("<" if token.mode == "<" else ">")
            elif self._is_lexicon(token, line.place) and at in groups:
                pieces = self._slot(token, line.place)
                if slots.setdefault(groups[at], len(pieces)) != len(pieces):
                    name = token.names[0]
                    raise line.place.error(f"{name} is optional in only some places of this line")
                items.append(_Slot(groups[at], pieces))
            else:
                following = next((t for t in tokens[at + 1 :] if t.mode != ">"), None)
                items.append(self._item(token, following if faithful else None, faithful, line))
        return tuple(items)

    def _item(self, token: Token, following: Token | None, faithful: bool, line: Line) -> _Item:
        place = line.place
        is_pattern = not self._is_lexicon(token, place)
        is_exposed = following is not None and (
            following.mode == "<"
            or (following.mode in ("*", "+") and not self._is_lexicon(following, place))
        )
        if not (faithful and ((is_pattern and token.mode) or is_exposed)):
            return self._part(token, place)
        bare = token._replace(mode="")
        if (piece := self._part(bare if is_pattern else token, place)) is None:
            return None
        tail: Piece = ()
        if not is_pattern and token.mode == "+":
            tail = self._part(bare, place) or ()
        elif is_pattern or not token.mode:
            tail = self._tail(bare, place)
        if not (tail or (is_pattern and token.mode in ("*", "+"))):
            return self._part(token, place)
        return _Linked(piece, token.mode * is_pattern, tail)

    def _tail(self, token: Token, place: Place) -> Piece:
        """What may follow the only final state of its graph, unless that is its start."""
        graph = self._plain._labels.parts[(self._plain._part(token, place) or ())[-1]]
        end = graph.finals[0]
        if len(graph.finals) > 1 or end == 0 or end not in graph.arcs[::3]:
            return ()
        swap = {0: end, end: 0}
        arcs = (n for s, a, t in graph.triples() for n in (swap.get(s, s), a, swap.get(t, t)))
        return (self._labels.part(Graph(graph.size, array("i", arcs), array("i", [0]))),)

    def _part(self, token: Token, place: Place) -> Piece | None:
        """As in lexd, a token without entries ends its line even if it is optional."""
        if token not in self._parts:
            if token.mode:
                bare = self._part(token._replace(mode=""), place)
                self._parts[token] = bare and self._quantified(bare, token.mode)
            elif (graph := self._graph(token, place)).finals:
                self._parts[token] = (*self._entering(token), self._labels.part(graph))
            else:
                self._parts[token] = None
        return self._parts[token]

    def _graph(self, token: Token, place: Place) -> Graph:
        name = token.names[0]
        if not self._is_lexicon(token, place):
            if name in self._open:
                chain = " > ".join(n for n in self._open[self._open.index(name) :] if n[0] != " ")
                raise place.error(f"pattern {name} is used inside itself: {chain} > {name}")
            if len(self._open) > MAX_NESTING:
                raise place.error(f"patterns are nested deeper than the limit of {MAX_NESTING}")
            return self.pattern(name, token.filter)
        assembly = Assembly(self._labels)
        for piece in self._entries.pieces(token, place):
            if piece is not None:
                assembly.path(START, piece)
        return assembly.graph()

    def _entering(self, token: Token) -> list[int]:
        if (name := token.names[0]) not in self._lexd.lexicons:
            return []
        return self._labels.entering(self._lexd.shown(name), *self._lexd.places[name][:2])

    def _slot(self, token: Token, place: Place) -> list[Piece | None]:
        if token not in self._pieces:
            entering = self._entering(token)
            self._pieces[token] = [
                piece and self._quantified((*entering, *piece), token.mode)
                for piece in self._entries.pieces(token, place)
            ]
        return self._pieces[token]

    def _quantified(self, piece: Piece, mode: str) -> Piece:
        if not mode:
            return piece
        assembly = Assembly(self._labels)
        assembly.path(START, piece)
        return (self._labels.part(self._calculus.repetition(assembly.graph(), *_BOUNDS[mode])),)

    def _is_lexicon(self, token: Token, place: Place) -> bool:
        lexd = self._lexd
        for name in token.names:
            if name in lexd.lexicons:
                continue
            if name not in lexd.patterns:
                hint = suggestion(name, (known for known in lexd.places if known[0] != " "), 0.7)
                offset = place.start + max(place.text.find(name), 0)
                raise place.source.error(offset, f"no lexicon or pattern is named {name}{hint}")
            if token.left != token.right or (token.left and token.left.part != 1):
                raise place.error(f"{name} is a pattern, so it has neither sides nor segments")
            return False
        return True


def _filtered(tokens: Sequence[Token], filter: Filter, chosen: int) -> list[Token]:
    rest = Filter(unwanted=filter.unwanted)
    return [
        token._replace(filter=token.filter | (filter if at == chosen else rest))
        for at, token in enumerate(tokens)
    ]


def _groups(tokens: Sequence[Token]) -> dict[int, frozenset[str]]:
    """For each token that shares a name with another, the lexicons that go in step with it."""
    bound: set[int] = set()
    for at, token in enumerate(tokens):
        if at not in bound:
            names = set(token.names)
            later = [n for n in range(at + 1, len(tokens)) if names & set(tokens[n].names)]
            bound.update([at, *later] * bool(later))
    groups: dict[str, frozenset[str]] = {}
    for at in sorted(bound):
        group = frozenset[str]().union(*(groups.get(name, [name]) for name in tokens[at].names))
        groups.update(dict.fromkeys(group, group))
    return {at: groups[tokens[at].names[0]] for at in bound}


class _Layout:
    """The paths of a pattern's lines. Those that go on alike after a choice share a state."""

    def __init__(self, labels: Labels) -> None:
        self.assembly = Assembly(labels)
        self._junctions: dict[tuple[_Item, ...], tuple[int, bool]] = {}

    def add(self, opening: Piece, items: tuple[_Item, ...]) -> bool:
        """Whether the line gives any word."""
        self._opening = opening
        return self._lay(START, opening, items, True)

    def _lay(self, state: int, piece: Piece, items: tuple[_Item, ...], exposed: bool) -> bool:
        """`exposed`: the last token ended in `state` itself."""
        assembly, gives = self.assembly, False
        for at, item in enumerate(items):
            if item is None:
                return gives
            if isinstance(item, _Slot):
                return self._choice(state, piece, item, items[at:]) or gives
            if item == ">":
                assembly.path(state, piece)
                gives = True
            elif item == "<" or isinstance(item, _Linked):
                if not exposed:
                    assembly.path(state, piece, state := assembly.state())
                    piece = ()
                    if at and items[at - 1] == ">":
                        assembly.path(state, ())
                if isinstance(item, _Linked):
                    state, piece = self._link(state, piece, item), ()
                else:
                    assembly.path(START, self._opening, state)
                exposed = True
            else:
                piece, exposed = piece + item, False
        assembly.path(state, piece)
        return True

    def _link(self, start: int, piece: Piece, item: _Linked) -> int:
        assembly = self.assembly
        assembly.path(start, piece + item.piece, end := assembly.state())
        if item.mode in ("?", "*"):
            assembly.path(start, piece, end)
        if item.mode in ("+", "*"):
            assembly.path(end, (), start)
        if item.tail:
            assembly.path(end, item.tail, end)
        return end

    def _choice(self, state: int, piece: Piece, slot: _Slot, items: tuple[_Item, ...]) -> bool:
        if items not in self._junctions:
            junction, gives = self.assembly.state(), False
            columns = [
                item.pieces
                if isinstance(item, _Slot) and item.group == slot.group
                else [item] * len(slot.pieces)
                for item in items
            ]
            for chosen in dict.fromkeys(zip(*columns, strict=True)):
                gives |= self._lay(junction, (), chosen, False)
            self._junctions[items] = junction, gives
        junction, gives = self._junctions[items]
        self.assembly.path(state, piece, junction)
        return gives
