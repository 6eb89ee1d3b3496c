"""A spaCy pipeline component that sets lemma, part of speech and morphology.

    nlp = spacy.blank("it")
    nlp.add_pipe("morpho")

spaCy's tokens are kept. One that is several words, such as `nel`, gets what spaCy's own pipelines
give it: the lemmas joined by blanks, the first word's part of speech, and the features of all.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, MorphAnalysis
from spacy.tokens import Token as SpacyToken

from morpho.analysis.analyser import Analyser
from morpho.disambiguation.tagger import Tagger
from morpho.files.container import Container
from morpho.limits import MAX_SENTENCE_TOKENS
from morpho.model import load
from morpho.notation import UPOS
from morpho.text.conllu.columns import cells_of
from morpho.text.conllu.sentence import parse_pairs
from morpho.text.token import Token

__all__ = ["Component", "make_component"]

_STORED_MODEL = "model.morpho"
_SENTENCE_ENDS = frozenset({".", "!", "?", "…", "..."})


@Language.factory(
    "morpho",
    default_config={"model": None, "statistics": None, "overwrite": True},
    assigns=["token.lemma", "token.pos", "token.morph", "token.tag"],
)
def make_component(
    nlp: Language, name: str, model: str | None, statistics: str | None, overwrite: bool
) -> "Component":
    """`model` is a path or a language's code; by default the pipeline's language."""
    return Component(model or str(nlp.lang), statistics, overwrite)


class Component:
    """The model is opened when first needed, since a saved pipeline brings its own copy."""

    def __init__(self, model: str, statistics: str | None = None, overwrite: bool = True) -> None:
        self._model, self._statistics, self._overwrite = model, statistics, overwrite
        self._analyser: Analyser | None = None
        self._tagger: Tagger | None = None

    @property
    def analyser(self) -> Analyser:
        self._analyser = self._analyser or load(self._model).analyser
        return self._analyser

    def __call__(self, doc: Doc) -> Doc:
        if self._tagger is None:
            self._tagger = Tagger(self.analyser.container, self.analyser, self._statistics)
        sentences = list(_sentences(doc))
        tagged = self._tagger.tag_all([[token.text for token in tokens] for tokens in sentences])
        for tokens, results in zip(sentences, tagged, strict=True):
            for token, result in zip(tokens, results, strict=True):
                self._annotate(token, result, self._tagger.column)
        for token in doc:
            if token.is_space:
                token.lemma_, token.pos_ = token.lemma_ or token.text, token.pos_ or "SPACE"
        return doc

    def _annotate(self, token: SpacyToken, result: Token, column: str) -> None:
        words = [cells_of(word.reading, column) for word in result.words or (result,)]
        _, upos, xpos, feats = words[0]
        if self._overwrite or not token.lemma:
            token.lemma_ = " ".join(word[0] for word in words)
        if upos in UPOS and (self._overwrite or not token.pos):
            token.pos_ = str(upos)
        if upos not in UPOS and (self._overwrite or not token.tag):
            token.tag_ = "_".join(str(word[2] if xpos else word[1]) for word in words)
        if feats and (self._overwrite or not token.has_morph()):
            features: dict[str, str] = {}
            for word in reversed(words):
                features |= {k: v for k, v in parse_pairs(word[3] or "_").items() if v}
            token.morph = MorphAnalysis(token.vocab, features)

    def to_bytes(self, **_: Any) -> bytes:
        return self.analyser.container.to_bytes()

    def from_bytes(self, content: bytes, **_: Any) -> "Component":
        self._analyser, self._tagger = Analyser(Container.from_bytes(content, self._model)), None
        return self

    def to_disk(self, path: Path, **_: Any) -> None:
        Path(path).mkdir(exist_ok=True)
        self.analyser.container.save(Path(path, _STORED_MODEL))

    def from_disk(self, path: Path, **_: Any) -> "Component":
        self._analyser, self._tagger = load(Path(path, _STORED_MODEL)).analyser, None
        return self


def _sentences(doc: Doc) -> Iterator[list[SpacyToken]]:
    """The pipeline's sentences, or else the stretches between full stops; without white space."""
    marked = doc.has_annotation("SENT_START")
    sentence: list[SpacyToken] = []
    for token in doc:
        if sentence and (
            (token.is_sent_start if marked else sentence[-1].text in _SENTENCE_ENDS)
            or len(sentence) == MAX_SENTENCE_TOKENS
        ):
            yield sentence
            sentence = []
        if not token.is_space:
            sentence.append(token)
    if sentence:
        yield sentence
