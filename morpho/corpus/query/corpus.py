"""A corpus to search: finds the hits of a query, or counts them by their attributes."""

import os
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from morpho import limits
from morpho.corpus.query import syntax
from morpho.corpus.query._scan import Scanner
from morpho.corpus.query.attributes import Attributes, Tagset
from morpho.corpus.query.columns import Columns, build
from morpho.corpus.query.hit import Hit
from morpho.corpus.query.index import open_columns
from morpho.corpus.query.parser import parse
from morpho.corpus.query.plan import Plan
from morpho.errors import UsageError
from morpho.files.decoding import StrPath, display_name
from morpho.text.conllu.sentence import Sentence

STRATEGIES = ("shortest", "standard", "longest", "all")

# Hits by column: sentences, starts, ends, then the words of each label.
_Batch = list["array[int]"]


class Corpus:
    """Immutable, and safe to share between threads. `tagset` gives words their `class`."""

    def __init__(self, columns: Columns, name: str, tagset: Tagset | None = None) -> None:
        self._bounds = columns.bounds
        self._attributes = Attributes(columns, name, tagset)

    @classmethod
    def open(
        cls, path: StrPath, encoding: str | None = None, tagset: Tagset | None = None
    ) -> "Corpus":
        """A CoNLL-U file, read through its index if it has a fresh one; or an index itself."""
        return cls(open_columns(os.fspath(path), encoding), display_name(path), tagset)

    @classmethod
    def from_sentences(
        cls, sentences: Iterable[Sentence], name: str = "corpus", tagset: Tagset | None = None
    ) -> "Corpus":
        return cls(Columns(build(sentences)), name, tagset)

    def __len__(self) -> int:
        """The number of words."""
        return self._bounds.bound - 1

    @property
    def attributes(self) -> list[str]:
        return self._attributes.names

    def values(self, attribute: str) -> set[str]:
        """The values that an attribute takes. An unknown one raises SourceError."""
        return set(self._attributes.field(attribute).values) - {""}

    def search(self, query: str, strategy: str = "shortest") -> Iterator[Hit]:
        """The hits in corpus order. A bad query raises SourceError at once."""
        parsed = parse(query)
        return self._hits(self._scan(parsed, strategy), parsed.labels)

    def count(
        self, query: str, by: str | Sequence[str] = (), strategy: str = "shortest"
    ) -> Counter[tuple[str, ...]]:
        """The number of hits for each combination of values; with no `by`, all under `()`.

        An attribute gives the values of all the hit's words, joined by spaces, and
        `label.attribute` that of one word. A missing value is `_`.
        """
        parsed = parse(query)
        keys = [_reference(key, parsed) for key in ([by] if isinstance(by, str) else by)]
        fields = [self._attributes.field(key.attribute, key.place) for key in keys]
        lookups = [field.lookup(array("I", range(len(field.values)))) for field in fields]
        coded: Counter[tuple[tuple[int, ...], ...]] = Counter()
        for batch in self._scan(parsed, strategy):
            if not keys:
                coded[()] += len(batch[0])
            columns = [
                lookup.read(batch[0])
                if field.by_sentence
                else lookup.read(*_places(key, parsed, batch))
                for key, field, lookup in zip(keys, fields, lookups, strict=True)
            ]
            coded.update(zip(*columns, strict=True))
        counts: Counter[tuple[str, ...]] = Counter()
        for spans, count in coded.items():
            texts = (
                " ".join([field.values[code] or "_" for code in span]) or "_"
                for field, span in zip(fields, spans, strict=True)
            )
            counts[tuple(texts)] += count
        return counts

    def _scan(self, query: syntax.Query, strategy: str) -> Iterator[_Batch]:
        if strategy not in STRATEGIES:
            raise UsageError(f"unknown strategy {strategy!r}; choose from {', '.join(STRATEGIES)}")
        plan = Plan(query, self._attributes)
        most = limits.MAX_QUERY_CANDIDATES
        scanner = Scanner(self._bounds, plan, strategy == "all", strategy == "longest", most)
        return _batches(scanner, query)

    def _hits(self, batches: Iterator[_Batch], labels: tuple[str, ...]) -> Iterator[Hit]:
        bounds = self._bounds.view
        for batch in batches:
            for sentence, start, end, *places in zip(*batch, strict=True):
                first = bounds[sentence]
                found = {
                    name: at - first for name, at in zip(labels, places, strict=True) if at >= 0
                }
                span = range(first, bounds[sentence + 1])
                yield Hit(sentence, start - first, end - first, found, span, self._attributes)


def _batches(scanner: Scanner, query: syntax.Query) -> Iterator[_Batch]:
    width = 3 + len(query.labels)
    try:
        while rows := array("i", scanner.batch()):
            yield [rows[column::width] for column in range(width)]
    except OverflowError:
        raise syntax.Place(query.text, 0).error(
            f"sentence {scanner.sentence + 1} could fit this query in more than "
            f"{limits.MAX_QUERY_CANDIDATES:,} ways; bound its gaps, as in []{{0,10}}"
        ) from None


def _reference(key: str, query: syntax.Query) -> syntax.Reference:
    label, _, attribute = key.rpartition(".")
    if label and label not in (*query.labels, *syntax.BUILT_IN_LABELS):
        raise syntax.Place(key, 0).error(f"no word of the query has the label '{label}'")
    return syntax.Reference(label, attribute, syntax.Place(key, len(key) - len(attribute)))


def _places(key: syntax.Reference, query: syntax.Query, batch: _Batch) -> _Batch:
    match key.label:
        case "":
            return batch[1:3]
        case "match":
            return [batch[1]]
        case "matchend":
            return [array("i", [end - 1 for end in batch[2]])]
    return [batch[3 + query.labels.index(key.label)]]
