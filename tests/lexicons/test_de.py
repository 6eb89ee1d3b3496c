"""The German grammar, as the built model gives it."""

import pytest

import morpho
from morpho.text.tokeniser import Tokeniser


@pytest.fixture(scope="module")
def de():
    return morpho.load("de")


def noun(case, gender, number):
    return f"NOUN+Case={case}+Gender={gender}+Number={number}"


def verb(person, number, tense, mood="Ind", pos="VERB"):
    return f"{pos}+Mood={mood}+Number={number}+Person={person}+Tense={tense}+VerbForm=Fin"


def adjective(case, degree, gender, number="Sing"):
    return f"ADJ+Case={case}+Degree={degree}+Gender={gender}+Number={number}"


WORDS = [
    # Umlaut, the dative plural and e-insertion in nouns
    ("Büchern", "Buch", noun("Dat", "Neut", "Plur")),
    ("Häuser", "Haus", noun("Nom", "Neut", "Plur")),
    ("Sonnen", "Sonne", noun("Nom", "Fem", "Plur")),
    ("Wagen", "Wagen", noun("Nom", "Masc", "Plur")),
    ("Luftsprünge", "Luftsprung", noun("Nom", "Masc", "Plur")),
    ("Hauses", "Haus", noun("Gen", "Neut", "Sing")),
    ("Äpfeln", "Apfel", noun("Dat", "Masc", "Plur")),
    ("Öfen", "Ofen", noun("Dat", "Masc", "Plur")),
    ("Mütter", "Mutter", noun("Acc", "Fem", "Plur")),
    ("Autos", "Auto", noun("Dat", "Neut", "Plur")),
    ("Ergebnisse", "Ergebnis", noun("Nom", "Neut", "Plur")),
    ("Lehrerinnen", "Lehrerin", noun("Gen", "Fem", "Plur")),
    ("Museen", "Museum", noun("Nom", "Neut", "Plur")),
    ("Stücke", "Stück", noun("Nom", "Neut", "Plur")),
    ("Studenten", "Student", noun("Acc", "Masc", "Sing")),
    ("Namens", "Name", noun("Gen", "Masc", "Sing")),
    ("Herzens", "Herz", noun("Gen", "Neut", "Sing")),
    ("Prozent", "Prozent", noun("Nom", "Neut", "Plur")),
    ("Leuten", "Leute", "NOUN+Case=Dat+Number=Plur"),
    ("Lesens", "Lesen", noun("Gen", "Neut", "Sing")),
    ("Angestelltem", "Angestellter", noun("Dat", "Masc", "Sing")),
    ("Berlins", "Berlin", "PROPN+Case=Gen+Gender=Neut+Number=Sing"),
    # Compounds
    ("Kindergartentüren", "Kindergartentür", noun("Nom", "Fem", "Plur")),
    ("Regierungsbücher", "Regierungsbuch", noun("Nom", "Neut", "Plur")),
    ("Computer-Häusern", "Computer-Haus", noun("Dat", "Neut", "Plur")),
    ("katzenfreundlicherem", "katzenfreundlich", adjective("Dat", "Cmp", "Neut")),
    # Adjectives
    ("ältesten", "alt", adjective("Acc", "Sup", "Masc")),
    ("kürzeste", "kurz", adjective("Nom", "Sup", "Fem")),
    ("spannendste", "spannend", adjective("Nom", "Sup", "Fem")),
    ("dunkles", "dunkel", adjective("Nom", "Pos", "Neut")),
    ("teurer", "teuer", "ADJ+Degree=Cmp"),
    ("leisem", "leise", adjective("Dat", "Pos", "Masc")),
    ("hohe", "hoch", adjective("Nom", "Pos", "Fem")),
    ("besser", "gut", "ADJ+Degree=Cmp"),
    ("reservierten", "reserviert", adjective("Acc", "Pos", "Masc")),
    ("schlafendes", "schlafend", adjective("Nom", "Pos", "Neut")),
    ("aufzumachende", "aufzumachend", adjective("Nom", "Pos", "Fem")),
    # Verbs
    ("redest", "reden", verb(2, "Sing", "Pres")),
    ("atmete", "atmen", verb(3, "Sing", "Past")),
    ("lernte", "lernen", verb(3, "Sing", "Past")),
    ("heißt", "heißen", verb(2, "Sing", "Pres")),
    ("sammle", "sammeln", verb(1, "Sing", "Pres")),
    ("läuft", "laufen", verb(3, "Sing", "Pres")),
    ("hält", "halten", verb(3, "Sing", "Pres")),
    ("lädst", "laden", verb(2, "Sing", "Pres")),
    ("tritt", "treten", verb(3, "Sing", "Pres")),
    ("lasest", "lesen", verb(2, "Sing", "Past")),
    ("nähme", "nehmen", verb(3, "Sing", "Past", "Sub")),
    ("dächte", "denken", verb(3, "Sing", "Past", "Sub")),
    ("nimm", "nehmen", "VERB+Mood=Imp+Number=Sing+Person=2+VerbForm=Fin"),
    ("verstanden", "verstehen", "VERB+VerbForm=Part"),
    ("studiert", "studieren", "VERB+VerbForm=Part"),
    ("aufgenommen", "aufnehmen", "VERB+VerbForm=Part"),
    ("aufzunehmen", "aufnehmen", "VERB+VerbForm=Inf"),
    ("anerkannt", "anerkennen", "VERB+VerbForm=Part"),
    ("übersetzt", "übersetzen", "VERB+VerbForm=Part"),
    ("übergesetzt", "übersetzen", "VERB+VerbForm=Part"),
    ("hinüberzutanzen", "hinübertanzen", "VERB+VerbForm=Inf"),
    ("vorhat", "vorhaben", verb(3, "Sing", "Pres")),
    ("ist", "sein", verb(3, "Sing", "Pres", pos="AUX")),
    ("worden", "werden", "AUX+VerbForm=Part+Voice=Pass"),
    # Old and Swiss spellings
    ("läßt", "lassen", verb(3, "Sing", "Pres")),
    ("Prozeß", "Prozess", noun("Nom", "Masc", "Sing")),
    ("daß", "dass", "SCONJ"),
    ("grosse", "groß", adjective("Nom", "Pos", "Fem")),
    # Closed classes and numbers
    ("denen", "der", "PRON+Case=Dat+Number=Plur+PronType=Dem,Rel"),
    ("mir", "ich", "PRON+Case=Dat+Number=Sing+Person=1+PronType=Prs"),
    ("demselben", "derselbe", "DET+Case=Dat+Gender=Masc+Number=Sing+PronType=Dem"),
    ("dreitausendzweihundertvierzig", "dreitausendzweihundertvierzig", "NUM+NumType=Card"),
    ("dritte", "dritt", adjective("Nom", "Pos", "Fem") + "+NumType=Ord"),
    ("12jährige", "12jährig", adjective("Nom", "Pos", "Fem")),
]


