"""Assign each noun a gender and a plural.

Morph-it gives one gender and one plural, and Wiktionary's headwords neither. A missing gender is
that of the nouns with the longest shared ending; a plural must be borne out by word frequencies.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from functools import cache

from tools.lexicons.it.paradigms import attach, entry, forms, stays_hard
from tools.lexicons.it.sources import (
    CARDINAL,
    frequencies,
    frequency,
    function_words,
    listed,
    morphit,
    morphit_lemmas,
    wiktionary,
)
from tools.lexicons.packages import Stem
from tools.lexicons.sources import words

# Nouns spelt like a function word or a numeral. The sources have many more, such as notes.
_ALSO_NOUNS = words("""
    bene male cosa ora via verso fine secondo terzo specie meglio peggio piano rispetto riguardo
    vicino incontro insieme alto forte giusto diritto domani oggi nulla perché sì no addio grazie
    colle collo colla appunto proprio buongiorno zero tramite fila ancora duecento trecento
    quattrocento cinquecento seicento settecento ottocento novecento sessantotto
""")
# Morph-it keeps one gender for each noun, sometimes that of a rare homonym or of a compound.
_FEMININE = re.compile(
    r".*(zione|[^s]tà|aggine)|voce|noce|immagine|lente|segale|costante|patente|emittente|malapena"
    r"|magnitudo|auto|tv|dinamo|libido|ellissi|suppellettile|grazie"
)
_MASCULINE = words("tramite diabete ariete magnete drive sì no menù ragù tsunami")
# A loan has the gender of the Italian word that it stands for, which no ending shows.
_FEMININE_LOANS = words("""
    app playlist mail email e-mail newsletter password chat webcam band star rockstar popstar hit
    holding leadership partnership membership premiership fiction sitcom soap lobby authority
    privacy policy governance performance compilation location convention class community company
    clip cover gag gang hall lounge suite boutique toilette roulotte brioche mousse crêpe omelette
    baguette routine élite équipe chance tranche impasse nuance silhouette soubrette vedette tournée
    showgirl hostess babysitter lady miss first escort geisha cheerleader pin-up majorette mannequin
    start-up startup task checklist blacklist tracklist wishlist timeline deadline headline hotline
    pipeline homepage fanpage slide console smart card cache ram rom directory query patch release
    demo utility skin emoticon gif sim jeep spider coupé limousine mountain bike t-shirt sneaker
    pochette lingerie guêpière clutch steppa new news spending review tax flat cupcake cheesecake
    beauty spa suspense escalation deregulation devolution reception mission vision hybris polis
    reunion session standing ovation nomination top ten story love fantasy science bagarre brochure
    plafoniera moquette cyclette reclame kermesse manche mise pole position gaffe nouvelle griffe
""") - words(
    "class first top ten love fantasy science new smart flat mountain standing spending beauty task"
)
_PLURAL_ONLY = words("grazie dintorni gesta viveri posteri ferie esequie redini")
_EITHER_GENDER = words("fine capitale fronte radio moto finale carcere lama boa caccia metro rosa")
_COMMON_GENDER = words("""
    nipote custode giudice interprete erede complice consorte coniuge preside testimone giovane
    parente cliente presidente utente docente agente paziente collega atleta pilota ospite
    responsabile componente minore onorevole
""")
_NOT_PEOPLE = words("""
    corrente componente costante variante tangente sorgente stampante continente ambiente incidente
    oriente occidente pulsante volante carburante precedente presente istante contante ascendente
    coefficiente ingrediente inconveniente solvente conservante fertilizzante colorante entrante
    versante montante frangente affluente recipiente espediente levante ponente vista lista pista
    rivista conquista intervista svista provvista ametista
""")
_PEOPLE = words("""
    figlio ragazzo bambino bimbo nonno zio cugino amico nemico maestro gatto fanciullo sposo vedovo
    suocero cognato fidanzato compagno alunno allievo cittadino contadino sindaco ministro deputato
    avvocato monaco cuoco sarto servo schiavo socio gemello orfano ballerino ragazzino nipotino
    inquilino commesso impiegato segretario operaio candidato ladro mago vicino signore padrone
""")
# Common words of the frequency list that no dictionary here has and no pattern finds.
_UNLISTED = words("""
    menù ragù casinò drone procinto vaniglia ghisa chiavetta magnitudo oltranza bilico repentaglio
    salvia stigma capro tsunami percento minore maggiore superiore
""")
_LEARNED_PERSON = re.compile(".{2,}(ologo|antropo|osofo|ofilo|ofobo|ofago|onomo|agogo|urgo)")
_LEARNED_THINGS = words("""
    prologo dialogo catalogo decalogo epilogo riepilogo monologo apologo omologo sarcofago esofago
    spurgo autonomo
