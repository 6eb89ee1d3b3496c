"""The attributes that a query may name, each worked out from the stored columns on first use."""

from collections.abc import Callable
from itertools import compress, count
from typing import Protocol

from morpho.cache.locks import lazy
from morpho.corpus.query._arrays import Lookup, Numbers
from morpho.corpus.query.columns import LAYER_OF, Coder, Columns, Field
from morpho.corpus.query.syntax import Place, Value
from morpho.corpus.query.vocabulary import Vocabulary
from morpho.errors import suggestion, warn
from morpho.folding import composed
from morpho.notation import join_tag
from morpho.text.conllu.sentence import parse_pairs

#: An attribute that no query can name, and its values.
TOKEN_PLACE, TOKEN_PLACES = "place in token", ("alone", "first", "inner", "last")
_ALIASES = {"form": "word", "dep": "deprel"}
_LOWERED = {"lc": "word", "lemma_lc": "lemma"}
_BUILT_IN = (*LAYER_OF, *_ALIASES, *_LOWERED, "pos", "tag", "class", "file")
# A corpus that lacks one of these has no hit for it; any other unknown name is a slip.
_USUAL = (
    "Abbr Animacy Aspect Case Clitic Clusivity Definite Degree Deixis Evident ExtPos Foreign "
    "Gender Mood NounClass NumType Number Person Polarity Polite Poss PronType Reflex Tense "
    "Typo VerbForm Voice Sense SpaceAfter SpacesAfter Undecided"
)


class Tagset(Protocol):
    def classify(self, form: str, upos: str, xpos: str) -> str:
        """The class of a word, as a path with dots."""


class Attributes:
    def __init__(self, columns: Columns, file: str, tagset: Tagset | None) -> None:
        self._columns, self._file, self._tagset = columns, file, tagset
        self._known: dict[str, Field] = {}

    @property
    def names(self) -> list[str]:
        return [*_BUILT_IN, *self._keys["feats"], *self._keys["misc"]]

    def field(self, name: str, place: Place | None = None) -> Field:
        if name not in self._known:
            self._known[name] = self._derive(name, place or Place(name, 0))
        return self._known[name]

    def test(self, name: str, value: Value, place: Place) -> Lookup:
        """1 for the words whose attribute matches."""
        field = self.field(name, place)
        table = field.values.matching(value)
        if name == "class" or name not in _BUILT_IN:
            # A class is also each class above it, and `Int,Rel` is also `Int` and `Rel`.
            others = _superclasses if name == "class" else _listed
            also = {
                text: any(Vocabulary.of(others(text)).matching(value))
                for text in set(field.values)
                if others(text)
            }
            table = bytes(bit or also.get(v, 0) for bit, v in zip(table, field.values, strict=True))
        return field.lookup(table)

    def agreement(self, name: str, other: str, place: Place) -> Lookup:
        """1 for the words whose two attributes are equal."""
        if self.field(name, place).codes is not self.field(other).codes:
            raise place.error(f"{name} and {other} cannot be compared in a word; use labels and ::")
        field = self._combine(lambda one, two: "=" * (composed(one) == composed(two)), name, other)
        return field.lookup(bytes(map(bool, field.values)))

    def is_multiword(self, value: Value) -> bool:
        """Whether a token of several words was written like this."""
        tokens = self.field("token")
        matched = tokens.values.matching(value)
        if not any(matched):
            return False
        words = self.field("word")
        rows = compress(count(), map(matched.__getitem__, tokens.rows.view))
        return any(
            tokens.values[tokens.rows.view[row]] != words.values[words.rows.view[row]]
            for row in rows
        )

    def _places_in_tokens(self) -> Field:
        """A word is in a multiword token if it differs from its token. The index has no ranges."""
        tokens = self.field("token")
        written, codes = tokens.by_row(), tokens.codes.view
        is_inside = list(map(str.__ne__, written, self.field("word").by_row()))
        starts, places, first, last = set(self._columns.bounds.view), bytearray(len(codes)), 0, -2
        for at in compress(count(), map(is_inside.__getitem__, codes)):
            is_alike = written[codes[at]] == written[codes[first]] and codes[at] != codes[first]
            if at == last + 1 and is_alike and at not in starts:
                places[last], places[at] = 1 if last == first else 2, 3
            else:
                first = at
            last = at
        rows = bytes(range(max(places, default=0) + 1))
        values = Vocabulary.of(list(TOKEN_PLACES[: len(rows)]))
        return Field(Numbers(bytes(places)), Numbers(rows), values, False)

    def _derive(self, name: str, place: Place) -> Field:
        if name in LAYER_OF:
            return self._columns.field(name)
        if name == TOKEN_PLACE:
            return self._places_in_tokens()
        if name in _ALIASES:
            return self.field(_ALIASES[name])
        if name in _LOWERED:
            field = self.field(_LOWERED[name])
            return field.with_values([value.lower() for value in field.values])
        if name == "pos":
            if "_" not in self.field("upos").values:
                return self.field("upos")
            return self._combine(lambda upos, xpos: xpos if upos == "_" else upos, "upos", "xpos")
        if name == "tag":
            if "_" not in self.field("xpos").values:
                return self.field("xpos")
            return self._combine(_tag, "upos", "xpos", "feats")
        if name == "class":
            if self._tagset is None:
                return self.field("xpos")
            return self._combine(self._tagset.classify, "word", "upos", "xpos")
        if name == "file":
            field = self.field("doc")
            # A file's name may hold anything, but a value is a line of UTF-8.
            file = self._file.encode(errors="replace").decode().replace("\n", "?")
            return field.with_values([file] * len(field.values))
        return self._pair(name, place)

    def _combine(self, function: Callable[..., str], *names: str) -> Field:
        """A new field of the layer that these fields share."""
        fields = [self.field(name) for name in names]
        given = Coder(zip(*(field.by_row() for field in fields), strict=True))
        results = [function(*arguments) for arguments in given.distinct]
        return Field(fields[0].codes, Numbers(given.codes), Vocabulary.of(results), False)

    def _pair(self, name: str, place: Place) -> Field:
        """A feature, or else a key of MISC; empty where a word lacks it."""
        for column in ("feats", "misc"):
            field = self.field(column)
            found = [
                parse_pairs(text).get(name, "") if name in text else "" for text in field.values
            ]
            if any(found):
                return field.with_values(found)
        if name in _USUAL.split():
            warn(f"{self._file}: no word has the attribute {name}")
            return field.with_values(found)
        hint = suggestion(name, (*_USUAL.split(), *self.names))
        hint = hint or f"; {self._file} has {', '.join(self.names[:60])}"
        raise place.error(f"unknown attribute '{name}'{hint}")

    @lazy
    def _keys(self) -> dict[str, list[str]]:
        return {
            column: sorted({key for text in self.field(column).values for key in parse_pairs(text)})
            for column in ("feats", "misc")
        }


def _tag(upos: str, xpos: str, feats: str) -> str:
    return join_tag(upos, feats) if xpos == "_" else xpos


def _superclasses(name: str) -> list[str]:
    return [name[:end] for end, character in enumerate(name) if character == "."]


def _listed(value: str) -> list[str]:
    return value.split(",") if "," in value else []
