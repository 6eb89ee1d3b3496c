"""A tree as the cascades that a word may pass through, for the tools that explain it."""

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import NamedTuple

from twolevel.automata.graph import Transducer
from twolevel.calculus.composition import PLAIN, composition, is_rule
from twolevel.calculus.evaluation import Evaluator
from twolevel.calculus.machine import Machine
from twolevel.calculus.networks import from_transducer, to_transducer
from twolevel.diagnostics import Diagnostic
from twolevel.expressions.scope import BETWEEN_STAGES, Mode
from twolevel.expressions.tree import Node, Place
from twolevel.lexicon import Lexicon
from twolevel.symbols import SymbolTable

_MOST_CASCADES = 32
_MOST_DEPTH = 100
_SHOWN_CHARACTERS = 40
_TRANSPARENT = ("definition", "call", "checked")
_FLAG_CHANGES = ("without_flags", "two_sided")
_KEEP_ENTRIES = (*_TRANSPARENT, *_FLAG_CHANGES, "computed", "substitution")


class Stage(NamedTuple):
    """A rule, a filter or a lexicon. A part of a definition has its name, but its own place."""

    node: Node
    name: str = ""
    place: Place | None = None
    inverted: bool = False
    mode: Mode = PLAIN

    def part(self, node: Node) -> "Stage":
        return self._replace(node=node, place=node.place or self.place)

    def diagnostic(self, message: str) -> Diagnostic:
        return self.place.diagnostic(message) if self.place else Diagnostic(message)


def inner(node: Node, through: tuple[str, ...] = _TRANSPARENT) -> Node:
    while node.operator in through:
        node = node.operands[0]
    return node


def lexicon_of(node: Node) -> Node | None:
    """The lexicon that a node is, apart from changes to its flags and symbols."""
    while not isinstance(node.value, Lexicon):
        if not node.operands or node.operator not in _KEEP_ENTRIES:
            return None
        node = node.operands[0]
    return node


