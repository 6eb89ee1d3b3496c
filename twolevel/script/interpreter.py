"""The state of a running script: its stack, its definitions and its variables.

Commands build trees, and nothing is compiled until something is printed, tested or written.
"""

import os
from collections.abc import Callable, Sequence

from twolevel.automata.graph import TooLarge
from twolevel.calculus.evaluation import Evaluator
from twolevel.calculus.lookup import Lookup
from twolevel.calculus.machine import Machine
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, check_characters
from twolevel.expressions.foma import FomaParser
from twolevel.expressions.parser import Parser
from twolevel.expressions.scope import Mode, Scope
from twolevel.expressions.tree import Node, Place
from twolevel.limits import MAX_CALL_DEPTH, MAX_STATEMENTS
from twolevel.script.files import Folder, Net
from twolevel.script.statements import Command, Reader, Statement, has_commands, swallowed_statement

HFST_SUFFIX = ".xfscript"
_FORMS = {"": "foma", "bin": "foma", "txt": "text", "stxt": "spaced", "pl": "prolog"}
_ON = "minimal obey-flags print-sigma quit-on-fail sort-arcs verbose hopcroft-min xerox-composition"
_OFF = (
    "flag-is-epsilon compose-tristate harmonize-flags lexc-align name-nets print-pairs "
    "print-space print-weight quote-special recursive-define show-flags encode-weights assert"
)
VARIABLES: dict[str, bool | int | str] = {
    **dict.fromkeys(_ON.split(), True),
    **dict.fromkeys(_OFF.split(), False),
    **{"med-limit": 3, "med-cutoff": 15, "att-epsilon": "@0@", "char-encoding": "UTF-8"},
}


def _is_bare(source: Source) -> bool:
    """Apertium's languages give this ending to a file of expressions for hfst-regexp2fst."""
    return source.suffix == ".xfst" and not has_commands(source)


def is_for_hfst(source: Source) -> bool:
    return source.suffix == HFST_SUFFIX or _is_bare(source)


class Quit(Exception):
    """The script said `quit`."""


class Interpreter:
    """Without `show`, the commands that only print are not run."""

    def __init__(
        self,
        commands: Sequence[Command],
        evaluator: Evaluator,
        folder: Folder,
        warn: Warn,
        show: Callable[[str], None] | None = None,
    ) -> None:
        self.commands, self.evaluator, self.folder = commands, evaluator, folder
        self.warn, self.show = warn, show
        self.scope = Scope(read=self._read, warn=warn, faithful=True)
        self.variables = dict(VARIABLES)
        self.stack: list[Net] = []
        self.last_saved: Net | None = None
        # Every definition in order, those that were replaced too.
        self.defined: list[Node] = []
        self.hfst = evaluator.calculus.hfst
        self._running: list[Source] = []
        self._count = 0
        self._lookups: dict[tuple[Node, bool], Lookup] = {}

    def start(self, source: Source) -> None:
        self.folder.base = os.path.dirname(source.name)
        self.hfst, self._count = is_for_hfst(source), 0
        try:
            self.run(source)
        except Quit:
            return

    def run(self, source: Source, caller: Place | None = None) -> None:
        self._enter(source, caller)
        try:
            for statement in self.reader(source).statements(
                bare=source.suffix == ".regex" or _is_bare(source)
            ):
                self.execute(statement)
        finally:
            self._running.pop()

    def reader(self, source: Source) -> Reader:
        return Reader(source, self.commands, self.hfst)

    def _enter(self, source: Source, caller: Place | None) -> None:
        if caller and any(source.name == other.name for other in self._running):
            raise caller.error(f"{source.name} is already being read, so this would never end")
        if caller and len(self._running) > MAX_CALL_DEPTH:
            raise caller.error(f"files are nested deeper than the limit of {MAX_CALL_DEPTH}")
        check_characters(source, self.warn, "!#")
        self._running.append(source)

    def execute(self, statement: Statement) -> None:
        self._count += 1
        if self._count > MAX_STATEMENTS:
            raise statement.place.error(f"more than the limit of {MAX_STATEMENTS:,} statements")
        try:
            statement.command.run(self, statement)
        except TooLarge:
            raise statement.place.error("the answer grows too large to work out") from None
        except RecursionError:
            raise statement.place.error("files and expressions are nested too deeply") from None

    def parse(self, place: Place) -> Node:
        if (offset := swallowed_statement(place)) is not None:
            message = "this line is read as part of the expression above; is a ';' missing?"
            self.warn(place.source.diagnostic(offset, message))
        return (Parser if self.hfst else FomaParser)(place, self.scope).parse()

    def read_expression(self, name: str, place: Place) -> Node:
        """The last expression of a file that holds nothing else."""
        source = self.folder.text(name, place)
        self._enter(source, place)
        try:
            nodes = [self.parse(each.argument) for each in self.reader(source).expressions()]
        finally:
            self._running.pop()
        if not nodes:
            raise place.error(f"{source.name} holds no expression")
        return nodes[-1]

    def _read(self, form: str, name: str, place: Place) -> Node:
        if form == "re":
            return self.read_expression(name, place)
        return self.folder.nets(_FORMS[form], name, place)[0].node

    def define(self, name: str, node: Node, place: Place) -> None:
        self.scope.definitions[name] = Node("definition", [node], name, place)
        self.defined.append(self.scope.definitions[name])

    def set(self, name: str, value: bool | int | str) -> None:
        self.variables[name] = value
        names = "flag-is-epsilon", "compose-tristate", "harmonize-flags"
        self.scope.mode = Mode(*(bool(self.variables[name]) for name in names))

    def has(self, count: int, statement: Statement) -> bool:
        """Whether the stack is deep enough. As in foma, the script goes on if it is not."""
        if len(self.stack) < count:
            wanted = "a network" if count == 1 else f"{count} networks"
            held = f"has {len(self.stack)}" if self.stack else "is empty"
            message = f"`{statement.command.name}` needs {wanted}, but the stack {held}"
            self.warn(statement.place.diagnostic(message))
        return len(self.stack) >= count

    def machine(self, net: Net) -> Machine:
        return self.evaluator.machine(net.node)

    def lookup(self, net: Net, upward: bool) -> Lookup:
        if (net.node, upward) not in self._lookups:
            machine = self.machine(net)
            self._lookups = {
                key: known for key, known in self._lookups.items() if key[0] is net.node
            }
            self._lookups[net.node, upward] = Lookup(machine.inverse() if upward else machine)
        return self._lookups[net.node, upward]

    def result(self, source: Source) -> Node:
        """The top of the stack, or else what was last saved."""
        if net := self.stack[-1] if self.stack else self.last_saved:
            return net.node
        name = self.defined[-1].value if self.defined else "Name"
        message = (
            "the script leaves no network on its stack and saves none; "
            f"end it with `regex {name};` or the like"
        )
        raise GrammarError(Diagnostic(message, source.name))
