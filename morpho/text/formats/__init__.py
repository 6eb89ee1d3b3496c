"""The table of output formats. A new one is a module and a row; only the one in use is imported.

    render(form, readings)         a word's output, for `analyse`
    render_forms(query, forms)     a query's, for `generate`

In the place of the two, a module may have a `KERNEL` from `_writers.pyx`, which needs no Python
object for a reading. A module may also have these, whose defaults print `render`'s lines and an
empty one after each sentence:

    render_token(form, readings)   a token's output in running text
    render_span(span, outputs)     the outputs of a sentence's tokens, laid out; `END` follows all
    write_tagged(tagged)           a sentence, for `tag`, as bytes
"""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from morpho.analysis.reading import Reading, Words
from morpho.cache.locks import lazy
from morpho.errors import UsageError
from morpho.text.formats._writers import Format as Kernel
from morpho.text.formats._writers import InPython

if TYPE_CHECKING:
    from morpho.text.tagged import Tagged
    from morpho.text.tokeniser import Span


class Format(NamedTuple):
    name: str
    module: str
    commands: str
    summary: str
    #: The readings whose `words` it looks at.
    words: Words = "all"


FORMATS = [
    Format("conllu", f"{__name__}.conllu", "tag", "CoNLL-U"),
    Format("tsv", f"{__name__}.tsv", "analyse generate tag", "form, lemma and tag", "none"),
    Format("xerox", f"{__name__}.xerox", "analyse generate", "as flookup writes", "none"),
    Format("hfst", f"{__name__}.hfst", "analyse generate", "as hfst-lookup writes", "none"),
    Format("jsonl", f"{__name__}.jsonl", "analyse generate tag", "a JSON object a line"),
    Format("cg3", f"{__name__}.cg3", "analyse tag", "cohorts for vislcg3", "bounded"),
    Format("apertium", f"{__name__}.apertium", "analyse tag", "the Apertium stream", "bounded"),
    Format("lemmas", f"{__name__}.lemmas", "analyse tag", "a form with its lemmas"),
]


def formats_of(command: str) -> dict[str, Format]:
    return {each.name: each for each in FORMATS if command in each.commands.split()}


class Writer:
    """The functions of a format's module, with the defaults for those that it lacks."""

    render: Callable[[str, Sequence[Reading]], str]
    render_forms: Callable[[str, Sequence[tuple[str, Reading]]], str]
    render_token: Callable[[str, Sequence[Reading]], str]
    END = ""

    def __init__(self, name: str, command: str) -> None:
        formats = formats_of(command)
        if name not in formats:
            raise UsageError(f"no format {name!r}; choose from {', '.join(formats)}")
        self.format = formats[name]
        defined = vars(import_module(self.format.module))
        self.kernel: Kernel = defined.get("KERNEL") or InPython(
            defined.get("render"), defined.get("render_forms")
        )
        render = defined.get("render", self.kernel.render)
        vars(self).update(render=render, render_token=render, render_forms=self.kernel.render_forms)
        vars(self).update(
            {k: v for k, v in defined.items() if k.startswith(("render", "write", "END"))}
        )

    def render_span(self, span: "Span", outputs: list[str]) -> str:
        return "".join(outputs) + "\n" * span.complete

    def write_tagged(self, tagged: "Tagged") -> bytes:
        return b"".join(self._tokens(tagged)) + b"\n"

    @lazy
    def _tokens(self) -> Callable[["Tagged"], list[bytes]]:
        from morpho.text.tagged import TokenCache

        return TokenCache(self.render)
