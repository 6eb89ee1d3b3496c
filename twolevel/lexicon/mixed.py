"""Lexicons of different formats as one, which has the words of all."""

from collections import ChainMap
from collections.abc import Iterator, Sequence

from twolevel.automata.labels import SILENT
from twolevel.calculus.machine import Calculus, Machine, union
from twolevel.diagnostics import Diagnostic
from twolevel.lexicon import ENTRY_END, Lexicon
from twolevel.rules.ruleset import RuleSet


class MixedLexicon(Lexicon):
    def __init__(self, lexicons: Sequence[Lexicon]) -> None:
        self._lexicons, self.root, self.entries = lexicons, lexicons[0].root, []
        self.places = dict(ChainMap(*(dict(lexicon.places) for lexicon in lexicons)))
        self.letters = next((each.letters for each in lexicons if each.letters is not None), None)

    def __call__(self, calculus: Calculus, *operands: Machine, marked: bool = False) -> Machine:
        if marked:
            self.entries.clear()
        machines = []
        for lexicon in self._lexicons:
            machine = lexicon(calculus, marked=marked)
            if marked:
                marks = {n: calculus.silent[n - SILENT] for n in machine.labels if n >= SILENT}
                changes = {
                    label: [calculus.silent_label((kind, number + len(self.entries), 0.0))]
                    for label, (kind, number, _) in marks.items()
                    if kind == ENTRY_END
                }
                machine = machine.having(calculus.relabelled(machine.graph, changes))
                self.entries += lexicon.entries
            machines.append(machine)
        return union(*machines)

    def kind_of(self, name: str) -> str:
        return next((e.kind_of(name) for e in self._lexicons if name in e.places), "lexicon")

    def lint(self, rules: RuleSet | None) -> Iterator[Diagnostic]:
        return (found for lexicon in self._lexicons for found in lexicon.lint(rules))
