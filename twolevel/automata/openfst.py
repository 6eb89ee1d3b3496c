"""pynini, imported when first needed, and the way between its machines and our graphs."""

import struct
from functools import cache
from typing import Any

from twolevel.automata._openfst import decode, encode
from twolevel.automata.graph import Graph, Transducer
from twolevel.diagnostics import Diagnostic, GrammarError

# A `pynini.Fst`; the package ships no types that can be checked against.
Fst = Any

# Magic number, machine type, arc type, version, flags, properties, start, states, arcs.
_HEADER = struct.Struct("=ii6si8siiQqqq")
_PREFIX = (2125659606, 6, b"vector", 8, b"standard", 2, 0, 3)


@cache
def pynini() -> Any:
    try:
        import pynini as module
    except ImportError as error:
        message = (
            "this conversion needs pynini: run `pip install pynini`, or where it has no "
            "wheel (macOS, Windows, ARM) `conda install -c conda-forge pynini`"
        )
        raise GrammarError(Diagnostic(message)) from error
    return module


def from_fst(fst: Fst) -> Transducer:
    """`fst` must have standard arcs and no symbol tables."""
    data = fst.write_to_string()
    *prefix, _, _, start, size, _ = _HEADER.unpack_from(data)
    if tuple(prefix) != _PREFIX[: len(prefix)]:
        message = f"pynini {pynini().__version__} writes machines in a layout that is unknown here"
        raise GrammarError(Diagnostic(message))
    graph, labels, _ = decode(memoryview(data)[_HEADER.size :], size, start)
    return Transducer(Graph(*graph), labels)


def to_fst(transducer: Transducer) -> Fst:
    graph = transducer.graph
    header = _HEADER.pack(*_PREFIX, 0, graph.size, len(graph.arcs) // 3)
    return pynini().Fst.read_from_string(header + encode(*graph, transducer.labels))
