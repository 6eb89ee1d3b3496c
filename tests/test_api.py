"""The Python API, as a newcomer meets it."""

import inspect
import pickle
import re
from importlib import import_module
from itertools import count
from pathlib import Path

import pytest

import morpho
from morpho.disambiguation.matrix import find_contexts
from morpho.text import conllu

ROOT = Path(__file__).parents[1]
CORPUS = ROOT / "docs/examples/tagged.conllu"


@pytest.fixture(scope="module")
def it():
    return morpho.load("it")


@pytest.fixture(scope="module")
def words():
    return morpho.compile(ROOT / "docs/examples/tagging.tsv")


def test_words_that_are_cut_already_stay_as_they_are(it):
    given = ["I", "gatti", "dormono", "nel", "New York", "."]
    tokens = it.tag_words(iter(given))
    assert [token.form for token in tokens] == given
    assert isinstance(tokens[1], morpho.Token)
    assert (tokens[1].lemma, tokens[1].pos) == ("gatto", "NOUN")
    assert tokens[1].features == {"Gender": "Masc", "Number": "Plur"}
    assert [word.lemma for word in tokens[3].words] == ["in", "il"]
    assert tokens[3].features == {}
    assert it.tag_words([]) == []
    with pytest.raises(morpho.MorphoError, match="word 2 is empty"):
        it.tag_words(["a", " "])


def test_many_texts_are_tagged_lazily_and_in_order(it):
    texts = ["La porta. Il cane.", "", "Vino!"]
    assert list(it.tag_many(texts)) == [it.tag(text) for text in texts]
    numbers = count()
    assert next(it.tag_many(f"Ho {n} gatti." for n in numbers))[0][1].form == "0"
    assert next(numbers) == 1


def test_features_are_read_only_and_generate(it):
    reading = it.analyse("libri")[0]
    with pytest.raises(TypeError):
        reading.features["Number"] = "Sing"
    assert it.generate("libro", {"Number": "Plur"}) == ["libri"]
    assert it.generate("gatto", reading.features, exact=True) == ["gatti"]
    assert it.generate("libro", {"Number": "Plur"}, exact=True) == []
    assert it.generate("libro", {"POS": "VERB"}) == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.tag(["La", "porta"]), "tag_words"),
        (lambda m: m.tag(b"La porta"), "not bytes"),
        (lambda m: m.tag_words("La porta"), "tag takes a text"),
        (lambda m: m.tag_words([["La"]]), "a word must be a str"),
        (lambda m: m.tag_many("La porta"), "tag takes one text"),
        (lambda m: list(m.tag_many([None])), "NoneType"),
        (lambda m: m.analyse(None), "word must be a str"),
        (lambda m: m.analyse_many("vino"), "analyse takes one word"),
        (lambda m: m.analyse_many([None]), "a word must be a str"),
        (lambda m: m.generate(1), "lemma"),
        (lambda m: m.generate("libro", ["Plur"]), "tag"),
        (lambda m: m.generate("libro", {"Person": 3}), "Person"),
        (lambda m: m.paradigm(None), "query"),
        (lambda m: m.save(1), "path"),
        (lambda m: m.evaluate(1), "a corpus"),
        (lambda m: m.evaluate([[("La", "DET")]]), "a sentence"),
        (lambda m: m.with_tagger(options=["a=b"]), "options"),
        (lambda m: morpho.load(1), "model"),
        (lambda m: morpho.load("it", user=[1]), "user list"),
        (lambda m: morpho.compile(1), "a source"),
        (lambda m: morpho.compile("a.tsv", lists={}), "ListOptions"),
        (lambda m: morpho.train(None), "a corpus"),
        (lambda m: morpho.train(CORPUS, model=1), "model"),
        (lambda m: morpho.train(CORPUS, backend=["hmm"]), "backend"),
        (lambda m: morpho.Model("it"), "morpho.load"),
    ],
)
def test_a_wrong_type_is_a_type_error(it, call, message):
    with pytest.raises(TypeError, match=message):
        call(it)


def test_a_subclass_of_str_is_a_str(it):
    class Text(str):
        pass

    assert it.analyse(Text("vino")) == it.analyse_many([Text("vino")])[0] == it.analyse("vino")
    assert it.generate(Text("libro")) == it.generate("libro")


