"""A learnt language's lexicon, opened."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from morpho import notation
from morpho.analysis.learnt.analysis import Analysis
from morpho.analysis.learnt.inventory import reading_of
from morpho.analysis.learnt.sources import Source, Sources
from morpho.analysis.learnt.storage import open_parts
from morpho.analysis.lexicon import LEARNT, report_cut
from morpho.analysis.reading import Forms, Reading
from morpho.cache import Memo
from morpho.cache.locks import lazy
from morpho.files.container import Container
from morpho.files.packing import DAMAGE

if TYPE_CHECKING:
    from morpho.analysis.learnt.generation import Generation


class LearntLexicon:
    def __init__(self, container: Container, lexicons: Sequence[Source]) -> None:
        self._container = container
        with self._checked():
            reader, memory = open_parts(container)
        self.analysis = Analysis(reader, memory, Sources(lexicons))
        self._readings = Memo(self._analyse, letters=lambda asked: len(asked[0]))

    def analyse(self, form: str, exact: bool, guess: bool) -> list[Reading]:
        return self._readings[form, exact, guess]

    def opinion(self, form: str, guess: bool = True) -> list[Reading]:
        with self._checked():
            return self.analysis.opinion(form, guess)

    def listed(self, form: str, exact: bool = False, guess: bool = False) -> list[Reading]:
        with self._checked():
            return self.analysis.listed(form, exact)

    def uses(self) -> dict[str, int]:
        with self._checked():
            return self.analysis.memory.uses()

    def any_forms(self) -> Forms:
        """A made-up form for each of the treebank's tags."""
        return [("", reading_of("", "", tag, 0, "")) for tag in self.analysis.reader.inventory.tags]

    def forms(self, spellings: Sequence[str], exact: bool, guess: bool) -> Forms:
        """For the first spelling of a query that has any. It is an analysis or `lemma<TAB>tag`."""
        cuts = [cut for cut in map(self._cut, spellings) if cut[0] and (cut[1] or not exact)]
        with self._checked():
            for lemma, tag in cuts:
                if found := self._generation.forms(lemma, tag, exact):
                    return found
            return self._generation.guesses(*cuts[0]) if guess and cuts else []

    def _cut(self, query: str) -> tuple[str, str]:
        lemma, tab, tag = query.partition("\t")
        if tab:
            return lemma, tag
        may_ask = self.analysis.reader.inventory.may_ask
        cuts = [cut for cut in notation.possible_cuts(query) if cut[1] and may_ask(cut[1])]
        return cuts[-1] if cuts else (query, "")

    def _analyse(self, asked: tuple[str, bool, bool]) -> list[Reading]:
        with self._checked():
            return self.analysis.readings(*asked)

    @lazy
    def _generation(self) -> "Generation":
        from morpho.analysis.learnt.generation import Generation

        return Generation(self.analysis, report_cut)

    @contextmanager
    def _checked(self) -> Iterator[None]:
        try:
            yield
        except DAMAGE:
            raise self._container.damaged(LEARNT) from None
