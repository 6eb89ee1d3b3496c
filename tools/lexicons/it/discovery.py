"""Find the lemmas that the dictionaries lack in a word frequency list.

A word that no known lemma explains becomes a lemma when the rest of its paradigm is in use too:
digitalizzare with digitalizzato and digitalizzando, cogenerazione with cogenerazioni. Every
function takes the forms already explained and adds those of what it finds.
"""

import re
from collections.abc import Iterator

from tools.lexicons.it import verbs
from tools.lexicons.it.paradigms import attach, stays_hard
from tools.lexicons.it.sources import frequencies, frequency

_RAREST = 0.03  # per million words; below it, typing errors outnumber words
_NOUN_SUFFIX = re.compile(
    r".{3,}(zione|sione|mento|ismo|ista|ezza|anza|enza|tore|tura|eria|logia|grafia|aggio|iere|logo"
    r"|metro|essa|teca)"
)
# These need no plural to be believed.
_ABSTRACT_SUFFIX = re.compile(
    r".{4,}([ai]zione|[ai]mento|ismo|[ie]tà|[oa]logia|grafia|metria|terapia|patia|fobia|crazia|istica)"
)
_ENGLISH_SUFFIX = re.compile(r".{3,}(ing|ware|ance|ship|ment|tion|ity)")
_ADJECTIVE_SUFFIX = re.compile(r".{3,}(bile|ale|are|ese|ense|ante|ente|forme|ista)")
_STRONG_ADJECTIVE_SUFFIX = re.compile(r".{3,}(ic|os|iv|[ao]ri|ian|esc|at|it|ut)o")


def _unexplained(known: set[str]) -> Iterator[str]:
    for word, count in frequencies().items():
        plain = count >= _RAREST and re.fullmatch("[a-il-vz]{4,}[aeoà]|[a-z]{4,}iano", word)
        if plain and word not in known and not _is_slip(word, count) and not _has_clitic(word):
            yield word


def _has_clitic(word: str) -> bool:
    if re.fullmatch("(da|di|fa|sta|va)(mm|tt|cc)e(l[oae]|ne)", word):
        return True
    match = re.fullmatch("(.*ndo|.*[aei]r|ecco|.*glie|.*[rn][mtscv]e)(l[oae]|ne)", word)
    return match is not None and (match[1] == "glie" or frequency(match[1]) > frequency(word))


def _is_slip(word: str, count: float) -> bool:
    """Whether one letter more or less, or a lost apostrophe, gives a far commoner word."""
    near = {word[:at] + word[at + 1 :] for at in range(1, len(word) - 1)}
    near |= {
        word[:at] + letter + word[at:] for at in range(len(word)) for letter in word[at] + "ih"
    }
    near.add(re.sub("^(dell|all|nell|dall|sull|un|l|d)(?=[aeiou]...)", "", word))
    return any(frequency(other) > 200 * count for other in near)


def _in_use(word: str, form: str) -> bool:
    return frequency(word) / 40 < frequency(form) < frequency(word) * 15


def find_verbs(known: set[str]) -> Iterator[str]:
    for word in _unexplained(known):
        stem = word[:-3]
        if word.endswith("are"):
            endings = ["ato", "ata", "ati", "ando", "ava", "arsi", "arlo", "ò", "erà", "avano"]
        elif word.endswith("ire"):
            endings = ["ito", "ita", "iti", "isce", "iscono", "endo", "iva", "irsi", "ì"]
        else:
            continue
        if sum(bool(frequency(stem + end)) and stem + end not in known for end in endings) >= 3:
            known |= verbs.likely_forms(word)
            yield word


def find_adjectives(known: set[str]) -> Iterator[str]:
    for word in _unexplained(known):
        stem = word[:-1]
        if word[-1] == "o":
            others = [
                attach(stem, "hi" if stays_hard(word) else "i"),
                stem + "a",
                attach(stem, "he"),
            ]
            needed = 2 if _STRONG_ADJECTIVE_SUFFIX.fullmatch(word) else 3
        elif _ADJECTIVE_SUFFIX.fullmatch(word) and not word.endswith("mente"):
            others, needed = [stem + "i"], 1
        else:
            continue
        if sum(_in_use(word, form) and form not in known for form in others) >= needed:
            # An adjective in -ista or -ese is a noun as well: leave it for find_nouns.
            if not word.endswith(("ista", "ese")):
                known.update([word, *others])
            yield word


def find_nouns(known: set[str]) -> Iterator[str]:
    for word in _unexplained(known):
        stem = word[:-1]
        plural = attach(stem, "he" if word[-1] == "a" else "hi" if stays_hard(word) else "i")
        paired = _in_use(word, plural) and plural not in known
        if _NOUN_SUFFIX.fullmatch(word):
            paired = paired or _in_use(word, stem + "i")
        else:
            paired = paired and word[-1] in "oa" and len(word) > 5 and frequency(word) > 2 * _RAREST
        if paired or _ABSTRACT_SUFFIX.fullmatch(word):
            known.update((word, plural))
            yield word


def find_loans(known: set[str]) -> Iterator[str]:
    """English words at home in Italian, whose English plural or suffix shows they are no names."""
    english = frequencies("en")
    for word, count in frequencies().items():
        if count < 0.5 or word in known or not re.fullmatch("[a-z]{3,}[^aiosu]", word):
            continue
        at_home = english.get(word, 0) / 25 < count
        countable = english.get(word + "s", 0) > english.get(word, count) / 15 > 0.02
        if at_home and word in english and (countable or _ENGLISH_SUFFIX.fullmatch(word)):
            yield word