@pytest.mark.parametrize(("word", "lemma", "tag"), WORDS)
def test_a_word_is_analysed_and_generated(de, word, lemma, tag):
    assert (lemma, tag, "lexicon") in {(r.lemma, r.tag, r.source) for r in de.analyse(word)}
    assert word in de.generate(lemma, tag)


@pytest.mark.parametrize(
    "word",
    [
        "Buchern",
        "Hauss",
        "Autosn",
        "Häüser",
        "redst",
        "atmt",
        "heißst",
        "hältt",
        "nehmst",
        "gestudiert",
        "geverstanden",
        "geaufmacht",
        "zuaufmachen",
        "zumachenzu",
        "dunkeles",
        "gehte",
        "laßen",
        "kindergartentür",
        "zwanzigundeins",
        "zweitausendzweitausend",
    ],
)
def test_an_ill_formed_word_is_refused(de, word):
    assert de.analyser.analyse(word, exact=True) == []


@pytest.mark.parametrize(
    ("lemma", "tag", "forms"),
    [
        ("Buch", "NOUN+Case=Dat+Number=Plur", {"Büchern"}),
        ("Buch", "NOUN+Case=Gen+Number=Sing", {"Buches", "Buchs"}),
        ("Frau", "", {"Frau", "Frauen"}),
        ("gut", "ADJ+Case=Dat+Degree=Pos+Gender=Masc+Number=Sing", {"gutem", "guten"}),
        ("aufstehen", "VERB+VerbForm=Inf", {"aufstehen", "aufzustehen"}),
        ("schnell", "ADV+Degree=Cmp", {"schneller"}),
        ("oft", "ADV+Degree=Pos", {"oft"}),
        ("senden", "VERB+VerbForm=Part", {"gesandt", "gesendet"}),
    ],
)
def test_a_partial_query_gives_just_its_forms(de, lemma, tag, forms):
    assert set(de.generate(lemma, tag)) == forms


def test_generation_from_the_shell(cli):
    result = cli("generate", "-m", "de", "Buch+NOUN+Case=Dat+Number=Plur")
    assert result.out == "Büchern\tBuch\tNOUN+Case=Dat+Gender=Neut+Number=Plur\n"


@pytest.mark.parametrize("word", ["Fragen", "FRAGEN"])
def test_a_capital_leaves_noun_and_verb_open(de, word):
    assert {("Frage", "NOUN"), ("fragen", "VERB")} <= {(r.lemma, r.pos) for r in de.analyse(word)}


def test_double_s_in_capitals_may_be_sharp_s(de):
    assert de.analyse("STRASSE")[0].lemma == "Straße"


def test_an_acronym_keeps_its_capitals(de):
    assert "LKWs" in de.generate("LKW", "NOUN+Number=Plur")


@pytest.mark.parametrize(
    ("token", "words"),
    [("im", "in dem"), ("zur", "zu der"), ("fürs", "für das"), ("gibts", "gibt 's")],
)
def test_a_contraction_has_its_words(de, token, words):
    assert [word.form for word in de.analyse(token)[0].words] == words.split()


@pytest.mark.parametrize(
    ("word", "lemmas"),
    [("Nachteile", {"Nachteil"}), ("konnte", {"können"}), ("wurde", {"werden"})],
)
def test_a_listed_word_gets_no_invented_lemma(de, word, lemmas):
    assert {reading.lemma for reading in de.analyse(word)} == lemmas


def test_running_text_is_split_at_hyphens_but_not_after_ordinals(de):
    text = "Am 3. Mai kam Dr. Roth zum US-Gipfel. Gibt's mehr?"
    assert [span.forms for span in Tokeniser.for_analyser(de.analyser).sentences(text)] == [
        ["Am", "3.", "Mai", "kam", "Dr.", "Roth", "zum", "US", "-", "Gipfel", "."],
        ["Gibt", "'s", "mehr", "?"],
    ]
