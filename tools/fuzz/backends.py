"""The rule files, tables and stored counts of the matrix, trigram and cascade back ends."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from morpho.analysis.reading import Reading
from morpho.disambiguation import Token
from morpho.disambiguation.cascade import corpus, read_rules, taurinense
from morpho.disambiguation.matrix import read_contexts, suggest_rules
from morpho.disambiguation.tagger.chain import Step, run_checked
from morpho.disambiguation.tagger.registry import find_backend
from morpho.errors import ModelError
from morpho.files.decoding import read_text
from morpho.files.packing import DAMAGE, deflate, inflate
from tools.fuzz.harness import Target

_ROOT = Path(__file__).parents[2]
_EXAMPLES, _FIXTURES = _ROOT / "docs" / "examples", _ROOT / "tests" / "fixtures"
_WORDS = {
    "la": ["DET+Gender=Fem+Number=Sing", "PRON+Gender=Fem+Number=Sing"],
    "parte": ["NOUN+Gender=Fem+Number=Sing", "VERB+Number=Sing+VerbForm=Fin"],
    "che": ["PRON", "SCONJ"],
    "piano": ["ADJ+Gender=Masc", "ADV", "NOUN+Gender=Masc"],
}
_SENTENCE = [
    Token(form, tuple(Reading(form, tag, tag.partition("+")[0]) for tag in tags))
    for form, tags in _WORDS.items()
]
_CONTEXT_RULES = """\
forbid <s> PRON|DET VERB+Fin * # note
prefer N* "che"[PRON>SCONJ]
undecided "che" "pia*"[=ADV,NOUN] <s>
"""
_CASCADE = """\
set N = NOUN+Gender=Fem,Masc | ADJ+!rare
module one
block la when "la" and (external or internal)  # note
    select DET if +1..+2 past ADV has $N agreeing Gender,Number
        and not -1 is lemma=ess*|capitalised
    leave if -1 is edge
module two
block rest
    remove Number!=Sing
"""


def _counts(backend: str) -> bytes:
    return (_FIXTURES / f"{backend}-v1.counts").read_bytes() if backend != "cascade" else b""


def _disambiguate(step: Step) -> None:
    with closing(find_backend(step.backend)(step.setup())) as backend:
        run_checked(step.backend, backend, [_SENTENCE])


def _option(backend: str, name: str, *samples: str) -> Target:
    def run(path: Path) -> None:
        _disambiguate(Step(backend, {name: read_text(path)}, {name: path.name}, _counts(backend)))

    return Target(lambda _: [sample.encode() for sample in samples], run, ".txt")


def _stored(backend: str) -> Target:
    def run(path: Path) -> None:
        step = Step(backend, {}, {}, path.read_bytes())
        try:
            find_backend(backend)(step.setup())
        except DAMAGE as error:  # as `Tagger` does
            raise ModelError("damaged") from error
        _disambiguate(step)

    return Target(lambda _: [inflate(_counts(backend))], run, ".counts", repair=deflate)


def _taurinense(path: Path) -> None:
    pieces = list(taurinense.read(path))
    assert "".join(piece.text for piece in pieces) == read_text(path)
    done = list(corpus.disambiguate(read_rules(_EXAMPLES / "sonetto.rules"), pieces))
    again = taurinense.parse("".join(piece.text for piece in done).split("\n"))
    assert [(p.token.form, set(p.token.readings)) for p in again if p.token] == [
        (p.token.form, set(p.token.readings)) for p in done if p.token
    ]


def _file(path: Path) -> Callable[[Path], list[bytes]]:
    return lambda _: [path.read_bytes()]


TARGETS = {
    "function": _option("matrix", "function", "(pair + .5) / sqrt(first * second) ^ -1e0", "pair"),
    "context-rules": _option("matrix", "rules", _CONTEXT_RULES),
    "rarity": _option("matrix", "rarity", "la PRON %\nparte VERB+Fin @\npiano ADV 0.05\n"),
    "agreement": _option("trigram", "agreement", "DET NOUN|ADJ Gender Number\n* ADJ Gender 0\n"),
    "usage": _option("trigram", "usage", "archaic = 0\nparte VERB archaic\npiano 2.5\nla 0\n"),
    "cascade-rules": _option("cascade", "rules", _CASCADE),
    "matrix-counts": _stored("matrix"),
    "trigram-counts": _stored("trigram"),
    "contexts": Target(
        _file(_FIXTURES / "contexts-v1.tsv"),
        lambda path: suggest_rules(read_contexts(path), 1, 0.5, 1),
        ".tsv",
    ),
    "taurinense": Target(_file(_EXAMPLES / "sonetto.txt"), _taurinense, ".txt"),
}
