"""The container, its automata and guesser, the decoding layer and `language.toml`."""

from pathlib import Path

import morpho
from morpho.compiling.export import export_network
from morpho.files.decoding import read_text
from tools.fuzz.harness import Target
from twolevel.network import IDENTITY, Network

_LIST = """\
Bücher\tBuch\tNOUN+Number=Plur\t3
Buch\tBuch\tNOUN+Number=Sing\t9
Buch\tbuchen\tVERB\t1
angesagt\tansagen\tVERB+VerbForm=Part\t0
zum\tzu\tADP+&der+DET\t0
"""
_SETTINGS = """\
name = "Small"
sources = ["words.tsv"]
word_boundary = "+&"
fallback_weight = 5
name_tag = "PROPN"
restore = { u = "ü" }
unmarked = { NOUN = ["Case"] }
[tokeniser]
abbreviations = ["usw."]
"""
_WORDS = (
    "Bücher",
    "BUCH",
    "Bucher",
    "angesagt",
    "zum",
    "Tücher",
    "ab",
    "abab",
    "ba€",
    "a" * 40,
    "",
)
_QUERIES = ("Buch", "Buch+NOUN+Case=Dat", "ansagen+VERB+VerbForm=Part", "a", "ab+N", "b€+N")


def _folder(scratch: Path) -> Path:
    (scratch / "words.tsv").write_text(f"form\tlemma\ttag\tcount\n{_LIST}", "utf-8")
    (scratch / "language.toml").write_text(_SETTINGS, "utf-8")
    return scratch


def _list_models(scratch: Path) -> list[bytes]:
    return [
        morpho.compile([_folder(scratch) / "words.tsv"]).container.to_bytes(),
        morpho.compile([scratch], guesser=True).container.to_bytes(),
    ]


def _transducer_models(_: Path) -> list[bytes]:
    network = Network(["@0@", "a", "b", "+N", "@P.F.x@", "@R.F.x@", IDENTITY], 4, 0, {3: 0.5})
    for arc in ((0, 1, 1, 1), (0, 1, 2, 2), (1, 0, 4, 4), (1, 2, 5, 5), (1, 1, 6, 6), (2, 3, 3, 0)):
        network.add_arc(*arc)
    network.add_arc(1, 3, 3, 0, 2.0)
    return [morpho.compile(network).container.to_bytes()]


def _use_model(path: Path) -> None:
    model = morpho.load(path)
    model.analyse_many(_WORDS)
    model.suggest(_WORDS[0])
    model.generate("xyzo", guess=True)
    for query in _QUERIES:
        model.paradigm(query)
    export_network(model.analyser)


def _texts(_: Path) -> list[bytes]:
    text = "città\r\nżółw\rre\n"
    return [
        *(text.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be")),
        "città\n".encode("cp1252"),
    ]


def _compile_folder(path: Path) -> None:
    path.replace(path.with_name("language.toml"))
    morpho.compile([path.parent]).analyse("Bucher")


TARGETS = {
    "list": Target(_list_models, _use_model, ".morpho"),
    "transducer": Target(_transducer_models, _use_model, ".morpho"),
    "decoding": Target(_texts, read_text, ".txt"),
    "settings": Target(
        lambda scratch: [(_folder(scratch) / "language.toml").read_bytes()],
        _compile_folder,
        ".toml",
    ),
}
