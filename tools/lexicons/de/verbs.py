"""Verbs: split off the particle, find the base among the strong verbs, or else call it weak.

From german-pos-dict only the infinitive, the participles and the place of zu are believed. More
verbs come from the frequency list, where enough of their forms occur.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tools.lexicons.de.sources import (
    SMALL,
    classes,
    frequency,
    frequent,
    function_words,
    pos_dict,
    rank,
    seen,
)
from tools.lexicons.de.spelling import (
    capitalise,
    is_respelling,
    is_slip,
    outdated,
    umlaut,
    with_variants,
)
from tools.lexicons.packages import Stem
from tools.lexicons.sources import well_spelled

_INSEPARABLE = re.compile(r"be|emp|ent|er|ge|miss|ver|zer|durch|hinter|ob|über|um|unter|voll|wider")
_INFINITIVE = re.compile(r"[a-zäöüß]{2,}(..en|eln|ern|tun)")
_GERMANIC = re.compile(r"[^aeiouäöü]*ieren")
_LISTED_ELSEWHERE = {"sein", "dürfen", "können", "mögen", "müssen", "sollen", "wollen", "wissen"}
_LISTED_ELSEWHERE |= {"bedürfen", "vermögen", "möchten"}
_IRREGULAR_PRESENT = {"haben": "ha", "tun": "tu", "werden": "w"}


class Parts(NamedTuple):
    """A row of strong_verbs.tsv."""

    infinitive: str
    third: str
    past: str
    participle: str
    subjunctive: str
    also_weak: str

    @property
    def bare_participle(self) -> str:
        return self.participle[2:] if self.takes_ge else self.participle

    @property
    def takes_ge(self) -> bool:
        own_ge = self.infinitive.startswith("ge") and not self.participle.startswith("geg")
        return self.participle.startswith("ge") and not own_ge


class Verb(NamedTuple):
    particle: str
    base: str  # The infinitive without the particle.
    takes_ge: bool
    parts: Parts | None = None  # None for a weak verb.

    @property
    def infinitive(self) -> str:
        return self.particle + self.base

    @property
    def prefix(self) -> str:
        """What stands before the strong base: `ver` in verstehen."""
        return self.base.removesuffix(self.parts.infinitive) if self.parts else ""

    @property
    def participle(self) -> str:
        bare = self.prefix + self.parts.bare_participle if self.parts else _third(self.base)
        return self.particle + "ge" * self.takes_ge + bare


def stem_of(infinitive: str) -> str:
    return infinitive[:-2] if infinitive.endswith("en") else infinitive[:-1]


def _third(infinitive: str) -> str:
    """The weak form in -t."""
    stem = stem_of(infinitive)
    return stem + ("et" if re.search(r"([dt]|([bdfgkpt]|ch)[mn]|mn)$", stem) else "t")


@cache
def _strong() -> dict[str, Parts]:
    rows = Path(__file__).with_name("strong_verbs.tsv").read_text(encoding="utf-8").splitlines()
    table = [Parts(*row.split("\t")) for row in rows if not row.startswith("#")]
    return {parts.infinitive: parts for parts in table}


def _candidates(particle: str, base: str) -> Iterator[Verb]:
    """Every way in which the verb might conjugate."""
    endings = (base[n:] for n in range(len(base)))
    if parts := next((_strong()[end] for end in endings if end in _strong()), None):
        yield Verb(particle, base, parts.takes_ge and base == parts.infinitive, parts)
        if base != parts.infinitive:
            yield Verb(particle, base, True, parts)
    if base.endswith(("en", "eln", "ern")):
        yield Verb(particle, base, True)
        yield Verb(particle, base, False)


def _listed() -> Iterator[Verb]:
    for infinitive, forms in pos_dict("verbs").items():
        if not SMALL.fullmatch(infinitive) or infinitive in _LISTED_ELSEWHERE:
            continue
        with_zu = forms.get("EIZ", "")
        cuts = [
            n for n in range(2, len(infinitive)) if with_zu == f"{infinitive[:n]}zu{infinitive[n:]}"
        ]
        for cut in [*cuts[-1:], 0]:
            for verb in _candidates(infinitive[:cut], infinitive[cut:]):
                # Without a ge- to tell them apart, the separable reading stands alone.
                hides_particle = cuts and not cut and not _INSEPARABLE.match(infinitive)
                if verb.participle in forms.get("PA2", ()) and not hides_particle:
                    yield verb
    for base, parts in _strong().items():
        yield Verb("", base, parts.takes_ge, parts)
        if parts.also_weak == "yes":
            yield Verb("", base, parts.takes_ge)


def common_forms(verbs: set[Verb]) -> set[str]:
    """Roughly the forms of the verbs: enough to tell that a word is already explained."""
    stems = {verb.participle for verb in verbs}
    for verb in verbs:
        for entry in _entries(verb):
            stem = entry.lower or entry.upper
            stems.add(verb.particle + stem)
            if verb.parts:
                stems.add(verb.particle + umlaut(stem))
    return {stem + end for stem in stems for end in ("", "e", "en", "t", "te", "ten", "eten")}


def _attested_simple(infinitive: str, explained: set[str]) -> Iterator[Verb]:
    """The verb without a particle, if forms that are its alone occur in fair proportion."""

    def vouch(*forms: str) -> int:
        own = (form for form in forms if seen(form) and form not in explained)
        return sum(frequency(form) > frequency(infinitive) / 100 for form in own)

    if frequency(capitalise(infinitive)) > 5 * frequency(infinitive):
        return
    for verb in _candidates("", infinitive):
        if verb.parts:
            past = verb.prefix + verb.parts.past
            prefixed = _INSEPARABLE.fullmatch(verb.prefix) and not verb.takes_ge
            if prefixed and seen(verb.participle) and vouch(past, past + "en"):
                yield verb
                return
        else:
            third = _third(infinitive)
            unstressed = _INSEPARABLE.match(infinitive) or infinitive.endswith("ieren")
            proofs = vouch(*{third, verb.participle, third + "e", third + "en", infinitive + "d"})
            if (verb.takes_ge or unstressed) and vouch(verb.participle) and proofs >= 2:
                yield verb
                return


def _attested_separable(word: str, particles: set[str], bases: dict[str, set[Verb]]) -> set[Verb]:
    """The word as a particle and a known base, if it occurs with zu or ge between them."""
    verbs = {
        base._replace(particle=word[:cut])
        for cut in range(2, len(word) - 2)
        if word[:cut] in particles
        for base in bases.get(word[cut:], ())
    }
    return {
        verb
        for verb in verbs
        if seen(f"{verb.particle}zu{verb.base}") or (verb.takes_ge and seen(verb.participle))
    }


def collect() -> set[Verb]:
    verbs = {verb for verb in _listed() if verb.base not in _LISTED_ELSEWHERE}
    unwanted = outdated({verb.infinitive for verb in verbs})
    verbs = {verb for verb in verbs if verb.infinitive not in unwanted}
    # The source gives verbs like schmieren the participle of studieren as well.
    verbs -= {v._replace(takes_ge=False) for v in verbs if v.takes_ge and _GERMANIC.match(v.base)}
    known = {verb.infinitive for verb in verbs} | _LISTED_ELSEWHERE
    explained = common_forms(verbs) | function_words()
    particles = {verb.particle for verb in verbs} - {""} | set(classes("verbs.lexc")["Particles"])
    bases: dict[str, set[Verb]] = defaultdict(set)
    for verb in verbs:
        bases[verb.base].add(verb._replace(particle=""))
    for word in frequent(_INFINITIVE, 600_000):
        if word in known or is_respelling(word, known):
            continue
        found = _attested_separable(word, particles, bases)
        if not found and word not in explained and not word.startswith("ge"):
            found = {v for v in _attested_simple(word, explained) if not is_slip(word, known)}
        for verb in found:
            verbs.add(verb)
            known.add(word)
            explained |= common_forms({verb})
    return _well_formed({verb for verb in verbs if seen(verb.infinitive, verb.participle)})


def _well_formed(verbs: set[Verb]) -> set[Verb]:
    """Without the weak twin of a verb that is only strong, and without unlisted slips."""
    strong = {verb[:2] for verb in verbs if verb.parts and verb.parts.also_weak == "no"}
    weak_pasts = {
        verb: _third(verb.base) + "est" for verb in verbs if not verb.parts and verb[:2] in strong
    }
    unlisted = {verb.infinitive for verb in verbs if not verb.particle} - pos_dict("verbs").keys()
    unlisted = {word for word in unlisted if rank(word) > 60_000}
    spelled = well_spelled("de", {*weak_pasts.values(), *unlisted})
    return {
        verb
        for verb in verbs
        if verb.particle or verb.infinitive not in unlisted or verb.infinitive in spelled
        if verb not in weak_pasts
        or (weak_pasts[verb] in spelled and verb.base not in _IRREGULAR_PRESENT)
    }


def _entries(verb: Verb) -> Iterator[Stem]:
    base, parts = verb.base, verb.parts
    no_ge = "" if verb.takes_ge else "NoGe"
    if not parts:
        yield Stem(base, ("Weak" if base.endswith("en") else "WeakN") + no_ge, stem_of(base))
        return

    def entry(name: str, form: str) -> Stem:
        return Stem(base, name, verb.prefix + form)

    stem = stem_of(parts.infinitive)
    if parts.infinitive in _IRREGULAR_PRESENT:
        yield entry("Present" + parts.infinitive.title(), _IRREGULAR_PRESENT[parts.infinitive])
    elif parts.third == "-":
        yield entry("Present", stem)
    elif parts.third in (umlaut(stem), umlaut(stem) + "t"):
        yield entry("PresentUmlaut", stem)
    else:
        yield entry("PresentPlural", stem)
        yield entry("PresentRaised", parts.third if stem.endswith("t") else parts.third[:-1])
    if parts.past.endswith(("te", "de")):
        yield entry("MixedPast", parts.past[:-1])
    else:
        strong = "StrongPast" if parts.subjunctive == "-" else "StrongIndicative"
        yield entry("PastIe" if parts.past.endswith("ie") else strong, parts.past)
    if parts.subjunctive != "-":
        yield entry("PastSubjunctive", parts.subjunctive[:-1])
    yield entry("Participle" + no_ge, parts.bare_participle)


def _is_rarer(verb: Verb, verbs: set[Verb]) -> int:
    """1 for the far less used of a verb's strong and weak conjugations: bewog, hängte."""
    twins = {twin for twin in _candidates(verb.particle, verb.base) if twin in verbs}

    def use(twin: Verb) -> float:
        past = twin.prefix + twin.parts.past if twin.parts else _third(twin.base) + "e"
        return frequency(twin.particle + past) + frequency(twin.participle) * twin.takes_ge

    return int(use(verb) < max(map(use, twins), default=0) / 5)


