"""Names the stage at which a derivation died, or went astray.

A form that is expected and not made is put down to one rule if that rule alone stands in its
way: if the form would be made without the rule, or with the rule applied outside its contexts.
Two-level rules are not tried so, as a walk through them names the very pair that they refuse.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import islice
from os.path import commonprefix
from typing import Literal, NamedTuple

from twolevel.automata.graph import TooLarge
from twolevel.calculus.lookup import listed, shared_start
from twolevel.calculus.machine import Machine
from twolevel.tools.derivations import Passage, String
from twolevel.tools.results import Route, Stop

_CANDIDATES = 30
# Past this, the strings that are one fault away from a word are too many to follow.
_MOST_FAULTY_ARCS = 20_000
# The upper symbols of the marks that say which rule was left out, or let loose.
_SKIPPED, _LOOSENED = -10, -11
# How much a verdict explains: of several cascades, the one with the highest is shown.
_BEFORE_LEXICON, _IN_LEXICON, _AFTER_LEXICON, _ASTRAY, ONE_RULE = range(5)


class Verdict(NamedTuple):
    rank: tuple[int, float]
    stop: Stop
    blames_relation: bool


class Blame:
    """`made` has, for each level, the strings that an analysis becomes."""

    def __init__(self, passage: Passage) -> None:
        self._passage = passage

    def _verdict(
        self, at: int, rank: tuple[int, float], message: str, route: Route, flag: bool = False
    ) -> Verdict:
        stage = self._passage.cascade[at]
        kind: Literal["rule", "lexicon"] = "lexicon" if at in self._passage.lexicons else "rule"
        stop = Stop("flag" if flag else kind, stage.name, "", route, stage.diagnostic(message))
        return Verdict(rank, stop, at in self._passage.relations and rank[0] != _ASTRAY)

    def _so_far(self, made: list[Machine], level: int, string: String) -> Route:
        return self._passage.route(self._passage.derivation(made, level, string, True))

    def for_analysis(self, made: list[Machine], word: str | None) -> Verdict:
        passage = self._passage
        dead = next((at for at, strings in enumerate(made[1:]) if not strings), passage.last)
        if dead == passage.last and not passage.valid(made[-1]):
            at = passage.lexicons[0]
            route = self._so_far(made, at + 1, passage.one(made[at + 1]))
            message = f"{passage.cascade[at].name} has {route.analysis}, but its flags do not hold"
            return self._verdict(at, (_AFTER_LEXICON, at), message, route, flag=True)
        has_word = word is not None and dead not in passage.lexicons
        if has_word and (found := self.one_rule(made, word or "")):
            return found
        return self._died(made, dead) if dead < passage.last else self._astray(made, word or "")

    def _died(self, made: list[Machine], at: int) -> Verdict:
        passage, name = self._passage, self._passage.cascade[at].name
        route = self._so_far(made, at, passage.one(made[at]))
        if at not in passage.lexicons:
            rank = _AFTER_LEXICON if any(n < at for n in passage.lexicons) else _BEFORE_LEXICON
            return self._verdict(at, (rank, at), f"{name} rejects {route.surface}", route)
        known = self._known_start(at, passage.cut(route.surface, at), False)
        message = f"{name} has no entry for {route.surface}{_goes_as_far(known)}"
        return self._verdict(at, (_IN_LEXICON, len(known)), message, route)

    def one_rule(self, made: list[Machine], word: str) -> Verdict | None:
        with suppress(TooLarge):
            return self._one_rule(made, word) if self._passage.relations else None
        return None

    def _one_rule(self, made: list[Machine], word: str) -> Verdict | None:
        """Each way of making one fault goes down beside the true strings, with a mark in front."""
        passage, calculus = self._passage, self._passage.calculus
        wanted = passage.strings(word, passage.last)
        for fault in (_SKIPPED, _LOOSENED):
            faulty = calculus.empty_set
            for at in range(passage.last):
                faulty = passage.step(faulty, at, False) if faulty else faulty
                if at in passage.relations and made[at] and faulty.arc_count < _MOST_FAULTY_ARCS:
                    others = self._instead(made[at], at, fault) - made[at + 1]
                    faulty |= calculus.mark(fault, at) + others
            if path := next(listed(faulty & wanted), None):
                at = next(number for kind, number in path[0] if kind == fault)
                return self._at_fault(made, at, fault, wanted, word)
        return None

    def _instead(self, strings: Machine, at: int, fault: int) -> Machine:
        return strings if fault == _SKIPPED else self._passage.loosely(strings, at, False)

    def _at_fault(
        self, made: list[Machine], at: int, fault: int, wanted: Machine, word: str
    ) -> Verdict:
        passage, name = self._passage, self._passage.cascade[at].name
        levels = [*made[: at + 1], self._instead(made[at], at, fault)]
        for later in range(at + 1, passage.last):
            levels.append(passage.step(levels[-1], later, False))
        form = passage.one(levels[-1] & wanted)
        needed = passage.derivation(levels, passage.last, form, True, stop=at + 1)[0]
        sources = passage.string(needed)
        sources = sources if fault == _SKIPPED else passage.loosely(sources, at, True)
        before = passage.one(made[at] & sources)
        route = self._so_far(made, at, before)
        given = passage.step(passage.string(before), at, False)
        result = passage.text(passage.one(given)) if given else None
        deed = f"turns {route.surface} into {result}"
        deed = f"leaves {result} as it is" if result == route.surface else deed
        deed = f"rejects {route.surface}" if result is None else deed
        cure = f"without it, the form would be {word}"
        if fault == _LOOSENED:
            cure = f"for {word} it must give {passage.text(needed)}, which its contexts forbid"
        forms = (passage.text(s) for s, _ in islice(passage.results(made[-1]), _CANDIDATES))
        likeness = max((_likeness(form, word) for form in forms), default=1)
        return self._verdict(at, (ONE_RULE, likeness), f"{name} {deed}; {cure}", route)

    def _astray(self, made: list[Machine], word: str) -> Verdict:
        """No one rule is at fault: name the last that changed the form up to the difference."""
        passage = self._passage
        forms = [string for string, _ in islice(passage.results(made[-1]), _CANDIDATES)]
        form = max(forms, key=lambda string: _likeness(passage.text(string), word))
        nearest = made[-1] & passage.with_flags(passage.string(form))
        chain = passage.derivation(made, passage.last, passage.one(nearest), True)
        texts = [passage.text(string) for string in chain]
        length = len(commonprefix([texts[-1], word])) + 1
        starts = [[c for c in text if c.isalnum() or c in texts[-1]][:length] for text in texts]
        changing = [at for at in range(passage.last) if starts[at] != starts[at + 1]]
        at = max([*changing, *passage.lexicons[:1]], default=0)
        message = (
            f"the form is {texts[-1]}, and no one rule keeps it from being {word}; "
            f"they first differ in what {passage.cascade[at].name} gives, {texts[at + 1]}"
        )
        return self._verdict(
            at, (_ASTRAY, _likeness(texts[-1], word)), message, passage.route(chain)
        )

    def near_misses(self, analyses: Iterable[str], word: str) -> Iterator[Verdict]:
        """For each analysis that would give the word if one rule did otherwise, that rule."""
        for analysis in analyses:
            if found := self.one_rule(self._passage.made(analysis), word):
                yield found

    def one_fault_away(self, sources: list[Machine], loosely: bool) -> Iterator[str]:
        """Analyses for `near_misses`, from the strings at each level that would become the word."""
        passage = self._passage
        faulty = passage.calculus.empty_set
        for at in reversed(range(passage.last)):
            below = sources[at + 1]
            try:
                faulty = passage.step(faulty, at, True) if faulty else faulty
                if at in passage.relations and below:
                    faulty |= passage.loosely(below, at, True) if loosely else below
            except TooLarge:
                return
            if faulty.arc_count > _MOST_FAULTY_ARCS:
                return
        yield from (passage.text(string) for string, _ in passage.results(faulty))

    def for_word(self, sources: list[Machine], word: str) -> Verdict:
        """Where the word died on its way up."""
        passage = self._passage
        if sources[0]:
            return self.for_analysis(passage.made(passage.text(passage.one(sources[0]))), word)
        at = max(level for level, strings in enumerate(sources) if not strings)
        name, arriving = passage.cascade[at].name, sources[at + 1]
        strings = [string for string, _ in islice(passage.results(arriving), _CANDIDATES)]
        if at in passage.lexicons:
            known = max((self._known_start(at, s, True) for s in strings), key=len, default="")
            return self.unknown(word, known, at)
        route = passage.route(
            passage.derivation(sources, at + 1, passage.one(arriving), False), at + 1
        )
        message = f"nothing comes out of {name} as {route.analysis}"
        return self._verdict(at, (_BEFORE_LEXICON, -at), message, route)

    def unknown(self, word: str, known: str, at: int) -> Verdict:
        message = f"{self._passage.cascade[at].name} has no word that becomes {word}"
        known = known if any(character.isalnum() for character in known) else ""
        route = Route("", "", word, 0.0, ())
        return self._verdict(at, (_IN_LEXICON, len(known)), message + _goes_as_far(known), route)

    def _known_start(self, at: int, string: String, upward: bool) -> str:
        """The longest start of a string that some word of the lexicon has too."""
        machine = self._passage.cascades.machine(self._passage.cascade[at], upward)
        return self._passage.text(string[: shared_start(machine, string)])


def _goes_as_far(start: str) -> str:
    return f"; its words go as far as {start}" if start else ""


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one[:200], other[:200]).ratio()
