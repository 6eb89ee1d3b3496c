"""Assign each infinitive to a conjugation.

Only infinitives are taken from the sources. A verb belongs to the family of its longest listed
ending, so comprendere follows prendere, and the sources' wrong or missing forms do not carry over.
"""

import re
from collections.abc import Iterator

from tools.lexicons.it.paradigms import attach
from tools.lexicons.it.sources import morphit, wiktionary
from tools.lexicons.packages import Stem
from tools.lexicons.sources import words

# In irregular-verbs.lexc.
_CORE = words("""
    essere avere dovere potere volere sapere stare andare venire fare dare dire solere riavere
    ridare riandare risapere rivolere sottostare ire gire
""")
_WRONG_OR_DEFECTIVE = words("""
    astraere impore sottopore oppore espore riessere prepotere congenere capere calere licere
    molcere recere serpere malvolere benvolere disvolere bevere parafare affare prenascere avertere
    empiere spengere invalere malfare sfare scalfare sonare solare
""")

# What an ending in -ere becomes in the strong past and in the participle; * is the weak past.
_PRINCIPAL_PARTS = """
    vinc vins vint | torc tors tort | nasc nacqu nat | pasc * pasciut | mesc * mesciut
    cresc crebb cresciut | conosc conobb conosciut | rad ras ras | suad suas suas | vad vas vas
    conced concess/* concess | succed success/* success/succedut | retroced retrocess/* retrocess
    chied chies chiest | led les les | id is is | strid * - | spand spans spans | end es es
    vend * vendut | splend * - | fend * - | offend offes offes | difend difes difes
    scind sciss sciss | scond scos scost | fond fus fus | spond spos spost | tund tus tus
    plod plos plos | rod ros ros | ard ars ars | perd pers/* pers/perdut | mord mors mors | ud us us
    prud * - | egg ess ett | figg fiss fiss | sconfigg sconfiss sconfitt | trafigg trafiss trafitt
    configg confiss confitt | igg iss itt | strugg struss strutt | redig redass redatt
    lig less lett | rig ress rett | esig * esatt | transig * transatt | lg ls lt | ang ans ant
    ing ins int | string strins strett | restring restrins ristrett | ung uns unt
    sparg spars spars | merg mers mers | sperg spers spers | terg ters ters
    converg convers convers | diverg * - | erg ers ert | org ors ort | ssurg ssurs ssurt | urg * -
    vig * - | eccell eccels eccels | pell puls puls | vell vels velt | redim redens redent
    prim press press | dirim * - | esim * - | sum suns sunt | cern * - | romp rupp rott
    corr cors cors | cuot coss coss | vert * - | sist * sistit | flett */fless fless
    riflett */rifless riflettut/rifless | mett mis mess | nett */ness ness | cut cuss cuss
    stingu stins stint | scriv scriss scritt | solv sols solt | volv */vols volut
    piov piovv piovut | muov moss moss | ferv * - | comb * - | compet * - | cad cadd cadut
    viv viss vissut | ved vid vist | preved previd previst/prevedut | rived rivid rivist/rivedut
    provved provvid provvedut | man mas mast | ravved ravvid ravvedut | avved avvid avvedut
    perman permas permas | cuoc coss cott | nuoc nocqu nociut/nuociut | god * godut
"""
_STRONG = {
    ending + "ere": (pasts.split("/"), participles.strip("-").split("/"))
    for ending, pasts, participles in map(str.split, re.split(r"[|\n]", _PRINCIPAL_PARTS.strip()))
}

# Ending: its lexicon in irregular-verbs.lexc, and its participle (for the adjective).
_FAMILIES = {
    "porre": ("Porre", "post"),
    "durre": ("Durre", "dott"),
    "trarre": ("Trarre", "tratt"),
    "tenere": ("Tenere", "tenut"),
    "venire": ("Venire", "venut"),
    "valere": ("Valere", ""),
    "dolere": ("Dolere", ""),
    "parere": ("Parere", ""),
    "gliere": ("Gliere", "lt"),
    "spegnere": ("Spegnere", "spent"),
    "acere": ("Acere", "aciut"),
    "piere": ("Piere", "piut"),
    "empire": ("Empire", "empit"),
    "cucire": ("Cucire", "cucit"),
    "salire": ("Salire", "salit"),
    "uscire": ("Uscire", "uscit"),
    "morire": ("Morire", "mort"),
    "manere": ("Manere", ""),
    "uocere": ("Uocere", ""),
}
# Families that an ending alone does not tell: the whole lemma, with the shared part in a group.
_CLOSED_FAMILIES = {
    r"(?:as?sue|lique|mansue|contraf|torre|ri|stupe|stra|sopraf|rare|soddis|con|dis|tume|putre)"
    r"(fare)": ("Rifare", "fatt"),
    r"(?:pre|ad|in|dis|bene|contrad|male|stramale|inter|ri)(dire)": ("Dire", "dett"),
    r"(?:ri)?(udire)": ("Udire", "udit"),
    r"(?:ri|s|di)?(?:ap|com|tras|dis)(parire)": ("Parire", "pars"),
    r"(?:ri)?(bere)": ("Bere", "bevut"),
    r".*s(edere)": ("Sedere", "edut"),
}
_WITHOUT_ISC = re.compile(
    r".*(sentire|vertire|bollire|dormire|seguire|fuggire|vestire|pentire)|(ri|di)?partire|servire"
)
_EITHER_PRESENT = re.compile(
    r".*(plaudire|sorbire|nutrire|inghiottire|aborrire)|(s)?mentire|tossire|ripartire|languire"
)
_STRESSED_I = re.compile(r"((ri|re|r)?(in|av)v|dev|ovv|sv|fuorv|trav|sp|esp|obl|sc|des)iare")


