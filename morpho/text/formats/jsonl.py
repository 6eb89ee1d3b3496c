"""A JSON object per input: `{"form": ..., "readings": [...]}`."""

import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading

if TYPE_CHECKING:
    from morpho.text.tagged import Tagged
    from morpho.text.token import Token
    from morpho.text.tokeniser import Span


_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
# JSON allows these raw, but many readers of lines break at them.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def reading_object(reading: Reading) -> dict[str, object]:
    fields: dict[str, object] = {
        "lemma": reading.lemma,
        "tag": reading.tag,
        "pos": reading.pos,
        "weight": reading.weight,
        "source": reading.source,
    }
    # A compound's tag is that of its last segment alone.
    if "#" in reading.lemma and reading.written not in ("", reading.lemma + reading.tag):
        fields["analysis"] = reading.written
    if reading.words:
        fields["words"] = [word._asdict() for word in reading.words]
    return fields


def analysis_object(form: str, readings: Sequence[Reading]) -> dict[str, object]:
    return {"form": form, "readings": [reading_object(reading) for reading in readings]}


def render(form: str, readings: Sequence[Reading]) -> str:
    return _line(analysis_object(form, readings))


def render_forms(query: str, forms: Sequence[tuple[str, Reading]]) -> str:
    """The same object, for a query: each reading also has the `form` that was generated."""
    readings = [{"form": form, **reading_object(reading)} for form, reading in forms]
    return _line({"form": query, "readings": readings})


def render_span(span: "Span", outputs: list[str]) -> str:
    placed = zip(outputs, span.offsets(), strict=True)
    return "".join(
        [f'{line[:-2]}, "start": {start}, "end": {end}}}\n' for line, (start, end) in placed]
    )


def write_tagged(tagged: "Tagged") -> bytes:
    return _line({"text": tagged.sentence.text, "tokens": list(map(token_object, tagged.tokens))}).encode()


def token_object(token: "Token") -> dict[str, object]:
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


def _line(fields: dict[str, object]) -> str:
    text = _encode(fields)
    return (text if text.isprintable() else text.translate(_LINE_BREAKS)) + "\n"
