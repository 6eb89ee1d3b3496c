"""The bundled Spanish, as tables of word, lemma and tag."""

import json

import pytest

import morpho


@pytest.fixture(scope="module")
def spanish():
    return morpho.load("es")


def rows(table):
    return [tuple(line.split()) for line in table.strip().splitlines()]


def verb_tag(code):
    """Ind.Pres.1.Sing, Imp..2.Sing, Ger or Part as a tag."""
    if code == "Part":
        return "VERB+Gender=Masc+Number=Sing+Tense=Past+VerbForm=Part"
    if "." not in code:
        return f"VERB+VerbForm={code}"
    mood, tense, person, number = code.split(".")
    tense = f"+Tense={tense}" if tense else ""
    return f"VERB+Mood={mood}+Number={number}+Person={person}{tense}+VerbForm=Fin"


def known(spanish, word):
    return [reading for reading in spanish.analyse(word) if reading.source == "lexicon"]


NOMINALS = """
    casas           casa            NOUN+Gender=Fem+Number=Plur
    problemas       problema        NOUN+Gender=Masc+Number=Plur
    manos           mano            NOUN+Gender=Fem+Number=Plur
    naciones        nación          NOUN+Gender=Fem+Number=Plur
    jardines        jardín          NOUN+Gender=Masc+Number=Plur
    países          país            NOUN+Gender=Masc+Number=Plur
    luces           luz             NOUN+Gender=Fem+Number=Plur
    raíces          raíz            NOUN+Gender=Fem+Number=Plur
    orígenes        origen          NOUN+Gender=Masc+Number=Plur
    imágenes        imagen          NOUN+Gender=Fem+Number=Plur
    caracteres      carácter        NOUN+Gender=Masc+Number=Plur
    crisis          crisis          NOUN+Gender=Fem+Number=Plur
    clubes          club            NOUN+Gender=Masc+Number=Plur
    artistas        artista         NOUN+Number=Plur
    hijas           hija            NOUN+Gender=Fem+Number=Plur
    nuevas          nuevo           ADJ+Gender=Fem+Number=Plur
    inglesa         inglés          ADJ+Gender=Fem+Number=Sing
    felices         feliz           ADJ+Number=Plur
    jóvenes         joven           ADJ+Number=Plur
    mejores         mejor           ADJ+Degree=Cmp+Number=Plur
    ubicadas        ubicado         ADJ+Gender=Fem+Number=Plur+VerbForm=Part
    riquísimo       rico            ADJ+Degree=Abs+Gender=Masc+Number=Sing
    riquísima       riquísimo       ADJ+Degree=Abs+Gender=Fem+Number=Sing
    larguísima      largo           ADJ+Degree=Abs+Gender=Fem+Number=Sing
    facilísimo      fácil           ADJ+Degree=Abs+Gender=Masc+Number=Sing
    amabilísimos    amable          ADJ+Degree=Abs+Gender=Masc+Number=Plur
    rápidamente     rápidamente     ADV
    azulmente       azulmente       ADV
    neurocasas      neurocasa       NOUN+Gender=Fem+Number=Plur
    tercer          tercero         ADJ+Gender=Masc+Number=Sing+NumType=Ord
    doscientas      doscientos      NUM+Gender=Fem+Number=Plur+NumForm=Word+NumType=Card
    XIX             XIX             NUM+NumForm=Roman+NumType=Card
    las             el              DET+Definite=Def+Gender=Fem+Number=Plur+PronType=Art
    ningún          ninguno         DET+Gender=Masc+Number=Sing+PronType=Neg
    les             él              PRON+Case=Dat+Number=Plur+Person=3+PronType=Prs
    fue             ser             AUX+Mood=Ind+Number=Sing+Person=3+Tense=Past+VerbForm=Fin
    Madrid          Madrid          PROPN
"""

VERBS = """
    hablábamos      hablar          Ind.Imp.1.Plur
    comerían        comer           Cnd..3.Plur
    viviésemos      vivir           Sub.Imp.1.Plur
    tenés           tener           Ind.Pres.2.Sing
    pienso          pensar          Ind.Pres.1.Sing
    cuentan         contar          Ind.Pres.3.Plur
    juegue          jugar           Sub.Pres.3.Sing
    adquiere        adquirir        Ind.Pres.3.Sing
    avergüence      avergonzar      Sub.Pres.3.Sing
    huele           oler            Ind.Pres.3.Sing
    yerra           errar           Ind.Pres.3.Sing
    volvió          volver          Ind.Past.3.Sing
    durmió          dormir          Ind.Past.3.Sing
    sintamos        sentir          Sub.Pres.1.Plur
    pidiendo        pedir           Ger
    ríe             reír            Ind.Pres.3.Sing
    riendo          reír            Ger
    confía          confiar         Ind.Pres.3.Sing
    cambia          cambiar         Ind.Pres.3.Sing
    actúan          actuar          Ind.Pres.3.Plur
    prohíbe         prohibir        Ind.Pres.3.Sing
    busqué          buscar          Ind.Past.1.Sing
    llegué          llegar          Ind.Past.1.Sing
    empecé          empezar         Ind.Past.1.Sing
    averigüé        averiguar       Ind.Past.1.Sing
    venzo           vencer          Ind.Pres.1.Sing
    cuezo           cocer           Ind.Pres.1.Sing
    conozco         conocer         Ind.Pres.1.Sing
    elijo           elegir          Ind.Pres.1.Sing
    sigo            seguir          Ind.Pres.1.Sing
    delinco         delinquir       Ind.Pres.1.Sing
    construyó       construir       Ind.Past.3.Sing
    arguyo          argüir          Ind.Pres.1.Sing
    creíste         creer           Ind.Past.2.Sing
    leyeron         leer            Ind.Past.3.Plur
    gruñó           gruñir          Ind.Past.3.Sing
    mantén          mantener        Imp..2.Sing
    propusiera      proponer        Sub.Imp.3.Sing
    condujeron      conducir        Ind.Past.3.Plur
    deshizo         deshacer        Ind.Past.3.Sing
    prevén          prever          Ind.Pres.3.Plur
    oigo            oír             Ind.Pres.1.Sing
    quepa           caber           Sub.Pres.3.Sing
    iban            ir              Ind.Imp.3.Plur
    hay             haber           Ind.Pres.3.Sing
    devuelto        devolver        Part
    descrito        describir       Part
    impreso         imprimir        Part
    caído           caer            Part
"""