def infinitives() -> set[str]:
    lemmas = {re.sub("rsi$", "re", verb) for verb in morphit("verbs").keys() | wiktionary("v")}
    pattern = re.compile(r".+[aei]re|.*(porre|durre|trarre)")
    return set(filter(pattern.fullmatch, lemmas)) - _CORE - _WRONG_OR_DEFECTIVE


def entries(lemma: str) -> Iterator[Stem]:
    stem = lemma[:-3]
    if family := _family(lemma):
        ending, (lexicon, participle) = family
        prefix = lemma.removesuffix(ending)
        yield Stem(lemma + "+VERB", lexicon, prefix)
        if participle:
            yield Stem(prefix + participle, "ParticipialAdjective")
        if lexicon in ("Manere", "Uocere"):
            yield from _principal_parts(lemma)
    elif lemma.endswith("are"):
        yield Stem(stem, "Are", stem[:-1] + "í" if _STRESSED_I.fullmatch(lemma) else None)
    elif lemma.endswith("ire"):
        yield from _ire(lemma)
    elif parts := list(_principal_parts(lemma)):
        if re.search("(cad|viv|god|ved)ere$", lemma):
            yield Stem(lemma + "+VERB", "Syncopated", stem)
        if not re.search("(cad|viv|god|^ved)ere$", lemma):
            yield Stem(stem, "EreStrong")
        yield from parts
    else:
        yield Stem(stem, "Ere")


def _family(lemma: str) -> tuple[str, tuple[str, str]] | None:
    for pattern, family in _CLOSED_FAMILIES.items():
        if match := re.fullmatch(pattern, lemma):
            return match[1], family
    if lemma == "trasalire":
        return None
    return next((item for item in _FAMILIES.items() if lemma.endswith(item[0])), None)


def _ire(lemma: str) -> Iterator[Stem]:
    stem = lemma[:-3]
    if re.search("(apr|copr|offr)ire$", lemma):
        yield Stem(stem, "IreStrong")
        yield from _participle(lemma, stem[:-1] + "ert")
        yield Stem(lemma, "PastPart", stem[:-1] + "ers", weight=1)
    elif _EITHER_PRESENT.fullmatch(lemma):
        yield from (Stem(stem, "Ire"), Stem(stem, "Isc"))
    else:
        yield Stem(stem, "Ire" if _WITHOUT_ISC.fullmatch(lemma) else "Isc")
    if lemma.endswith("seppellire"):
        yield from _participle(lemma, lemma.removesuffix("pellire") + "olt")


def _principal_parts(lemma: str) -> Iterator[Stem]:
    ending = max((ending for ending in _STRONG if lemma.endswith(ending)), key=len, default=None)
    if ending is None:
        return
    prefix = lemma.removesuffix(ending)
    pasts, participles = _STRONG[ending]
    for past in pasts:
        if past == "*":
            yield Stem(lemma, "WeakPastPart", lemma[:-3])
        else:
            yield Stem(lemma, "PastPart", prefix + past)
    for participle in filter(None, participles):
        yield from _participle(lemma, prefix + participle)


def _participle(lemma: str, stem: str) -> Iterator[Stem]:
    yield Stem(lemma, "ParticiplePart", stem)
    yield Stem(stem, "ParticipialAdjective")


def likely_forms(lemma: str) -> set[str]:
    """Roughly the commoner forms of a verb: enough to keep them from passing for new words."""
    stem, vowel = lemma[:-3], lemma[-3]
    endings = ["o", "hi", "a", "he", "ano", "ono", "hino", "iamo", "iate", "isco", "isce", "isci"]
    endings += ["isca", "hiamo", "ato", "ata", "ati", "ate", "ante", "anti", "ente", "enti", "ette"]
    after_vowel = ["re", "va", "vo", "vi", "te", "i", "sse", "ssi", "sti", "ste", "ndo", "mmo"]
    hosts = [lemma[:-1], stem + vowel, stem + "ando", stem + "endo", stem + vowel + "te"]
    clitics = "lo la li le mi ti ci vi si ne gli melo mela meli mele telo tela teli tele selo sela"
    forms = {attach(stem, ending) for ending in endings}
    forms |= {stem + vowel + ending for ending in after_vowel}
    forms |= {host + clitic for host in [*hosts, stem + "iamo"] for clitic in clitics.split()}
    forms |= {attach(stem, "her") + end for end in ("emo", "ete", "esti", "este", "ei", "ai")}
    for part in entries(lemma):
        if part.continuation in ("ParticipialAdjective", "PastPart"):
            forms |= {(part.lower or part.upper) + ending for ending in "oaie"}
    if vowel == "i":
        forms |= {stem + "it" + ending for ending in "oaie"}
    return forms | set(_strings(morphit("verbs").get(lemma, {})))


def _strings(tree: object) -> Iterator[str]:
    if isinstance(tree, dict):
        for branch in tree.values():
            yield from _strings(branch)
    elif isinstance(tree, str):
        yield tree
