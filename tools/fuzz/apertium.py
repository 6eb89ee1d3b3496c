"""Fuzz the readers of lexd, of .dix and .acx files, of lttoolbox's binaries and of the stream."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import morpho
from morpho.compiling.export import whole_network
from morpho.text.proc import Options, process
from tools.fuzz.harness import Target
from twolevel import Grammar, Network, Selection, Source, compile_grammar
from twolevel.formats.lttoolbox import read_lttoolbox

_DIX = (Path(__file__).parents[2] / "docs/examples/spanish.dix").read_text("utf-8")
_ODD_DIX = """<dictionary><sdefs><sdef n="compound-only-L"/><sdef n="compound-R"/></sdefs>
<pardefs><pardef n="p"><e w="1.5" vl="x"><p><l>a</l><r><g><b/><j/></g></r></p></e><e/></pardef>
</pardefs><section id="a" type="standard"><e><i>ca</i><p><l/><r><s n="compound-only-L"/></r></p></e>
<e><i>sa</i><p><l/><r><s n="compound-R"/></r></p></e></section><section id="b" type="postblank">
<e r="LR"><par n="p"/><re>([^a-z]|b\\+)*c?</re><ig>'</ig></e></section></dictionary>
"""
_ACX = """<analysis-chars><char value="a"><equiv-char value="&#225;"/></char></analysis-chars>"""
_LEXD = """\
PATTERNS
C(1) :V?(1) C(2) V?(1): # Dir/LR
[a] < (P [<n>:e\u0301]?)[^[x,y]]+ > R|Z[-x]*
PATTERN P
A:Z A[|[x,y]]
LEXICON C(2)[x]
k t[-x]
LEXICON V
<a>:{A}\\  # Dir/RL
LEXICON A
a[x]
b:c[y]
ALIAS A Z
LEXICON R
/(a|[b-d]:e)+f/[x]
"""
_STREAM = "Sin[<b>]embargo [[t:1]]ca\u00adsaca\\/s[[/]] a' casa 12.\0".encode()
_UNITS = "[x]^Casa<n><f><pl>$ \\^^=@é<x>$^*a$^sin[y] embargo<adv>+a# b$\0".encode()


def _binary() -> bytes:
    """One weighted section, which reads `ab` and writes `a<n>`."""

    def text(letters: str) -> bytes:
        return bytes([len(letters), *(n for c in letters for n in (0x40, ord(c)))])

    pairs = bytes([3, 1, 1, 0x40, 98, 0x40, 98, 0x40, 99, 0])
    states = bytes([0, 1, 2, 5, 1, 3, 1, 1, 1, 0, 0, 2, 0, 0, 0, 0, 2, 1, 5, 1, 0])
    section = text("a@postblank") + b"LTTD" + (1).to_bytes(8, "big") + states
    return b"LTTB" + bytes(8) + text("ab") + b"\1" + text("n") + pairs + b"\1" + section


def _stream(network: Network, text: bytes, generating: bool, upward: bool) -> None:
    options = Options(generating, compounds=True, weights=True, analyses=50)
    for _ in process(network, options, [text[:9], text[9:]], "input", upward=upward):
        pass


def _lexicon(path: Path, *others: Source) -> None:
    sources = [Source(path.name, path.read_bytes().decode(errors="replace")), *others]
    selection = Selection(directions=True)
    _stream(compile_grammar(sources, selection=selection), _STREAM, False, True)
    grammar = Grammar(sources, selection=selection)
    grammar.lint()
    grammar.trace("casas")


def _compiled(path: Path) -> None:
    network = read_lttoolbox(path.read_bytes(), path.name)[0].network.inverse()
    _stream(network, b"ab Ab b a\n", False, True)
    _stream(network, b"^ab$ ^a<n>$", True, True)


@cache
def _networks() -> list[Network]:
    network = compile_grammar([Source("a.dix", _DIX), Source("b.dix", _ODD_DIX)])
    other = compile_grammar([Source("a.lexd", _LEXD)])
    return [whole_network(morpho.compile(each).analyser) for each in (network, other)]


def _streams(generating: bool) -> Callable[[Path], object]:
    def run(path: Path) -> None:
        for network in _networks():
            _stream(network, path.read_bytes(), generating, not generating)

    return run


def _target(run: Callable[[Path], object], suffix: str, *samples: str | bytes) -> Target:
    contents = [each.encode() if isinstance(each, str) else each for each in samples]
    return Target(lambda _: contents, run, suffix)


TARGETS = {
    "lexd": _target(_lexicon, ".lexd", _LEXD),
    "dix": _target(
        _lexicon,
        ".dix",
        _DIX,
        _ODD_DIX,
        "<dictionary><alphabet>" + "ab " * 99 + "</alphabet></dictionary>",
    ),
    "acx": _target(lambda path: _lexicon(path, Source("a.dix", _DIX)), ".acx", _ACX + " " * 200),
    "lttoolbox": _target(_compiled, ".bin", _binary()),
    "text": _target(_streams(False), ".txt", _STREAM),
    "units": _target(_streams(True), ".txt", _UNITS),
}
