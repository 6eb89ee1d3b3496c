import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import morpho
from morpho.dictionary import Dictionary

ROWS = """\
Fragen Frage NOUN+Number=Plur
fragen fragen VERB
Straße Straße NOUN
LKWs LKW NOUN+Number=Plur
città città NOUN
po' poco ADV
C++ C++ PROPN
Buch Buch NOUN+Case=Nom+Number=Sing
Bücher Buch NOUN+Case=Acc,Nom+Number=Plur
Büchern Buch NOUN+Case=Dat+Number=Plur
grande grande ADJ+Number=Sing
grandissima grande ADJ+Degree=Abs+Gender=Fem+Number=Sing
in in ADP
il il DET
lo il DET
l' il DET
nel in ADP+&il+DET
nello in ADP+&il+DET
nell' in ADP+&il+DET
"""
SETTINGS = """\
word_boundary = "+&"
unmarked = { ADJ = ["Gender"] }
restore = { a = "à" }
name_tag = "PROPN"
"""


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("language")
    (folder / "words.tsv").write_text(ROWS.replace(" ", "\t"), "utf-8")
    (folder / "language.toml").write_text(SETTINGS, "utf-8")
    return morpho.compile(folder)


@pytest.mark.parametrize(
    ("word", "lemmas"),
    [
        ("Fragen", ["Frage", "fragen"]),
        ("FRAGEN", ["Frage", "fragen"]),
        ("fragen", ["fragen"]),
        ("STRASSE", ["Straße"]),
        ("LKWS", ["LKW"]),
        ("buch", ["Buch"]),
        ("citta\u0300", ["città"]),
        ("CITTA\u0300", ["città"]),
        ("po’", ["poco"]),
        ("fra\u00adgen", ["fragen"]),
        ("", []),
        ("\ud800", []),
    ],
)
def test_spellings(model, word, lemmas):
    assert [(each.lemma, each.source) for each in model.analyse(word)] == [
        (lemma, "lexicon") for lemma in lemmas
    ]
    assert model.analyse_many([word]) == [model.analyse(word)]


def test_exact_is_the_transducer_alone(model):
    assert model.analyse_many(["FRAGEN", "citta\u0300", "citta"], exact=True) == [[], [], []]
    assert model.generate("Buch", "NOUN+Number=Plur", exact=True) == []


def test_a_restored_accent_is_a_guess(model):
    assert [(each.lemma, each.source) for each in model.analyse("citta")] == [("città", "guess")]
    assert model.analyse("citta", guess=False) == []


@pytest.mark.parametrize(
    ("query", "forms"),
    [
        ("Buch", ["Bücher", "Büchern", "Buch"]),
        ("Buch+NOUN+Number=Plur", ["Bücher", "Büchern"]),
        ("Buch+Number=Plur+Case=Nom", ["Bücher"]),
        ("Buch\tNOUN+Case=Dat", ["Büchern"]),
        ("Buch+VERB", []),
        ("Buch+NOUN+Tense=Past", []),
        ("LKW+NOUN+Number=Plur", ["LKWs"]),
        ("C+++PROPN", ["C++"]),
        ("C++", ["C++"]),
        ("citta\u0300+NOUN", ["città"]),
        ("grande+ADJ+Gender=Fem+Number=Sing", ["grande"]),
        ("grande+ADJ+Gender=Fem", ["grandissima", "grande"]),
        ("in", ["in"]),
        ("in+ADP+&il+DET", ["nel", "nell'", "nello"]),
    ],
)
def test_queries(model, query, forms):
    assert model.generate(query) == forms


@pytest.mark.parametrize(
    ("token", "words"),
    [("nel", "in il"), ("Nello", "In lo"), ("nell’", "in l’"), ("NEL", "IN IL")],
)
def test_the_words_of_a_token(model, token, words):
    (reading,) = model.analyse(token)
    assert [word.form for word in reading.words] == words.split()
    assert [word[1:] for word in reading.words] == [("in", "ADP", "ADP"), ("il", "DET", "DET")]


def test_user_lists_come_first_and_travel_with_the_model(model, tmp_path):
    model.save(tmp_path / "m.morpho")
    (tmp_path / "mine.tsv").write_text(
        "fragen\tzz\tX\nfragen\tfragen\tVERB\nBuchs\tBuch\tNOUN+Case=Gen\n"
    )
    layered = pickle.loads(
        pickle.dumps(morpho.load(tmp_path / "m.morpho", user=[tmp_path / "mine.tsv"]))
    )
    found = [(each.lemma, each.source) for each in layered.analyse("Fragen")]
    assert found == [("fragen", "user"), ("zz", "user"), ("Frage", "lexicon")]
    assert layered.generate("Buch") == ["Buchs", "Bücher", "Büchern", "Buch"]


def test_a_front_coded_dictionary_is_a_model(model, tmp_path):
    rows = [tuple(line.split()) for line in ROWS.splitlines() if "&" not in line]
    Dictionary(rows).save(tmp_path / "words.fcd")
    packed = morpho.load(tmp_path / "words.fcd")
    for form, lemma, tag in rows:
        assert packed.analyse(form.upper()) == model.analyse(form.upper())
        assert packed.generate(lemma, tag, exact=True) == model.generate(lemma, tag, exact=True)
        assert packed.generate(lemma) == model.generate(lemma)


def test_threads_with_two_models(model, tmp_path):
    (tmp_path / "other.tsv").write_text("Fragen\tF\tSUB:PLU\nBuch\tB\tSUB:SIN\n")
    jobs = [model, morpho.compile(tmp_path / "other.tsv")] * 4
    words = [line.split()[0] for line in ROWS.splitlines()] * 100

    def work(each):
        return each.analyse_many(words), [each.analyse(word) for word in words]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, jobs)) == [work(each) for each in jobs]


def test_the_guesser_learns_endings(tmp_path):
    rows = [
        f"{stem}{ending}\t{stem}{lemma}\t{tag}\n"
        for stem in ("parl", "cant", "am", "lav")
        for ending, lemma, tag in (
            ("avano", "are", "VERB"),
            ("i", "o", "NOUN"),
            ("i", "are", "VERB"),
        )
    ]
    (tmp_path / "list.tsv").write_text("".join(rows))
    guessing = morpho.compile(tmp_path / "list.tsv", guesser=True)
    assert [each.analysis for each in guessing.analyse("googlavano")] == ["googlare+VERB"]
    found = guessing.analyse("Blogi")
    assert {(each.lemma, each.source) for each in found} == {
        ("blogo", "guess"),
        ("blogare", "guess"),
    }
    assert min(each.weight for each in found) > guessing.analyse("parli")[0].weight
    assert all(each.lemma for word in ("avano", "i", "xi") for each in guessing.analyse(word))
    assert guessing.analyse("googlavano", guess=False) == guessing.analyse("123") == []
    assert morpho.compile(tmp_path / "list.tsv").analyse("googlavano") == []


def test_a_wrong_setting_is_refused_at_its_line(tmp_path):
    (tmp_path / "language.toml").write_text('name = "x"\nresolv = true\n')
    with pytest.raises(morpho.SourceError, match=r"language.toml:2:1: unknown setting 'resolv'"):
        morpho.compile(tmp_path)