WORDS = rows(NOMINALS) + [(form, lemma, verb_tag(code)) for form, lemma, code in rows(VERBS)]


@pytest.mark.parametrize(("form", "lemma", "tag"), WORDS)
def test_analysis_and_generation(spanish, form, lemma, tag):
    assert (lemma, tag) in {(reading.lemma, reading.tag) for reading in known(spanish, form)}
    assert form in spanish.generate(lemma, tag)


MISSPELLED = """
    penso contan piensamos dormió vulvió pediendo confia buscé empezé venco conoco siguo construió
    creiste tenió ponido hacido volvido escribido naciónes luzes jovenes ricísimo fácilísimo
    compramelo comprárlo comprandolo cómprolo cómpraos vámosnos
"""


@pytest.mark.parametrize("word", MISSPELLED.split())
def test_the_rules_are_obligatory(spanish, word):
    assert not known(spanish, word)


@pytest.mark.parametrize(
    ("token", "lemmas", "forms"),
    rows("""
    del             de+el           de+el
    al              a+el            a+el
    cómpramelo      comprar+yo+él   compra+me+lo
    comprarlo       comprar+él      comprar+lo
    comprárselas    comprar+él+él   comprar+se+las
    diciéndole      decir+él        diciendo+le
    cuéntame        contar+yo       cuenta+me
    pídelo          pedir+él        pide+lo
    siéntese        sentar+él       siente+se
    cuídate         cuidar+tú       cuida+te
    péinate         peinar+tú       peina+te
    búsquenlo       buscar+él       busquen+lo
    reírse          reír+él         reír+se
    dímelo          decir+yo+él     di+me+lo
    mantente        mantener+tú     mantén+te
    sentaos         sentar+tú       sentad+os
    vámonos         ir+yo           vamos+nos
    """),
)
def test_tokens_of_several_words(spanish, token, lemmas, forms):
    best = known(spanish, token)[0]
    assert "+".join(word.lemma for word in best.words) == lemmas
    assert "+".join(word.form for word in best.words) == forms


@pytest.mark.parametrize("word", ["vela", "pelo", "dios", "tomate", "pétalo", "proyecto", "viaje"])
def test_the_plain_noun_comes_first(spanish, word):
    best = spanish.analyse(word)[0]
    assert (best.lemma, best.pos, best.words) == (word, "NOUN", ())


def test_a_known_word_is_not_guessed(spanish):
    assert {(r.lemma, r.source) for r in spanish.analyse("confía")} == {("confiar", "lexicon")}


@pytest.mark.parametrize(
    ("word", "lemma"), [("zurrumbeaban", "zurrumbear"), ("atencion", "atención")]
)
def test_an_unknown_word_is_guessed_and_says_so(spanish, word, lemma):
    best = spanish.analyse(word)[0]
    assert (best.lemma, best.source) == (lemma, "guess")


@pytest.mark.parametrize("suffix", ["ísimo", "ción", "ábamos", "iendo"])
def test_a_bare_suffix_has_a_lemma(spanish, suffix):
    readings = spanish.analyse(suffix)
    assert readings
    assert all(reading.lemma for reading in readings)


@pytest.mark.parametrize("word", ["NACIÓN", "Nación", "nacio\u0301n"])
def test_capitals_and_decomposed_accents(spanish, word):
    assert "nación" in {reading.lemma for reading in known(spanish, word)}


def test_a_query_may_name_the_gender_that_an_adjective_lacks(spanish):
    assert spanish.generate("verde", "ADJ+Gender=Fem+Number=Plur")[0] == "verdes"


def test_running_text(cli):
    text = "¿Vino el Sr. Pérez del acto hispano-francés?"
    out = cli("analyse", "-m", "es", "--text", "--format", "jsonl", stdin=text).out
    forms = [json.loads(line)["form"] for line in out.splitlines() if line]
    assert " ".join(forms) == "¿ Vino el Sr. Pérez del acto hispano - francés ?"
