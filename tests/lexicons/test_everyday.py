"""A newcomer's first tries with the bundled languages."""

import json
from pathlib import Path

import pytest

import morpho
from morpho.analysis.analyser import Analyser
from morpho.files.container import json_section
from morpho.text import conllu

FINITE = "VERB+Mood=Ind+Person=3"


@pytest.mark.parametrize(
    ("language", "query", "form"),
    [
        ("de", f"haben+{FINITE}+Number=Sing+Tense=Pres", "hat"),
        ("de", f"haben+{FINITE}+Number=Plur+Tense=Past", "hatten"),
        ("de", "Land+NOUN+Case=Nom+Number=Plur", "Länder"),
        ("de", "Mann+NOUN+Case=Nom+Number=Plur", "Männer"),
        ("de", "Staat+NOUN+Case=Nom+Number=Plur", "Staaten"),
        ("de", "Notausgang+NOUN+Case=Nom+Number=Plur", "Notausgänge"),
        ("de", "Forscher+NOUN+Case=Nom+Number=Plur", "Forscher"),
        ("de", "Kunde+NOUN+Case=Acc+Number=Sing", "Kunden"),
        ("de", "Meter+NOUN+Case=Nom+Number=Sing", "Meter"),
        ("de", "laufen+VERB+Tense=Pres+VerbForm=Part", "laufend"),
        ("it", "figlio+NOUN+Number=Sing", "figlio"),
        ("it", "lavarsi+VERB+VerbForm=Ger", "lavando"),
        ("es", "quejarse+VERB+VerbForm=Ger", "quejando"),
    ],
)
def test_the_first_form_is_the_standard_one_and_best_gives_no_other(language, query, form):
    model = morpho.load(language)
    assert model.generate(query)[0] == form
    assert model.generate(query, best=True) == [form]


@pytest.mark.parametrize(
    ("slip", "query", "form"),
    [
        ("e'", "essere+AUX+Mood=Ind+Number=Sing+Person=3+Tense=Pres", "è"),
        ("roccie", "roccia+NOUN+Number=Plur", "rocce"),
    ],
)
def test_a_misspelling_is_analysed_and_never_generated(slip, query, form):
    model = morpho.load("it")
    assert query.partition("+")[0] in [
        reading.lemma for reading in model.analyse(slip, guess=False)
    ]
    assert model.generate(query) == [form]


@pytest.mark.parametrize(
    ("language", "word"), [("de", "wneig"), ("it", "impreditore"), ("es", "dimir")]
)
def test_junk_is_not_listed(language, word):
    assert morpho.load(language).analyse(word, guess=False) == []


@pytest.mark.parametrize(
    ("language", "word"),
    [
        ("it", "app"),
        ("it", "playlist"),
        ("it", "misantropa"),
        ("es", "asma"),
        ("es", "traumatóloga"),
    ],
)
def test_feminine_nouns_are_listed(language, word):
    nouns = [r for r in morpho.load(language).analyse(word, guess=False) if r.pos == "NOUN"]
    assert {reading.features["Gender"] for reading in nouns} == {"Fem"}


def test_a_mistyped_feature_is_pointed_out(cli):
    result = cli("generate", "-m", "de", "Haus+NOUN+Number=Pl")
    assert "did you mean Number=Plur?" in result.err
    assert (result.status, "Häuser" in result.out) == (0, False)


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("es", "¿Quieres café?", "querer/VERB café/NOUN"),
        ("es", "Oiga, ¿dónde está?", "oír/VERB"),
        ("es", "Dime la verdad.", "decir/VERB yo/PRON"),
        ("es", "Decime todo.", "decir/VERB yo/PRON"),
        ("es", "Yo como pan.", "comer/VERB"),
        ("es", "Vivimos en la era digital.", "era/NOUN"),
        ("es", "Pedro vive en Madrid.", "Pedro/PROPN vivir/VERB en/ADP Madrid/PROPN"),
        ("es", "Es un problema gravísimo.", "grave/ADJ"),
        ("es", "EL PRECIO DE LOS LIBROS", "el/DET libro/NOUN"),
        ("es", "el gobier-\nno", "el/DET gobierno/NOUN"),
        ("es", "Las CC. AA. piden fondos.", "pedir/VERB"),
        ("it", "Prendilo.", "prendere/VERB lo/PRON"),
        ("it", "Marco è stato male.", "stare/VERB"),
        ("it", "Verra' lunedi'.", "venire/VERB lunedì/NOUN"),
        ("it", "Ho visto \u00adla casa.", "vedere/VERB il/DET"),
        ("it", "Il Covid-19 è finito.", "Covid-19/PROPN"),
        ("de", "Wir haben Musik gehört.", "hören/VERB"),
        ("de", "wir spielen im garten", "Garten/NOUN"),
        ("de", "Gruende gibt es viele.", "geben/VERB"),
        ("de", "Er moechte fuer uns kochen.", "mögen/AUX für/ADP"),
        *[("de", f"Unsere Leser{x}nnen danken.", "Leserin/NOUN") for x in (":i", "*i", "_i", "I")],
        ("de", "Ich rufe dich morgen an.", "rufen/VERB"),
    ],
)
def test_a_sentence_is_tagged(language, text, expected):
    (sentence,) = morpho.load(language).tag(text)
    words = [word for token in sentence for word in token.words or [token]]
    assert f" {expected}" in "".join(f" {word.lemma}/{word.pos}" for word in words)


@pytest.mark.parametrize(
    "text", ["Das steht auf Seite 7. Die Angaben folgen.", "Äpfel, Birnen usw. Er ging."]
)
def test_a_number_or_an_abbreviation_may_end_a_sentence(text):
    assert len(morpho.load("de").tag(text)) == 2


def test_a_separated_particle_joins_its_verb_on_request(cli):
    text = "Ich rufe dich morgen an. Ich denke an dich."
    first, second = morpho.load("de").tag(text, particles=True)
    assert (first[1].lemma, second[1].lemma) == ("anrufen", "denken")
    assert "\trufe\tanrufen\t" in cli("tag", "-m", "de", "--particles", stdin=text).out


def test_no_impossible_reading_is_offered(cli):
    out = cli("tag", "-m", "it", "--format", "jsonl", stdin="Apri la porta.").out
    assert "portare" in out
    assert "Mood=Cnd" not in json.dumps(json.loads(out))


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("everyday-*.conllu")))
def test_sentences_that_the_tagger_has_not_seen(path):
    report = morpho.load(path.stem.removeprefix("everyday-")).evaluate(list(conllu.read(path)))
    assert min(report.pos, report.lemma) > 94


def test_a_model_of_no_known_language_joins_particles_with_the_german_words():
    german = morpho.load("de").container
    settings = {key: value for key, value in german.json("settings").items() if key != "name"}
    unnamed = morpho.Model(Analyser(german.with_sections({"settings": json_section(settings)})))
    for model in morpho.load("de"), unnamed:
        assert model.tag("Es sieht gut aus wie immer.", particles=True)[0][1].lemma == "aussehen"