class Cascades:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self._machines: dict[tuple[Node, bool], Machine] = {}
        self._cascades: dict[tuple[Stage, bool], list[list[Stage]]] = {}
        self._relaxed: dict[Node, Node] = {}
        self._excluders: dict[Node, Node] = {}

    def machine(self, stage: Stage, upward: bool = False) -> Machine:
        """With the side that is entered on top."""
        key = stage.node, stage.inverted != upward
        if key not in self._machines:
            machine = self.evaluator.machine(stage.node)
            self._machines[key] = machine.inverse() if key[1] else machine
        return self._machines[key]

    def relaxed(self, stage: Stage) -> Stage:
        node = stage.node
        if node.operator == "replacement" and node not in self._relaxed:
            self._relaxed[node] = Node(
                "replacement", node.operands, node.value.relaxed(), node.place
            )
        return stage._replace(node=self._relaxed.get(node, node))

    def is_lexicon(self, stage: Stage) -> bool:
        if stage.node.operator in ("replacement", "restriction", "complement", "containing"):
            return False
        machine = self.evaluator.machine(stage.node)
        return bool(lexicon_of(stage.node)) or not (is_rule(machine) or machine.open_labels)

    def of(self, root: Node) -> list[list[Stage]]:
        """One for each branch of the unions that hold rules or lexicons."""
        return self._split(Stage(root), True, 0)

    def parts(self, relation: Node) -> list[Stage]:
        """The rules that one stage of a grammar consists of, unless it branches."""
        whole = Stage(relation, place=relation.place, mode=BETWEEN_STAGES)
        found = self._split(whole, False, 0)
        return found[0] if len(found) == 1 else [_named(whole)]

    def applied(self, stage: Stage, words: Transducer, table: SymbolTable) -> Transducer:
        """What a stage makes of the lower strings of a transducer."""
        strings = from_transducer(self.evaluator.calculus, words, table.names).lower()
        return to_transducer(composition(strings, self.machine(stage), stage.mode), table)

    def walks(self, cascade: list[Stage], at: int) -> Iterator[tuple[Stage, Machine, Machine]]:
        """Each stage outwards from `at`, the strings that reach it, and what it does to them."""
        for upward, rest in ((False, cascade[at + 1 :]), (True, cascade[:at][::-1])):
            strings = self.machine(cascade[at], upward).unweighted().lower() if rest else None
            for stage in rest:
                if strings:
                    walked = composition(strings, self.machine(stage, upward), stage.mode)
                    yield stage, strings, walked
                    is_idle = walked.graph == strings.graph and not strings.open_labels
                    strings = strings if is_idle else walked.unweighted().lower()

    def _split(self, stage: Stage, outermost: bool, depth: int) -> list[list[Stage]]:
        if (stage, outermost) not in self._cascades:
            self._cascades[stage, outermost] = self._split_anew(stage, outermost, depth)
        return self._cascades[stage, outermost]

    def _split_anew(self, stage: Stage, outermost: bool, depth: int) -> list[list[Stage]]:
        node, name, place, inverted, mode = stage
        # Flags that are eliminated inside a cascade are hidden from its later rules.
        passed = (*_TRANSPARENT, "inverse", *(_FLAG_CHANGES if outermost else ()))
        while node.operator in passed:
            if node.operator == "definition":
                name, place = node.value, node.place
            inverted ^= node.operator == "inverse"
            node = node.operands[0]
        whole = Stage(node, name, place, inverted, mode)
        found: list[list[Stage]] = []
        if depth < _MOST_DEPTH and node.operator == "composition":
            found = self._chained(whole, depth + 1)
        elif depth < _MOST_DEPTH and node.operator in ("union", "upper_priority"):
            found = self._branches(whole, outermost, depth + 1)
        return found if 0 < len(found) <= _MOST_CASCADES else [[_named(whole)]]

    def _chained(self, whole: Stage, depth: int) -> list[list[Stage]]:
        mode = whole.node.value
        if whole.mode not in (PLAIN, mode) and self.evaluator.is_lazy(whole.node):
            mode = whole.mode
        operands = whole.node.operands[:: -1 if whole.inverted else 1]
        parts = [
            self._split(whole.part(node)._replace(mode=mode), False, depth) for node in operands
        ]
        if prod(map(len, parts)) > _MOST_CASCADES or sum(len(part[0]) for part in parts) > 10_000:
            return [[_named(whole._replace(node=n, place=n.place, mode=mode)) for n in operands]]
        return [[stage for part in choice for stage in part] for choice in product(*parts)]

    def _branches(self, whole: Stage, outermost: bool, depth: int) -> list[list[Stage]]:
        operands = whole.node.operands
        taken = operands[: _MOST_CASCADES + 1]
        branches = [self._split(whole.part(node), outermost, depth) for node in taken]
        if not any(len(c) > 1 or lexicon_of(c[0].node) for branch in branches for c in branch):
            return []
        if whole.node.operator == "upper_priority":
            for at in range(1, len(branches)):
                guards = [self._excluder(whole, earlier) for earlier in operands[:at]]
                branches[at] = [c + guards if whole.inverted else guards + c for c in branches[at]]
        return [cascade for branch in branches for cascade in branch]

    def _excluder(self, whole: Stage, preferred: Node) -> Stage:
        if preferred not in self._excluders:
            self._excluders[preferred] = Node("complement", [Node("upper", [preferred])])
        name = preferred.value if preferred.operator == "definition" else "the first operand"
        return Stage(self._excluders[preferred], f"the priority of {name}", whole.node.place)


def _named(stage: Stage) -> Stage:
    """What has no name is called by its text, and a lexicon by its file."""
    node, name = stage.node, stage.name
    if node.operator == "definition":
        name = node.value
    place = stage.place or node.place
    if lexicon := lexicon_of(node):
        place = lexicon.place
        name = name or (place.source.name if place else "")
    text = " ".join(place.text.split()) if place else ""
    shortened = text if len(text) <= _SHOWN_CHARACTERS else text[: _SHOWN_CHARACTERS - 1] + "…"
    return stage._replace(name=name or shortened or "the lexicon", place=place)
