"""Fuzz the tokeniser and the readers of CoNLL-U, streams, tagsets and segmentation tables."""

import tomllib
from pathlib import Path

import morpho
from morpho import notation
from morpho.analysis.reading import Reading, sub_readings
from morpho.analysis.tagset_file import read_tagset
from morpho.compiling.frequency_table import pack_frequencies
from morpho.dictionary import read_entries
from morpho.errors import MorphoError
from morpho.files.decoding import read_lines, read_text
from morpho.learning.tokeniser import as_toml, learn_tokeniser
from morpho.text import conllu
from morpho.text.formats import apertium, cg3
from morpho.text.shapes import shape_readings
from morpho.text.tokeniser import Tokeniser, read_pieces
from morpho.text.tokeniser.vertical import vertical_spans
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
endings = [":innen"]
"""
_PATTERNS = """\
full_stops = "split"
spaced_numbers = true
spaced = ["z. B."]
starters = ["il"]
cuts = ["<number> _ , _ <number>", ". _ ."]
joins = ["<abbreviation> _ . <more>", "<number> _ %"]
ends = [": _ <quote>", "<lower> _ <starter>"]
continues = ['! "_" <upper>']
"""
_CONLLU = (
    "# text = nel mare\n1-2\tnel\t_\t_\t_\t_\t_\t_\t_\t_\n1\tin\tin\tADP\t_\t_\t3\tcase\t_\t_\n"
    "2\til\til\tDET\t_\tDefinite=Def\t3\tdet\t_\t_\n2.1\tx\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "3\tmare\tmare\tNOUN\t_\t_\t0\troot\t_\tSpaceAfter=No\n\n1\tSì\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
)
_CG3 = '"<nel>"\n\t"il" DET <W:1.5> "<il>"\n\t\t"in" A%20P "<i\\u0009n>"\n"<x>"\n\t"x" ?\n'
_ANALYSES = (
    "\ttalo\t+N+Cmp#ovi+N+Number[psor]=Sing+&il+DET\nCl7+\ttabu\t+N;PL:x\n"
    "<cl7>\tdar\t<vblex># cuenta+se<prn>[+q]\n\tpes\t+NNMS1-----A----\n"
)


def _tokenise(text: str, settings: str) -> None:
    tokeniser = Tokeniser(tomllib.loads(settings), lambda word: len(word) % 3 == 0, str.istitle)
    spans = list(tokeniser.sentences(text))
    assert "".join("".join(form.split()) for s in spans for form in s.forms) == "".join(
        text.split()
    )
    for span in spans:
        assert [text[start:end] for start, end in span.offsets()] == span.forms
        for form in span.forms:
            assert form
            shape_readings(form)


def _learn_tokeniser(path: Path) -> None:
    """Each line is a sentence, in which every other token has no space after it."""
    sentences = []
    for line in read_lines(path):
        forms = enumerate(line.split(" "), 1)
        rows = [
            conllu.Row(str(n), form, misc="SpaceAfter=No" if n % 2 else "_") for n, form in forms
        ]
        sentences.append(conllu.Sentence(rows))
    try:
        _tokenise(_TEXT, as_toml(learn_tokeniser(sentences)).removeprefix("[tokeniser]"))
    except MorphoError as error:
        raise AssertionError("a learnt table was refused") from error


def _frequencies(path: Path) -> None:
    pack_frequencies(str(path), morpho.load("it").analyser, None)


def _conllu(path: Path) -> None:
    for sentence in conllu.read(path):
        assert sum(len(token.words) for token in sentence.tokens) == len(sentence.words)
        assert [str(again) for again in conllu.parse(str(sentence).split("\n"))] == [str(sentence)]


def _analyses(path: Path) -> None:
    """Whatever an analysis is, its streams are well formed and CG-3's reads back."""
    for line in read_lines(path):
        before, letters, after, *_ = [*line.split("\t"), "x", ""]
        lemma, tag = notation.lemma_and_tag(before, letters or "x", after, "+&")
        reading = Reading(
            lemma, tag, notation.part_of_speech(tag), written=before + letters + after
        )
        assert all(notation.parts(tag)) and all(reading.features.values())
        assert apertium.render_token("x", [reading]).endswith("$")
        ((_, (parsed,)),) = cg3.read(cg3.render("x", [reading]).split("\n"))
        assert parsed.sub_readings == sub_readings(reading)


def _words(path: Path) -> None:
    spans = [span for some in vertical_spans(read_pieces(path), "words") for span in some]
    assert " ".join(span.text for span in spans).split() == read_text(path).split()


def _tagset(path: Path) -> None:
    tagset = read_tagset(path)
    for tag in ("AANP6----2A----", "NOUN+Case=Dat", "<n><pl>", ""):
        tagset.convert(tag, "být")


def _examples(*names: str) -> list[bytes]:
    return [(_EXAMPLES / name).read_bytes() for name in names]


TARGETS = {
    "raw-text": Target(
        lambda _: [_TEXT.encode()], lambda path: _tokenise(read_text(path), _SETTINGS), ".txt"
    ),
    "raw-text-by-patterns": Target(
        lambda _: [_TEXT.encode()],
        lambda path: _tokenise(read_text(path), _SETTINGS + _PATTERNS),
        ".txt",
    ),
    "learnt-tokeniser": Target(lambda _: [_TEXT.encode()], _learn_tokeniser, ".txt"),
    "tokeniser-settings": Target(
        lambda _: [_SETTINGS.encode(), (_SETTINGS + _PATTERNS).encode()],
        lambda path: _tokenise(_TEXT, read_text(path)),
        ".toml",
        refusals=(MorphoError, tomllib.TOMLDecodeError),
    ),
    "conllu": Target(lambda _: [_CONLLU.encode()], _conllu, ".conllu"),
    "cg3": Target(lambda _: [_CG3.encode()], lambda path: list(cg3.read(read_lines(path))), ".cg"),
    "analyses": Target(lambda _: [_ANALYSES.encode()], _analyses, ".txt"),
    "frequencies": Target(lambda _: [b"vino\t4.6\t12\nla\t7\n\nLa\t5,5\n"], _frequencies, ".tsv"),
    "words": Target(lambda _: [b"La\nNew York\n\n#\n"], _words, ".txt"),
    "tagset": Target(lambda _: _examples("czech.tagset", "reduced.tagset"), _tagset, ".tagset"),
    "seg": Target(
        lambda _: _examples("english.seg"),
        lambda path: list(read_entries(path)),
        ".seg",
    ),
}
