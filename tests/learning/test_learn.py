import json
import pickle
import re
from pathlib import Path

import pytest

import morpho
from morpho.text import conllu

ROOT = Path(__file__).parents[2]
NEVER_SHOWN = "NOUN+Case=Ins+Gender=Fem+Number=Plur"
pytestmark = pytest.mark.filterwarnings("ignore:.*is compiled once")


def share(results):
    results = list(results)
    return sum(results) / len(results)


@pytest.mark.parametrize("name", ["list.tsv", "unimorph", "packed.tsv", "grammar.lexc"])
def test_a_tagged_lexicon_answers_in_the_treebanks_tags_also_where_that_has_none(made, name):
    model = morpho.learn(made.treebank, made.folder / name)
    assert NEVER_SHOWN in {tag for _, _, tag in made.unseen}
    assert NEVER_SHOWN.replace("+", "|")[5:] not in made.treebank.read_text()
    for form, lemma, tag in made.unseen:
        readings = model.analyse(form, guess=False)
        assert (lemma, tag, "lexicon") in [(r.lemma, r.tag, r.source) for r in readings]
        assert model.generate(lemma, tag)[:1] == [form]
    assert share(len(model.analyse(form)) for form, _, _ in made.unseen) < 2


@pytest.mark.parametrize(("lexicon", "source"), [(["xx.dic"], "lexicon"), ([], "guess")])
def test_tags_are_predicted_with_a_spelling_dictionary_and_guessed_without(made, lexicon, source):
    model = morpho.learn([made.treebank], [made.folder / name for name in lexicon])
    shown = [row for row in made.unseen if row[2] != NEVER_SHOWN]
    assert share(row[1:] in [r[:2] for r in model.analyse(row[0])] for row in shown) > 0.95
    assert share(model.generate(*row[1:], guess=True)[:1] == [row[0]] for row in shown) > 0.95
    assert {r.source for form, _, _ in shown for r in model.analyse(form)} == {source}
    assert {bool(model.analyse(form, guess=False)) for form, _, _ in shown} == {bool(lexicon)}
    assert {bool(model.generate(lemma, tag)) for _, lemma, tag in shown[:3]} == {bool(lexicon)}


def test_several_lexicons_each_add_their_words(made, tmp_path):
    lines = (made.folder / "list.tsv").read_text().splitlines(keepends=True)
    lemmas = list(dict.fromkeys(lemma for _, lemma, _ in made.unseen))
    for at, name in enumerate(["a.tsv", "b.tsv"]):
        kept = (line for line in lines if line.split("\t")[1] not in lemmas[at::2])
        (tmp_path / name).write_text("".join(kept))
    model = morpho.learn([made.treebank], [morpho.compile(tmp_path / "a.tsv"), tmp_path / "b.tsv"])
    assert all(
        row[1:] in [r[:2] for r in model.analyse(row[0], guess=False)] for row in made.unseen
    )


def test_every_word_of_the_treebank_is_seen_and_generated(made, language):
    rows = {(w.form, w.lemma, w.tag) for each in conllu.read(made.treebank) for w in each.words}
    for form, lemma, tag in rows:
        assert (lemma, tag, "corpus") in [
            (r.lemma, r.tag, r.source) for r in language.analyse(form)
        ]
        assert form.lower() in language.generate(lemma, tag)


def test_paradigms_and_partial_queries(made, language):
    lemma = made.unseen[-1][1]
    cells = {(form, tag) for form, own, tag in made.unseen if own == lemma}
    assert {(form, reading.tag) for form, reading in language.paradigm(lemma)} == cells
    datives = {form for form, tag in cells if "Dat" in tag}
    assert set(language.generate(lemma, {"Case": "Dat"})) == datives
    assert set(language.generate(f"{lemma}+NOUN+Case=Dat")) == datives
    assert language.generate("gruzdek") == []
    guessed = language.paradigm("gruzdek", guess=True)
    assert {"gruzdeku", "gruzdekami"} <= {form for form, _ in guessed}
    assert {reading.source for _, reading in guessed} == {"guess"}
    with pytest.warns(morpho.MorphoWarning, match="did you mean Case=Dat"):
        assert language.generate(lemma, "Case=Dati") == []


