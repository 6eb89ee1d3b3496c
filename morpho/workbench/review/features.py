"""Telling a mistyped feature, such as `Gender=Femm`, from one that is only new to the model."""

import re
from collections import defaultdict
from collections.abc import Iterable

from morpho.errors import suggestion
from morpho.notation import features

# The features and values that Universal Dependencies defines for all languages.
_UNIVERSAL = {
    "Abbr": "Yes",
    "Animacy": "Anim Hum Inan Nhum",
    "Aspect": "Hab Imp Iter Perf Prog Prosp",
    "Case": "Abe Abl Abs Acc Add Ade All Ben Cau Cmp Cns Com Dat Del Dis Ela Equ Erg Ess Gen Ill "
    "Ine Ins Lat Loc Nom Par Per Sbe Sbl Spl Sub Sup Tem Ter Tra Voc",
    "Clusivity": "Ex In",
    "Definite": "Com Cons Def Ind Spec",
    "Degree": "Abs Aug Cmp Dim Equ Pos Sup",
    "Deixis": "Abv Bel Even Med Nvis Prox Remt",
    "DeixisRef": "1 2",
    "Evident": "Fh Nfh",
    "ExtPos": "ADJ ADP ADV AUX CCONJ DET INTJ PRON PROPN SCONJ",
    "Foreign": "Yes",
    "Gender": "Com Fem Masc Neut",
    "Mood": "Adm Cnd Des Imp Ind Int Irr Jus Nec Opt Pot Prp Qot Sub",
    "NumType": "Card Dist Frac Mult Ord Range Sets",
    "Number": "Coll Count Dual Grpa Grpl Inv Pauc Plur Ptan Sing Tri",
    "Person": "0 1 2 3 4",
    "Polarity": "Neg Pos",
    "Polite": "Elev Form Humb Infm",
    "Poss": "Yes",
    "PronType": "Art Dem Emp Exc Ind Int Neg Prs Rcp Rel Tot",
    "Reflex": "Yes",
    "Tense": "Fut Imp Past Pqp Pres",
    "Typo": "Yes",
    "VerbForm": "Conv Fin Gdv Ger Inf Part Sup Vnoun",
    "Voice": "Act Antip Bfoc Cau Dir Inv Lfoc Mid Pass Rcp",
}
_FEATS = re.compile(rb"[0-9]\t(?:[^\t\r\n]*\t){4}([^\t\r\n_][^\t\r\n]*)\t")


def doubt_about(tag: str, known_tags: Iterable[str], corpus: Iterable[bytes]) -> str:
    """A question about a feature of `tag` that looks mistyped, or "" if there is none.

    The corpus is read only if UD and the `known_tags` of the model leave a doubt.
    """
    known = defaultdict(set, {name: set(values.split()) for name, values in _UNIVERSAL.items()})
    _learn(known, known_tags)
    if _doubt(tag, known):
        cells = {cell for piece in corpus for cell in _FEATS.findall(piece)}
        _learn(known, (cell.decode() for cell in cells))
    return _doubt(tag, known)


def _pairs(tag: str) -> list[tuple[str, str]]:
    """A layer, as in `Number[psor]`, has the values of its feature."""
    return [
        (name.partition("[")[0], value)
        for name, values in features(tag)
        for value in values.split(",")
        if values
    ]


def _learn(known: defaultdict[str, set[str]], tags: Iterable[str]) -> None:
    for tag in tags:
        for name, value in _pairs(tag):
            known[name].add(value)


def _doubt(tag: str, known: dict[str, set[str]]) -> str:
    unknown = "is not in UD, the model or the corpus"
    for name, value in _pairs(tag):
        if name in known and value not in known[name]:
            return f"{name}={value} {unknown}{suggestion(value, known[name])}"
        if name not in known and (hint := suggestion(name, known, 0.8)):
            return f"the feature {name} {unknown}{hint}"
    return ""
