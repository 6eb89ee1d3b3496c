"""Trying rules on a text: each place where one acts, and whether it kept the right reading.

A lexicon and a treebank seldom write a tag alike. So the right readings are those with the gold
part of speech; of these, those that contradict no gold feature, if any; and of these, those with
the gold lemma, if any. A rule is wrong where it removes the last of them.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise, tee
from typing import NamedTuple

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates.categories import agree
from morpho.disambiguation.cascade.cases import Case
from morpho.disambiguation.cascade.engine import RuleSet
from morpho.disambiguation.cascade.facts import tag_facts
from morpho.text.token import Token

_SHOWN_WORDS = 4


class Firing(NamedTuple):
    """`right` is None without gold, and where the word had no right reading to lose."""

    rule: str
    case: Case
    kept: tuple[Reading, ...]
    right: bool | None
    text: str


@dataclass
class Ambiguity:
    """Counts over a text: all readings, words with several, and words with a right one."""

    readings: int = 0
    ambiguous: int = 0
    recalled: int = 0

    def add(self, token: Token, right: set[Reading]) -> None:
        self.readings += len(token.readings)
        self.ambiguous += not token.decided
        self.recalled += not right.isdisjoint(token.readings)


@dataclass
class Tally:
    firings: int = 0
    right: int = 0
    wrong: int = 0

    @property
    def precision(self) -> float | None:
        return self.right / (self.right + self.wrong) if self.right or self.wrong else None

    def add(self, right: bool | None) -> None:
        self.firings += 1
        self.right += right is True
        self.wrong += right is False


@dataclass
class Score:
    words: int = 0
    before: Ambiguity = field(default_factory=Ambiguity)
    after: Ambiguity = field(default_factory=Ambiguity)
    total: Tally = field(default_factory=Tally)
    rules: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))


def try_rules(
    rules: RuleSet, texts: Iterable[Iterable[Case]], score: Score, before: RuleSet | None = None
) -> Iterator[Firing]:
    """Each firing in each sentence or text, added to `score`. The rules `before` run first."""
    for text in texts:
        cases, copy = tee(text)
        tokens: Iterator[Token] = (case.token for case in copy)
        stages = []
        tokens = before.apply(tokens) if before else tokens
        for module in rules.modules:
            stage, tokens = tee(tokens)
            stages.append(stage)
            tokens = rules.run(module, tokens)
        for (case, shown), *states in zip(_in_context(cases), *stages, tokens, strict=True):
            right = right_readings(case.token.readings, case.gold)
            score.words += 1
            score.before.add(states[0], right)
            score.after.add(states[-1], right)
            for old, new in pairwise(states):
                if new.readings != old.readings:
                    judged = not right.isdisjoint(old.readings)
                    verdict = not right.isdisjoint(new.readings) if judged else None
                    score.total.add(verdict)
                    score.rules[new.trace[-1]].add(verdict)
                    yield Firing(
                        new.trace[-1], case._replace(token=old), new.readings, verdict, shown
                    )


def right_readings(readings: Sequence[Reading], gold: Sequence[Reading]) -> set[Reading]:
    found: set[Reading] = set()
    for wanted in gold:
        facts = tag_facts(wanted.tag)
        fit = [r for r in readings if tag_facts(r.tag).get("POS") == facts.get("POS")]
        fit = [r for r in fit if agree(tag_facts(r.tag), facts, facts)] or fit
        found.update([r for r in fit if r.lemma.lower() == wanted.lemma.lower()] or fit)
    return found


def _in_context(cases: Iterator[Case]) -> Iterator[tuple[Case, str]]:
    left, ahead = deque[str](maxlen=_SHOWN_WORDS), deque[Case]()
    while True:
        ahead.extend(islice(cases, _SHOWN_WORDS + 1 - len(ahead)))
        if not ahead:
            return
        case = ahead.popleft()
        yield case, " ".join([*left, f"[{case.token.form}]", *(c.token.form for c in ahead)])
        left.append(case.token.form)
