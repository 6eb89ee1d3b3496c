"""From sources to a compiled grammar, which is a lexicon and its stages, and on to one transducer.

A stage is either two-level rules, which all hold at once, or a relation, which a script or a lexd
file gives. Each stage applies to the surface side of everything before it.
"""

from collections.abc import Sequence
from functools import cached_property, partial, reduce
from typing import TYPE_CHECKING

from twolevel.automata.graph import Transducer, building
from twolevel.compiler.parts import RULE_SUFFIXES, read_parts
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, ignore
from twolevel.expressions.scope import BETWEEN_STAGES
from twolevel.expressions.tree import Node, Place, joined, nodes_under
from twolevel.lexicon import EVERYTHING, Lexicon, Selection
from twolevel.limits import MAX_STATES
from twolevel.network import Network
from twolevel.rules.ruleset import RuleSet, compile_rules
from twolevel.symbols import SymbolTable

if TYPE_CHECKING:
    from twolevel.calculus.evaluation import Evaluator
    from twolevel.compiler.cascades import Cascades, Stage
    from twolevel.script.files import Files, Folder
    from twolevel.script.interpreter import Interpreter

_NOT_SCRIPTS = (*RULE_SUFFIXES, ".lexd")


def compile_grammar(
    lexc: Sequence[Source],
    rules: Sequence[Source] = (),
    *,
    resolve: bool = False,
    selection: Selection = EVERYTHING,
    warn: Warn | None = None,
) -> Network:
    """The minimal transducer from analyses (upper side) to surface forms (lower side).

    The `lexc` sources form one lexicon; a name that ends in .lexd, .dix or .acx is read as such.
    All `rules` (twolc, or PC-KIMMO if the name ends in .rul) apply to it in parallel, after those
    of .twoc files have constrained its analysis side. With `resolve`, the more specific of two
    conflicting left-arrow rules wins. Doubtful input goes to `warn`; bad input raises GrammarError.
    """
    if not lexc:
        name = rules[0].name if rules else ""
        raise GrammarError(Diagnostic("rules need a lexicon (.lexc) to apply to", name))
    with building(lexc[0]):
        return CompiledGrammar(lexc, rules, resolve, selection, warn).network()


