"""Fuzz the tokeniser and the readers of CoNLL-U, streams, tagsets and segmentation tables."""

import tomllib
from pathlib import Path

from morpho.analysis import segmentation
from morpho.analysis.tagset_file import read_tagset
from morpho.errors import MorphoError
from morpho.files.decoding import read_lines, read_text
from morpho.text import conllu
from morpho.text.formats import apertium, cg3, tsv
from morpho.text.shapes import shape_readings
from morpho.text.tokeniser import Tokeniser
from tools.fuzz.harness import Target

_EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
_TEXT = (
    "Il sig. Rossi, dell'art. 3, ecc. Un po' d\u2019olio: «'l'altro'» (www.a.it/x), 3,5%!\n\n"
    'Am 3. Mai gibt\'s z.B. US-Autos :-) "Ja. " a@b.de... #tag km/h\n'
)
_SETTINGS = """\
abbreviations = ["ecc."]
titles = ["sig."]
before_numbers = ["art."]
elision = true
apocope = true
aphaeresis = ["'l"]
clitics = ["'s"]
hyphens = "unknown"
ordinals = true
words = ["km/h"]
"""
_CONLLU = (
    "# text = nel mare\n1-2\tnel\t_\t_\t_\t_\t_\t_\t_\t_\n1\tin\tin\tADP\t_\t_\t3\tcase\t_\t_\n"
    "2\til\til\tDET\t_\tDefinite=Def\t3\tdet\t_\t_\n2.1\tx\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "3\tmare\tmare\tNOUN\t_\t_\t0\troot\t_\tSpaceAfter=No\n\n1\tSì\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
)
_CG3 = '"<nel>"\n\t"il" DET <W:1.5> "<il>"\n\t\t"in" A%20P "<i\\u0009n>"\n"<x>"\n\t"x" ?\n'
_APERTIUM = "^nel/in<ADP>+il<DET><guess>$ [a\\]b]^km\\/h/km\\/h<n>/x<a><b>$ ^x/*x$\n"


def _tokenise(text: str, settings: str) -> None:
    tokeniser = Tokeniser(tomllib.loads(settings), lambda word: len(word) % 3 == 0, str.istitle)
    spans = list(tokeniser.sentences(text))
    assert "".join(form for span in spans for form in span.forms) == "".join(text.split())
    for span in spans:
        assert [text[start:end] for start, end in span.offsets()] == span.forms
        for form in span.forms:
            assert form
            shape_readings(form)


def _conllu(path: Path) -> None:
    for sentence in conllu.read(path):
        assert sum(len(token.words) for token in sentence.tokens) == len(sentence.words)
        assert [str(again) for again in conllu.parse(str(sentence).split("\n"))] == [str(sentence)]


def _tagset(path: Path) -> None:
    tagset = read_tagset(path)
    for tag in ("AGFS3----1A----", "NOUN+Case=Dat", "<n><pl>", ""):
        tagset.convert(tag, "být")


def _examples(*names: str) -> list[bytes]:
    return [(_EXAMPLES / name).read_bytes() for name in names]


TARGETS = {
    "raw-text": Target(
        lambda _: [_TEXT.encode()], lambda path: _tokenise(read_text(path), _SETTINGS), ".txt"
    ),
    "tokeniser-settings": Target(
        lambda _: [_SETTINGS.encode()],
        lambda path: _tokenise(_TEXT, read_text(path)),
        ".toml",
        refusals=(MorphoError, tomllib.TOMLDecodeError),
    ),
    "conllu": Target(lambda _: [_CONLLU.encode()], _conllu, ".conllu"),
    "cg3": Target(lambda _: [_CG3.encode()], lambda path: list(cg3.read(read_lines(path))), ".cg"),
    "apertium": Target(
        lambda _: [_APERTIUM.encode()], lambda path: list(apertium.read(read_text(path))), ".txt"
    ),
    "tsv": Target(
        lambda _: [b"a\\tb\ta\tN+Guess\nx\t\t\n"],
        lambda path: list(tsv.read(read_lines(path))),
        ".tsv",
    ),
    "tagset": Target(lambda _: _examples("czech.tagset", "reduced.tagset"), _tagset, ".tagset"),
    "seg": Target(
        lambda _: _examples("english.seg"),
        lambda path: list(segmentation.read_entries(path)),
        ".seg",
    ),
}
