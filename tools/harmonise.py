"""Bring the openly licensed treebanks to the conventions of ParTUT, VIT and the two GSDs.

`morpho train` already adapts later corpora to the first. These are the differences that it cannot
see, because they are too rare or because the first corpus has them too. Slips that the lexicon
shows up are corrected as well.
"""

from collections.abc import Iterator
from pathlib import Path

from morpho import Model, Reading
from morpho.text import conllu
from morpho.text.conllu import Row, Sentence

_ITALIAN_LEMMAS = {"ad": "a", "ed": "e", "od": "o"}
_INFLECTION = {"Gender", "Mood", "Number", "Person", "Tense", "VerbForm"}
_POSSESSIVES = {"mio", "tuo", "suo", "nostro", "vostro", "loro", "proprio"}
_OTHER_ADJECTIVES = {"altro", "stesso", "diverso", "vario", "numeroso"}


def read(path: Path, model: Model) -> Iterator[Sentence]:
    known = {"it_": _italian, "it_pud": _italian_pud, "es_": _spanish, "es_pud": _spanish_pud}
    changes = [change for start, change in known.items() if path.name.startswith(start)]
    for sentence in conllu.read(path):
        for token in sentence.tokens:
            for row in token.words:
                for change in changes:
                    change(row)
                if row is token.row:
                    mend(row, model)
        yield sentence


def mend(row: Row, model: Model) -> None:
    """Correct a verb whose lemma or features no form of that spelling has, and a superlative."""
    readings = [r for r in model.analyse(row.form, guess=False) if not r.words]
    if row.upos == "ADJ" and row.lemma.lower().endswith("ísimo"):
        row.lemma = next((r.lemma for r in readings if r.pos == "ADJ"), row.lemma)
    verbs = [r for r in readings if r.pos in ("VERB", "AUX") and not model.analyser.is_fallback(r)]
    if row.upos not in ("VERB", "AUX") or not verbs or row.get_misc("CorrectForm"):
        return
    own = [reading for reading in verbs if reading.lemma == row.lemma]
    if not own and not model.analyse(row.lemma, guess=False):
        row.lemma = verbs[0].lemma
    features = row.features

    def conflicts(reading: Reading) -> int:
        listed = reading.features
        count = sum(listed.get(name, value) != value for name, value in features.items())
        return count + ("Mood" in features and "Mood" not in listed)

    if own and "VerbForm" in features and conflicts(closest := min(own, key=conflicts)):
        kept = {name: value for name, value in features.items() if name not in _INFLECTION}
        _set_features(row, kept | dict(closest.features))


def _spanish(row: Row) -> None:
    """GSD writes the lemma of a name in small letters, and of a word in capitals with one."""
    if row.upos == "PROPN":
        row.lemma = row.form
    elif row.lemma[:1].isupper() and row.upos not in ("NOUN", "X", "SYM", "NUM"):
        row.lemma = row.lemma.lower()


def _spanish_pud(row: Row) -> None:
    """GSD gives most names no features."""
    if row.upos == "PROPN":
        row.feats = "_"


def _italian(row: Row) -> None:
    features = row.features
    if row.upos in ("ADP", "CCONJ"):
        row.lemma = _ITALIAN_LEMMAS.get(row.lemma, row.lemma)
    if row.upos == "PRON" and features.get("PronType") in ("Dem", "Ind", "Rel", "Int"):
        features.pop("Person", None)
    if row.upos == "PRON" and not features and row.lemma in ("che", "cui"):
        features = {"PronType": "Rel"}
    if row.upos == "DET" and not features and row.lemma == "il":
        features = {"Definite": "Def", "Number": "Sing", "PronType": "Art"}
    _set_features(row, features)


def _italian_pud(row: Row) -> None:
    """PUD marks voice and aspect but not the verb form, and has its own closed classes."""
    features = row.features
    if row.upos in ("VERB", "AUX"):
        features.pop("Voice", None)
        if features.pop("Aspect", None) == "Imp" and features.get("Tense") == "Past":
            features["Tense"] = "Imp"
        if features.get("Mood") == "Cnd":
            features["Tense"] = "Pres"
        if "Mood" in features:
            features["VerbForm"] = "Fin"
        elif features.get("Tense") == "Past":
            features["VerbForm"] = "Part"
            features = {"Gender": "Masc", "Number": "Sing"} | features
        else:
            features = {"VerbForm": "Ger" if row.form.endswith("ndo") else "Inf"}
    elif row.upos in ("PROPN", "ADV", "ADP") and row.lemma != "non":
        features = {}
    elif row.lemma in _POSSESSIVES and row.deprel in ("det:poss", "nmod:poss"):
        row.upos = "DET"
        agreement = {name: features[name] for name in ("Gender", "Number") if name in features}
        features = ({} if row.lemma == "loro" else agreement) | {"Poss": "Yes", "PronType": "Prs"}
    elif row.lemma in _OTHER_ADJECTIVES and row.upos == "DET":
        row.upos = "ADJ"
        features.pop("PronType", None)
    if row.upos == "ADJ" and row.lemma.endswith("e"):
        features.pop("Gender", None)
    _set_features(row, features)


def _set_features(row: Row, features: dict[str, str]) -> None:
    row.tag = "+".join([row.upos, *(f"{name}={value}" for name, value in features.items())])
