"""A corpus's tables, and their place in a model file.

The section is compressed JSON. `words` and `pairs` are stored by columns, and `translations` has
what each tag of the lexicon in `offered` stands for, so that opening a model works out little. A
section without `translations` has all its tables as rows.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from morpho.disambiguation.candidates._kernel import Witnesses
from morpho.disambiguation.candidates.evidence import Language
from morpho.disambiguation.candidates.ranker import Ranker
from morpho.disambiguation.candidates.tag_mapping import (
    FeaturesOf,
    SameTags,
    TagMapping,
    Translation,
)
from morpho.files.container import Bytes
from morpho.files.packing import (
    Columns,
    checked_columns,
    checked_rows,
    coded,
    columns_of,
    pack,
    unpack,
)
from morpho.notation import features, part_of_speech

_WORD, _PAIR = (str, str, str, int, int), (str, str, str, str, int)


class Candidates(Witnesses):
    def __init__(
        self,
        words: Columns,
        pairs: Columns,
        offered: Mapping[str, int],
        splits: Iterable[tuple[str, str, int]],
        language: Language,
        rankers: tuple[Ranker, Ranker],
        features_of: FeaturesOf = features,
    ) -> None:
        corpus_pos = set(map(part_of_speech, set(words[1])))
        counts = zip(pairs[1], pairs[3], pairs[4], strict=True)
        kind = SameTags if language.gives_chances else TagMapping
        tag_mapping = kind(counts, offered, corpus_pos, features_of)
        self.has_frequencies = language.frequencies is not None
        super().__init__(words, pairs, splits, tag_mapping, language, rankers)

    def to_bytes(self) -> bytes:
        offered, translations = (
            sorted(self.tag_mapping.offered.items()),
            self.tag_mapping.translations,
        )
        return pack(
            {
                "words": list(map(coded, self.vocabulary.columns)),
                "pairs": list(map(coded, self.pairs.columns)),
                "offered": offered,
                "translations": [(tag, *each) for tag, _ in offered for each in translations[tag]],
                "splits": self.splitter.splits,
                "lemma weights": sorted(self.lemmatiser.ranker.weights.items()),
                "split weights": sorted(self.splitter.ranker.weights.items()),
            }
        )

    @classmethod
    def from_bytes(
        cls, section: Bytes, language: Language, features_of: FeaturesOf
    ) -> "Candidates":
        stored: dict[str, Any] = unpack(section)
        words, pairs = stored["words"], stored["pairs"]
        if "translations" not in stored:
            words, pairs = columns_of(words, len(_WORD)), columns_of(pairs, len(_PAIR))
        words, pairs = checked_columns(words, *_WORD), checked_columns(pairs, *_PAIR)
        splits = checked_rows(stored["splits"], str, str, int)
        if min(words[-1] + [row[-1] for row in splits]) < 1 or max(words[3]) > 14:
            raise ValueError("a word that never occurs")
        offered = dict(checked_rows(stored["offered"], str, int))
        for_lemmas = Ranker(dict(checked_rows(stored["lemma weights"], str, float)))
        for_splits = Ranker(dict(checked_rows(stored["split weights"], str, float)))
        result = cls(words, pairs, offered, splits, language, (for_lemmas, for_splits), features_of)
        for source, tag, share in checked_rows(stored.get("translations", []), str, str, float):
            if not 0 < share <= 1:
                raise ValueError("not a share")
            result.tag_mapping.ready.setdefault(source, []).append(Translation(tag, share))
        return result
