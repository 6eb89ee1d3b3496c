"""What `analyse` and `generate` share: one answer for each argument or line of input."""

import argparse
import sys
from collections.abc import Iterator

from morpho import limits
from morpho.cli.options import checked_text
from morpho.errors import MorphoError, SourceError
from morpho.files._lines import count_lines
from morpho.files.decoding import read_blocks
from morpho.text.formats._writers import Answerer

_TOO_LONG = f"longer than the limit of {limits.MAX_WORD_BYTES:,} bytes for one word or query"


def answer_all(args: argparse.Namespace, answerer: Answerer) -> None:
    """Answer `args.inputs`, or else standard input."""
    for text in checked_text(args.inputs):
        if len(text.encode()) > limits.MAX_WORD_BYTES:
            raise MorphoError(f"{text[:20]}…: {_TOO_LONG}")
        answerer.answer_one(text.encode())
    for block in () if args.inputs else _within_limit(read_blocks("-", args.encoding)):
        answerer.feed(block)
        sys.stdout.buffer.flush()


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
