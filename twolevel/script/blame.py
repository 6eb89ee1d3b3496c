"""Names the stage at which a derivation died, or went astray.

A form that is expected and not made is put down to one rule if that rule alone stands in its
way: if the form would be made without the rule, or with the rule applied outside its contexts.
"""

from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import islice
from os.path import commonprefix
from typing import Literal, NamedTuple

from twolevel.automata.graph import TooLarge
from twolevel.calculus.lookup import shared_start
from twolevel.calculus.machine import Machine
from twolevel.expressions.tree import Node
from twolevel.script.derivations import Passage, String
from twolevel.script.stages import Stages
from twolevel.tools.results import Route, Stop

_CANDIDATES, _SHOWN = 30, 3
# Past this, the strings that are one fault away from a word are too many to say anything.
_MOST_FAULTY_ARCS = 50_000


class Verdict(NamedTuple):
    """Of several cascades, the one with the highest `rank` explains best."""

    rank: tuple[int, float]
    stop: Stop


class Blame:
    def __init__(self, stages: Stages) -> None:
        self._stages = stages
        self._relaxed: dict[Node, Node] = {}

    def _loosened(self, passage: Passage, at: int, upward: bool) -> Machine | None:
        stage = passage.cascade[at]
        node = stage.node
        if node.operator != "replacement":
            return None
        if node not in self._relaxed:
            self._relaxed[node] = Node(
                "replacement", node.operands, node.value.relaxed(), node.place
            )
        return self._stages.machine(stage._replace(node=self._relaxed[node]), upward)

    def for_analysis(
        self, passage: Passage, made: list[Machine], analysis: str, word: str | None
    ) -> Verdict:
        """`made` has the strings that the analysis becomes at each level."""
        dead = next((at for at, strings in enumerate(made[1:]) if not strings), passage.last)
        if dead == passage.last and not passage.valid(made[-1]):
            at = passage.lexicons[0]
            route = self._so_far(passage, made, at + 1)
            message = f"{passage.cascade[at].name} has {analysis}, but its flags do not hold"
            return _verdict(passage, at, (2, at), "flag", message, route)
        if word is not None and dead not in passage.lexicons:
            wanted = passage.levels(passage.strings(word, passage.last), True)
            if verdict := self._one_rule(passage, made, wanted, word):
                return verdict
        if dead < passage.last:
            return self._died(passage, made, dead, analysis)
        return self._astray(passage, made, word or "")

    def _so_far(
        self, passage: Passage, made: list[Machine], level: int, strings: Machine | None = None
    ) -> Route:
        strings = made[level] if strings is None else strings
        if passage.lexicons and level <= passage.lexicons[0]:
            strings = strings.erasing(passage.calculus.flags)
        return passage.route(passage.derivation(made, level, passage.one(strings), True))

    def _died(self, passage: Passage, made: list[Machine], at: int, analysis: str) -> Verdict:
        route, name = self._so_far(passage, made, at), passage.cascade[at].name
        if at not in passage.lexicons:
            return _verdict(
                passage,
                at,
                (2 * any(n < at for n in passage.lexicons), -at),
                "rule",
                f"{name} lets nothing through for {route.surface}",
                route,
            )
        known = _known_start(passage, at, passage.cut(route.surface, at), False)
        message = f"{name} has no entry for {route.surface}{_goes_as_far(known)}"
        return _verdict(passage, at, (1, len(known)), "lexicon", message, route)

    def _one_rule(
        self, passage: Passage, made: list[Machine], wanted: list[Machine], word: str
    ) -> Verdict | None:
        rules = [
            at
            for at in range(passage.last)
            if at not in passage.lexicons and made[at] and wanted[at + 1]
        ]
        for at in rules:
            if fitting := passage.valid(made[at] & wanted[at + 1]):
                route, name = self._so_far(passage, made, at, fitting), passage.cascade[at].name
                given = passage.step(passage.string(passage.one(fitting)), at, False)
                deed = (
                    f"turns {route.surface} into {passage.text(passage.one(given))}"
                    if given
                    else f"rejects {route.surface}"
                )
                return _verdict(
                    passage,
                    at,
                    (4, -at),
                    "rule",
                    f"{name} {deed}; without it, the form would be {word}",
                    route,
                )
        for at in rules:
            loosened = self._loosened(passage, at, True)
            if loosened is None:
                continue
            if fitting := passage.valid(
                made[at] & passage.step(wanted[at + 1], at, True, loosened)
            ):
                route, before = (
                    self._so_far(passage, made, at, fitting),
                    passage.string(passage.one(fitting)),
                )
                needed = (
                    passage.step(before, at, False, self._loosened(passage, at, False))
                    & wanted[at + 1]
                )
                given = passage.step(before, at, False)
                result = passage.text(passage.one(given)) if given else "nothing"
                deed = (
                    f"leaves {result} as it is"
                    if result == route.surface
                    else f"turns {route.surface} into {result}"
                )
                message = (
                    f"{passage.cascade[at].name} {deed}; for {word} it would have to give "
                    f"{passage.text(passage.one(needed))}, which its contexts do not allow"
                )
                return _verdict(passage, at, (4, -at), "rule", message, route)
        return None

    def _astray(self, passage: Passage, made: list[Machine], word: str) -> Verdict:
        """No one rule is at fault: name the last that changed the form up to the difference."""
        forms = [string for string, _ in islice(passage.results(made[-1]), _CANDIDATES)]
        form = max(forms, key=lambda string: _likeness(passage.text(string), word))
        nearest = made[-1] & passage.with_flags(passage.string(form))
        chain = passage.derivation(made, passage.last, passage.one(nearest), True)
        texts = [passage.text(string) for string in chain]
        shown = len(commonprefix([texts[-1], word])) + 1
        changing = [
            at
            for at in range(passage.last)
            if _start(texts[at], texts[-1], shown) != _start(texts[at + 1], texts[-1], shown)
        ]
        at = max([*changing, *passage.lexicons[:1]], default=0)
        message = (
            f"the form is {texts[-1]}, and no one rule keeps it from being {word}; "
            f"they first differ in what {passage.cascade[at].name} gives, {texts[at + 1]}"
        )
        kind: Literal["rule", "lexicon"] = "lexicon" if at in passage.lexicons else "rule"
        return _verdict(
            passage, at, (3, _likeness(texts[-1], word)), kind, message, passage.route(chain)
        )

    def for_word(self, passage: Passage, sources: list[Machine], word: str) -> list[Verdict]:
        """`sources` has the strings at each level that would become the word."""
        verdicts = []
        with suppress(TooLarge):
            verdicts = self._near_misses(passage, sources, word)
        if verdicts:
            return verdicts
        if sources[0]:
            analysis = passage.text(passage.one(sources[0]))
            return [
                self.for_analysis(
                    passage, passage.levels(passage.strings(analysis, 0), False), analysis, word
                )
            ]
        at = max(level for level, strings in enumerate(sources) if not strings)
        name = passage.cascade[at].name
        strings = [string for string, _ in islice(passage.results(sources[at + 1]), _CANDIDATES)]
        strings = strings or [passage.one(sources[at + 1])]
        starts = [
            _known_start(passage, at, s, True) if at in passage.lexicons else "" for s in strings
        ]
        best = starts.index(max(starts, key=len))
        string = passage.one(sources[at + 1] & passage.with_flags(passage.string(strings[best])))
        route = passage.route(passage.derivation(sources, at + 1, string, False), at + 1)
        if at not in passage.lexicons:
            return [
                _verdict(
                    passage,
                    at,
                    (0, -at),
                    "rule",
                    f"nothing comes out of {name} as {route.analysis}",
                    route,
                )
            ]
        message = f"{name} has no word that becomes {word}{_goes_as_far(starts[best])}"
        return [_verdict(passage, at, (1, len(starts[best])), "lexicon", message, route)]

    def _near_misses(self, passage: Passage, sources: list[Machine], word: str) -> list[Verdict]:
        """The analyses that would give the word if one rule did otherwise."""
        verdicts: list[Verdict] = []
        for loosely in (False, True):
            for analysis in self._faulty(passage, sources, loosely):
                made = passage.levels(passage.strings(analysis, 0), False)
                verdict = self.for_analysis(passage, made, analysis, word)
                forms = islice(passage.results(made[-1]), _CANDIDATES)
                likeness = max(
                    (_likeness(passage.text(form), word) for form, _ in forms), default=1
                )
                verdicts += [verdict._replace(rank=(4, likeness))] * (verdict.rank[0] == 4)
            if verdicts:
                break
        return sorted(verdicts, key=lambda verdict: verdict.rank, reverse=True)[:_SHOWN]

    def _faulty(self, passage: Passage, sources: list[Machine], loosely: bool) -> Iterator[str]:
        faulty = passage.calculus.empty_set
        for at in reversed(range(passage.last)):
            faulty = passage.step(faulty, at, True) if faulty else faulty
            if at not in passage.lexicons and sources[at + 1]:
                loosened = self._loosened(passage, at, True) if loosely else None
                faulty |= (
                    sources[at + 1]
                    if loosened is None
                    else passage.step(sources[at + 1], at, True, loosened)
                )
            if faulty.arc_count > _MOST_FAULTY_ARCS:
                return
        if passage.lexicons:
            yield from (
                passage.text(string) for string, _ in islice(passage.results(faulty), 2 * _SHOWN)
            )


def _verdict(
    passage: Passage,
    at: int,
    rank: tuple[int, float],
    kind: Literal["rule", "lexicon", "flag"],
    message: str,
    route: Route,
) -> Verdict:
    stage = passage.cascade[at]
    return Verdict(rank, Stop(kind, stage.name, "", route, stage.diagnostic(message)))


def _known_start(passage: Passage, at: int, string: String, upward: bool) -> str:
    """The longest start of a string that some word of the lexicon has too."""
    machine = passage.stages.machine(passage.cascade[at], upward)
    return passage.text(string[: shared_start(machine, string)])


def _goes_as_far(start: str) -> str:
    return f"; its words go as far as {start}" if start else ""


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one[:200], other[:200]).ratio()


def _start(text: str, form: str, length: int) -> str:
    """The first letters of a string, without the marks that are gone from the form."""
    return "".join(c for c in text if c.isalnum() or c in form)[:length]
