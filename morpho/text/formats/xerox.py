"""`input<TAB>result` per result, `input<TAB>+?` for none, then an empty line, as flookup writes."""

from typing import TYPE_CHECKING

from morpho.text.formats._writers import Xerox

if TYPE_CHECKING:
    from morpho.text.tokeniser import Span

KERNEL = Xerox()


def render_span(span: "Span", outputs: list[str]) -> str:
    return "".join(outputs)
