"""Damaged taggers, inside and outside their compression, and damaged input to `morpho tag`."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import morpho
from morpho.disambiguation.perceptron.storage import Stored
from morpho.disambiguation.tagger import Tagger
from morpho.disambiguation.tagger.batches import Reader
from morpho.disambiguation.tagger.job import Job
from morpho.disambiguation.training import train
from morpho.files.container import Container
from morpho.files.packing import deflate, inflate
from morpho.text import conllu
from tools.fuzz.harness import Target

_EXAMPLES = Path(__file__).parents[2] / "docs/examples"
_TEXT = "La vecchia porta la sbarra nel giardino. Voglio portarlo a Roma nel 2020!"
_CANDIDATES, _PERCEPTRON, _HMM = (f"tagger/default/{name}" for name in ("candidates", "0", "1"))


@cache
def _model() -> morpho.Model:
    return morpho.compile(_EXAMPLES / "tagging.tsv")


@cache
def _trained() -> Container:
    corpora, analyser = [list(conllu.read(_EXAMPLES / "tagged.conllu"))], _model().analyser
    other = train(corpora, None, analyser, "hmm", name="other")
    return train(corpora, other, analyser, "perceptron,hmm", {"epochs": "2", "runs": "1"})


def _section(name: str) -> bytes:
    return bytes(_trained().get(name) or b"")


def _use(container: Container) -> None:
    Tagger(container, _model().analyser).tag(_TEXT)
    Tagger(container, _model().analyser, backend="hmm").tag(_TEXT)


def _inside(name: str, content: Callable[[], bytes], wrap: Callable[[bytes], bytes]) -> Target:
    """Damage what a section holds, then wrap it up again."""
    return Target(
        lambda _: [content()],
        lambda path: _use(_trained().with_sections({name: wrap(path.read_bytes())})),
        ".bin",
    )


def _stored() -> Stored:
    return Stored.from_bytes(_section(_PERCEPTRON))


@cache
def _jobs() -> tuple[Job, Job]:
    tagger = Tagger(_trained(), _model().analyser, backend="perceptron")
    return Job(tagger), Job(tagger, trace=True)


def _tag(kind: str, path: Path) -> None:
    """The kernel must give what the parser and the chain give."""
    direct, traced = _jobs()
    for batch in Reader(direct.tagger, kind).batches([str(path)]):
        chained = traced(batch).replace(b"|Trace=perceptron\n", b"\n")
        if _tidied(direct(batch)) != _tidied(chained.replace(b"\tTrace=perceptron\n", b"\t_\n")):
            raise AssertionError("the direct output differs")


def _tag_plus(path: Path) -> None:
    """What is written has the words that were read, and their added cells."""
    job = _jobs()[0]
    output = b"".join(map(job, job.reader("conllu", None).batches([str(path)])))
    read, written = (
        [(row.form, row.others) for sentence in each for row in sentence.rows]
        for each in (conllu.read(path), conllu.parse(output.decode().split("\n")))
    )
    if read != written:
        raise AssertionError("the rows differ")


def _tidied(output: bytes) -> list[str]:
    return list(map(str, conllu.parse(output.decode().split("\n"))))


def _corpus(_: Path) -> list[bytes]:
    return [b"\n\n".join((_EXAMPLES / "tagged.conllu").read_bytes().split(b"\n\n")[:4]) + b"\n\n"]


def _plus(_: Path) -> list[bytes]:
    rows = "# text = Il gatto\n1\tIl\t_\t_\tO\n2\tgatto\t_\t_\tB\n\n" * 2
    columns = "ID FORM LEMMA UPOS MY:NE", "MY:N FORM UPOS LEMMA MY:NE"
    return [f"# global.columns = {each}\n{rows}".encode() for each in columns]


def _train(path: Path) -> None:
    corpora = [conllu.read(path), conllu.read(path)]
    _use(train(corpora, None, _model().analyser, "perceptron,hmm", {"epochs": "1", "runs": "1"}))


TARGETS = {
    "model": Target(
        lambda _: [_trained().to_bytes()], lambda p: _use(Container.open(p)), ".morpho"
    ),
    "index": _inside("tagger/index", lambda: _section("tagger/index"), bytes),
    "candidates": _inside(_CANDIDATES, lambda: inflate(_section(_CANDIDATES)), deflate),
    "hmm": _inside(_HMM, lambda: inflate(_section(_HMM)), deflate),
    "weights": _inside(
        _PERCEPTRON,
        lambda: _stored().weights,
        lambda weights: _stored()._replace(weights=weights).to_bytes(),
    ),
    "conllu": Target(_corpus, partial(_tag, "conllu"), ".conllu"),
    "conllu-plus": Target(_plus, _tag_plus, ".conllup"),
    "text": Target(lambda _: [_TEXT.encode()], partial(_tag, "auto"), ".txt"),
    "corpus": Target(_corpus, _train, ".conllu"),
}
