import json
import pickle
from pathlib import Path

import pytest

from morpho import limits
from morpho.corpus.senses import SenseModel
from morpho.text import conllu

ROOT = Path(__file__).parents[2]
CORPUS = ROOT / "docs/examples/senses.conllu"
FIXTURE = ROOT / "tests/fixtures/senses-v1.morpho"


def sentence(words):
    """CoNLL-U for words written as lemma/UPOS, with /MISC if there is any."""
    rows = (f"{word}/_".split("/") for word in words.split())
    lines = [
        f"{n}\t{lemma}\t{lemma}\t{upos}\t_\t_\t_\t_\t_\t{misc}\n"
        for n, (lemma, upos, misc, *_) in enumerate(rows, 1)
    ]
    return "".join(lines) + "\n"


def misc(text):
    return [row.misc for found in conllu.parse(text.split("\n")) for row in found.words]


@pytest.fixture(scope="module")
def model(cli, tmp_path_factory):
    path = tmp_path_factory.mktemp("senses") / "senses.morpho"
    assert cli("senses", "train", CORPUS, "-o", path).status == 0
    return path


@pytest.mark.parametrize("method", ["context", "pairs", "pairs+frequency"])
@pytest.mark.parametrize(("verb", "sense"), [("mangiare", "food"), ("regolare", "act")])
def test_the_context_decides(cli, model, method, verb, sense):
    subject = "decreto/NOUN" if sense == "act" else "Carla/PROPN"
    text = sentence(f"{subject} {verb}/VERB il/DET pesca/NOUN")
    tagged = cli("senses", "tag", "-m", model, "--method", method, stdin=text).out
    assert misc(tagged)[-1] == f"Sense=noun.{sense}"


def test_all_but_the_sense_stays_as_it_was(cli, model):
    text = (ROOT / "docs/examples/treebank.conllu").read_text("utf-8").replace("città", "mela")
    tagged = cli("senses", "tag", "-m", model, stdin=text).out
    assert tagged == text.replace("obl\t_\tSpaceAfter=No", "obl\t_\tSpaceAfter=No|Sense=noun.food")


def test_senses_in_the_input_are_replaced_unless_kept(cli, model):
    text = sentence("mela/NOUN/Sense=old kiwi/NOUN/Sense=old pera/NOUN")
    result = cli("senses", "tag", "-m", model, stdin=text)
    assert misc(result.out) == ["Sense=noun.food", "_", "Sense=noun.food"]
    assert "lost their Sense" in result.err
    result = cli("senses", "tag", "-m", model, "--keep", stdin=text)
    assert misc(result.out) == ["Sense=old", "Sense=old", "Sense=noun.food"]


def test_it_follows_a_tagger_with_other_tags(cli, model):
    text = sentence("MELA/SF")
    assert "see --pos" in cli("senses", "tag", "-m", model, stdin=text).err
    result = cli("senses", "tag", "-m", model, "--pos", "NOUN=S[FM]", stdin=text)
    assert misc(result.out) == ["Sense=noun.food"]


@pytest.mark.parametrize(
    "rows",
    [
        "kiwi\tNOUN\tnoun.food noun.animal\nmela\tNOUN\tnoun.plant\n",
        'Fruit\r\n\r\nClass;POS;Lemma\r\nnoun.food;NOUN;kiwi\r\nnoun.animal; NOUN ;"kiwi"\r\n'
        "noun.plant;NOUN;mela",
    ],
)
def test_a_given_dictionary_sets_the_classes(cli, tmp_path, rows):
    listed, path = tmp_path / "classes.tsv", tmp_path / "given.morpho"
    listed.write_bytes(rows.encode("utf-16"))
    result = cli("senses", "train", CORPUS, "--dictionary", listed, "-o", path)
    assert "the first is mela (noun.food)" in result.err
    given = SenseModel.load(path)
    assert given.classes("Kiwi", "NOUN") == ["noun.food", "noun.animal"]
    assert given.classes("mela", "NOUN") == ["noun.plant"]
    assert given.classes("pesca", "NOUN") == ["noun.food", "noun.act"]
    tagged = cli("senses", "tag", "-m", path, stdin=sentence("mangiare/VERB kiwi/NOUN")).out
    assert misc(tagged)[1] == "Sense=noun.food"


def test_a_part_of_speech_that_can_match_nothing_is_reported(cli, tmp_path):
    listed = tmp_path / "classes.tsv"
    listed.write_text("mela\tnoun\tnoun.food\n")
    result = cli("senses", "train", CORPUS, "--dictionary", listed, "-o", tmp_path / "out.morpho")
    assert "corpus lacks: noun" in result.err


def test_the_printed_dictionary_trains_the_same_model(cli, model, tmp_path):
    listed, again = tmp_path / "classes.tsv", tmp_path / "again.morpho"
    listed.write_text(cli("senses", "dictionary", "-m", model).out)
    assert cli("senses", "train", CORPUS, "--dictionary", listed, "-o", again).status == 0
    assert again.read_bytes() == model.read_bytes()


def test_scores(cli, model, tmp_path):
    gold = tmp_path / "gold.conllu"
    gold.write_text(CORPUS.read_text("utf-8") + sentence("kiwi/NOUN/Sense=noun.food"))
    report = json.loads(cli("senses", "eval", "-m", model, gold, "--format", "json").out)
    assert (report["ambiguous"]["words"], report["all"]["words"], report["unknown"]) == (9, 30, 1)
    assert (report["ambiguous"]["frequent"], report["ambiguous"]["context"]) == (55.56, 100)
    assert report["all"]["context"] == 96.67


def test_bad_input(cli, tmp_path, monkeypatch):
    output, listed = tmp_path / "out.morpho", tmp_path / "classes.tsv"
    assert "has Sense=" in cli("senses", "train", "-", "-o", output, stdin=sentence("a/X")).err
    listed.write_text("mela\tNOUN\tnoun.food\nkiwi\tNOUN\n")
    assert (
        f"{listed}:2:" in cli("senses", "train", CORPUS, "--dictionary", listed, "-o", output).err
    )
    monkeypatch.setattr(limits, "MAX_SENSE_CLASSES", 2)
    assert "over the limit" in cli("senses", "train", CORPUS, "-o", output).err
    assert not output.exists()
    index = ROOT / "tests/fixtures/corpus-v1.index"
    assert "no sense model" in cli("senses", "tag", "-m", index, CORPUS).err


def test_a_model_of_version_1_opens_and_travels():
    model = pickle.loads(pickle.dumps(SenseModel.load(FIXTURE)))
    assert model.evaluate(conllu.read(CORPUS)).ambiguous.accuracy() == 1


def test_semcor_is_two_points_above_the_most_frequent_class(data):
    model = SenseModel.train(conllu.read(data / "senses/semcor-train.conllu.xz"))
    gold = list(conllu.read(data / "senses/semcor-dev.conllu.xz"))
    score = model.evaluate(gold).ambiguous
    assert score.accuracy("frequent") == pytest.approx(0.657, abs=0.001)
    assert score.accuracy("context") > 0.677

    gold = gold[:100]
    with_senses = [str(found) for found in gold]
    for row in (row for found in gold for row in found.words):
        row.set_misc("Sense", None)
    blind = [row.misc for found in model.tag(gold) for row in found.words]
    seeing = list(conllu.parse("".join(with_senses).split("\n")))
    with pytest.warns(match="lost their Sense"):
        assert [row.misc for found in model.tag(seeing) for row in found.words] == blind
