"""An induced tagset: a tree of word classes, and the JSON file that holds it.

The roots are N, V and X. The induced classes are X.1, X.2, ..., the largest first, and the name
of a subclass continues its parent's. X.0 has the words without a type that others share, which
are mostly punctuation.
"""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from morpho.corpus.induction.reduction import Reduction
from morpho.corpus.induction.treebank import Use, read_uses
from morpho.errors import ModelError, SourceError
from morpho.files.decoding import StrPath, display_name, read_text
from morpho.files.output import open_output
from morpho.folding import fold
from morpho.text.conllu.sentence import Sentence

FORMAT = "morpho tagset hierarchy"
VERSION = 1
RESIDUE = "X.0"

_T = TypeVar("_T")


@dataclass(frozen=True)
class WordClass:
    """`core` is the syntactic core, part of `types`; `prototypes` is the lexical core.

    `words` are the commonest members. `gold` counts the occurrences by their part of speech in
    the treebank. Everything is the most frequent first.
    """

    name: str
    types: tuple[str, ...]
    core: tuple[str, ...]
    prototypes: tuple[str, ...]
    words: tuple[str, ...]
    gold: Mapping[str, int] = field(hash=False)
    children: tuple["WordClass", ...]

    @property
    def tokens(self) -> int:
        return sum(self.gold.values())

    @property
    def purity(self) -> float:
        """The share of the commonest gold part of speech."""
        return max(self.gold.values()) / self.tokens if self.tokens else 0.0

    def walk(self) -> Iterator["WordClass"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def as_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "tokens": self.tokens,
            "purity": round(self.purity, 4),
            "gold": dict(self.gold),
            **{key: list(getattr(self, key)) for key in _LISTS},
            "children": [child.as_dict() for child in self.children],
        }


_LISTS = ("types", "core", "prototypes", "words")


