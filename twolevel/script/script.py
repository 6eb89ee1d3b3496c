"""A grammar that is a cascade: a script, or a lexicon with rules and scripts as its stages."""

from collections.abc import Callable, Sequence
from functools import partial

from twolevel.calculus.evaluation import Evaluator
from twolevel.calculus.machine import Calculus
from twolevel.calculus.networks import from_network, model_network, to_network
from twolevel.calculus.two_level import TwoLevel
from twolevel.compiler import building
from twolevel.diagnostics import Diagnostic, Source, Warn
from twolevel.expressions.scope import Mode
from twolevel.expressions.tree import Node, Place, joined
from twolevel.lexicon import EVERYTHING, Selection
from twolevel.network import Network
from twolevel.parts import RULE_SUFFIXES, TWOC, read_parts
from twolevel.rules.ruleset import RuleSet, compile_rules
from twolevel.script.commands import COMMANDS
from twolevel.script.files import Files, Folder
from twolevel.script.interpreter import Interpreter, is_for_hfst
from twolevel.script.stages import nodes_under

_NOT_SCRIPTS = (*RULE_SUFFIXES, ".lexd")


class Script:
    """Reads the sources at once, and compiles what is asked for. It writes no file.

    Each of `stages`, two-level rules, a script or lexd, applies to the surface side of all the
    rest, `networks` included.
    """

    def __init__(
        self,
        scripts: Sequence[Source],
        lexc: Sequence[Source],
        rules: Sequence[Source],
        resolve: bool,
        files: Files,
        warn: Warn,
        *,
        stages: Sequence[Source] = (),
        networks: Sequence[Network] = (),
        selection: Selection = EVERYTHING,
    ) -> None:
        self.sources = [*scripts, *lexc, *rules, *stages]
        self.source, self._report = self.sources[0], warn
        # Tracing and checking compile some parts again, but each warning is given once.
        self.warnings: dict[Diagnostic, None] = {}
        run = [*scripts, *(stage for stage in stages if stage.suffix not in _NOT_SCRIPTS)]
        self.evaluator = Evaluator(Calculus(hfst=all(map(is_for_hfst, run))), self.warn, keep=False)
        self.folder = Folder(files, self.warn, writing=False)
        self.interpreters: list[Interpreter] = []
        self.rule_sets: list[RuleSet] = []
        with building(self.source):
            results = [self._result(script) for script in scripts]
            later = [self._stage(stage, resolve, selection) for stage in stages]
            symbols = self._symbols([*results, *later]) if lexc else set()
            parts = read_parts(lexc, rules, resolve, selection, self.warn, symbols)
        self.lexicon, self.rules = parts.lexicon, parts.rules
        cascade = [parts.lexicon.node()] if parts.lexicon else []
        if parts.constraints:
            above = [source for source in rules if source.suffix == TWOC]
            cascade.insert(0, self._two_level(parts.constraints, above, upward=True))
        if parts.rules:
            below = [source for source in rules if source.suffix != TWOC] or rules
            cascade.append(self._two_level(parts.rules, below))
        given = [Node("computed", (), partial(from_network, network=each)) for each in networks]
        branches = [self._chained([*cascade, *results])] if cascade else results
        self.root = self._chained([joined("union", [*branches, *given]), *later])
        alphabets = [each.letters for each in (parts.lexicon, *networks) if each]
        self._letters = next((letters for letters in alphabets if letters is not None), None)

    def _stage(self, source: Source, resolve: bool, selection: Selection) -> Node:
        if source.suffix in RULE_SUFFIXES:
            return self._two_level(compile_rules([source], resolve, self.warn), [source])
        if source.suffix not in _NOT_SCRIPTS:
            return self._result(source)
        lexicon = read_parts([source], (), resolve, selection, self.warn).lexicon
        assert lexicon
        return lexicon.node()

    def _result(self, script: Source) -> Node:
        interpreter = Interpreter(COMMANDS, self.evaluator, self.folder, self.warn)
        self.interpreters.append(interpreter)
        interpreter.start(script)
        return interpreter.result(script)

    def _two_level(self, rules: RuleSet, sources: Sequence[Source], upward: bool = False) -> Node:
        self.rule_sets.append(rules)
        place = Place(sources[0], 0, 0)
        node = Node("computed", (), partial(TwoLevel, rules=rules, upward=upward), place)
        return Node("definition", [node], " and ".join(each.name for each in sources), place)

    def _symbols(self, stages: list[Node]) -> set[str]:
        found = {name for rules in self.rule_sets for name in rules.alphabet.symbols}
        for node in nodes_under(Node("union", stages)):
            found.update({"symbol": [node.value], "string": node.value}.get(node.operator, ()))
        return found

    def _chained(self, stages: list[Node]) -> Node:
        """Pair by pair, so that each stage meets the words and not the stage before it."""
        result = stages[0]
        for stage in stages[1:]:
            place = Place(self.source, 0, 0)
            result = Node("composition", [result, stage], Mode(skip_unnamed=True), place)
        return result

    def warn(self, diagnostic: Diagnostic) -> None:
        if diagnostic not in self.warnings:
            self.warnings[diagnostic] = None
            self._report(diagnostic)

    def network(self, *, for_model: bool = True) -> Network:
        """Unless it is `for_model`, its paths are those of foma, symbol for symbol."""
        with building(self.source):
            machine = self.evaluator.machine(self.root)
            if not machine:
                from twolevel.script.lint import emptiness

                self.warn(emptiness(self))
            network = model_network(machine) if for_model else to_network(machine)
        network.letters = self._letters
        return network


def runner(
    files: Files, warn: Warn, show: Callable[[str], None], *, hfst: bool = False
) -> Interpreter:
    """An interpreter that prints and writes."""
    return Interpreter(
        COMMANDS,
        Evaluator(Calculus(hfst=hfst), warn),
        Folder(files, warn, writing=True),
        warn,
        show,
    )
