"""Accuracy figures of the manual that no single command of morpho prints."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import mean

import morpho
from morpho.corpus.senses import SenseModel
from morpho.disambiguation.training.evaluation import Report
from morpho.text import conllu
from morpho.text.conllu import Row
from tools.benchmark.harness import MORPHO, Bench, Result

_CZECH = Path(__file__).parents[2] / "docs/examples/czech.tagset"
_FEATURES = "Case", "Person", "Degree", "Gender", "Number", "Polarity", "Tense"


def run(bench: Bench) -> Iterator[Result]:
    yield from _czech(bench)
    yield _classes(bench)
    yield _senses(bench)
    yield _udpipe(bench)


def _row(work: str, *shares: float) -> Result:
    return Result(work, ", ".join(f"{share:.2%}" for share in shares), "", "", True)


def _words(sentences: Iterable[conllu.Sentence]) -> list[Row]:
    return [row for sentence in sentences for row in sentence.words]


def _czech(bench: Bench) -> Iterator[Result]:
    gold, ours = bench.data / "treebanks/cs_pud-ud-test.conllu", bench.scratch / "cs.conllu"
    bench.measure(
        [MORPHO, "tagset", "corpus", "-t", _CZECH, "--from=xpos", "--to=ud", gold, "-o", ours],
        repeat=1,
    )
    pairs = list(zip(_words(conllu.read(ours)), _words(conllu.read(gold)), strict=True))
    yield _row(
        "Converted Czech tags: UPOS, then with PROPN as NOUN",
        mean(a.upos == b.upos for a, b in pairs),
        mean(a.upos == b.upos.replace("PROPN", "NOUN") for a, b in pairs),
    )
    yield _row(
        f"Converted Czech tags: {', '.join(_FEATURES)}",
        *(mean(a.features.get(n) == b.features.get(n) for a, b in pairs) for n in _FEATURES),
    )


def _classes(bench: Bench) -> Result:
    train, dev = (bench.data / f"treebanks/it_partut-ud-{part}.conllu" for part in ("train", "dev"))
    classes, learn, test = (bench.scratch / name for name in ("c.json", "a.conllu", "b.conllu"))
    bench.measure([MORPHO, "induce", train, "-o", classes, "--relabel", learn], repeat=1)
    bench.measure([MORPHO, "induce", "--load", classes, dev, "--relabel", test], repeat=1)
    report = morpho.train(learn).evaluate(test)
    return _row("A tagger of ParTUT's induced classes, on its dev file", report.tag / 100)


def _senses(bench: Bench) -> Result:
    model = SenseModel.train(conllu.read(bench.data / "senses/semcor-train.conllu.xz"))
    gold = list(conllu.read(bench.data / "senses/semcor-dev.conllu.xz"))
    for row in _words(gold):
        row.xpos = "_"
    score = model.evaluate(gold).ambiguous
    return _row("Senses of ambiguous words, with XPOS erased", score.accuracy("context"))


def _udpipe(bench: Bench) -> Result:
    from ufal.udpipe import Model, Pipeline

    path = bench.data / "treebanks/it_partut-ud-dev.conllu"
    model = Model.load(str(bench.data / "peers/partut.udpipe"))
    pipeline = Pipeline(model, "conllu", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
    tagged = _words(conllu.parse(pipeline.process(path.read_text("utf-8")).split("\n")))
    report = Report()
    for gold, row in zip(_words(conllu.read(path)), tagged, strict=True):
        reading = morpho.Reading(row.lemma, row.tag, row.upos)
        report.add(gold, morpho.Token(row.form, (reading,)), "upos", True)
    figures = report.pos / 100, report.features / 100, report.lemma / 100
    return _row("UDPipe 1 on ParTUT dev: POS, features, lemma", *figures)