def lexicons(verbs: set[Verb]) -> dict[str, list[Stem]]:
    """The simple verbs, then for each particle its infixes and the verbs that take it."""
    lists: dict[str, list[Stem]] = defaultdict(list, SimpleVerbs=[], ParticleVerbs=[])
    for verb in sorted(verbs, key=lambda verb: verb.particle):
        if verb.infinitive == "werden":  # It is in irregular_verbs.tsv.
            continue
        name = f"{verb.particle}_Verbs" if verb.particle else "SimpleVerbs"
        if name not in lists:
            lists["ParticleVerbs"].append(Stem(verb.particle, f"{verb.particle}_Infix"))
            lists[f"{verb.particle}_Infix"] = [Stem("", name), *_infixes(name)]
        entries = [entry._replace(weight=_is_rarer(verb, verbs)) for entry in _entries(verb)]
        lists[name] += (variant for entry in entries for variant in with_variants(entry))
    return lists


class _Flagged(Stem):
    """An entry whose sides are written as they are."""

    def __str__(self) -> str:
        return f"{self.upper}:{self.lower} {self.continuation} ;"


def _infixes(continuation: str) -> Iterator[Stem]:
    for infix in ("ge", "zu"):
        flag = f"@P.Infix.{infix}@"
        yield _Flagged(flag, continuation, flag + infix)
    yield _Flagged("@P.Infix.gerundive@zu", continuation, "@P.Infix.gerundive@zu")
