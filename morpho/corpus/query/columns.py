"""A corpus as columns of numbers, the same in memory and in an index file.

Fields that vary together form a layer, which stores each distinct row once. The value of a field
for word i is `values[rows[codes[i]]]`, so a word costs one small number in each layer, and a test
looks at each distinct value once. The sections of the container:

    query/meta            JSON: version; bytes per number, by section; source (see index.py)
    query/bounds          the first word of each sentence, then the number of words
    query/LAYER           codes: the row of each word, or of each sentence
    query/FIELD/rows      the value of each row
    query/FIELD/values    the distinct values in UTF-8, each followed by LF
    query/FIELD/folded    the same as queries see them (see values.py), if that is different

Numbers are unsigned and little-endian. `Columns` reads what `build` writes.
"""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import lru_cache
from itertools import count
from operator import attrgetter
from typing import Any

from morpho.cache.locks import lazy
from morpho.corpus.query._arrays import Lookup, Numbers
from morpho.corpus.query.vocabulary import Vocabulary
from morpho.errors import ModelError
from morpho.files.container import Container, json_section
from morpho.text.conllu.sentence import Row, Sentence

VERSION = 1
META = "query/meta"
LAYERS = {
    "lexical": ("word", "lemma", "upos", "xpos", "feats", "token"),
    "syntax": ("id", "head", "deprel"),
    "other": ("misc", "deps"),
    "sentence": ("sent_id", "doc"),
}
LAYER_OF = {field: layer for layer, fields in LAYERS.items() for field in fields}

_TYPECODES = {1: "B", 2: "H", 4: "I"}


class Coder:
    """Numbers things in the order in which they first come."""

    def __init__(self, things: Iterable[Hashable] = ()) -> None:
        self.distinct: dict[Any, int] = defaultdict(count().__next__)
        self.codes = array("I")
        self.extend(things)

    def extend(self, things: Iterable[Hashable]) -> None:
        self.codes.extend(map(self.distinct.__getitem__, things))

    def narrow_codes(self) -> "array[int]":
        size = len(self.distinct)
        return self.codes if size > 1 << 16 else array("H" if size > 256 else "B", self.codes)


def build(sentences: Iterable[Sentence], source: object = None) -> Container:
    bounds = array("I", [0])
    coders = {layer: Coder() for layer in LAYERS}
    syntax, other = attrgetter(*LAYERS["syntax"]), attrgetter(*LAYERS["other"])
    doc = ""
    for sentence in sentences:
        words = sentence.words
        if not words:
            raise ValueError("a sentence has no word")
        coders["lexical"].extend(_lexical_rows(sentence, words))
        coders["syntax"].extend(map(syntax, words))
        coders["other"].extend(map(other, words))
        doc = sentence.get_comment("newdoc id") or doc
        coders["sentence"].extend([(sentence.get_comment("sent_id") or str(len(bounds)), doc)])
        bounds.append(bounds[-1] + len(words))

    arrays = {"query/bounds": bounds}
    sections = {}
    for layer, coder in coders.items():
        arrays[f"query/{layer}"] = coder.narrow_codes()
        for place, field in enumerate(LAYERS[layer]):
            values = Coder(row[place] for row in coder.distinct)
            arrays[f"query/{field}/rows"] = values.narrow_codes()
            vocabulary = Vocabulary.of(list(values.distinct))
            sections[f"query/{field}/values"] = vocabulary.text
            if vocabulary.folded != vocabulary.text:
                sections[f"query/{field}/folded"] = vocabulary.folded
    widths = {name: numbers.itemsize for name, numbers in arrays.items()}
    sections[META] = json_section({"version": VERSION, "widths": widths, "source": source})
    views = {name: memoryview(numbers).cast("B") for name, numbers in arrays.items()}
    return Container({**sections, **views}, "corpus")


def _lexical_rows(sentence: Sentence, words: list[Row]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [
        (w.form, w.lemma, w.upos, w.xpos, w.feats, w.form) for w in words
    ]
    for token in [row for row in sentence.rows if "-" in row.id]:
        first, _, last = token.id.partition("-")
        for place in range(int(first) - 1, int(last)):
            rows[place] = (*rows[place][:-1], token.form)
    return rows


class Field:
    """One column: `values[rows[codes[i]]]`, where i counts words or sentences."""

    def __init__(
        self, codes: Numbers, rows: Numbers, values: Vocabulary, by_sentence: bool
    ) -> None:
        self.codes, self.rows, self.values, self.by_sentence = codes, rows, values, by_sentence
        self._value_of_row = lru_cache(1 << 16)(lambda row: values[rows.view[row]])

    def lookup(self, table: "bytes | array[int]") -> Lookup:
        """The column with `table` in the place of its values."""
        return Lookup(self.codes, self.rows, Numbers(table), self.by_sentence)

    def with_values(self, values: list[str]) -> "Field":
        return Field(self.codes, self.rows, Vocabulary.of(values), self.by_sentence)

    def by_row(self) -> list[str]:
        return list(map(list(self.values).__getitem__, self.rows.view))

    def read(self, start: int, end: int) -> list[str]:
        return list(map(self._value_of_row, self.codes.view[start:end]))


class Columns:
    """Opens each part of the container when it is first needed, and checks it then."""

    def __init__(self, container: Container) -> None:
        self.container = container
        self.meta = container.json(META)
        if not isinstance(self.meta, dict):
            raise ModelError(f"{container.origin}: not a corpus index")
        if self.meta.get("version") != VERSION:
            raise ModelError(f"{container.origin}: an index of another version of morpho")
        self._fields: dict[str, Field] = {}
        self._codes: dict[str, Numbers] = {}

    @lazy
    def bounds(self) -> Numbers:
        bounds = self._numbers("query/bounds")
        if not bounds.rises_from_zero():
            raise self.container.damaged("query/bounds")
        return bounds

    def field(self, name: str) -> Field:
        if name not in self._fields:
            layer = LAYER_OF[name]
            codes, rows = self._layer(layer), self._numbers(f"query/{name}/rows")
            section = f"query/{name}/values"
            try:
                text = bytes(self.container.get(section) or b"")
                folded = self.container.get(f"query/{name}/folded")
                values = Vocabulary(text, text if folded is None else bytes(folded))
            except ValueError:
                raise self.container.damaged(section) from None
            if codes.bound != len(rows.view) or rows.bound != len(values):
                raise self.container.damaged(section)
            self._fields[name] = Field(codes, rows, values, layer == "sentence")
        return self._fields[name]

    def _layer(self, layer: str) -> Numbers:
        if layer not in self._codes:
            codes = self._numbers(f"query/{layer}")
            size = len(self.bounds.view) if layer == "sentence" else self.bounds.bound
            if len(codes.view) != size - 1:
                raise self.container.damaged(f"query/{layer}")
            self._codes[layer] = codes
        return self._codes[layer]

    def _numbers(self, section: str) -> Numbers:
        content: Any = self.container.get(section)
        try:
            return Numbers(content.cast(_TYPECODES[self.meta["widths"][section]]))
        except (AttributeError, KeyError, TypeError):
            raise self.container.damaged(section) from None
