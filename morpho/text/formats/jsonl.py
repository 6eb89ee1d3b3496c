"""A JSON object per input: `{"form": ..., "readings": [...]}`."""

import json
from collections.abc import Sequence

from morpho.analysis.reading import Reading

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


def _line(fields: dict[str, object]) -> str:
    text = _encode(fields)
    return (text if text.isprintable() else text.translate(_LINE_BREAKS)) + "\n"
