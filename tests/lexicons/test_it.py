"""The bundled Italian, as tables of word, lemma and tag."""

import json

import pytest

import morpho


@pytest.fixture(scope="module")
def italian():
    return morpho.load("it")


def rows(table):
    return [tuple(line.split()) for line in table.strip().splitlines()]


def finite(code):
    """Ind.Pres.1.Sing as a tag."""
    mood, tense, person, number = code.split(".")
    return f"VERB+Mood={mood}+Number={number}+Person={person}+Tense={tense}+VerbForm=Fin"


def known(italian, word):
    return [reading for reading in italian.analyse(word) if reading.source == "lexicon"]


NOMINALS = """
    vino            vino            NOUN+Gender=Masc+Number=Sing
    fuochi          fuoco           NOUN+Gender=Masc+Number=Plur
    amici           amico           NOUN+Gender=Masc+Number=Plur
    amiche          amico           NOUN+Gender=Fem+Number=Plur
    laghi           lago            NOUN+Gender=Masc+Number=Plur
    psicologi       psicologo       NOUN+Gender=Masc+Number=Plur
    studi           studio          NOUN+Gender=Masc+Number=Plur
    zii             zio             NOUN+Gender=Masc+Number=Plur
    arance          arancia         NOUN+Gender=Fem+Number=Plur
    camicie         camicia         NOUN+Gender=Fem+Number=Plur
    allergie        allergia        NOUN+Gender=Fem+Number=Plur
    monarchi        monarca         NOUN+Gender=Masc+Number=Plur
    problemi        problema        NOUN+Gender=Masc+Number=Plur
    artiste         artista         NOUN+Gender=Fem+Number=Plur
    azioni          azione          NOUN+Gender=Fem+Number=Plur
    sabati          sabato          NOUN+Gender=Masc+Number=Plur
    città           città           NOUN+Gender=Fem
    film            film            NOUN+Gender=Masc
    cantanti        cantante        NOUN+Number=Plur
    lavoratrici     lavoratore      NOUN+Gender=Fem+Number=Plur
    uomini          uomo            NOUN+Gender=Masc+Number=Plur
    uova            uovo            NOUN+Gender=Fem+Number=Plur
    capistazione    capostazione    NOUN+Gender=Masc+Number=Plur
    amor            amore           NOUN+Gender=Masc+Number=Sing
    microplastiche  microplastica   NOUN+Gender=Fem+Number=Plur
    ricchi          ricco           ADJ+Gender=Masc+Number=Plur
    simpatici       simpatico       ADJ+Gender=Masc+Number=Plur
    grigie          grigio          ADJ+Gender=Fem+Number=Plur
    grandi          grande          ADJ+Number=Plur
    begli           bello           ADJ+Gender=Masc+Number=Plur
    migliori        migliore        ADJ+Degree=Cmp+Number=Plur
    lunghissima     lungo           ADJ+Degree=Abs+Gender=Fem+Number=Sing
    vecchissimi     vecchio         ADJ+Degree=Abs+Gender=Masc+Number=Plur
    dipinte         dipinto         ADJ+Gender=Fem+Number=Plur
    ventitreesima   ventitreesimo   ADJ+Gender=Fem+Number=Sing+NumType=Ord
    facilmente      facilmente      ADV
    goffamente      goffamente      ADV
    ventotto        ventotto        NUM+NumType=Card
    duecentomila    duecentomila    NUM+NumType=Card
    Firenze         Firenze         PROPN
    quegli          quello          DET+Gender=Masc+Number=Plur+PronType=Dem
    un'             uno             DET+Definite=Ind+Gender=Fem+Number=Sing+PronType=Art
    stati           essere          AUX+Gender=Masc+Number=Plur+Tense=Past+VerbForm=Part
    mangiando       mangiare        VERB+VerbForm=Ger
    aperte          aprire          VERB+Gender=Fem+Number=Plur+Tense=Past+VerbForm=Part
    provenienti     provenire       VERB+Number=Plur+Tense=Pres+VerbForm=Part
    far             fare            VERB+VerbForm=Inf
"""

VERBS = """
    cerchi          cercare         Ind.Pres.2.Sing
    pagherò         pagare          Ind.Fut.1.Sing
    mangerebbe      mangiare        Cnd.Pres.3.Sing
    studiamo        studiare        Ind.Pres.1.Plur
    studierai       studiare        Ind.Fut.2.Sing
    invii           inviare         Ind.Pres.2.Sing
    inviamo         inviare         Ind.Pres.1.Plur
    scierò          sciare          Ind.Fut.1.Sing
    credettero      credere         Ind.Past.3.Plur
    dormono         dormire         Ind.Pres.3.Plur
    finiscano       finire          Sub.Pres.3.Plur
    capì            capire          Ind.Past.3.Sing
    compresi        comprendere     Ind.Past.1.Sing
    comprendesti    comprendere     Ind.Past.2.Sing
    vivrà           vivere          Ind.Fut.3.Sing
    scelgono        scegliere       Ind.Pres.3.Plur
    proporremo      proporre        Ind.Fut.1.Plur
    tradusse        tradurre        Ind.Past.3.Sing
    ottiene         ottenere        Ind.Pres.3.Sing
    rimangano       rimanere        Sub.Pres.3.Plur
    piacque         piacere         Ind.Past.3.Sing
    riesce          riuscire        Ind.Pres.3.Sing
    possiede        possedere       Ind.Pres.3.Sing
    soddisfece      soddisfare      Ind.Past.3.Sing
    fossero         essere          Sub.Imp.3.Plur
    stesse          stare           Sub.Imp.3.Sing
    va'             andare          Imp.Pres.2.Sing
    dicean          dire            Ind.Imp.3.Plur
    ristampigliano  ristampigliare  Ind.Pres.3.Plur
"""

