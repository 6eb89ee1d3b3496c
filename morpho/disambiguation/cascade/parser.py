"""The rule language.

set ARTICLE = DET+PronType=Art
module exceptions
block forte when "forte" and external
    select ADV  if -1 is VERB or +1 is "e"|"ma"
    select NOUN if -1 past ADJ is $ARTICLE
    select ADJ

condition = test | not condition | condition and condition | condition or condition | ( ... )
test      = pattern | place [past pattern] (is | has) pattern [agreeing NAME,...]
pattern   = "form" | TAG | Name=value,... | Name!=value,... | $SET | keyword
            | !pattern | pattern+pattern | pattern|pattern
"""

from collections.abc import Iterable

from morpho import limits
from morpho.disambiguation.cascade import patterns
from morpho.disambiguation.cascade.conditions import And, Condition, Not, Or, Test
from morpho.disambiguation.cascade.engine import ACTIONS, LEAVE, Block, Module, Rule, RuleSet
from morpho.disambiguation.cascade.patterns import Pattern
from morpho.disambiguation.cascade.scanner import Statement, statements
from morpho.errors import SourceError, suggestion
from morpho.files.decoding import StrPath, display_name, read_text

_NAME = r"[\w'’-]+"
_TEXT = r'(?:\\.|[^\s"+|()\\=!])+'
_PLACE = r"([-+]?[0-9]{1,9})(?:\.\.([-+]?[0-9]{1,9}))?(?=\s+(?:is|has|past)\b)"
_RESERVED = ("if", "when", "and", "or", "not", "is", "has", "past", "agreeing")
_ALWAYS = And(())


def read_rules(path: StrPath, encoding: str | None = None) -> RuleSet:
    return parse_rules(read_text(path, encoding).split("\n"), display_name(path))


def parse_rules(lines: Iterable[str], file: str = "<text>") -> RuleSet:
    modules: list[Module] = []
    sets: dict[str, Pattern] = {}
    named: dict[str, int] = {}
    for statement in statements(lines, file):
        parser = _Parser(statement, sets)
        keyword = statement.word("set", "module", "block", *ACTIONS)
        if keyword == "set":
            name = parser.new_name(named, "$")
            if not statement.take("="):
                raise statement.expected("=")
            sets[name] = parser.pattern()
        elif keyword == "module":
            modules.append(Module(parser.new_name(named)))
        elif keyword == "block":
            modules = modules or [Module("main")]
            name = parser.new_name(named)
            test = parser.condition() if statement.word("when") else _ALWAYS
            modules[-1].blocks.append(Block(name, test))
        elif not keyword:
            raise statement.expected("set, module, block, select, remove or leave")
        elif not (modules and modules[-1].blocks):
            raise statement.error('a rule stands in a block, such as: block la when "la"', 0)
        else:
            block = modules[-1].blocks[-1]
            block.rules.append(parser.rule(keyword, f"{block.name}.{len(block.rules) + 1}"))
        if not statement.finished:
            raise statement.expected(_WHAT_MAY_FOLLOW.get(keyword, "if, and, or, or a new rule"))
    rules = RuleSet(modules, file)
    if not rules.rules:
        raise SourceError("the file has no rules", file)
    return rules


_WHAT_MAY_FOLLOW = {"set": "| or +", "module": "a block", "block": "when, and, or, or a rule"}


