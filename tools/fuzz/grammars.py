"""Fuzz the readers of lexc, twolc, PC-KIMMO tables, AT&T text and test examples."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path

import twolevel
from morpho.files.decoding import read_text
from tools.fuzz.harness import Target
from twolevel import Grammar, Source

_LEXC = """\
Multichar_Symbols +N +Pl %{A%} @P.F.x@ @R.F.x@ +C%0
Definitions
V = a | e ; R = a -> b || c _ .#. ,, [..] -> c // b _ ;
LEXICON Root
@P.F.x@ca%{A%}+N:@P.F.x@ca%{A%}0 N "weight: 1.5" ; ! note
< V+ "+N":0 {ab}:c (?) > N ;
< [[a|c]^<3 & ~$.b] .o. R .o. a+ @-> c ... 0 > # ;
< `[a:b, b, c] .P. \\a::2 .o. [b => a _] > Root ;
LEXICON N
+Pl@R.F.x@:b@R.F.x@ # ;
%0 : %: # "gloss" ;
END
"""
_TWOLC = """\
Alphabet a b c %{A%}:a %+:0 # ;
Diacritics ' ;
Rule-variables X Y ;
Sets V = a %{A%} ; C = b c ;
Definitions D = [ C: - b ]* / :0 ;
Rules
"one" X:Y <=> V: D _ ( ' ) .#. ; except _ \\c ;
  where X in ( a %{A%} ) Y in C matched ;
"two" [ a:c | 0:b ] => $. a ~b _ c^1,2 # ;
"three" <[ a:b c:0 ]> <==> _ { a & ? } ;
!!€ a%{A%}
!!€ ac
"""
_KIMMO = """\
ALPHABET a b c + ; letters
NULL 0
ANY @
BOUNDARY #
SUBSET C b c
RULE "one" 2 6
   a a C + # @
   b a C 0 # @
1: 2 1 1 1 1 1
2. 0 0 1 2 0 0
END
"""
_ATT = "0\t1\ta\t@0@\t0.5\n1\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1\t2\n--\n0 1 b c\n1\n"
_WORDS = Source("words.lexc", "Multichar_Symbols %{A%}\nLEXICON Root\na%{A%} # ;\nab+c # ;")
_RULES = Source("rules.twol", _TWOLC)


def _use(network: twolevel.Network) -> None:
    list(islice(twolevel.paths(network), 3))
    again = twolevel.read_att(Source("again.att", twolevel.write_att(network)))
    assert bool(again.finals) == bool(network.finals)


def _lexicon(source: Source) -> None:
    _use(twolevel.compile_grammar([source]))
    grammar = Grammar([source])
    grammar.trace("cab", limit=3)
    grammar.lint()


def _rules(source: Source) -> None:
    _use(twolevel.compile_grammar([_WORDS], [source], resolve=len(source.text) % 2 == 0))
    grammar = Grammar([_WORDS], [source])
    grammar.trace("abc", limit=3)
    grammar.analyse("ab", limit=3)
    grammar.lint()
    for name in grammar.rule_names[:1]:
        grammar.draw(name)


def _examples(source: Source) -> None:
    Grammar([_WORDS], [_RULES]).test(source)


def _target(sample: str, run: Callable[[Source], None], suffix: str) -> Target:
    return Target(
        lambda _: [sample.encode()],
        lambda path: run(Source(Path(path).name, read_text(path))),
        suffix,
    )


TARGETS = {
    "lexc": _target(_LEXC, _lexicon, ".lexc"),
    "twolc": _target(_TWOLC, _rules, ".twol"),
    "kimmo": _target(_KIMMO, _rules, ".rul"),
    "att": _target(_ATT, lambda source: _use(twolevel.read_att(source)), ".att"),
    "pair-strings": _target("a {A}:c\n! note\na\\ b+:0\\0\n", _examples, ".txt"),
    "example-comments": _target("!!€ a%{A%}\n!!€ ac\n!!$ b+\n!!$ b0\n", _examples, ".twol"),
    "example-table": _target("ac\ta{A}\nx\t+?\n", _examples, ".tsv"),
}
