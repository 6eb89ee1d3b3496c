"""A tagged sentence on its way to an output format."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.analysis.tagset import Tagset
    from morpho.text.conllu import Sentence
    from morpho.text.conllu._rows import TidySentence

_KEPT_TOKENS = 30_000
_FORM_AND_READINGS = attrgetter("form", "readings")

AnySentence: TypeAlias = "RawSentence | Sentence | TidySentence"


class RawSentence(NamedTuple):
    number: int
    text: str
    #: The tokens, with tabs between them.
    forms: str
    #: For each token, whether white space follows it.
    spaces: bytes
    paragraph: bool
    #: The white space after each token that has more than a space or a line break, by its index.
    gaps: tuple[tuple[int, str], ...] = ()
    #: The name of the file that this sentence opens, where there are several.
    document: str = ""
    #: What makes its number unique among several outputs.
    prefix: str = ""

    def comments(self) -> str:
        opening = f"# newdoc id = {self.document}\n" if self.document else ""
        names = f"# sent_id = {self.prefix}{self.number}\n# text = {self.text}\n"
        return opening + "# newpar\n" * self.paragraph + names


class Tagged(NamedTuple):
    """A token for each token of a raw sentence, or for each word of a CoNLL-U one."""

    sentence: AnySentence
    tokens: Sequence[Token]
    #: Where CoNLL-U holds the tags, as for `cells_of`.
    column: str
    trace: bool = False
    #: The same before a tagset converted it, for the columns that the new tags do not fill.
    unconverted: "Tagged | None" = None

    def converted(self, tagset: "Tagset", boundary: str) -> "Tagged":
        tokens = [_converted(token, tagset, boundary) for token in self.tokens]
        return Tagged(self.sentence, tokens, "xpos" if tagset.leaves_ud else "", self.trace, self)


class TokenCache:
    """The output for each token of a sentence, in a format that shows its remaining readings."""

    def __init__(self, render: Callable[[str, Sequence[Reading]], str]) -> None:
        self._render = render
        self._outputs = Memo(self._output, _KEPT_TOKENS, lambda key: len(key[0])).__getitem__

    def __call__(self, tagged: Tagged) -> list[bytes]:
        return list(map(self._outputs, map(_FORM_AND_READINGS, tagged.tokens)))

    def _output(self, key: tuple[str, tuple[Reading, ...]]) -> bytes:
        # What a word is out of context no longer matters, so it has no weight.
        readings = [
            Reading(
                lemma, tag, pos, 0.0, "lexicon" if source == "corpus" else source, words, written
            )
            for lemma, tag, pos, _, source, words, written in key[1]
        ]
        return self._render(key[0], readings).encode()


def _converted(token: Token, tagset: "Tagset", boundary: str) -> Token:
    """Of the readings that become alike the first stays, with the scores of all."""
    firsts: dict[tuple[str, str], Reading] = {}
    new = {}
    for old in (*token.readings, *token.rejected):
        reading = tagset.convert_reading(old, boundary)
        new[old] = firsts.setdefault((reading.lemma, reading.analysis), reading)
    scores: dict[Reading, float] = {}
    for old in filter(token.scores.__contains__, new):
        scores[new[old]] = min(scores.get(new[old], 0.0) + token.scores[old], 1.0)
    kept = tuple(dict.fromkeys(map(new.__getitem__, token.readings)))
    return token._replace(
        readings=kept,
        rejected=tuple(reading for reading in firsts.values() if reading not in kept),
        scores=scores,
        words=tuple(_converted(word, tagset, boundary) for word in token.words),
    )