class CompiledGrammar:
    """Reads the sources at once, and builds only what is asked for. It writes no file.

    The `stages` are the `rules`, then the `scripts`, and then each of `then`, which apply to the
    `networks` too. Without a lexicon or rules, the scripts are `branches` in their place.
    """

    def __init__(
        self,
        lexc: Sequence[Source] = (),
        rules: Sequence[Source] = (),
        resolve: bool = False,
        selection: Selection = EVERYTHING,
        warn: Warn | None = None,
        *,
        scripts: Sequence[Source] = (),
        then: Sequence[Source] = (),
        networks: Sequence[Network] = (),
        files: "Files | None" = None,
    ) -> None:
        self.sources = [*scripts, *lexc, *rules, *then]
        self.source = self.sources[0] if self.sources else Source("", "")
        # Tracing and checking build some parts again, but each warning is given once.
        self.warnings: dict[Diagnostic, None] = {}
        self.warn: Warn = partial(_once, self.warnings, warn or ignore)
        self.interpreters: list[Interpreter] = []
        self._files, self._networks = files, networks
        self._scripts = [*scripts, *(each for each in then if each.suffix not in _NOT_SCRIPTS)]
        with building(self.source):
            results = [self._result(script) for script in scripts]
            self._then = [self._stage(source, resolve, selection) for source in then]
            later = _symbols_of([*results, *self._then]) if lexc else set()
            parts = read_parts(lexc, rules, resolve, selection, self.warn, later)
        self.lexicon, self.constraints, self.rules = parts
        self.branches = [] if lexc or rules else results
        self._own: list[RuleSet | Node] = [self.rules] if self.rules else []
        self._own += [] if self.branches else results
        self.stages = [*self._own, *self._then]
        self.parallel_stages = [stage for stage in self.stages if isinstance(stage, RuleSet)]
        self.rule_sets = [*filter(None, [self.constraints]), *self.parallel_stages]
        # More than a lexicon under its rules takes the calculus to put together.
        self.is_composed = bool(scripts or then or networks)

    def network(self, *, for_model: bool = True) -> Network:
        """Unless it is `for_model`, a script's paths are those of foma, symbol for symbol."""
        with building(self.source):
            network = self._composed(for_model) if self.is_composed else self._under_rules()
        alphabets = [each.letters for each in (self.lexicon, *self._networks) if each]
        network.letters = next((letters for letters in alphabets if letters is not None), None)
        return network

    def _under_rules(self) -> Network:
        table = self._new_table()
        result = self._constrained(self.need_lexicon().transducer(table), table, self.constraints)
        if self.rules:
            lexical = {table.names[lower] for _, lower, _ in result.labels}
            for found in [found for name, found in self.rules.feeding if name not in lexical][:1]:
                self.warn(found)
            result = self.rules.applied(result, table).minimized(MAX_STATES)
        if not result.graph.finals:
            message = "the grammar has no words: no path leads from its root to #"
            self.warn(Diagnostic(message, self.source.name))
        return result.network(table.names)

    def _composed(self, for_model: bool) -> Network:
        from twolevel.calculus.networks import model_network, to_network
        from twolevel.compiler.emptiness import emptiness

        machine = self.evaluator.machine(self.root)
        if not machine:
            self.warn(emptiness(self.root, self.evaluator, self.source))
        return model_network(machine) if for_model else to_network(machine)

    def need_lexicon(self) -> Lexicon:
        if self.lexicon is None:
            raise GrammarError(Diagnostic("this needs a lexicon: a .lexc, .lexd or .dix file"))
        return self.lexicon

    def _new_table(self) -> SymbolTable:
        sets = reversed(self.rule_sets)
        return SymbolTable(name for each in sets for name in each.alphabet.symbols)

    @cached_property
    def marked(self) -> tuple[Transducer, SymbolTable]:
        """The lexicon with a mark at the end of each entry, for the tools that name entries."""
        table = self._new_table()
        with building(self.source):
            return self.need_lexicon().transducer(table, marked=True), table

    def marked_under(self, constraints: RuleSet | None) -> Transducer:
        with building(self.source):
            return self._constrained(*self.marked, constraints)

    @staticmethod
    def _constrained(words: Transducer, table: SymbolTable, rules: RuleSet | None) -> Transducer:
        return rules.above(words, table).minimized(MAX_STATES) if rules else words

    @cached_property
    def evaluator(self) -> "Evaluator":
        from twolevel.calculus.evaluation import Evaluator
        from twolevel.calculus.machine import Calculus
        from twolevel.script.interpreter import is_for_hfst

        return Evaluator(Calculus(hfst=all(map(is_for_hfst, self._scripts))), self.warn, keep=False)

    @cached_property
    def cascades(self) -> "Cascades":
        from twolevel.compiler.cascades import Cascades

        return Cascades(self.evaluator)

    @cached_property
    def steps(self) -> "list[RuleSet | Stage]":
        """The stages, with each script in the rules that it consists of."""
        parts = ([s] if isinstance(s, RuleSet) else self.cascades.parts(s) for s in self.stages)
        return [step for part in parts for step in part]

    @cached_property
    def root(self) -> Node:
        """The whole grammar as one expression."""
        from twolevel.calculus.networks import given_node
        from twolevel.rules.relation import as_node

        first = [as_node(self.constraints, upward=True)] if self.constraints else []
        first += [self.lexicon.node()] if self.lexicon else []
        first += map(as_node, self._own)
        own = [self._chained(first)] if first else self.branches
        given = map(given_node, self._networks)
        return self._chained([joined("union", [*own, *given]), *map(as_node, self._then)])

    def _chained(self, nodes: list[Node]) -> Node:
        """Pair by pair, so that each stage meets the words and not the stage before it."""
        place = Place(self.source, 0, 0)
        return reduce(lambda *pair: Node("composition", pair, BETWEEN_STAGES, place), nodes)

    def _stage(self, source: Source, resolve: bool, selection: Selection) -> RuleSet | Node:
        if source.suffix in RULE_SUFFIXES:
            return compile_rules([source], resolve, self.warn)
        if source.suffix not in _NOT_SCRIPTS:
            return self._result(source)
        lexicon, _, _ = read_parts([source], (), resolve, selection, self.warn)
        assert lexicon
        return lexicon.node()

    @cached_property
    def _folder(self) -> "Folder":
        from twolevel.script.files import Folder

        assert self._files, "scripts need files to read"
        return Folder(self._files, self.warn, writing=False)

    def _result(self, script: Source) -> Node:
        from twolevel.script.commands import COMMANDS
        from twolevel.script.interpreter import Interpreter

        interpreter = Interpreter(COMMANDS, self.evaluator, self._folder, self.warn)
        self.interpreters.append(interpreter)
        interpreter.start(script)
        return interpreter.result(script)


def _once(given: dict[Diagnostic, None], warn: Warn, diagnostic: Diagnostic) -> None:
    if diagnostic not in given:
        given[diagnostic] = None
        warn(diagnostic)


def _symbols_of(stages: Sequence[RuleSet | Node]) -> set[str]:
    found = {name for each in stages if isinstance(each, RuleSet) for name in each.alphabet.symbols}
    for node in nodes_under(*(each for each in stages if isinstance(each, Node))):
        found.update({"symbol": [node.value], "string": node.value}.get(node.operator, ()))
    return found