MISSPELLINGS = """
    cercerò mangierò studiiamo inviiamo amice fuoci prendette prenduto aprito dormisco finono
    venirò dimi ventiotto facilemente ricissimo uomi
"""

ANALYSES = rows(NOMINALS) + [(form, lemma, finite(code)) for form, lemma, code in rows(VERBS)]


@pytest.mark.parametrize(("form", "lemma", "tag"), ANALYSES)
def test_a_form_and_its_analysis_give_each_other(italian, form, lemma, tag):
    assert (lemma, tag) in {(reading.lemma, reading.tag) for reading in known(italian, form)}
    assert form in italian.generate(lemma, tag)


@pytest.mark.parametrize(
    "misspelling",
    MISSPELLINGS.split(),
)
def test_wrong_forms_are_not_in_the_lexicon(italian, misspelling):
    assert known(italian, misspelling) == []


@pytest.mark.parametrize(
    ("lemma", "tag", "forms"),
    [
        ("uovo", "NOUN", {"uovo", "uova"}),
        ("banca", "NOUN", {"banca", "banche"}),
        ("mangiare", "VERB+Mood=Ind+Tense=Fut+Number=Sing", {"mangerò", "mangerai", "mangerà"}),
        ("prendere", "VERB+VerbForm=Part+Tense=Past", {"preso", "presa", "presi", "prese"}),
    ],
)
def test_partial_queries(italian, lemma, tag, forms):
    assert set(italian.generate(lemma, tag)) == forms


@pytest.mark.parametrize(
    ("form", "lemma", "tag"),
    [
        ("grandi", "grande", "ADJ+Gender=Fem+Number=Plur"),
        ("città", "città", "NOUN+Gender=Fem+Number=Plur"),
    ],
)
def test_a_query_may_name_a_category_that_the_form_leaves_unmarked(italian, form, lemma, tag):
    assert italian.generate(lemma, tag)[0] == form


@pytest.mark.parametrize(
    ("token", "lemmas", "forms"),
    rows("""
        portamelo       portare+me+lo   porta+me+lo
        dimmi           dire+mi         di'+mi
        dagliela        dare+gli+la     da'+glie+la
        farlo           fare+lo         far+lo
        andarsene       andare+se+ne    andar+se+ne
        proporci        proporre+ci     propor+ci
        mangiandosi     mangiare+si     mangiando+si
        verificatosi    verificare+si   verificato+si
        eccolo          ecco+lo         ecco+lo
        glielo          gli+lo          glie+lo
        del             di+il           di+il
        al              a+il            a+il
        dallo           da+il           da+lo
        della           di+il           di+la
        nei             in+il           in+i
        sugli           su+il           su+gli
        col             con+il          con+il
        nell'           in+il           in+l'
    """),
)
def test_tokens_of_several_words(italian, token, lemmas, forms):
    best = known(italian, token)[0]
    assert "+".join(word.lemma for word in best.words) == lemmas
    assert "+".join(word.form for word in best.words) == forms


def test_corsi_holds_no_clitic(italian):
    readings = known(italian, "corsi")
    assert ("corso", "NOUN") in {(reading.lemma, reading.pos) for reading in readings}
    assert not any(reading.words for reading in readings)


@pytest.mark.parametrize(
    ("word", "lemma"), [("sono", "essere"), ("animale", "animale"), ("collo", "collo")]
)
def test_the_plain_reading_comes_first(italian, word, lemma):
    best = italian.analyse(word)[0]
    assert (best.lemma, best.words) == (lemma, ())


def test_a_known_word_is_not_guessed(italian):
    assert {(r.lemma, r.source) for r in italian.analyse("scelse")} == {("scegliere", "lexicon")}


def test_an_unknown_word_is_guessed_and_says_so(italian):
    best = italian.analyse("sbrugliazzavano")[0]
    assert (best.lemma, best.source) == ("sbrugliazzare", "guess")


@pytest.mark.parametrize("suffix", ["mente", "issimo", "zione", "avano"])
def test_a_bare_suffix_has_a_lemma(italian, suffix):
    readings = italian.analyse(suffix)
    assert readings
    assert all(reading.lemma for reading in readings)


@pytest.mark.parametrize("word", ["CITTÀ", "Città", "citta\u0300"])
def test_capitals_and_decomposed_accents(italian, word):
    assert "città" in {reading.lemma for reading in known(italian, word)}


def test_elision_with_both_apostrophes(cli):
    text = "un po' d'olio nell\u2019acqua"
    out = cli("analyse", "-m", "it", "--text", "--format", "jsonl", stdin=text).out
    tokens = [json.loads(line) for line in out.splitlines() if line]
    assert [token["form"] for token in tokens] == ["un", "po'", "d'", "olio", "nell\u2019", "acqua"]
    assert all(token["readings"][0]["source"] == "lexicon" for token in tokens)
    assert [word["lemma"] for word in tokens[4]["readings"][0]["words"]] == ["in", "il"]
