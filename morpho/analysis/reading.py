"""What an analysis returns: immutable values."""

from typing import NamedTuple


class Word(NamedTuple):
    """One word of a multiword token, such as `in` of Italian `nel`."""

    form: str
    lemma: str
    tag: str
    pos: str


class Reading(NamedTuple):
    """One way to understand a form.

    A lower `weight` is better. `source` is `lexicon`, `user` or `guess`. `words` is empty unless
    the token is made of several words. `written` holds the analysis string only where it is
    not `lemma+tag`, as with Apertium's `kitap<n><nom>`; read it through `analysis`.
    """

    lemma: str
    tag: str
    pos: str
    weight: float = 0.0
    source: str = "lexicon"
    words: tuple[Word, ...] = ()
    written: str = ""

    @property
    def analysis(self) -> str:
        """The analysis string: the query that generates the form."""
        return self.written or (f"{self.lemma}+{self.tag}" if self.tag else self.lemma)

    def __repr__(self) -> str:
        defaults = self._field_defaults
        shown = (
            f"{name}={value!r}"
            for name, value in zip(self._fields, self, strict=True)
            if name not in defaults or value != defaults[name]
        )
        return f"Reading({', '.join(shown)})"


def part_of_speech(tag: str) -> str:
    """The first category of a tag: `NOUN` of `NOUN+Case=Dat`, `VER` of `VER:ind`, `n` of `<n><pl>`.

    A tag with no separator, such as a positional one, is its own part of speech.
    """
    inner = tag.lstrip("+<[")
    for index, character in enumerate(inner):
        if index and character in "+:;|<>[] ":
            return inner[:index]
    return inner or tag
