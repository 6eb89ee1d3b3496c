"""A grammar that is a script, or a lexicon with scripts as its last stages."""

from collections.abc import Callable, Sequence

from twolevel.calculus.evaluation import Evaluator
from twolevel.calculus.flags import on_input_side, portable
from twolevel.calculus.machine import Calculus
from twolevel.calculus.networks import from_network, to_model_network, to_network, with_whole_tags
from twolevel.compiler import building, compile_grammar
from twolevel.diagnostics import Diagnostic, Source, Warn
from twolevel.expressions.scope import Mode
from twolevel.expressions.tree import Node, Place, joined
from twolevel.network import Network
from twolevel.script.commands import COMMANDS
from twolevel.script.files import Files, Folder
from twolevel.script.interpreter import HFST_SUFFIX, Interpreter


class Script:
    """Reads the scripts at once, and compiles what is asked for. It writes no file."""

    def __init__(
        self,
        scripts: Sequence[Source],
        lexc: Sequence[Source],
        rules: Sequence[Source],
        resolve: bool,
        files: Files,
        warn: Warn,
    ) -> None:
        self.source, self._report = scripts[0], warn
        # Tracing and checking compile some parts again, but each warning is given once.
        self.warnings: dict[Diagnostic, None] = {}
        warn = self.warn
        calculus = Calculus(hfst=all(script.suffix == HFST_SUFFIX for script in scripts))
        self.evaluator = Evaluator(calculus, warn, keep=False)
        self.folder = Folder(files, warn, writing=False)
        self.interpreters = [
            Interpreter(COMMANDS, self.evaluator, self.folder, warn) for _ in scripts
        ]
        results = []
        with building(scripts[0]):
            for script, interpreter in zip(scripts, self.interpreters, strict=True):
                interpreter.start(script)
                results.append(interpreter.result(script))
            if lexc or rules:
                stages = [_lexicon(lexc, rules, resolve, warn), *results]
                self.root = Node(
                    "composition", stages, Mode(skip_unnamed=True), Place(scripts[0], 0, 0)
                )
            else:
                self.root = joined("union", results)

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
            if not for_model:
                return to_network(machine)
            return to_model_network(on_input_side(portable(with_whole_tags(machine))))


def _lexicon(lexc: Sequence[Source], rules: Sequence[Source], resolve: bool, warn: Warn) -> Node:
    from twolevel.script.lexicons import hfst_lexicon

    if not rules:
        return hfst_lexicon(lexc, warn)
    network = compile_grammar(lexc, rules, resolve=resolve, warn=warn)
    return Node(
        "computed", (), lambda calculus: from_network(calculus, network), Place(lexc[0], 0, 0)
    )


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
