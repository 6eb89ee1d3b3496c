"""Context rules for the places where the statistics are not enough.

Each wrong choice in the ambiguous contexts proposes the rules that would have prevented it: its
two categories, with or without its form, in each shape of context. Every proposal is counted over
all the contexts. Among so many, some fit by chance, so each is cross-validated: it must also mend
errors in stretches of the text that played no part in choosing it. Then the best are taken, each
only if it mends errors that are still open.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from morpho.disambiguation.candidates.categories import EDGE
from morpho.disambiguation.candidates.wildcards import category_parts, escape
from morpho.disambiguation.matrix.contexts import Context
from morpho.disambiguation.matrix.rules import FORBID, KINDS, PREFER, UNDECIDED
from morpho.folding import fold
from morpho.notation import ud_parts

# Which of the neighbours on one side a rule names, nearest first; False is a `*`.
_SIDES = ((), (True,), (True, True), (False, True))
# A tagger that is right less often than this between two categories does better not to decide.
_UNRELIABLE = 0.65
_STRETCHES = 5

#: The categories before, the form or "", and the categories after. "" is any category.
Shape = tuple[tuple[str, ...], str, tuple[str, ...]]


class Suggestion(NamedTuple):
    """`support` counts the contexts that a rule fits, and `accuracy` is the share in which it
    keeps the right category. `mends` counts those among them that the tagger got wrong."""

    rule: str
    support: int
    accuracy: float
    mends: int

    def __str__(self) -> str:
        counts = f"support {self.support}, accuracy {self.accuracy:.1%}, mends {self.mends}"
        return f"{self.rule:<48} # {counts}"


class _Proposal(NamedTuple):
    suggestion: Suggestion
    mended: frozenset[int]
    spoilt: frozenset[int]
    named: int
    #: The contexts that it fits, and those in which it loses the right category.
    fitted: Collection[int]
    failed: Collection[int]


def suggest_rules(
    contexts: Iterable[Context],
    min_support: int = 5,
    min_accuracy: float = 0.95,
    min_mends: int = 2,
    validate: bool = True,
) -> list[Suggestion]:
    """The rules that decide come first, the most useful at the top; then those that do not."""
    rows = list(contexts)
    tried, proposals = 0, []
    for proposal in _proposals(rows):
        tried += 1
        suggestion = proposal.suggestion
        if suggestion.support >= min_support and suggestion.accuracy >= min_accuracy:
            proposals.append(proposal)
    # The more rules are tried, the more errors the luckiest one mends by chance.
    chance = round(math.log10(tried + 1))

    def holds(proposal: _Proposal) -> bool:
        if len(proposal.mended) - len(proposal.spoilt) < max(min_mends, 1):
            return False
        return not validate or _held_out_gain(proposal, len(rows), min_accuracy, chance) > chance

    def order(proposal: _Proposal) -> tuple[object, ...]:
        kind = proposal.suggestion.rule.split()[0]
        gain = len(proposal.mended) - len(proposal.spoilt)
        return kind == UNDECIDED, -gain, proposal.named, -KINDS.index(kind), proposal.suggestion

    mended: set[int] = set()
    taken = []
    for proposal in sorted(proposals, key=order):
        if holds(proposal._replace(mended=proposal.mended - mended)):
            mended |= proposal.mended
            taken.append(proposal.suggestion)
    return taken


def _held_out_gain(proposal: _Proposal, size: int, min_accuracy: float, min_gain: int) -> int:
    """Errors mended less those made, in each stretch whose rest would have chosen the rule."""
    mended, spoilt, fitted, failed = (
        Counter(number * _STRETCHES // size for number in numbers)
        for numbers in (proposal.mended, proposal.spoilt, proposal.fitted, proposal.failed)
    )
    gains = {stretch: mended[stretch] - spoilt[stretch] for stretch in fitted}
    return sum(
        gain
        for stretch, gain in gains.items()
        if sum(gains.values()) - gain >= min_gain
        and failed.total() - failed[stretch]
        <= (1 - min_accuracy) * (fitted.total() - fitted[stretch])
    )


def _proposals(rows: Sequence[Context]) -> Iterator[_Proposal]:
    errors: dict[tuple[str, str], set[Shape]] = defaultdict(set)
    having: dict[str, list[int]] = defaultdict(list)
    attested: set[tuple[str, ...]] = set()
    for number, row in enumerate(rows):
        if row.chosen != row.gold and row.gold in row.choices:
            errors[_contrast(row.gold, row.chosen)].update(_shapes(row))
        for part in {part for choice in row.choices for part in _parts(choice)}:
            having[part].append(number)
        heads = [_head(name) for name in (*row.left, row.gold, *row.right)]
        attested.update(tuple(heads[a:b]) for a in range(4) for b in range(a + 2, 6))
    for (right, wrong), shapes in errors.items():
        places: dict[Shape, list[int]] = defaultdict(list)
        for number in having[_head(wrong.removeprefix("="))]:
            if any(_fits(wrong, choice) for choice in rows[number].choices):
                for shape in shapes.intersection(_shapes(rows[number])):
                    places[shape].append(number)
        for shape, numbers in places.items():
            found = {number: rows[number] for number in numbers}
            yield from _between(right, wrong, shape, found)
            sequence = (*shape[0], wrong, *shape[2])
            plain = not shape[1] and len(sequence) > 1 and all(sequence) and wrong[0] != "="
            if plain and sequence not in attested:
                yield _propose(FORBID, shape, _written(wrong), found, _allowing(None, wrong))


def _between(right: str, wrong: str, shape: Shape, rows: dict[int, Context]) -> Iterator[_Proposal]:
    """The rules about the words that have both categories."""
    rows = {n: row for n, row in rows.items() if any(_fits(right, c) for c in row.choices)}
    names = _written(right), _written(wrong)
    if not rows:
        return
    yield _propose(PREFER, shape, "[{}>{}]".format(*names), rows, _allowing(right, wrong))
    failed = [
        n for n, row in rows.items() if not (_fits(right, row.gold) or _fits(wrong, row.gold))
    ]
    errors = frozenset(n for n, row in rows.items() if {right, wrong} == _confused(row))
    if len(errors) > (1 - _UNRELIABLE) * len(rows):
        rule = _rule(UNDECIDED, shape, "[{},{}]".format(*sorted(names)))
        suggestion = Suggestion(rule, len(rows), (len(rows) - len(failed)) / len(rows), len(errors))
        yield _Proposal(suggestion, errors, frozenset(), _named(shape), rows.keys(), failed)


def _allowing(right: str | None, wrong: str) -> Callable[[str], bool]:
    return lambda name: not _fits(wrong, name) or (right is not None and _fits(right, name))


def _propose(
    kind: str, shape: Shape, focus: str, rows: dict[int, Context], allows: Callable[[str], bool]
) -> _Proposal:
    mended = frozenset(n for n, row in rows.items() if allows(row.gold) and not allows(row.chosen))
    failed = [n for n, row in rows.items() if not allows(row.gold)]
    spoilt = frozenset(n for n in failed if not allows(rows[n].chosen))
    accuracy = (len(rows) - len(failed)) / len(rows)
    suggestion = Suggestion(_rule(kind, shape, focus), len(rows), accuracy, len(mended))
    return _Proposal(suggestion, mended, spoilt, _named(shape), rows.keys(), failed)


def _shapes(row: Context) -> list[Shape]:
    def sides(names: Sequence[str]) -> list[tuple[str, ...]]:
        heads = list(map(_head, names))
        return [tuple(h * named for h, named in zip(heads, side, strict=False)) for side in _SIDES]

    lefts, rights = [side[::-1] for side in sides(row.left[::-1])], sides(row.right)
    # A rule sees one edge at each end of a sentence, and nothing beyond it.
    lefts = lefts[:2] if row.left[-1] == EDGE else lefts
    rights = rights[:2] if row.right[0] == EDGE else rights
    return [(a, form, b) for form in ("", fold(row.form)) for a in lefts for b in rights]


def _rule(kind: str, shape: Shape, focus: str) -> str:
    before, after = ([_written(name) or "*" for name in side] for side in shape[::2])
    return " ".join([kind, *before, f'"{escape(shape[1])}"{focus}' if shape[1] else focus, *after])


def _named(shape: Shape) -> int:
    return len(shape[0]) + bool(shape[1]) + len(shape[2])


def _written(name: str) -> str:
    return name if name == EDGE else escape(name)


def _contrast(first: str, second: str) -> tuple[str, str]:
    """The two parts of speech or, where they are the same, the whole categories after `=`."""
    heads = _head(first), _head(second)
    return heads if heads[0] != heads[1] else (f"={first}", f"={second}")


def _confused(row: Context) -> set[str]:
    return set(_contrast(row.gold, row.chosen))


def _head(category: str) -> str:
    return ud_parts(category)[0] or category


@lru_cache(maxsize=1 << 12)
def _parts(category: str) -> frozenset[str]:
    return frozenset([_head(category), *category_parts(category)])


def _fits(name: str, category: str) -> bool:
    return name[1:] == category if name.startswith("=") else name in _parts(category)