""")
_PERSON_SUFFIX = re.compile(f".*(iere|logo|grafo|aio|aiolo|ofono)|{_LEARNED_PERSON.pattern}")
_FOREIGN_ENDING = re.compile(r"([kwyjx].{,3}|ie|ee|oo)$")
_VERB_FIRST = re.compile(
    "(porta|para|salva|trita|apri|copri|lava|taglia|guarda|passa|spazza|schiaccia|conta|reggi|scalda"
    "|asciuga|aspira|gira|lancia|ferma|tosta|rompi|batti|cava|caccia|segna|spremi|tergi|carica|poggia)(.{4,})"
)
_SUFFIXES = words("mento tore tura zione trice tina tore mente rella bile tino tori")
_MASCULINE_IN_A = re.compile(r".*(amma|ema|oma|asma|isma|igma)")
_COMMON_IN_A = re.compile(r".*(ista|cida|iatra|nauta|crata|terapeuta|pilota|atleta|[oe]pata)")
_STRESSED_I = re.compile(
    r".*(algia|urgia|ergia|rragia|fagia)|zio|(rin|in|av)vio|pendio|oblio|addio|leggio|fruscio"
    r"|(mormor|ronz|brus|scintill|luccic|cigol|logor|calpest|formicol|balbett|tintinn)io"
)


def lemmas(adjective_forms: Set[str]) -> set[str]:
    """The sources' nouns, less function words, listed irregulars and forms given as lemmas."""
    sure = morphit("words").keys()
    # spaCy's table has stray adjective forms; those in -ica and -iva are mostly nouns as well.
    stray = {form for form in adjective_forms if not form.endswith(("ica", "iva"))}
    others = (morphit_lemmas("noun") - stray | wiktionary("n")) - sure
    for lemma in sure | others:
        # morte is the plural of morta, and a far commoner word.
        others -= {
            plural
            for plural in _plurals(lemma)
            if plural[-1] == "i" or frequency(plural) < 3 * frequency(lemma)
        }
    irregular = {word for row in listed("irregular-nouns.tsv") for word in row[:2]}
    closed = function_words() | set(filter(CARDINAL.fullmatch, sure | others))
    truncated = {lemma[:-1] for lemma in sure if lemma.endswith("ore")} - {"tutor"} | {"san"}
    return (
        ((sure | others) - irregular - closed - truncated)
        | _PEOPLE
        | _ALSO_NOUNS
        | _PLURAL_ONLY
        | _UNLISTED
        | {word for word in _FEMININE_LOANS if frequency(word) > 1 and word not in function_words()}
    )


def _plurals(lemma: str) -> set[str]:
    endings = {"o": ["i", "hi"], "e": ["i"], "a": ["he"]}.get(lemma[-1], [])
    return {attach(lemma[:-1], ending) for ending in endings}


def entries(lemma: str, adjectives: Set[str], weight: float = 0) -> Iterator[Stem]:
    source = morphit("words").get(lemma, {})
    plural = source.get("P")
    genders = ["Masc", "Fem"] if lemma in _EITHER_GENDER else [_gender(lemma, adjectives)]
    for gender in genders:
        marked = "Masc" if gender == "Common" else gender
        regular = _regular(lemma, gender, plural, weight)
        if lemma in _PLURAL_ONLY or (source.get("S", lemma) is None and plural == lemma):
            yield Stem(lemma, marked + "Plural", weight=weight)
        elif regular is None:
            yield Stem(lemma, marked + "Invariable", weight=weight)
        elif plural == lemma:
            # The source gives some regular nouns, such as piano and sabato, as invariable.
            in_use = frequency(forms(regular)[1]) > frequency(lemma) / 100
            yield Stem(lemma, marked + "Invariable", weight=weight + in_use)
            if in_use:
                yield regular
        elif plural and _inner_plural(lemma, plural):
            yield Stem(lemma, marked + "Singular", weight=weight)
            yield Stem(lemma, marked + "Plural", plural, weight)
        else:
            yield regular


def _inner_plural(lemma: str, plural: str) -> bool:
    """capistazione, casseforti"""
    return len(plural) >= len(lemma) - 1 and not plural.startswith(lemma[:-2])


def _regular(lemma: str, gender: str, plural: str | None, weight: float) -> Stem | None:
    """The entry of a noun that inflects by its last vowel; None for loans, città, crisi, foto."""
    vowel = lemma[-1]
    if lemma in _FEMININE_LOANS or (not plural and _is_compound(lemma) and vowel != "o"):
        return None
    if len(lemma) < 3 or vowel not in "aeo" or _FOREIGN_ENDING.search(lemma):
        return None
    if vowel == "o":
        if gender == "Fem":
            return None
        paradigm = "MascOHard" if stays_hard(lemma, plural) else "MascO"
    else:
        paradigm = gender + vowel.upper()
    stem = entry(lemma, paradigm, weight, bool(_STRESSED_I.fullmatch(lemma)))
    unused_plural = frequency(forms(stem)[1]) <= frequency(lemma) / 200
    loan = unused_plural and (plural == lemma + "s" or _may_be_loan(lemma, plural))
    return None if loan and not lemma.endswith("ione") else stem


def _may_be_loan(lemma: str, plural: str | None) -> bool:
    return lemma[-1] == "e" and not plural and lemma in frequencies("en") and frequency(lemma) > 0


