"""A tagged sentence on its way to an output format."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from morpho.analysis.reading import Reading
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.analysis.tagset import Tagset
    from morpho.text.conllu import Sentence


class RawSentence(NamedTuple):
    number: int
    text: str
    #: The tokens, with tabs between them.
    forms: str
    #: For each token, whether white space follows it.
    spaces: bytes
    paragraph: bool

    def comments(self) -> str:
        return "# newpar\n" * self.paragraph + f"# sent_id = {self.number}\n# text = {self.text}\n"


class Tagged(NamedTuple):
    """A token for each token of a raw sentence, or for each word of a CoNLL-U one."""

    sentence: "RawSentence | Sentence"
    tokens: Sequence[Token]
    #: Where CoNLL-U holds the tags, as for `cells_of`.
    column: str
    trace: bool = False
    #: The same before a tagset converted it, for the columns that the new tags do not fill.
    unconverted: "Tagged | None" = None

    def remaining(self) -> Iterator[tuple[str, list[Reading]]]:
        """Forms and readings, without weights: what a word is out of context no longer matters."""
        for token in self.tokens:
            yield (
                token.form,
                [
                    reading._replace(weight=0.0, source=reading.source.replace("corpus", "lexicon"))
                    for reading in token.readings
                ],
            )

    def converted(self, tagset: "Tagset", boundary: str) -> "Tagged":
        tokens = [_converted(token, tagset, boundary) for token in self.tokens]
        return Tagged(self.sentence, tokens, "xpos" if tagset.leaves_ud else "", self.trace, self)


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
