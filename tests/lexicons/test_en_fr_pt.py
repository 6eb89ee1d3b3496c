"""The English, French and Portuguese grammars."""

import shutil

import pytest

import morpho
from morpho.files.bundled import language_folder

PRESENT = "VERB+Mood=Ind+Tense=Pres+Number=Sing+Person="


@pytest.mark.parametrize(
    ("language", "query", "forms"),
    [
        ("en", "stop+VERB+VerbForm=Ger", "stopping"),
        ("en", "offer+VERB+Mood=Ind+Tense=Past", "offered"),
        ("en", "die+VERB+VerbForm=Ger", "dying"),
        ("en", "make+VERB+VerbForm=Ger", "making"),
        ("en", f"try+{PRESENT}3", "tries"),
        ("en", "run+VERB+Tense=Past+VerbForm=Part", "run"),
        ("en", "travel+VERB+VerbForm=Ger", "traveling travelling"),
        ("en", "quiz+NOUN+Number=Plur", "quizzes"),
        ("en", "child+NOUN+Number=Plur", "children"),
        ("en", "big+ADJ+Degree=Sup", "biggest"),
        ("fr", f"lever+{PRESENT}3", "lève"),
        ("fr", f"appeler+{PRESENT}3", "appelle"),
        ("fr", f"nettoyer+{PRESENT}1", "nettoie"),
        ("fr", f"connaître+{PRESENT}3", "connaît connait"),
        ("fr", "céder+VERB+Tense=Fut+Number=Sing+Person=1", "céderai cèderai"),
        ("fr", "manger+VERB+Tense=Pres+VerbForm=Part", "mangeant"),
        ("fr", "obtenir+VERB+Mood=Ind+Tense=Past+Number=Plur+Person=3", "obtinrent"),
        ("fr", "cœur+NOUN+Number=Plur", "cœurs"),
        ("fr", "bas+ADJ+Gender=Fem+Number=Sing", "basse"),
        ("fr", "bref+ADJ+Gender=Fem+Number=Sing", "brève"),
        ("fr", "travail+NOUN+Number=Plur", "travaux"),
        ("pt", "leão+NOUN+Gender=Masc+Number=Plur", "leões"),
        ("pt", "mão+NOUN+Number=Plur", "mãos"),
        ("pt", "papel+NOUN+Number=Plur", "papéis"),
        ("pt", "fácil+ADJ+Number=Plur", "fáceis"),
        ("pt", f"servir+{PRESENT}1", "sirvo"),
        ("pt", f"dizer+{PRESENT}1", "digo"),
        ("pt", f"odiar+{PRESENT}3", "odeia"),
        ("pt", f"conter+{PRESENT}3", "contém"),
        ("pt", "falar+VERB+Number=Plur+Person=1+VerbForm=Inf", "falarmos"),
        ("pt", "falar+VERB+Mood=Ind+Tense=Past+Number=Plur+Person=1", "falamos falámos"),
    ],
)
def test_forms(language, query, forms):
    assert morpho.load(language).generate(query) == forms.split()


@pytest.mark.parametrize(
    ("language", "token", "words"),
    [
        ("en", "don't", "do n't"),
        ("en", "cannot", "can not"),
        ("en", "won't", "wo n't"),
        ("en", "children's", "children 's"),
        ("en", "dogs'", "dogs '"),
        ("fr", "du", "de le"),
        ("fr", "aux", "à les"),
        ("fr", "a-t-il", "a -t-il"),
        ("pt", "pelos", "por os"),
        ("pt", "fazê-lo", "fazer lo"),
        ("pt", "dir-se-ia", "diria se"),
        ("pt", "dão-no", "dão no"),
    ],
)
def test_multiword_tokens(language, token, words):
    readings = morpho.load(language).analyse(token, guess=False)
    assert words.split() in [[word.form for word in reading.words] for reading in readings]


@pytest.mark.parametrize(
    ("language", "form", "lemma"),
    [
        ("en", "colours", "colour"),
        ("fr", "coeurs", "cœur"),
        ("fr", "couts", "coût"),
        *[("pt", f"{word}s", word) for word in ("econômico", "económico", "idéia", "facto")],
    ],
)
def test_other_spellings(language, form, lemma):
    assert lemma in [r.lemma for r in morpho.load(language).analyse(form, guess=False)]


@pytest.mark.parametrize(
    ("language", "form"),
    [("en", "stoped"), ("en", "trys"), ("fr", "mangons"), ("fr", "a-il"), ("pt", "fazer-o")],
)
def test_the_rules_refuse(language, form):
    assert morpho.load(language).analyse(form, guess=False) == []


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("en", "She can't book Ann's books.", "she/PRON can/AUX not/PART book/VERB Ann/PROPN"),
        (
            "fr",
            "L'homme a-t-il parlé du livre ?",
            "le/DET homme/NOUN avoir/AUX lui/PRON parler/VERB de/ADP",
        ),
        (
            "pt",
            "Ela deu-lhe o livro do irmão.",
            "ela/PRON dar/VERB ele/PRON o/DET livro/NOUN de/ADP",
        ),
    ],
)
def test_tagging(language, text, expected):
    (sentence,) = morpho.load(language).tag(text)
    words = [word for token in sentence for word in token.words or [token]]
    assert " ".join(f"{word.lemma}/{word.pos}" for word in words).startswith(expected)


def test_french_text_is_cut_before_pronouns_and_not_in_compounds():
    (sentence,) = morpho.load("fr").tag("Donne-le-moi au rendez-vous de Jean-Pierre.")
    assert " ".join(t.form for t in sentence) == "Donne -le -moi au rendez-vous de Jean-Pierre ."


def test_a_file_named_like_a_newer_language_still_opens(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "en", "es":
        shutil.copy(f"{language_folder('it')}/it.morpho", name)
    assert "\tgatto\t" in cli("analyse", "-m", "en", "--no-guess", "gatti").out
    assert "\tgatto\t" not in cli("analyse", "-m", "es", "--no-guess", "gatti").out