def _gender(lemma: str, adjectives: Set[str]) -> str:
    if lemma in _COMMON_GENDER:
        return "Common"
    if _FEMININE.fullmatch(lemma) and not lemma.startswith("capo"):
        return "Fem"
    if lemma in _FEMININE_LOANS or re.fullmatch(".+(ship|list|girl|card|page|ette|ance)", lemma):
        return (
            "Fem"
            if lemma not in ("sette", "ette", "romance", "freelance") and not _is_compound(lemma)
            else "Masc"
        )
    if lemma in _MASCULINE:
        return "Masc"
    agent = lemma.endswith(("ante", "ente", "ese")) and lemma in adjectives
    if (agent or _COMMON_IN_A.fullmatch(lemma)) and lemma not in _NOT_PEOPLE:
        return "Common"
    if lemma[-1] == "e" and lemma in adjectives and lemma not in wiktionary("n"):
        return "Common"
    if (known := morphit("words").get(lemma)) and not _is_compound(lemma):
        return "Fem" if known["G"] == "F" else "Masc"
    if lemma[-1] == "o" or _MASCULINE_IN_A.fullmatch(lemma) or _is_compound(lemma):
        return "Masc"
    if lemma[-1] == "a":
        return "Fem"
    for length in range(min(len(lemma), 6), 0, -1):
        votes = _genders_by_ending().get(lemma[-length:], Counter())
        if votes.total() >= 3:
            return "Fem" if votes["F"] > votes["M"] else "Masc"
    return "Masc"


def _is_compound(lemma: str) -> bool:
    """A verb with its object is masculine and invariable: tritatutto, portacenere."""
    found = _VERB_FIRST.fullmatch(lemma)
    return found is not None and frequency(found[2]) > 0.3 and found[2] not in _SUFFIXES


@cache
def _genders_by_ending() -> dict[str, Counter[str]]:
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for lemma, noun in morphit("words").items():
        for length in range(1, 7):
            votes[lemma[-length:]][noun["G"]] += 1
    return votes


def feminine(lemma: str, nouns: Set[str], adjectives: Set[str]) -> Stem | None:
    """The feminine of a noun for a person, if it is in use: figlia, infermiera, lavoratrice."""
    if lemma in _LEARNED_THINGS:
        return None
    if lemma.endswith("tore"):
        stem = entry(lemma, "FeminineOfTore")
    elif lemma in _PEOPLE or _PERSON_SUFFIX.fullmatch(lemma):
        stem = entry(lemma, "FeminineOfO" if lemma[-1] == "o" else "FeminineOfE")
    elif lemma in adjectives and re.search("(an|ari|ier|in|at|ut)o$", lemma) and _is_person(lemma):
        stem = entry(lemma, "FeminineOfO", weight=1)
    else:
        return None
    form = forms(stem)[1]
    is_sure = _LEARNED_PERSON.fullmatch(lemma)
    if not (frequency(form) > frequency(lemma) / 500 or is_sure) or form in function_words():
        return None
    # politica, ottica and cerniera are nouns in their own right.
    if form in nouns and lemma not in _PEOPLE and not lemma.endswith("tore"):
        return None if lemma.endswith("ico") else stem._replace(weight=1)
    return stem


def _is_person(lemma: str) -> bool:
    """Whether an adjective that is also a noun names people, whose masculine plural is common."""
    plural = frequency(attach(lemma[:-1], "i"))
    return lemma in wiktionary("n") and (
        lemma.endswith("ano") or plural > frequency(lemma[:-1] + "e")
    )


def names_people(adjective: str) -> bool:
    """Whether an adjective serves as a noun too, going by its suffix or its masculine plural."""
    if adjective.endswith(("ista", "enne")):
        return True
    stem = adjective[:-1]
    plural = frequency(attach(stem, "i"))
    if adjective.endswith(("ante", "ente", "ese")):
        return plural > frequency(adjective) > 0
    return (
        adjective[-1] == "o" and plural > max(frequency(adjective), 3 * frequency(stem + "e")) > 0
    )


def is_follower(lemma: str) -> bool:
    """Whether a noun is like pessimista, which serves as an adjective too."""
    return lemma.endswith("ista") and lemma[:-2] + "mo" in frequencies()


def old_plural(stem: Stem) -> Stem | None:
    """provincie and principii, with the i that today's spelling drops."""
    ending = {"FemA": "e", "MascO": "i"}.get(stem.continuation)
    if not ending or not stem.upper.endswith("i"):
        return None
    lemma, plural = forms(stem)
    old = stem.upper + ending
    if old == plural or not 0 < frequency(old) < frequency(plural):
        return None
    # The i is a mistake after a consonant, and elsewhere an old spelling.
    is_wrong = ending == "e" and lemma != "provincia"
    return Stem(lemma, "FemPlural" if ending == "e" else "MascPlural", old, 2, is_wrong)


def is_feminine_of_person(lemma: str, nouns: Set[str]) -> bool:
    """Whether the better lemma of this noun is its masculine."""
    if lemma.endswith("trice"):
        return lemma.removesuffix("trice") + "tore" in nouns
    return lemma[-1] == "a" and not _PEOPLE.isdisjoint({lemma[:-1] + "o", lemma[:-1] + "e"})
