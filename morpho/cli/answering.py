"""What `analyse` and `generate` share: one answer for each argument or line of input."""

import argparse
import sys
from collections.abc import Callable, Iterator
from typing import TypeVar

from morpho import limits
from morpho.analysis.analyser import Analyser
from morpho.automaton._lookup import Lookup
from morpho.automaton._search import Run
from morpho.automaton._xerox import XeroxWriter
from morpho.cache import Memo
from morpho.cli.options import checked_text
from morpho.errors import MorphoError, SourceError
from morpho.files._lines import count_lines
from morpho.files.decoding import read_blocks

_Found = TypeVar("_Found")

_STRAY = " \t\u00a0"
_LINES_AT_A_TIME = 64
_KEPT_ANSWERS = 120_000
_TOO_LONG = f"longer than the limit of {limits.MAX_WORD_BYTES:,} bytes for one word or query"


def answer_all(
    args: argparse.Namespace,
    analyser: Analyser,
    run: Run,
    find: Callable[[str], list[_Found]],
    render: Callable[[str, list[_Found]], str],
    raw: bool,
) -> None:
    """Answer `args.inputs`, or else standard input. `raw` asks for exact Xerox-style output."""

    def answer(text: str) -> bytes:
        trimmed = text.strip(_STRAY)
        if trimmed != text and not (args.exact and find(text)):
            text = trimmed
        return render(text, find(text)).encode()

    out = sys.stdout.buffer
    if args.inputs:
        for text in checked_text(args.inputs):
            if len(text.encode()) > limits.MAX_WORD_BYTES:
                raise MorphoError(f"{text[:20]}…: {_TOO_LONG}")
            out.write(answer(text))
        return
    kept: Memo[bytes, bytes] = Memo(lambda line: answer(line.decode()), _KEPT_ANSWERS, len)
    kernel = None
    if raw and not analyser.user and isinstance(analyser.lexicon, Lookup):
        kernel = XeroxWriter(analyser.lexicon, run, out.write, kept.__getitem__)
    for block in _within_limit(read_blocks("-", args.encoding)):
        if kernel:
            kernel.feed(block)
        else:
            lines = block.split(b"\n")[:-1]
            for at in range(0, len(lines), _LINES_AT_A_TIME):
                out.write(b"".join(map(kept.__getitem__, lines[at : at + _LINES_AT_A_TIME])))
        out.flush()


def _within_limit(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """The blocks, up to the first line that is too long to be a word."""
    lines_done = 0
    for block in blocks:
        at = 0
        while at < len(block):
            end = block.rfind(10, at, at + limits.MAX_WORD_BYTES + 1)
            if end < 0:
                yield block[:at]
                line = lines_done + block.count(10, 0, at) + 1
                raise SourceError(f"{_TOO_LONG}; for running text, use --text", "<stdin>", line)
            at = end + 1
        yield block
        lines_done += count_lines(block)
