"""Learn where a treebank's sentences end."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product

from morpho.folding import fold
from morpho.learning.tokenising.gaps import Gap, gaps_of
from morpho.learning.tokenising.gold_text import Written
from morpho.learning.tokenising.patterns import Example, Style, learn_patterns, sides
from morpho.learning.tokenising.word_lists import Stops, starters_of
from morpho.text.tokeniser.atoms import START, Names, atoms_of, ends_in_sign, is_sign, names_of
from morpho.text.tokeniser.endings import follows_title, may_begin, surroundings, usually_ends
from morpho.text.tokeniser.rules import Pattern, Place

_MOST_EXAMPLES = 30_000
_CASES = frozenset({"<starter>", "<common>", "<name>", "<lower>", "<upper>", "<letters>"})
_KINDS = frozenset(
    {"<word>", "<short>", "<letter>", "<roman>", "<clipped>", "<abbreviation>", "<small>", "<year>"}
)


def learn_ends(
    sentences: Sequence[Written], known: Callable[[str], bool] | None
) -> dict[str, object]:
    gaps = list(gaps_of(sentences))
    counts = Counter(form for forms, _ in sentences for form in forms)
    stops = Stops(sentences, gaps, counts)
    abbreviations = stops.abbreviations(known)
    titles = set(filter(stops.is_title, abbreviations))
    starters = starters_of(sentences, counts)
    numbers = [g.ends for g in gaps if g.size > 2 and len(w := g.stopped) < 3 and w.isdigit()]
    ordinals = sum(numbers) * 2 < len(numbers)

    listed = cache(lambda atom: names_of(atom, abbreviations, starters, known))
    unlisted = cache(lambda atom: names_of(atom, (), starters, known))
    examples = []
    for gap in _worth_asking(gaps, len(sentences)):
        signed = ends_in_sign(gap.last)
        if not signed and not may_begin(listed(atoms_of(gap.after[0])[0])):
            continue
        # An abbreviation that was seen once stands in for those that were never seen.
        once = stops.inner[fold(gap.stopped)] == 1 and not gap.ends
        before = gap.forms[: gap.size]
        place = surroundings(before, gap.after, unlisted if once else listed)
        if once or not follows_title(place, titles):
            usual = signed and usually_ends(place, before, gap.after, gap.alone, ordinals)
            examples.append(Example(place, usual, gap.ends))
    ends, continues, _ = learn_patterns(examples, Style(_propose, _price))
    return {
        "abbreviations": sorted(abbreviations - titles),
        "titles": sorted(titles),
        "ordinals": ordinals,
        "starters": sorted(starters),
        "ends": ends,
        "continues": continues,
    }


def _worth_asking(gaps: list[Gap], sentences: int) -> list[Gap]:
    """Without the commas and the words, which are many, unless sentences end at them."""
    lasts = [gap.last for gap in gaps if gap.ends]
    if lasts.count(",") * 20 < sentences:
        gaps = [gap for gap in gaps if gap.last[-1] != ","]
    if all(map(ends_in_sign, lasts)):
        gaps = [gap for gap in gaps if ends_in_sign(gap.last)]
    return gaps[:: len(gaps) // _MOST_EXAMPLES + 1]


def _propose(place: Place) -> Iterator[Pattern]:
    left: list[Names] = []
    for names in place.left[:3]:
        if "<sign>" in names:
            left.append(names[:-1])
            continue
        # Of a word before a sign, what counts is whether it may be abbreviated.
        left.append(tuple(name for name in names if not left or name not in _CASES))
        if (START,) in place.left[len(left) : len(left) + 1]:
            left.append((START,))
        break
    right = [
        names[:-1] if "<sign>" in names else tuple(name for name in names if name not in _KINDS)
        for names in place.right[:3]
    ]
    unsigned = "<sign>" not in place.left[0]
    if unsigned:
        right = [tuple(name for name in right[0] if name not in ("<upper>", "<letters>"))]
    # A pattern for any full stop would undo what is known about abbreviations.
    befores = sides(left, 2 if place.left[0][0] == "." else 1)
    for before, after in product(befores, sides(right, int(unsigned))):
        if len(before) + len(after) <= 4 and before != ("<stop>",):
            yield from (Pattern(mark, before, after) for mark in place.marks)


def _price(pattern: Pattern) -> float:
    """More than one error, since treebanks end sentences less consistently than tokens."""
    words = sum(name[0].isalnum() for name in pattern.left + pattern.right)
    unsigned = not is_sign(pattern.left[0])
    return 1 + 0.02 * pattern.rank + 0.5 * (words + (not pattern.right)) + 2 * unsigned
