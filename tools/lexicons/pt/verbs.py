"""Give each Portuguese verb its family, or its conjugation and the stem vowel that changes."""

import re
from collections.abc import Iterator

from tools.lexicons import classes
from tools.lexicons.packages import Stem
from tools.lexicons.pt.sources import frequency, vocabulary

# The families whose name ends other verbs too, and the prefixes that they really take.
_PREFIXES = {
    "ser": "", "estar": "|sobre", "ir": "", "dar": "", "haver": "", "ter": "", "vir": "", "pôr": "",
    "Ter": "abs|a|con|de|entre|man|ob|re|sus", "Vir": "ad|a|con|inter|pro|sobre|desa",
    "ver": "|ante|entre|pre|re", "ler": "|re|tres", "rir": "|sor", "poder": "", "querer": "",
    "caber": "|des", "edir": "(des)?(p|m|imp|exp)|com", "struir": "(re|des)?con|(auto)?de",
    "uir": ".*[^gq]", "prover": "|des", "trazer": "",
}  # fmt: skip
# The ending of a stem with a vowel that may change, and how that is marked.
_HIATUS = [("(?<=[aeou])i(?=[^aeiou]+$)", "{í}"), ("(?<=[aeio])u(?=[^aeiou]+$)", "{ú}")]
_CHANGES = {
    "Ar": [("(?<=[^aeiou])i$", "{e}i"), *_HIATUS],
    "Er": [],
    "Ir": [
        ("e(?=[^aeiou]+u?$)", "{E}"), ("e(?=[^aeiou]+$)", "{I}"), ("o(?=[^aeiou]+$)", "{O}"),
        ("u(?=[^aeiou]+$)", "{U}"), *_HIATUS,
    ],
}  # fmt: skip
_ONLY_PARTICIPLES = {"screver": "scrit", "brir": "bert"}
_SHORT_PARTICIPLES = """
    aceitar:aceito aceitar:aceite entregar:entregue eleger:eleito reeleger:reeleito pagar:pago
    gastar:gasto ganhar:ganho matar:morto morrer:morto prender:preso expulsar:expulso salvar:salvo
    imprimir:impresso soltar:solto suspender:suspenso extinguir:extinto acender:aceso limpar:limpo
    exprimir:expresso pegar:pego encarregar:encarregue envolver:envolto
"""
_TELLING = [
    "VERB+Mood=Ind+Number=Plur+Person=3+Tense=Pres",
    "VERB+Mood=Sub+Number=Plur+Person=1+Tense=Pres",
]


def _family(verb: str, families: list[str]) -> Stem | None:
    for family in families:
        prefix = verb[: -len(family)]
        if verb.endswith(family.lower()) and re.fullmatch(_PREFIXES.get(family, ".*"), prefix):
            return Stem(prefix, f"V_{family}")
    return None


def verbs() -> Iterator[Stem]:
    families, groups = classes.families("pt"), []
    for verb in sorted({word.lemma for word in vocabulary() if word.pos == "verb"} | {"ir", "pôr"}):
        stem, name = verb[:-2], verb[-2:].title()
        if irregular := _family(verb, families):
            yield irregular
        elif name in _CHANGES and len(stem) > 1:
            stems = dict.fromkeys([stem, *(re.sub(*change, stem) for change in _CHANGES[name])])
            if ending := next(filter(verb.endswith, _ONLY_PARTICIPLES), ""):
                name += "NoPart"
                yield Stem(
                    verb, "Participle", verb.removesuffix(ending) + _ONLY_PARTICIPLES[ending]
                )
            # pela is seldom a form of pelar.
            weight = int(frequency(verb) * 100 <= frequency(stem + "a", stem + "e"))
            groups.append([(verb, Stem(stem, name, lower, weight)) for lower in stems])
    yield from classes.choose("pt", groups, _TELLING, alone=True)
    for verb, form in (pair.split(":") for pair in _SHORT_PARTICIPLES.split()):
        name = "Participle" if form[-1] == "o" else "ParticipleE"
        yield Stem(verb, name, form.removesuffix("o"))
