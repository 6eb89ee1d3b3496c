"""Patterns that say yes or no about a place between two atoms. The narrowest that fits decides.

<number> _ %              between a number and a per cent sign
e _ - _ <letters>         on both sides of the hyphen of `e-mail`
<initial> . _ <upper>     after `J.`, before a capital
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from morpho.errors import MorphoError
from morpho.limits import MAX_TOKENISER_PATTERNS, MAX_TOKENISER_REACH
from morpho.text.tokeniser.atoms import CLASSES, Names, atoms_of, literal

ANYWHERE, IN_BRACKETS, IN_QUOTES = MARKS = ("_", "(_)", '"_"')
_SIGN_RANK, _WORD_RANK = 3, 9


class Place(NamedTuple):
    """The marks that fit a place, and the atoms on each side, the nearest first."""

    marks: Names
    left: tuple[Names, ...]
    right: tuple[Names, ...]


class Pattern(NamedTuple):
    """A name for some of the atoms of a `Place`."""

    mark: str
    left: Names
    right: Names
    twice: bool = False  # the place after the first item on the right is meant too

    @property
    def parts(self) -> "tuple[Pattern, ...]":
        """A pattern for each place."""
        if not self.twice:
            return (self,)
        mark, left, right, _ = self
        return Pattern(mark, left, right), Pattern(mark, (right[0], *left), right[1:])

    @property
    def rank(self) -> int:
        return sum(map(rank_of, self.left + self.right)) + (self.mark != ANYWHERE)

    def reads_back(self) -> bool:
        """Whether a table can hold it. An atom may be a space, or change with its case."""
        try:
            return _parse(str(self), between_sentences=not self.twice) == self
        except ValueError:
            return False

    def __str__(self) -> str:
        right = (self.right[0], self.mark, *self.right[1:]) if self.twice else self.right
        return " ".join((*reversed(self.left), self.mark, *right))


def rank_of(name: str) -> int:
    return CLASSES.get(name) or (_WORD_RANK if name[0].isalnum() else _SIGN_RANK)


class _Node(dict[str, "_Node"]):
    """A step of a walk that reads the left side outwards, the mark, and then the right side."""

    verdict: tuple[int, bool] | None = None


class Rules:
    """Two lists of a table. Between patterns of one rank, the list that says no wins."""

    def __init__(self, table: Mapping[str, object], yes: str, no: str) -> None:
        self._root = _Node()
        self.last_names: set[str] = set()  # what a yes needs before its place; "" is anything
        for key in (yes, no):
            for pattern in _patterns(table, key):
                node = self._root
                for name in (*pattern.left, pattern.mark, *pattern.right):
                    node = node.setdefault(name, _Node())
                node.verdict = pattern.rank, key == no
                if key == yes:
                    self.last_names.update(pattern.left[:1] or [""])

    def decide(self, place: Place, default: bool) -> bool:
        best = (-1, not default)
        for left in _walk(self._root, place.left):
            for mark in place.marks:
                if mark in left:
                    for node in _walk(left[mark], place.right):
                        if node.verdict and node.verdict > best:
                            best = node.verdict
        return not best[1]


def _walk(root: _Node, atoms: tuple[Names, ...]) -> list[_Node]:
    reached, nodes = [root], [root]
    for names in atoms:
        if not (nodes := [node[name] for node in nodes for name in names if name in node]):
            break
        reached += nodes
    return reached


def _patterns(table: Mapping[str, object], key: str) -> Iterator[Pattern]:
    texts = table.get(key, [])
    if not isinstance(texts, list | tuple) or not all(isinstance(text, str) for text in texts):
        raise MorphoError(f"[tokeniser] {key} must be a list of patterns, such as '<number> _ %'")
    if len(texts) > MAX_TOKENISER_PATTERNS:
        raise MorphoError(f"[tokeniser] {key} has more than {MAX_TOKENISER_PATTERNS:,} patterns")
    for text in texts:
        try:
            yield from _parse(text, between_sentences=key in ("ends", "continues")).parts
        except ValueError as error:
            raise MorphoError(f"[tokeniser] {key}: the pattern {text[:80]!r} {error}") from None


def _parse(text: str, between_sentences: bool) -> Pattern:
    items = text.split()
    marks = MARKS if between_sentences else (ANYWHERE,)
    places = [place for place, item in enumerate(items) if item in marks]
    if twice := not between_sentences and len(places) == 2 and places[1] == places[0] + 2:
        del items[places.pop()]
    if len(places) != 1:
        raise ValueError("needs one _ for the place, with spaces around it")
    left, right = items[: places[0]][::-1], items[places[0] + 1 :]
    if max(len(left) + twice, len(right)) > MAX_TOKENISER_REACH:
        raise ValueError(f"has more than {MAX_TOKENISER_REACH} items on one side")
    return Pattern(items[places[0]], tuple(map(_name, left)), tuple(map(_name, right)), twice)


def _name(item: str) -> str:
    if item in CLASSES:
        return item
    if len(item) > 2 and item[0] + item[-1] == "<>":
        raise ValueError(f"has no class {item[:40]}; there are {', '.join(sorted(CLASSES))}")
    if len(atoms := atoms_of(item)) > 1:
        raise ValueError(f"needs spaces between words and signs, as in {' '.join(atoms)[:80]!r}")
    return literal(item)
