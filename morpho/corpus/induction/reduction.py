"""How a treebank is reduced to what the method may see: N, V or X, and argument or adjunct."""

import tomllib
from dataclasses import asdict, dataclass, fields
from typing import Any

from morpho.errors import SourceError
from morpho.files.decoding import StrPath, display_name, read_text


@dataclass(frozen=True)
class Reduction:
    """The defaults suit Universal Dependencies, and treebanks that mark arguments `arg` or `comp`.

    Tags are matched against UPOS and XPOS. A relation stands for its subtypes too, except in
    `promoted`.
    """

    nouns: tuple[str, ...] = ("NOUN", "PROPN")
    verbs: tuple[str, ...] = ("VERB", "AUX")
    arguments: tuple[str, ...] = (
        "nsubj", "csubj", "obj", "iobj", "ccomp", "xcomp", "expl", "obl:arg", "arg", "subj", "comp",
    )  # fmt: skip
    # Words in these relations are taken out of the tree.
    ignored: tuple[str, ...] = ("punct", "fixed", "flat", "goeswith", "reparandum")
    # For making function words heads: those that take their head as an argument, innermost first,
    promoted: tuple[str, ...] = ("det", "det:predet", "cop", "aux:pass", "aux", "case", "mark")
    # the relations of a later conjunct and of its conjunction,
    conjuncts: tuple[str, ...] = ("conj",)
    coordinators: tuple[str, ...] = ("cc",)
    # the forms that coordinate where there is no conjunction,
    separators: tuple[str, ...] = (",", ";")
    # and the features of a relative pronoun.
    relatives: tuple[str, ...] = ("PronType=Rel",)

    def category(self, upos: str, xpos: str) -> str:
        if upos in self.nouns or xpos in self.nouns:
            return "N"
        return "V" if upos in self.verbs or xpos in self.verbs else "X"

    @classmethod
    def read(cls, path: StrPath, encoding: str | None = None) -> "Reduction":
        """A TOML file with any of the fields, each a list of strings."""
        try:
            return cls.from_dict(tomllib.loads(read_text(path, encoding)))
        except (ValueError, RecursionError) as error:
            raise SourceError(str(error), display_name(path)) from None

    @classmethod
    def from_dict(cls, table: dict[str, Any]) -> "Reduction":
        known = [field.name for field in fields(cls)]
        for key, value in table.items():
            if key not in known:
                raise ValueError(f"unknown key {key!r}; the keys are {', '.join(known)}")
            if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
                raise ValueError(f'{key} must be a list of strings, as in {key} = ["..."]')
        return cls(**{key: tuple(value) for key, value in table.items()})

    def as_dict(self) -> dict[str, list[str]]:
        return {key: list(value) for key, value in asdict(self).items()}


def is_among(relation: str, relations: tuple[str, ...]) -> bool:
    return relation in relations or relation.partition(":")[0] in relations
