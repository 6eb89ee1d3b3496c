"""Learn where a treebank cuts the text between two spaces."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, pairwise, product

from morpho.folding import fold
from morpho.learning.tokenising.gold_text import Written
from morpho.learning.tokenising.patterns import Example, Style, learn_patterns, sides
from morpho.text.tokeniser.atoms import CLASSES, EDGE, END, MORE, Names
from morpho.text.tokeniser.endings import is_closer
from morpho.text.tokeniser.ruled_chunks import RuledChunkSplitter
from morpho.text.tokeniser.ruled_settings import RuledSettings
from morpho.text.tokeniser.rules import ANYWHERE, Pattern, Place
from morpho.text.tokeniser.spaced import GROUPED_NUMBER

Known = Callable[[str], bool] | None
# A chunk's tokens, whether it ends its sentence or stands before a closing sign, and its count.
Chunks = list[tuple[tuple[str, ...], bool, int]]

# A setting, the signs that it has a say about, and its values, the default first.
_CHOICES: tuple[tuple[str, str, tuple[object, ...]], ...] = (
    ("full_stops", ".", ("keep", "split")),
    ("hyphens", "-\u2010\u2011", ("keep", "split", "unknown")),
    ("elision", "'\u2019", (False, True)),
)
_UNHELPFUL = frozenset({"<starter>", "<common>", "<name>", "<stop>"})
_SIGNS = frozenset({"<dash>", "<quote>", "<symbol>"})
_LONGEST_CHUNK = 100
_MOST_CHUNKS = 15_000
_FEWEST_PLAIN_CHUNKS = 300
_MOST_SPACED = 200


def learn_cuts(
    sentences: Sequence[Written], table: dict[str, object], known: Known
) -> dict[str, object]:
    """The settings for tokens, given the abbreviations in `table`."""
    chunks = _sample(_chunks(sentences))
    examples_of = partial(_examples, known, cache(RuledSettings(table, known).names))
    found: dict[str, object] = {}
    for key, signs, values in _CHOICES:
        concerned = [chunk for chunk in chunks if _concerns(signs, *chunk[:2])]
        trials = (examples_of(concerned, table | found | {key: value}) for value in values)
        errors = [sum(e.default != e.gold for e, _ in trial) for trial in trials]
        found[key] = values[errors.index(min(errors))]
    examples = list(examples_of(chunks, table | found))
    style = Style(_propose, _price)
    found["cuts"], found["joins"], wrong = learn_patterns([e for e, _ in examples], style)
    whole = {fold(examples[number][1]) for number in wrong}
    apart = {
        fold("".join(f[k : k + n]))
        for f, _, _ in chunks
        for n in (2, 3)
        for k in range(len(f) - n + 1)
    }
    found["words"] = sorted(w for w in whole - apart if w[:1].isalpha() and w[-1] not in ".,")
    return found | _spaced(sentences)


def _chunks(sentences: Sequence[Written]) -> Chunks:
    """The chunks that are more than a word. A token with a space inside is a part of two."""
    counts: Counter[tuple[tuple[str, ...], bool]] = Counter()
    for forms, spaces in sentences:
        parts: list[str] = []
        for place, (form, space) in enumerate(zip(forms, spaces, strict=True), 1):
            if space and not parts and form.isalpha():
                continue
            *closed, rest = form.split(" ")
            for part in closed:
                counts[(*parts, part), False] += 1
                parts = []
            parts.append(rest)
            if space:
                counts[tuple(parts), place == len(forms) or is_closer(forms[place])] += 1
                parts = []
    return [(*key, n) for key, n in counts.items() if sum(map(len, key[0])) <= _LONGEST_CHUNK]


def _sample(chunks: Chunks) -> Chunks:
    """Few of the many that are a long word and its comma or stop; of the rest, the commonest."""
    plain: Chunks = []
    others: Chunks = []
    for chunk in chunks:
        (word, *rest), last, _ = chunk
        is_plain = len(word) > 4 and word.isalpha() and rest == ["." if last else ","]
        (plain if is_plain else others).append(chunk)
    others = sorted(others, key=lambda chunk: -chunk[2])[:_MOST_CHUNKS]
    return others + plain[:: len(plain) // max(_FEWEST_PLAIN_CHUNKS, len(others) // 4) + 1]


def _concerns(signs: str, forms: tuple[str, ...], last: bool) -> bool:
    text = "".join(forms)
    return any(sign in text[: len(text) - last] for sign in signs)


def _examples(
    known: Known, names: Callable[[str], Names], chunks: Chunks, table: dict[str, object]
) -> Iterator[tuple[Example, str]]:
    """Each place, with the token that it is inside, if any."""
    splitter = RuledChunkSplitter(RuledSettings(table, known), known, names)
    for forms, last, count in chunks:
        text = "".join(forms)
        edges = list(accumulate(map(len, forms), initial=0))
        for offset, place, default in splitter.places(text, splitter.unruled(text).forms, last):
            inside = next((text[a:b] for a, b in pairwise(edges) if a < offset < b), "")
            # Repeats count for little: new chunks are like the rare ones.
            yield from [(Example(place, default, not inside), inside)] * min(count.bit_length(), 4)


def _propose(place: Place) -> Iterator[Pattern]:
    left, right = (
        [tuple(name for name in names if name not in _UNHELPFUL) for names in atoms[:2]]
        for atoms in (place.left, place.right)
    )
    for before, after in product(sides(left, 0), sides(right, 0)):
        if len(before) + len(after) <= 3 and _is_telling(before, after):
            yield Pattern(ANYWHERE, before, after)
            if after and _names_sign(after[0]) and len(before) < 2 and EDGE not in right[1]:
                yield Pattern(ANYWHERE, before, after, twice=True)


def _is_telling(before: Names, after: Names) -> bool:
    # A full stop is one thing in a number, another in a word, and another at a sentence's end.
    if (after == (".",) and before != (".",)) or (before == (".",) and not after):
        return False
    if after == (".", EDGE) or (after in ((".", END), (".", MORE)) and "<lower>" in before):
        return False
    near = (*before[:1], *after[:1])
    return any(map(_names_sign, near)) or (len(near) == 2 and "<sign>" not in near)


def _names_sign(name: str) -> bool:
    return name in _SIGNS or (name not in CLASSES and not name[0].isalnum())


def _price(pattern: Pattern) -> float:
    """Under one error, as a habit may show only once. A long word is unlikely to come again."""
    names = pattern.left + pattern.right
    letters = sum(len(name) for name in names if name[0].isalnum())
    signs = sum(name in _SIGNS or name == "<sign>" for name in names)
    one_sided = not (pattern.left and pattern.right[pattern.twice :])
    price = 0.5 + 0.01 * pattern.rank + 0.07 * letters + 0.05 * signs + 0.4 * one_sided
    return price * (1.5 if pattern.twice else 1)


def _spaced(sentences: Sequence[Written]) -> dict[str, object]:
    """The tokens with a space inside that are more often one token than several."""
    whole = Counter(fold(form) for forms, _ in sentences for form in forms if " " in form)
    if not whole:
        return {}
    text = f" {fold(''.join(sentence.text for sentence in sentences))}"
    numbers = sum(count for form, count in whole.items() if GROUPED_NUMBER.fullmatch(form))
    words = [(form, n) for form, n in whole.most_common() if not any(map(str.isdigit, form))]
    return {
        "spaced_numbers": 2 * numbers > len(GROUPED_NUMBER.findall(text)),
        "spaced": sorted(f for f, n in words[:_MOST_SPACED] if 2 * n > text.count(f" {f} ")),
    }
