"""Gather the uses of every noun and adjective, from its own evidence and its masculine's."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from tools.lexicons.es import nominals
from tools.lexicons.es.nominals import Use
from tools.lexicons.es.selection import Word
from tools.lexicons.es.spelling import feminine, plural
from tools.lexicons.es.usage import COMMON, FEMININE_NOUN, MASCULINE_NOUN, Usage
from tools.lexicons.es.verbs import participle, telling_forms
from tools.lexicons.packages import Stem


class Vocabulary:
    def __init__(self, words: list[Word], usage: Usage, verbs: set[str], closed: set[str]) -> None:
        self._usage, self._verbs = usage, verbs
        self._participles = {participle(v) for v in verbs if usage.count(*telling_forms(v))}
        self._feminines = {feminine(word) for word, gendered in words if gendered}
        self.uses: dict[str, list[Use]] = defaultdict(list)
        masculines = {word for word, gendered in words if gendered}
        for word, gendered in words:
            # The speller lists many adjectives a second time, as if they were nouns.
            is_repeated = not gendered and (word in masculines or word in self._feminines)
            if is_repeated and not (usage.is_attested(word, "n") or self._is_clearly_noun(word)):
                continue
            uses = self._gendered_uses(word) if gendered else self._plain_uses(word)
            self.uses[word] += uses
            if gendered and feminine(word) not in closed:
                self.uses[feminine(word)] += nominals.feminine_uses(feminine(word), usage, uses)

    def correct(self, corrections: Mapping[str, list[Use]]) -> None:
        self.uses.update(corrections)

    def stems(self, kinds: Iterable[str]) -> Iterator[Stem]:
        for word, uses in self.uses.items():
            for kind in {use.kind for use in uses}.intersection(kinds):
                weight = min(use.weight for use in uses if use.kind == kind)
                yield from nominals.stems(word, Use(kind, weight), self._usage)

    def _gendered_uses(self, word: str) -> list[Use]:
        if word.endswith("ísimo"):
            return [Use("AA")]
        if word.endswith("nte"):
            return nominals.plain_uses(word, self._usage, is_agent=True)
        uses = nominals.gendered_uses(word, self._usage, word in self._participles)
        return [use for use in uses if use.kind == "M"] if self._is_shadow(word) else uses

    def _is_clearly_noun(self, word: str) -> bool:
        profile = self._usage.profile(word, plural(word))
        is_noun = profile[MASCULINE_NOUN] + profile[FEMININE_NOUN] > 0.5
        return is_noun or bool(re.search("(d[eo]ra|ero|era|ill[oa]|ada)$", word))

    def _is_shadow(self, word: str) -> bool:
        """Whether its feminine is nearly always another word, a noun: manero, manera."""
        noun = feminine(word)
        rare = self._usage.count(word, plural(word)) * 200 < self._usage.count(noun)
        return rare and self._usage.profile(noun, noun + "s")[FEMININE_NOUN] > 0.7

    def _plain_uses(self, word: str) -> list[Use]:
        usage = self._usage
        if word in self._participles and usage.nominal_share(word, word + "s") < 0.3:
            return [Use("M", 1 if usage.count(word) < COMMON else 2)]
        if word in self._feminines:
            share = usage.profile(word, word + "s")[FEMININE_NOUN]
            return [Use("F", 0 if share > 0.4 or not usage.count(word) else 1)]
        stem = re.sub("(a|ie|e|ye)nte$", "", word)
        is_agent = any(stem + end in self._verbs for end in ("ar", "er", "ir"))
        return nominals.plain_uses(word, usage, is_agent)
