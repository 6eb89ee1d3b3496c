"""Fuzz the readers of HFST's, OpenFst's and Morfologik's files, through to a lookup."""

import struct
from collections.abc import Callable
from gzip import decompress
from pathlib import Path

import morpho
from tools.fuzz.harness import Target
from twolevel import Network, Source, compile_grammar
from twolevel.formats.foma import write_stack
from twolevel.formats.hfst import write_hfst, write_hfstol
from twolevel.formats.openfst import FAR_LIST, FAR_TABLE, write_vector

_LEXC = """Multichar_Symbols +N @P.F.x@ @R.F.x@
LEXICON Root
@P.F.x@ca:@P.F.x@ça N "weight: 2" ; < ? %< n %> > N ; ba N ;
LEXICON N
+N:0 # ; @R.F.x@+N:s # ;
"""


def _network() -> Network:
    return compile_grammar([Source("a.lexc", _LEXC)])


def _hfst(_: Path) -> list[bytes]:
    network = _network()
    foma = b"HFST\0\12\0\0type\0FOMA\0" + decompress(write_stack(network))
    return [write_hfst(network) * 2, foma]


def _openfst(_: Path) -> list[bytes]:
    vector = write_vector(network := _network(), network.symbols)
    # Without a table, the labels are the bytes of an é.
    states = [
        struct.pack("<fqiifi", float("inf"), 1, n, n, 1, at) for at, n in ((1, 195), (2, 169))
    ]
    header = vector[:26] + struct.pack("<iiQqqq", 2, 0, 3, 0, 3, 0)
    bare = header + b"".join(states) + struct.pack("<fq", 0.5, 0)
    entry = b"\1\0\0\0" * 2 + b"A" + bare
    return [
        vector,
        bare,
        FAR_LIST + entry + bytes(4),
        FAR_TABLE + entry + struct.pack("<3q", 1, 8, 1),
    ]


def _morfologik(folder: Path) -> list[bytes]:
    """`cat+A` and `cats+B+N`, in both formats."""
    (folder / "input.info").write_text("fsa.dict.separator=+\nfsa.dict.encoding=UTF-8\n")
    compact = b"\xc0^\xc0c\xc0a\xc0t\x00+\x17\xc0s\xc1\xc0B\xc1\x60N\0\0\0\0\x60A\0"
    plain = b"\0\0^\6c\6a\6t\6+\xb0s\6+\6B\6+\6N\3A\3"
    return [b"\\fsa\xc6\0\7\2\0+" + compact, b"\\fsa\5_+\1" + plain]


def _look_up(path: Path) -> None:
    model = morpho.load(path)
    for word in ("ças", "cats", "é", "x<n>"):
        for reading in model.analyse(word)[:3]:
            model.generate(reading.lemma, reading.tag)


def _target(samples: Callable[[Path], list[bytes]], suffix: str) -> Target:
    return Target(samples, _look_up, suffix)


TARGETS = {
    "hfstol": _target(lambda _: [write_hfstol(_network().inverse())], ".hfstol"),
    "hfst": _target(_hfst, ".hfst"),
    "openfst": _target(_openfst, ".fst"),
    "foma": Target(
        lambda folder: [(sample := _hfst(folder)[1])[sample.index(b"##") :] * 2],
        _look_up,
        ".fomabin",
    ),
    "morfologik": _target(_morfologik, ".dict"),
}
