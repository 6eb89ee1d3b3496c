"""Bringing further corpora into line with the conventions of the first.

Where a later corpus often uses a tag, or a tag or lemma for a form, that the first corpus would
have shown if it shared the habit, the first corpus's nearest is put in its place. The words that
both corpora have show which tag that is. Corpora that agree are left nearly as they are.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import chain

from morpho.analysis.reading import Reading, Word, joined
from morpho.disambiguation.candidates._kernel import NO_LEMMA
from morpho.disambiguation.candidates.gold import GoldSentence, GoldToken, words_of
from morpho.disambiguation.candidates.tag_mapping import TagMapping, align, likeness
from morpho.folding import fold
from morpho.notation import part_of_speech

# A use is foreign if the first corpus has under this share of what the other leads us to expect,
_FOREIGN = 0.12
# and, for a single form, if we expect it at least this often.
_EXPECTED = 5.0
_UNSEEN = Counter[str]()


def harmonised(corpora: Sequence[Sequence[GoldSentence]]) -> list[Sequence[GoldSentence]]:
    first, *others = corpora
    if not others:
        return [first]
    standard = _Usage(first)
    return [first, *(_Converter(standard, _Usage(other)).convert(other) for other in others)]


class _Usage:
    def __init__(self, corpus: Sequence[GoldSentence]) -> None:
        self.tags = Counter[str]()
        self.form_tags: dict[str, Counter[str]] = defaultdict(Counter)
        self.lemmas: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for (form, reading), count in Counter(chain.from_iterable(map(words_of, corpus))).items():
            key = fold(form)
            self.tags[reading.tag] += count
            self.form_tags[key][reading.tag] += count
            self.lemmas[key, reading.pos][reading.lemma] += count


def _foreign(item: str, ours: Counter[str], theirs: Counter[str], least: float) -> bool:
    expected = ours.total() * theirs[item] / (theirs.total() + 1)
    return expected >= least and ours[item] < _FOREIGN * expected


class _Converter:
    def __init__(self, standard: _Usage, other: _Usage) -> None:
        self._standard, self._other = standard, other
        shared = [
            ("", tag, [Reading("", theirs, "") for theirs in other.form_tags[key]])
            for key, tags in standard.form_tags.items()
            if key in other.form_tags
            for tag in tags
        ]
        pairs = Counter((r.tag, word[1]) for word, r in zip(shared, align(shared), strict=True))
        rows = [(theirs, ours, count) for (theirs, ours), count in pairs.items()]
        self._tag_mapping = TagMapping(rows, {})
        self._foreign_tags = {t for t in other.tags if _foreign(t, standard.tags, other.tags, 0)}

    def convert(self, corpus: Sequence[GoldSentence]) -> list[GoldSentence]:
        converted = cache(self._token)
        return [list(map(converted, sentence)) for sentence in corpus]

    def _token(self, token: GoldToken) -> GoldToken:
        form, reading = token
        words = reading.words or [Word(form, reading.lemma, reading.tag, reading.pos)]
        converted = joined(list(map(self._word, words)))
        return token if converted == reading else (form, converted)

    def _word(self, word: Word) -> Word:
        key = fold(word.form)
        tag = self._tag(key, word.tag)
        lemma, ours = word.lemma, self._standard.lemmas.get((key, part_of_speech(tag)))
        if ours and not ours[lemma] and _foreign(lemma, ours, self._other.lemmas[key, word.pos], 1):
            lemma = max(ours, key=lambda known: (known != NO_LEMMA, ours[known]))
        return Word(word.form, lemma, tag, part_of_speech(tag))

    def _tag(self, key: str, tag: str) -> str:
        ours = self._standard.form_tags.get(key, _UNSEEN)
        converted = tag
        if tag in self._foreign_tags and not ours[tag]:
            options = [t for t in self._tag_mapping.translations[tag] if likeness(tag, t.tag) > 0]
            if options:
                converted = max(options, key=lambda t: t.share * (0.1 + min(ours[t.tag], 3))).tag
        if _foreign(tag, ours, self._other.form_tags[key], _EXPECTED):
            common = [known for known in ours if ours[known] >= _FOREIGN * ours.total()] or list(
                ours
            )
            if converted not in common and (converted == tag or not ours[converted]):
                return max(common, key=lambda known: (likeness(converted, known), ours[known]))
        return converted
