"""Fuzz the readers of scripts, of foma's lexc and saved networks, and of their other files."""

import gzip
from collections.abc import Callable, Iterable
from pathlib import Path

from tools.fuzz.harness import Target
from twolevel import Grammar, Source, regex
from twolevel.compiler import CompiledGrammar
from twolevel.diagnostics import ignore
from twolevel.formats.costs import Costs
from twolevel.formats.foma import Saved, write_foma
from twolevel.script.commands import runner

_SCRIPT = """\
# note
define V a | e ; def F(x, y) [x -> y || V _ .#.] ;
W = {ca} "<":0 n:0 ">":0 | c:b "@P.F.x@" "+N":0 ("@R.F.x@" e) ;
set flag-is-epsilon ON
regex F(a, 0) .o. [..] (->) c // b _ ,, e+ @-> b ... 0 .o. ~$[c c] ;
regex W .P. _eq([l V r]^{1,2}, l, r) | `[a:b, b, c] /// e | [b => a _] & ?^2 ;
compose net
substitute symbol d for c
eliminate flag F
save stack out
clear
load out
down ca
"""
_PRINTING = """\
regex a:b (c) | ?:0 | (∃x)(x ∈ a) & ?^2 ;
words 5
random-pairs
pss
net
sigma
test functional
test unambiguous
med ac
apply up
bc
END;
write att > out
read att out
write prolog
turn stack
union net
label net
show variables
"""
_LEXC = """\
Multichar_Symbols +N +P10 @P.F.x@
Definitions
V = a | e ;
LEXICON Root
@P.F.x@ca+N:@P.F.x@ca0 N "gloss" ; ! note
< V+ "+N":0 {ab}:c ? > N ;
a%::b:c d N ;
====
LEXICON N
+P10:%0 # ;
"""
_PROLOG = 'network(n).\nsymbol(n, "c").\narc(n, 0, 1, "a":"0").\narc(n, 1, 1, "?").\nfinal(n, 1).\n'


class _Files:
    """A mutated script may name any path, so it gets no file but those in memory."""

    def __init__(self, content: bytes) -> None:
        self._contents = {"input": content}

    def exists(self, path: str) -> bool:
        return path in self._contents

    def read_text(self, path: str) -> Source:
        return Source(path, self._contents[path].decode(errors="replace"))

    def read_bytes(self, path: str) -> bytes:
        return self._contents[path]

    def write(self, path: str, content: Iterable[bytes]) -> None:
        self._contents[path] = b"".join(content)


def _grammar(script: Source, files: _Files) -> None:
    grammar = Grammar.of(CompiledGrammar(scripts=[script], files=files))
    grammar.compiled.network()
    grammar.trace("cb", limit=3)
    grammar.trace("ca", "c+N", limit=3)
    grammar.lint()


def _printing(script: Source, files: _Files) -> None:
    runner(files, ignore, lambda _: None).start(script)


def _target(
    sample: bytes, script: str, use: Callable[[Source, _Files], None], suffix: str = ".foma"
) -> Target:
    def run(path: Path) -> None:
        files = _Files(path.read_bytes())
        use(Source(f"main{suffix}", script or files.read_text("input").text), files)

    return Target(lambda _: [sample], run, suffix)


def _saved() -> bytes:
    networks = [
        Saved(lambda: regex('a:b ? | "+N":0'), "A", Costs()),
        Saved(lambda: regex("c*"), "B"),
    ]
    return b"".join(write_foma(networks))


_USE = "\nwords 3\ndown a\nsave stack out\n"
TARGETS = {
    "foma-script": _target(_SCRIPT.encode(), "", _grammar),
    "xfscript": _target(_SCRIPT.encode(), "", _grammar, ".xfscript"),
    "script-printing": _target(_PRINTING.encode(), "", _printing),
    "foma-lexc": _target(_LEXC.encode(), "read lexc input", _grammar),
    "foma-saved": _target(gzip.decompress(_saved()), "load input\nunion net" + _USE, _printing),
    "foma-saved-zipped": _target(_saved(), "load defined input\npush A" + _USE, _printing),
    "prolog": _target(_PROLOG.encode(), "read prolog input" + _USE, _printing),
    "spaced-text": _target(b"a +N\nb 0 c\n\nc %0\n", "read spaced-text input" + _USE, _printing),
    "cmatrix": _target(
        b"# x\nInsert 2\nCost 0 a:b :a b:\n", "regex a b;\nread cmatrix input\nmed b", _printing
    ),
}
