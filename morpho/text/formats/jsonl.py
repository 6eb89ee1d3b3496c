"""A JSON object per input: `{"form": ..., "readings": [...]}`.

For a query, each reading also has the `form` that was generated.
"""

from typing import TYPE_CHECKING

from morpho.text.formats._writers import Jsonl

if TYPE_CHECKING:
    from morpho.text.tagged import Tagged
    from morpho.text.tokeniser import Span

KERNEL = Jsonl()


def render_span(span: "Span", outputs: list[str]) -> str:
    placed = zip(outputs, span.offsets(), strict=True)
    return "".join(
        [f'{line[:-2]}, "start": {start}, "end": {end}}}\n' for line, (start, end) in placed]
    )


def write_tagged(tagged: "Tagged") -> bytes:
    return KERNEL.sentence(tagged.sentence.text, tagged.tokens)