class Shouting(morpho.Model):
    def analyse(self, word, **options):
        return [r._replace(lemma=r.lemma.upper()) for r in super().analyse(word, **options)]


def test_a_subclass_can_override_analyse(it):
    model = Shouting(it.analyser)
    for each in model, pickle.loads(pickle.dumps(model)), model.with_tagger():
        assert each.analyse("libri", exact=True)[0].lemma == "LIBRO"
    assert list(inspect.signature(it.analyse).parameters) == ["word", "exact", "guess"]


def test_training_gives_what_the_command_gives(cli, words, tmp_path):
    words.save(tmp_path / "words")
    cli("train", CORPUS, "-m", tmp_path / "words", "-O", "runs=1", "-o", tmp_path / "theirs")
    sentences = list(conllu.read(CORPUS))
    for corpora in CORPUS, [str(CORPUS)], sentences, iter(sentences), [conllu.read(CORPUS)]:
        morpho.train(corpora, model=words, options={"runs": 1}).save(tmp_path / "ours")
        assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
    with pytest.raises(morpho.ModelError, match="has no tagger"):
        words.tag("casa")


def test_evaluation_is_in_per_cent(cli, words, tmp_path):
    model = morpho.train(CORPUS, words, backend="hmm")
    (tmp_path / "gold").write_text(CORPUS.read_text("utf-8").replace("pane\tNOUN", "pan\tADJ"))
    report = model.evaluate(tmp_path / "gold")
    assert 90 < report.pos <= report.lemma + 2 < 102 and report.tag <= report.features
    assert report.pos <= 100 * (1 - 2 / report.words)
    model.save(tmp_path / "m")
    assert cli("eval", "-m", tmp_path / "m", tmp_path / "gold").out == f"{report}\n"
    assert model.evaluate(conllu.read(tmp_path / "gold")) == report


def test_a_models_own_sentences_are_a_corpus(it):
    sentences = it.tag("Il gatto dorme nella casa. La casa è rossa.")
    assert it.evaluate(sentences).pos == 100
    assert morpho.train(sentences).tag_words(["gatto"])[0].pos == "NOUN"


def test_a_model_chooses_among_its_taggers(words):
    first = morpho.train(CORPUS, words, backend="hmm")
    both = pickle.loads(pickle.dumps(morpho.train(CORPUS, first, backend="matrix", name="m")))
    traces = [model.tag("la porta")[0][1].trace for model in (both, both.with_tagger("default"))]
    assert traces == [("matrix",), ("hmm",)]
    assert next(find_contexts(both.tagger, conllu.read(CORPUS))).choices[1:]
    with pytest.raises(morpho.MorphoError, match="product, sum"):
        both.with_tagger(options={"combine": "mean"})


def reference():
    """The names in the first column of each table, under the module that its heading names."""
    names = {}
    for line in (ROOT / "docs/api.md").read_text("utf-8").split("\n"):
        if heading := re.match(r"## `([\w.]+)`", line):
            listed = names[heading[1]] = set()
        elif line.startswith("| `"):
            listed.update(re.findall(r"`([\w.]+)[^`]*`", line.split(" | ")[0]))
    return names


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith(("morpho", "twolevel"))]
    names = {
        name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))
    }
    return {name for name in names if not name.startswith("_")}


def test_the_reference_has_every_module_that_exports_names():
    inner = {"morpho.disambiguation." + name for name in ("candidates", "tagger", "training")}
    inner |= {"morpho.text.tokeniser", "morpho.files.decoding", "morpho.integrations.spacy"}
    exporting = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for package in ("morpho", "twolevel")
        for path in (ROOT / package).rglob("*.py")
        if re.search("^__all__", path.read_text("utf-8"), re.M)
    }
    assert set(reference()) == exporting - inner


@pytest.mark.parametrize("name", reference())
def test_the_reference_names_every_public_name_and_no_other(name):
    module, listed = import_module(name), reference()[name]
    assert {each for each in listed if "." not in each} == set(module.__all__)
    for owner in module.__all__:
        value = getattr(module, owner)
        named = {each.partition(".")[2] for each in listed if each.startswith(f"{owner}.")}
        public = members(value) if inspect.isclass(value) else set()
        # The main classes have no member that the reference leaves out.
        assert named == public if name == "morpho" else named <= public, owner
