"""The Apertium stream format: `^nel/in<ADP>+il<DET><Definite=Def>$`.

An unknown word is `^xyz/*xyz$`, and a guess ends in the tag `<guess>`. Reserved characters take
a backslash. The format has no place for weights, or for the forms of a token's words.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from morpho import notation
from morpho.analysis.reading import Reading, is_bounded, sub_readings
from morpho.notation import is_angled, join_parts

if TYPE_CHECKING:
    from morpho.text.tagged import Tagged, TokenCache
    from morpho.text.tokeniser import Span

END = "\n"

_RESERVED = re.compile(r"[\[\]{}^$/\\@<>]")
# Before a space, # starts an invariable tail.
_RESERVED_IN_LEMMA = re.compile(r"[\[\]{}^$/\\@<>+*]|#(?! )")
_TAG_OR_RESERVED = re.compile(rf"<([^<>]+)>|{_RESERVED.pattern}")


def render(form: str, readings: Sequence[Reading]) -> str:
    return f"{render_token(form, readings)}\n" if form or readings else "\n"


def render_token(form: str, readings: Sequence[Reading]) -> str:
    """One lexical unit, with nothing after it."""
    surface = _escaped(form)
    analyses = "/".join(dict.fromkeys(map(_render_reading, readings))) or f"*{surface}"
    return f"^{surface}/{analyses}$"


def render_span(span: "Span", outputs: list[str]) -> str:
    """The text's own whitespace stays between the tokens."""
    return "".join(span.spaced(outputs))


def write_tagged(tagged: "Tagged") -> bytes:
    return b" ".join(_tokens()(tagged)) + b"\n"


@cache
def _tokens() -> "TokenCache":
    from morpho.text.tagged import TokenCache

    return TokenCache(render_token)


def _render_reading(reading: Reading) -> str:
    lemma, tag, _, _, source, words, written = reading
    if not words and "#" not in lemma and tag[:1] != "<":
        text = _lemma(lemma) + _plain(tag)
    elif not is_angled(tag) or (words and is_bounded(reading)):
        text = "+".join([_lemma(each) + _tag(parts) for each, parts, _ in sub_readings(reading)])
    elif written and written != lemma + tag:
        text = _as_written(written)
    else:
        text = _lemma(lemma) + _as_written(tag)
    return f"{text}<guess>" if source == "guess" else text


def _escaped(text: str) -> str:
    return text if text.isalpha() else _RESERVED.sub(r"\\\g<0>", text)


def _lemma(lemma: str) -> str:
    return lemma if lemma.isalpha() else _RESERVED_IN_LEMMA.sub(r"\\\g<0>", lemma)


@lru_cache(maxsize=8192)
def _tag(parts: tuple[str, ...]) -> str:
    return join_parts(map(_escaped, parts), "<")


@lru_cache(maxsize=8192)
def _plain(tag: str) -> str:
    return _tag(notation.parts(tag))


@lru_cache(maxsize=8192)
def _as_written(text: str) -> str:
    """What is in Apertium's style already keeps its order, its joins and its tail."""
    return _TAG_OR_RESERVED.sub(lambda m: f"<{_escaped(m[1])}>" if m[1] else f"\\{m[0]}", text)
