"""The treebanks that `learn` reads, and the sections of a learnt language."""

from pathlib import Path

import morpho
from morpho.analysis.lexicon import LEARNT
from morpho.files.container import Container
from tools.fuzz.harness import Target

_EXAMPLES = Path(__file__).parents[2] / "docs/examples"
_TEXTS = LEARNT, f"{LEARNT}/values"
_WORDS = ["La", "nella", "gatti", "lavano", "Cantano", "XYZ", "3,5", "l'", "a-b", "☃"]


def _treebank() -> bytes:
    return b"\n\n".join((_EXAMPLES / "tagged.conllu").read_bytes().split(b"\n\n")[:6]) + b"\n\n"


def _use(model: morpho.Model) -> None:
    model.analyse_many([*_WORDS, ""])
    model.tag(" ".join(_WORDS))
    model.suggest("gatit")
    for query in "gatto", "gatto+NOUN+Number=Plur", "ratto+Number=Plur", "":
        model.paradigm(query, guess=True)


def _learn(path: Path) -> None:
    _use(morpho.learn(path, _EXAMPLES / "tagging.tsv", report=lambda _: None))


def _container(folder: Path) -> Container:
    (path := folder / "sample.conllu").write_bytes(_treebank())
    model = morpho.learn(path, _EXAMPLES / "tagging.tsv")
    model.save(folder / "sample.morpho")
    return model.container


def _texts(folder: Path) -> list[bytes]:
    """The sections of JSON. Few changes to a whole model would leave them JSON."""
    container = _container(folder)
    return [b"\n".join(container.get(name) or b"" for name in _TEXTS)]


def _use_texts(path: Path) -> None:
    sections = dict(zip(_TEXTS, path.read_bytes().split(b"\n", 1), strict=False))
    _use(
        morpho.load(
            _saved(path, Container.open(path.with_name("sample.morpho")).with_sections(sections))
        )
    )


def _saved(beside: Path, container: Container) -> Path:
    container.save(path := beside.with_suffix(".morpho"))
    return path


TARGETS = {
    "treebank": Target(lambda _: [_treebank()], _learn, ".conllu"),
    "packed": Target(
        lambda folder: [_container(folder).to_bytes()],
        lambda path: _use(morpho.load(path)),
        ".morpho",
    ),
    "texts": Target(_texts, _use_texts, ".json"),
}
