"""The nominal classes of lexicons/it/nominals.lexc, as far as the choice between them needs."""

import re

from tools.lexicons.it.sources import frequency
from tools.lexicons.packages import Stem

# The lemma's ending first; a leading h marks the endings that keep c and g hard.
ENDINGS = {
    "MascO": "o i",
    "MascOHard": "o hi",
    "FemA": "a he",
    "MascA": "a hi",
    "CommonA": "a hi he",
    "MascE": "e i",
    "FemE": "e i",
    "CommonE": "e i",
    "FeminineOfO": "o a he",
    "FeminineOfE": "e a he",
    "FeminineOfTore": "tore trice trici",
    "AdjO": "o i a he issimo issima issimi issime",
    "AdjOHard": "o hi a he hissimo hissima hissimi hissime",
    "AdjE": "e i issimo issima issimi issime",
    "AdjLe": "e i issimo issima issimi issime",
    "AdjA": "a hi he",
    "AdjTore": "tore tori trice trici",
    "AdjOne": "one oni ona one",
}


def attach(stem: str, ending: str) -> str:
    """What spelling.twol makes of a stem and an ending."""
    if not stem.endswith(("c", "g")):
        ending = ending.removeprefix("h")
    if ending.startswith("i") or (ending == "e" and re.search("[^aeiou][cg]i$", stem)):
        stem = stem.removesuffix("i")
    return stem.replace("í", "i") + ending


def entry(lemma: str, paradigm: str, weight: float = 0, stressed_i: bool = False) -> Stem:
    ending = ENDINGS.get(paradigm, "").partition(" ")[0]
    stem = lemma.removesuffix(ending)
    return Stem(stem, paradigm, stem[:-1] + "í" if stressed_i else None, weight)


def forms(stem: Stem) -> list[str]:
    """An entry's forms, its lemma first."""
    endings = ENDINGS.get(stem.continuation, "").split() or [""]
    return [attach(stem.lower or stem.upper, ending) for ending in endings]


def stays_hard(lemma: str, listed_plural: str | None = None) -> bool:
    """Whether a word in -co or -go has -chi or -ghi: by its source if texts agree, else by use."""
    if not lemma.endswith(("co", "go")):
        return False
    hard, soft = frequency(lemma[:-1] + "hi"), frequency(lemma[:-1] + "i")
    if lemma.endswith(("cco", "sco", "ngo", "nco", "lco", "rgo")):
        return True
    if listed_plural and frequency(listed_plural) > max(hard, soft) / 10:
        return listed_plural.endswith("hi")
    if hard or soft:
        return hard > soft / 10
    return not lemma.endswith(("ico", "iaco", "logo", "fago"))