def test_raw_text_is_cut_and_tagged_as_in_the_treebank(made, language):
    subject, (form, lemma, tag) = made.unseen[0][0], made.unseen[-2]
    first, second = language.tag(f"{subject.title()} gruzditmu {subject} tzv. k {form}. Gruzda.")
    words = [word for token in first for word in token.words or [token]]
    assert [word.form for word in words[1:]] == ["gruzdit", "mu", subject, "tzv.", "k", form, "."]
    assert ["Nom" in words[0].reading.tag, "Acc" in words[3].reading.tag] == [True, True]
    assert (words[1].lemma, words[6].lemma, words[6].reading.tag) == ("gruzdir", lemma, tag)
    assert len(second) == 2
    assert [word.lemma for word in language.analyse("gruzditmu")[0].words] == ["gruzdir", "on"]


def test_suggestions_come_from_the_lexicon_and_the_treebank(made, language):
    form = made.unseen[7][0]
    assert language.suggest(form + "q")[0] == form
    assert language.suggest("mmu")[0] == "mu"


def test_a_users_list_comes_first(made, language, tmp_path):
    language.save(tmp_path / "xx.morpho")
    (tmp_path / "mine.tsv").write_text("gruzda\tgruzd\tADP\n")
    model = morpho.load(tmp_path / "xx.morpho", user=tmp_path / "mine.tsv")
    assert [(r.lemma, r.source) for r in model.analyse("gruzda")] == [("gruzd", "user")]
    assert model.generate("gruzd", "ADP") == ["gruzda"]
    assert model.tag_words(["gruzda"])[0].lemma == "gruzd"
    assert pickle.loads(pickle.dumps(model)).analyse("mu") == model.analyse("mu")


def test_the_command_reports_and_writes_the_same_model_and_its_settings(
    made, language, cli, tmp_path
):
    model, settings = tmp_path / "xx.morpho", tmp_path / "xx.toml"
    learn = ["learn", made.treebank, "--lexicon", made.folder / "packed.tsv", "-o", model]
    done = cli(*learn, "--write-settings", settings)
    assert model.read_bytes() == language.container.to_bytes()
    assert re.findall(r"^  (\w+)", done.out, re.M) == [
        "coverage",
        "tagging",
        "generation",
        "tokenising",
    ]
    assert float(re.search(r"UPOS ([\d.]+)%", done.out)[1]) > 95
    answer = json.loads(cli("analyse", "-m", model, "--format", "jsonl", "mu").out)
    assert answer["readings"][0]["source"] == "corpus"
    assert "tzv." in settings.read_text()
    settings.write_text('name = "Made"\n[tokeniser]\ntitles = ["gruzdekami."]\n')
    assert cli(*learn, "--settings", settings).status == 0
    assert [token.form for token in morpho.load(model).tag("gruzdekami. K")[0]] == [
        "gruzdekami.",
        "K",
    ]
    assert "no network" in cli("fst", "export", model).err


def test_the_report_is_on_sentences_that_were_not_learnt(made, tmp_path):
    odd = "".join(f"1\tq{n}q\tlemma{n}\tINTJ\t_\t_\t_\t_\t_\t_\n\n" for n in range(160))
    (tmp_path / "odd.conllu").write_text(made.treebank.read_text() * 1 + odd)
    reports = []
    model = morpho.learn(tmp_path / "odd.conllu", report=reports.append)
    assert model.analyse("q159q")[0].lemma == "lemma159"
    assert float(re.search(r"([\d.]+)% listed or seen", reports[0])[1]) < 50


