"""The work of lt-proc and hfst-proc on Apertium's stream.

A network that has `letters` comes from an lttoolbox dictionary, and is run by lt-proc's rules. Any
other is run by hfst-proc's. The two differ in where a word may end, and in how case is kept.
"""

import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from morpho import limits
from morpho.errors import SourceError, warn
from morpho.text.proc import alphabet
from morpho.text.proc._kernel import Analysis, Generation, Index, Malformed, Role, Stream
from twolevel.network import Network

# Past this, an unfinished word or superblank is looked at again only when it has grown by half.
_LONG_REST = 1 << 20


class Options(NamedTuple):
    generating: bool = False
    case_sensitive: bool = False
    dictionary_case: bool = False
    compounds: bool = False
    null_flush: bool = False
    marks: bool = True
    debugging: bool = False
    weights: bool = False
    analyses: int = sys.maxsize
    weight_classes: int = sys.maxsize


def process(
    network: Network, options: Options, chunks: Iterable[bytes], name: str, *, upward: bool
) -> Iterator[bytes]:
    """The output, as soon as the input settles it. `upward` reads the network's lower side."""
    stream, rest, waited = _open(network, options, upward), bytearray(), 0
    line, column = 1, 1
    for chunk in _with_end(chunks):
        rest += chunk
        if chunk and _LONG_REST < waited > len(rest) * 2 // 3 and 0 not in chunk:
            continue
        while rest:
            try:
                used = stream.feed(rest, not chunk)
            except Malformed as fault:
                yield stream.output()
                raise _error(
                    fault.args[1], name, bytes(rest), fault.args[0], line, column
                ) from None
            yield stream.output()
            if not used:
                break
            done, rest = rest[:used], rest[used:]
            last = done.rfind(b"\n") + 1
            line += done.count(b"\n")
            column = (1 if last else column) + len(done[last:].decode(errors="replace"))
        if (waited := len(rest)) > limits.MAX_STREAM_UNIT_BYTES:
            size = limits.MAX_STREAM_UNIT_BYTES >> 20
            cause = f"a word or superblank is longer than the limit of {size} MiB"
            raise SourceError(cause, name, line, column)
    if options.null_flush:
        yield b"\0"


def _with_end(chunks: Iterable[bytes]) -> Iterator[bytes]:
    yield from filter(None, chunks)
    yield b""


def _open(network: Network, options: Options, upward: bool) -> Stream:
    compounds = options.compounds and not options.generating
    symbols = alphabet.symbols(network, options.generating, compounds)
    is_lttoolbox = network.letters is not None
    if compounds and is_lttoolbox and all(each.role != Role.FIRST_PART for each in symbols):
        warn("-e finds no compounds here: the dictionary has no tag <compound-only-L>")
    reads, writes = (network.lowers, network.uppers)[:: 1 if upward else -1]
    index = Index(network, reads, writes, symbols)
    shared = is_lttoolbox, alphabet.describer(network), _report_cut, limits.MAX_ANSWER_BYTES
    if not options.generating:
        return Analysis(index, options, *shared)
    tags = {symbol.text: symbol.code for symbol in symbols if symbol.read == (symbol.code,)}
    return Generation(index, options, tags, *shared)


def _report_cut(text: str) -> None:
    warn(f"{text[:40]}: the list of results was cut at the limit; the lexicon has more")


def _error(cause: str, name: str, text: bytes, at: int, line: int, column: int) -> SourceError:
    start = text.rfind(b"\n", 0, at) + 1
    column = (1 if start else column) + len(text[start:at].decode(errors="replace"))
    return SourceError(cause, name, line + text.count(b"\n", 0, at), column)
