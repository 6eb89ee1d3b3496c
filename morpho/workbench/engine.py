"""A model and its tagger, for several threads and whether or not there is a tagger."""

import threading
from collections.abc import Sequence

from morpho.analysis.analyser import Analyser
from morpho.analysis.reading import Reading
from morpho.disambiguation.tagger import Tagger
from morpho.files.container import Container
from morpho.text.conllu.sentence import Sentence
from morpho.text.shapes import token_readings
from morpho.text.token import Token
from morpho.text.tokeniser import Tokeniser


class Engine:
    """Without statistics every word keeps all its readings, undecided and without scores."""

    def __init__(self, analyser: Analyser | None = None, statistics: str | None = None) -> None:
        self.analyser = analyser or Analyser(Container({}))
        self.statistics = statistics
        self.lexicon = self.analyser if self.analyser.has_lexicon else None
        container = self.analyser.container
        wanted = statistics is not None or Tagger.available(container)
        self._tagger = Tagger(container, self.analyser, statistics) if wanted else None
        self.backend = self._tagger.backend if self._tagger else None
        #: Where CoNLL-U holds the tags; empty for the lexicon's own.
        self.column = self._tagger.column if self._tagger else ""
        self._lock = threading.Lock()

    @property
    def tags(self) -> set[str]:
        """Those of the corpus that the tagger learned from."""
        source = self._tagger and self._tagger.source
        return set(source.vocabulary.columns[1]) if source else set()

    def with_container(self, container: Container) -> "Engine":
        return Engine(Analyser(container, self.analyser.user), self.statistics)

    def tag_text(self, text: str, choose: bool = True) -> list[list[Token]]:
        if self._tagger and choose:
            with self._lock:
                return self._tagger.tag(text)
        return [
            [
                Token(form, self._readings(form), start=start, end=end)
                for form, (start, end) in zip(span.forms, span.offsets(), strict=True)
            ]
            for span in Tokeniser.for_analyser(self.analyser).sentences(text)
        ]

    def tag_sentences(self, sentences: Sequence[Sentence]) -> list[list[Token]]:
        """A token for each word. Without a tagger, one that is unknown has no reading."""
        if self._tagger:
            with self._lock:
                return [tokens for _, tokens in self._tagger.tag_sentences(sentences)]
        return [
            [
                Token(row.form, tuple(r for r in self._readings(row.form) if not r.words))
                for row in sentence.words
            ]
            for sentence in sentences
        ]

    def _readings(self, form: str) -> tuple[Reading, ...]:
        return tuple(token_readings(self.analyser, form))
