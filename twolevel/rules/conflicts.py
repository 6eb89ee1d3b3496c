"""Left-arrow conflicts: two rules that demand different things of one symbol in one place.

When one rule's contexts include the other's, the specific rule may be given precedence, by taking
its contexts out of the general rule's.
"""

from dataclasses import dataclass

from twolevel.diagnostics import Warn
from twolevel.limits import MAX_STATES
from twolevel.rules._overlap import shared_word
from twolevel.rules.alphabet import EDGE, Alphabet
from twolevel.rules.languages import Language, Languages
from twolevel.rules.syntax import Rule
from twolevel.rules.table import Table


@dataclass
class Demand:
    """`pair <= contexts`."""

    rule: Rule
    pair: int
    contexts: Language
    table: Table


class Demands:
    def __init__(self, alphabet: Alphabet, languages: Languages, resolve: bool, warn: Warn) -> None:
        self.by_lexical: dict[str, list[Demand]] = {}
        self._alphabet = alphabet
        self._languages = languages
        self._resolve = resolve
        self._warn = warn
        self._reported: set[tuple[int, int]] = set()

    def add(self, rule: Rule, pair: int, contexts: Language) -> None:
        new = Demand(rule, pair, contexts, self._languages.table(contexts))
        earlier = self.by_lexical.setdefault(self._alphabet.pairs[pair][0], [])
        for old in earlier:
            news = old.pair != pair and (id(old.rule), id(rule)) not in self._reported
            if not (news or self._resolve) or (example := _shared(old.table, new.table)) is None:
                continue
            if self._resolve and (self._yields(old, new) or self._yields(new, old)):
                continue
            if news:
                self._report(old, new, example)
        earlier.append(new)

    def _includes(self, general: Demand, specific: Demand) -> bool:
        rest = self._languages.table(
            self._languages.difference(specific.contexts, general.contexts)
        )
        return _shared(rest, rest) is None

    def _yields(self, general: Demand, specific: Demand) -> bool:
        if not self._includes(general, specific):
            return False
        general.contexts = self._languages.difference(general.contexts, specific.contexts)
        general.table = self._languages.table(general.contexts)
        return True

    def _report(self, old: Demand, new: Demand, example: list[int]) -> None:
        self._reported.add((id(old.rule), id(new.rule)))
        show, mark = self._alphabet.show, self._languages.mark
        place = " ".join("_" if pair == mark else show(pair) for pair in example)
        if self._resolve:
            advice = "neither is the more specific, so this cannot be resolved"
        else:
            advice = "if one rule is the more specific, --resolve lets it win"
        message = (
            f"rules {old.rule} and {new.rule} conflict: in `{place}` one demands {show(old.pair)} "
            f"and the other {show(new.pair)}, so such a word has no form; {advice}"
        )
        self._warn(new.rule.diagnostic(message))


def _shared(one: Table, other: Table) -> list[int] | None:
    return shared_word(one, other, EDGE, MAX_STATES)