@pytest.mark.parametrize(
    "row", ["1\tword\tlemma\tNOUN\t_\t_", "1\tword\t_\tNOUN\t_\t_", "1\tword\tlemma\t_\tNN-1\t_"]
)
def test_one_word_is_enough_with_or_without_lemmas_and_upos(row, tmp_path, cli):
    (path := tmp_path / "one.conllu").write_text(row + "\t_" * 4 + "\n\n")
    assert "too small" in cli("learn", path, "-o", tmp_path / "x.morpho").out
    model = morpho.load(tmp_path / "x.morpho")
    assert (
        model.tag("word")[0][0].reading.tag
        == model.analyse("word")[0].tag
        == re.findall(r"N[\w-]+", row)[0]
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--lexicon", "missing.dic"], "missing.dic: no such file"),
        (["--lexicon", "{treebank}"], "this is a treebank"),
        (["--settings", "bad.toml"], "bad.toml: a learnt language has no setting sources"),
        (["--write-settings", "{treebank}"], "is an input"),
    ],
)
def test_a_mistake_is_explained(made, cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("bad.toml").write_text('sources = ["a.lexc"]\n')
    filled = [each.format(treebank=made.treebank) for each in arguments]
    done = cli("learn", made.treebank, *filled, "-o", "x.morpho")
    assert done.status and message in done.err
    assert not Path("x.morpho").exists()


def test_arguments_of_the_wrong_type(made):
    for arguments in {"lexicon": 3}, {"lexicon": [3]}, {"settings": {}}, {"report": True}:
        with pytest.raises(TypeError):
            morpho.learn([made.treebank], **arguments)
    with pytest.raises(morpho.MorphoError, match="give a treebank"):
        morpho.learn([])


def test_a_language_of_version_1_opens():
    model = morpho.load(ROOT / "tests/fixtures/learnt-v1.morpho")
    best = [model.analyse(word)[0] for word in ("vidas", "ĉevalojn", "dancos")]
    assert [(r.analysis, r.source) for r in best] == [
        ("vidi+VERB+Mood=Ind+Tense=Pres+VerbForm=Fin", "corpus"),
        ("ĉevalo+NOUN+Case=Acc+Number=Plur", "lexicon"),
        ("danci+VERB+Mood=Ind+Tense=Fut+VerbForm=Fin", "guess"),
    ]
    assert model.generate("floro", "NOUN+Case=Nom+Number=Plur") == ["floroj"]
    assert [token.lemma for token in model.tag("Prof. Silva kantis.")[0]] == [
        "profesoro",
        "Silva",
        "kanti",
        ".",
    ]


@pytest.mark.parametrize("text", ["", " ", "a\tb", "\ud800", "x" * 101])
def test_what_is_no_word_has_no_reading_and_no_form(language, text):
    assert language.analyse(text) == language.generate(text, guess=True) == []


def test_training_beside_a_lexicon_that_knows_the_corpus_warns(made, language):
    with pytest.warns(morpho.MorphoWarning, match="learnt from this corpus"):
        morpho.train(made.treebank, language, options={"runs": 1, "epochs": 1})


def test_words_that_meet_without_a_range_or_a_space_are_split_too(made, tmp_path):
    ranges = r"\d+-\d+\t.*\n(.*)\t[^\t\n]*\n"
    text = re.sub(ranges, r"\1\tSpaceAfter=No\n", made.treebank.read_text())
    (tmp_path / "joined.conllu").write_text(text)
    (sentence,) = morpho.learn(tmp_path / "joined.conllu").tag("Gruzda gruzditmu gruzdu.")
    assert [word.form for word in sentence[1].words] == ["gruzdit", "mu"]


def test_a_prefix_of_the_dictionary_may_belong_to_the_lemma(made, tmp_path):
    """The dictionary makes every verb with `pro`, and the treebank takes those for new verbs."""
    (tmp_path / "xx.aff").write_text(
        (made.folder / "xx.aff").read_text() + "PFX P Y 1\nPFX P 0 pro .\n"
    )
    (tmp_path / "xx.dic").write_text(
        (made.folder / "xx.dic").read_text().replace("/V", "/VP") + "grir/VP\n"
    )
    text = re.sub(r"\t([bdf]\w+)\t(\w+ir\t)", r"\tpro\1\tpro\2", made.treebank.read_text())
    sentences = [each for each in conllu.parse(text.splitlines()) if "-" not in str(each)]
    model = morpho.learn(sentences, tmp_path / "xx.dic")
    assert model.analyse("progrint", guess=False)[0].analysis == "progrir+VERB+Number=Plur"
    assert model.generate("progrir", "VERB+Number=Sing") == ["progrit"]
