"""Compiles twolc rules to constraints.

    centre => contexts     forbids the centre elsewhere
    centre <= contexts     forbids its rivals, the other pairs of its lexical symbol, there
    centre /<= contexts    forbids the centre there

Right arrows with the same pair would forbid each other's contexts, so their contexts are joined.
"""

import operator
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce

from twolevel.automata.graph import TooLarge
from twolevel.diagnostics import Source, Warn
from twolevel.expressions.tree import Node, fold, joined
from twolevel.limits import MAX_RULE_STATES
from twolevel.network import EPSILON
from twolevel.rules.alphabet import Alphabet, members
from twolevel.rules.conflicts import Demands
from twolevel.rules.languages import Language, Languages
from twolevel.rules.syntax import Case, Pattern, Rule
from twolevel.rules.table import Constraint

_ON_SETS = {
    "union": operator.or_,
    "intersection": operator.and_,
    "difference": lambda first, second: first & ~second,
}


def compile_cases(
    cases: Sequence[Case], alphabet: Alphabet, resolve: bool, warn: Warn
) -> list[Constraint]:
    compiler = _Compiler(alphabet, resolve, warn)
    named: dict[int, int] = {}
    for case in cases:
        named[id(case.rule)] = named.get(id(case.rule), 0) | compiler.named_pairs(case)
    for case in cases:
        with _blaming(case.rule):
            compiler.add(case, unseen=alphabet.hidden & ~named[id(case.rule)])
    return compiler.finish()


@contextmanager
def _blaming(rule: Rule) -> Iterator[None]:
    try:
        yield
    except TooLarge:
        message = f'rule "{rule.name}" grows past the limit of {MAX_RULE_STATES:,} states'
        raise rule.source.error(rule.offset, message) from None


class _Compiler:
    def __init__(self, alphabet: Alphabet, resolve: bool, warn: Warn) -> None:
        self._alphabet = alphabet
        self._warn = warn
        self._languages = Languages(alphabet)
        self._demands = Demands(alphabet, self._languages, resolve, warn)
        self._licences: dict[int, list[tuple[Rule, Language]]] = {}
        self._constraints: list[Constraint] = []
        self._simplified: dict[Node, Node] = {}
        self._named: dict[Node, int] = {}
        self._hash_centred: set[int] = set()

    def named_pairs(self, case: Case) -> int:
        def named(node: Node, operands: list[int]) -> int:
            if node.operator == "pattern":
                return max(self._alphabet.matching(node.value), 0)
            return reduce(operator.or_, operands, 0)

        if not self._alphabet.hidden:
            return 0
        return fold(case.centre, named, self._named) | fold(case.contexts, named, self._named)

    def _simplify(self, tree: Node, source: Source) -> Node:
        """Patterns become sets of pairs, and operators on single pairs are worked out."""

        def simplify(node: Node, operands: list[Node]) -> Node:
            if node.operator == "pattern":
                return Node("pairs", value=self._pairs(node.value, source))
            masks = [operand.value for operand in operands if operand.operator == "pairs"]
            if masks and len(masks) == len(operands) and node.operator in _ON_SETS:
                return Node("pairs", value=reduce(_ON_SETS[node.operator], masks))
            if masks and node.operator == "other_symbol":
                return Node("pairs", value=~masks[0])
            return Node(node.operator, operands, node.value)

        return fold(tree, simplify, self._simplified)

    def _pairs(self, pattern: Pattern, source: Source) -> int:
        if mask := self._alphabet.matching(pattern):
            return mask
        message = (
            f"{pattern.text} matches no pair; list the pairs that it stands for in the Alphabet"
        )
        raise source.error(pattern.offset, message)

    def _centre_pairs(self, case: Case) -> list[int]:
        def pairs(node: Node, operands: list[list[int]]) -> list[int]:
            if node.operator == "union":
                return list(dict.fromkeys(pair for operand in operands for pair in operand))
            if node.operator == "concatenation" and not operands:
                return []
            if node.operator != "pattern":
                message = "a centre is a pair or a union of pairs; write others as <[ ... ]> ==>"
                raise case.rule.source.error(case.rule.offset, message)
            if node.value.edge and id(case.rule) not in self._hash_centred:
                self._hash_centred.add(id(case.rule))
                message = "this rule holds for the symbol #, though HFST would drop it; write %#"
                self._warn(case.rule.source.diagnostic(node.value.offset, message))
            mask = self._alphabet.matching(node.value._replace(edge=False))
            if not mask:
                message = f"the centre {node.value.text} matches no pair, so the rule does nothing"
                self._warn(case.rule.source.diagnostic(node.value.offset, message))
            return list(members(mask & self._alphabet.everything))

        return fold(case.centre, pairs)

    def add(self, case: Case, unseen: int) -> None:
        languages, rule = self._languages, case.rule
        contexts = languages.compile(self._simplify(case.contexts, rule.source), unseen)
        if case.long:
            centre = languages.compile(self._simplify(case.centre, rule.source), unseen)
            if "=>" in case.arrow:
                self._forbid(languages.elsewhere(contexts), centre, (rule,), "=>", "the centre")
            if case.arrow in ("<=", "<=>"):
                self._forbid(contexts, languages.rivals(centre), (rule,), "<=", "the centre")
            if case.arrow == "/<=":
                self._forbid(contexts, centre, (rule,), "/<=", "the centre")
            return
        for pair in self._centre_pairs(case):
            if "=>" in case.arrow:
                self._licences.setdefault(pair, []).append((rule, contexts))
            if case.arrow in ("<=", "<=>"):
                self._demands.add(rule, pair, contexts)
            if case.arrow == "/<=":
                shown = self._alphabet.show(pair)
                self._forbid(contexts, self._single(1 << pair), (rule,), "/<=", shown)

    def _single(self, mask: int, *, optional: bool = False) -> Language:
        choices = [Node("pairs", value=mask), *[Node("concatenation")] * optional]
        return self._languages.compile(joined("union", choices))

    def _forbid(
        self, contexts: Language, centre: Language, rules: tuple[Rule, ...], arrow: str, shown: str
    ) -> None:
        table = self._languages.forbidding(contexts, centre)
        self._constraints.append(Constraint(table, rules, arrow, shown))

    def finish(self) -> list[Constraint]:
        alphabet, languages = self._alphabet, self._languages
        for pair, licences in sorted(
            self._licences.items(), key=lambda item: alphabet.pairs[item[0]]
        ):
            rules = tuple({id(rule): rule for rule, _ in licences}.values())
            with _blaming(rules[-1]):
                contexts = reduce(languages.union, (contexts for _, contexts in licences))
                centre = self._single(1 << pair)
                self._forbid(
                    languages.elsewhere(contexts), centre, rules, "=>", alphabet.show(pair)
                )
        for lexical, demands in self._demands.by_lexical.items():
            for demand in demands:
                # The rival of an insertion is also to insert nothing.
                mask = alphabet.with_lexical(lexical) & ~(1 << demand.pair)
                with _blaming(demand.rule):
                    rivals = self._single(mask, optional=lexical == EPSILON)
                    shown = alphabet.show(demand.pair)
                    self._forbid(demand.contexts, rivals, (demand.rule,), "<=", shown)
        return self._constraints