class Hierarchy:
    """`members` counts each word's occurrences in the classes that have no subclass."""

    def __init__(
        self,
        roots: tuple[WordClass, ...],
        members: Mapping[str, Mapping[str, int]],
        reduction: Reduction,
        function_heads: bool,
    ) -> None:
        self.roots = roots
        self._members, self._reduction, self._function_heads = members, reduction, function_heads
        self._classes = {found.name: found for found in self.walk()}
        self._of_type = {t: c.name for c in self.walk() if not c.children for t in c.types}

    def walk(self) -> Iterator[WordClass]:
        """Every class, parents first."""
        for root in self.roots:
            yield from root.walk()

    def __getitem__(self, name: str) -> WordClass:
        return self._classes[name]

    @property
    def classes(self) -> list[WordClass]:
        """The induced classes: those right below X, without X.0."""
        return [c for c in self.walk() if c.name.count(".") == 1 and c.name != RESIDUE]

    @property
    def purity(self) -> float:
        """The share of the words in `classes` that have their class's commonest part of speech."""
        tokens = sum(found.tokens for found in self.classes)
        return sum(found.purity * found.tokens for found in self.classes) / (tokens or 1)

    def lookup(self, word: str) -> list[tuple[WordClass, int]]:
        """The narrowest classes in which the treebank has the word, the most frequent first."""
        counts = Counter(self._members.get(fold(word), {}))
        return [(self[name], count) for name, count in counts.most_common()]

    def classify(self, form: str, upos: str = "_", xpos: str = "_") -> str:
        """The class of a word out of context: the one in XPOS, or else its most frequent."""
        if xpos in self._classes and (upos == "_" or "." in xpos):
            return xpos
        category = "" if upos == xpos == "_" else self._reduction.category(upos, xpos)
        counts = {c.name: n for c, n in self.lookup(form) if c.name.startswith(category)}
        name = ""
        # Level by level: a class may be the most frequent though none of its subclasses is.
        while name not in counts and counts:
            depth = name.count(".") + bool(name)
            totals: Counter[str] = Counter()
            for leaf, count in counts.items():
                totals[truncate(leaf, depth)] += count
            name = totals.most_common(1)[0][0]
            counts = {leaf: n for leaf, n in counts.items() if truncate(leaf, depth) == name}
        return name or category or "X"

    def relabel(
        self, treebanks: Iterable[StrPath], depth: int = 1, encoding: str | None = None
    ) -> Iterator[Sentence]:
        """The treebanks with each word's class in XPOS, cut `depth` levels below the roots.

        UPOS moves to MISC, so that a tagger trained on the result learns the classes.
        """
        for sentence, uses in read_uses(treebanks, self._reduction, self._function_heads, encoding):
            for row, use in zip(sentence.words, uses, strict=True):
                if row.upos != "_":
                    row.set_misc("UPOS", row.upos)
                row.upos, row.xpos = "_", truncate(class_of(use, self._of_type), depth)
            yield sentence

    def to_json(self) -> str:
        content = {
            "format": FORMAT,
            "version": VERSION,
            "reduction": self._reduction.as_dict(),
            "function_heads": self._function_heads,
            "classes": [root.as_dict() for root in self.roots],
            "members": self._members,
        }
        return json.dumps(content, ensure_ascii=False, indent=1) + "\n"

    def save(self, path: StrPath) -> None:
        with open_output(path) as file:
            file.write(self.to_json().encode())

    @classmethod
    def load(cls, path: StrPath) -> "Hierarchy":
        name = display_name(path)
        try:
            content = json.loads(read_text(path))
            if not isinstance(content, dict) or content.get("format") != FORMAT:
                raise ModelError(f"{name}: not a tagset hierarchy; `morpho induce -o` writes one")
            if content["version"] != VERSION:
                raise ModelError(f"{name}: a hierarchy of another version of morpho")
            roots = tuple(_read_class(root, "") for root in content["classes"])
            members = {word: _counts(counts) for word, counts in content["members"].items()}
            leaves = {c.name for root in roots for c in root.walk() if not c.children}
            if unknown := {name for counts in members.values() for name in counts} - leaves:
                raise ValueError(f"a word belongs to {min(unknown)}, which is no narrowest class")
            reduction = Reduction.from_dict(content["reduction"])
            return cls(roots, members, reduction, _checked(content["function_heads"], bool))
        except json.JSONDecodeError as error:
            cause = f"not a tagset hierarchy in JSON: {error.msg}"
            raise SourceError(cause, name, error.lineno, error.colno) from None
        except KeyError as error:
            raise ModelError(f"{name}: damaged hierarchy: {error} is missing") from None
        except (AttributeError, TypeError, ValueError, RecursionError) as error:
            raise ModelError(f"{name}: damaged hierarchy: {error}") from None


def truncate(name: str, depth: int) -> str:
    """The name of the class above this one that lies `depth` levels below a root."""
    return ".".join(name.split(".")[: depth + 1])


def class_of(use: Use, names: Mapping[str, str]) -> str:
    return use.category if use.category != "X" else names.get(use.type or "", RESIDUE)


def _read_class(content: Any, parent: str) -> WordClass:
    name = _checked(content["name"], str)
    if name.rpartition(".")[0] != parent or not all(map(str.isalnum, name.split("."))):
        raise ValueError(f"the class {name!r} is not named after its parent")
    types, core, prototypes, words = (
        tuple(_checked(item, str) for item in _checked(content[key], list)) for key in _LISTS
    )
    children = tuple(_read_class(child, name) for child in content["children"])
    return WordClass(name, types, core, prototypes, words, _counts(content["gold"]), children)


def _counts(content: Any) -> dict[str, int]:
    counts = {_checked(key, str): _checked(count, int) for key, count in content.items()}
    if not all(0 < count < 1 << 60 for count in counts.values()):
        raise ValueError("a count is out of range")
    return counts


def _checked(value: Any, kind: type[_T]) -> _T:
    if not isinstance(value, kind):
        raise TypeError(f"expected a {kind.__name__}, found {str(value)[:30]}")
    if isinstance(value, str):
        value.encode()  # JSON can hold half a surrogate pair, which could not be printed.
    return value
