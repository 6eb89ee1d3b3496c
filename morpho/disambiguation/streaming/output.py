"""Tagged sentences in each output format."""

import json
from collections.abc import Iterable, Sequence
from itertools import accumulate

from morpho.analysis.reading import Reading
from morpho.disambiguation.columns import cells_of
from morpho.disambiguation.plug import Token
from morpho.disambiguation.streaming.batches import RawSentence
from morpho.text.formats import analysis_renderer, apertium
from morpho.text.formats.jsonl import reading_object
from morpho.text.sentence import Row, Sentence

_MISC_ESCAPES = str.maketrans({"|": "/", " ": "_", "\t": "_", "\n": "_"})
# JSON allows these raw, but many readers of lines break at them.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


class Writer:
    def __init__(self, format: str, column: str, trace: bool) -> None:
        self._format, self._column, self._trace = format, column, trace

    def given(self, sentence: Sentence, words: Sequence[Token]) -> str:
        """A sentence that came as CoNLL-U."""
        if self._format != "conllu":
            return self._stream(sentence.text, words)
        for row, word in zip(sentence.words, words, strict=True):
            self._fill(row, word)
        return str(sentence)

    def raw(self, sentence: RawSentence, tokens: Sequence[Token]) -> str:
        if self._format != "conllu":
            return self._stream(sentence.text, tokens)
        rows = []
        ends = accumulate(len(token.words) or 1 for token in tokens)
        for token, end, spaced in zip(tokens, ends, sentence.spaces, strict=True):
            misc = "_" if spaced else "SpaceAfter=No"
            words = token.words or (token,)
            if token.words:
                rows.append(Row(f"{end - len(words) + 1}-{end}", token.form, misc=misc))
            for number, word in enumerate(words, end - len(words) + 1):
                rows.append(Row(str(number), word.form, misc="_" if token.words else misc))
                self._fill(rows[-1], word)
        return sentence.comments() + str(Sentence(rows))

    def _fill(self, row: Row, word: Token) -> None:
        row.lemma, upos, xpos, feats = cells_of(word.reading, self._column)
        row.upos, row.xpos, row.feats = upos or row.upos, xpos or row.xpos, feats or row.feats
        if not word.decided or "Undecided=" in row.misc:
            row.set_misc("Undecided", None if word.decided else str(len(word.readings)))
        if self._trace:
            row.set_misc("Trace", ";".join(word.trace).translate(_MISC_ESCAPES) or None)

    def _stream(self, text: str, tokens: Sequence[Token]) -> str:
        if self._format == "jsonl":
            fields = {"text": text, "tokens": list(map(token_object, tokens))}
            return json.dumps(fields, ensure_ascii=False).translate(_LINE_BREAKS) + "\n"
        if self._format == "apertium":
            return " ".join(apertium.unit(t.form, _unweighted(t.readings)) for t in tokens) + "\n"
        render = analysis_renderer(self._format)
        return "".join(render(token.form, _unweighted(token.readings)) for token in tokens) + "\n"


def token_object(token: Token) -> dict[str, object]:
    """A token as JSON: the readings that remain, those that were rejected, and any words."""

    def scored(readings: Iterable[Reading]) -> list[dict[str, object]]:
        return [
            reading_object(reading._replace(weight=round(reading.weight, 3)))
            | ({"score": round(token.scores[reading], 4)} if reading in token.scores else {})
            for reading in readings
        ]

    fields: dict[str, object] = {"form": token.form, "readings": scored(token.readings)}
    fields |= {"rejected": scored(token.rejected), "trace": token.trace}
    return fields | ({"words": list(map(token_object, token.words))} if token.words else {})


def _unweighted(readings: Iterable[Reading]) -> list[Reading]:
    """Weights say what a word is out of context, which is of no more interest."""
    return [
        reading._replace(weight=0.0, source=reading.source.replace("corpus", "lexicon"))
        for reading in readings
    ]