class _Parser:
    def __init__(self, statement: Statement, sets: dict[str, Pattern]) -> None:
        self._source, self._sets = statement, sets

    def new_name(self, named: dict[str, int], mark: str = "") -> str:
        source = self._source
        name = source.take(_NAME)
        if not name or name[0].isdigit() or name[0] in _RESERVED:
            source.at = name.start() if name else source.at
            raise source.expected("a name")
        if mark + name[0] in named:
            cause = f"{name[0]} is already the name on line {named[mark + name[0]]}"
            raise source.error(cause, name.start())
        named[mark + name[0]] = source.line
        return name[0]

    def rule(self, action: str, name: str) -> Rule:
        target = patterns.bare("*") if action == LEAVE else self.pattern()
        condition = self.condition() if self._source.word("if") else _ALWAYS
        return Rule(name, self._source.line, action, target, condition)

    def condition(self, depth: int = 0) -> Condition:
        alternatives: list[Condition] = []
        while not alternatives or self._source.word("or"):
            parts = [self._operand(depth)]
            while self._source.word("and"):
                parts.append(self._operand(depth))
            alternatives.append(And(parts) if parts[1:] else parts[0])
        return Or(alternatives) if alternatives[1:] else alternatives[0]

    def _operand(self, depth: int) -> Condition:
        source = self._source
        self._check_depth(depth)
        if source.word("not"):
            return Not(self._operand(depth + 1))
        if source.take(r"\("):
            inner = self.condition(depth + 1)
            if not source.take(r"\)"):
                raise source.expected("and, or, or )")
            return inner
        place = source.take(_PLACE)
        if not place:
            if stray := source.take(r"[-+][0-9]\S*"):
                raise source.expected(f"is or has after {stray[0]}")
            return Test([0], self.pattern())
        low, high = sorted([int(place[1]), int(place[2] or place[1])])
        if max(-low, high) > limits.MAX_RULE_REACH:
            cause = f"a rule sees {limits.MAX_RULE_REACH} words on each side at most"
            raise source.error(cause, place.start())
        past = self.pattern() if source.word("past") else None
        verb = source.word("is", "has")
        if not verb:
            raise source.expected("is or has")
        return Test(range(low, high + 1), self.pattern(), verb == "is", past, self._agreeing())

    def _agreeing(self) -> list[str]:
        if not self._source.word("agreeing"):
            return []
        names = self._source.take(r"[\w\[\]]+(?:,[\w\[\]]+)*")
        if not names:
            raise self._source.expected("features, such as Gender,Number")
        return names[0].split(",")

    def pattern(self) -> Pattern:
        alternatives: list[Pattern] = []
        while not alternatives or self._source.take(r"\|"):
            self._source.skip()
            parts = [self._atom()]
            while self._source.take(r"\+", spaced=False):
                parts.append(self._atom())
            alternatives.append(patterns.all_of(parts))
        pattern = patterns.any_of(alternatives)
        self._check_depth(pattern.depth)
        return pattern

    def _atom(self) -> Pattern:
        negated = self._source.take("!", spaced=False)
        return patterns.negation(self._positive()) if negated else self._positive()

    def _positive(self) -> Pattern:
        source = self._source
        if quoted := source.take(r'"((?:\\.|[^"\\\n])*)("?)', spaced=False):
            if not (quoted[1] and quoted[2]):
                cause = 'a form stands between two quotation marks; that mark itself is "\\""'
                raise source.error(cause, quoted.start())
            return patterns.form(quoted[1])
        if name := source.take(rf"\$({_NAME})", spaced=False):
            if name[1] not in self._sets:
                hint = suggestion(name[1], self._sets)
                raise source.error(f"no set {name[1]} is defined above{hint}", name.start())
            return self._sets[name[1]]
        text = source.take(_TEXT, spaced=False)
        if not text or text[0] in _RESERVED:
            source.at = text.start() if text else source.at
            raise source.expected('a tag, a "form", Name=value or a $SET')
        relation = source.take("!?=", spaced=False)
        if not relation:
            return patterns.KEYWORDS.get(text[0]) or patterns.bare(text[0])
        values = source.take(_TEXT, spaced=False)
        if not values:
            raise source.error(f"a value is missing after {text[0]}{relation[0]}")
        feature = patterns.feature(text[0], values[0])
        return feature if relation[0] == "=" else patterns.negation(feature)

    def _check_depth(self, depth: int) -> None:
        if depth > limits.MAX_RULE_NESTING:
            raise self._source.error(f"nested more than {limits.MAX_RULE_NESTING} deep")
