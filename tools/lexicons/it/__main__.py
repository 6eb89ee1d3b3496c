"""Gather the lemmas, give each its paradigm, and write lexicons/it/stems/."""

import re
from collections.abc import Iterable, Iterator, Set

from tools.lexicons.it import adjectives, discovery, names, nouns, sources, verbs, vetting
from tools.lexicons.it.paradigms import forms
from tools.lexicons.it.sources import frequency
from tools.lexicons.packages import Stem, write_stems

_HEADER = """{}. Written by `python -m tools.lexicons.it`: change that, not this file.
Licence: CC BY-SA 4.0. The sources and their authors are in ../LICENSE."""
_APOCOPES = {
    "MascO": "ShortMascO",
    "MascE": "ShortMascE",
    "FemE": "ShortFemE",
    "AdjO": "ShortAdjO",
    "AdjE": "ShortAdjE",
    "AdjLe": "ShortAdjE",
}
_SHORTEST_PREFIXED_STEM = 4


def main() -> None:
    infinitives, adjective_lemmas = verbs.infinitives(), adjectives.lemmas()
    adjective_forms = _forms(map(adjectives.classify, adjective_lemmas))
    noun_lemmas = nouns.lemmas(adjective_forms - adjective_lemmas)
    known = sources.function_words() | {row[0] for row in sources.listed("irregular-nouns.tsv")}
    for infinitive in infinitives | sources.morphit("verbs").keys():
        known |= verbs.likely_forms(infinitive)
    known |= _forms(_noun_stems(noun_lemmas, adjective_lemmas)) | adjective_forms

    explained = known | names.common_spellings()
    infinitives.update(discovery.find_verbs(explained))
    adjective_lemmas.update(discovery.find_adjectives(explained))
    noun_lemmas.update(discovery.find_nouns(explained))
    loans = [Stem(word, "MascInvariable", weight=1) for word in discovery.find_loans(explained)]

    noun_stems = [*_noun_stems(noun_lemmas, adjective_lemmas), *loans]
    for lemma in filter(
        nouns.names_people, adjective_lemmas - noun_lemmas - sources.function_words()
    ):
        noun_stems += nouns.entries(lemma, adjective_lemmas, weight=1)
    adjective_stems = [adjectives.classify(lemma) for lemma in adjective_lemmas]
    for lemma in filter(nouns.is_follower, noun_lemmas - adjective_lemmas):
        adjective_stems.append(adjectives.classify(lemma, weight=1))
    adverbs = sources.morphit_lemmas("adv") | sources.wiktionary("adv")
    adverb_stems = [Stem(word, "Adverb") for word in adverbs if re.fullmatch("...+mente", word)]
    name_stems = list(names.entries(known))
    infinitives = vetting.verbs(infinitives)
    noun_stems = vetting.nouns(noun_stems, adjective_lemmas)
    adjective_stems = vetting.adjectives(adjective_stems)

    _write("verbs", _by_length("Verbs", _verb_stems(infinitives)))
    _write("nouns", _by_length("Nouns", map(_weighed, noun_stems)))
    _write("adjectives", _by_length("Adjectives", map(_weighed, adjective_stems)))
    _write("adverbs", {"Adverbs": adverb_stems})
    _write("apocopes", {"Apocopes": list(_apocopes(noun_stems + adjective_stems))})
    _write("names", {"Names": name_stems})
    print(
        f"{len(infinitives)} verbs, {len({forms(stem)[0] for stem in noun_stems})} nouns, "
        f"{len(adjective_stems)} adjectives, {len(adverb_stems)} adverbs, {len(name_stems)} names"
    )


def _forms(stems: Iterable[Stem]) -> set[str]:
    return {form for stem in stems for form in forms(stem)}


def _noun_stems(lemmas: Set[str], adjective_lemmas: Set[str]) -> Iterator[Stem]:
    for lemma in lemmas:
        weight = int(nouns.is_feminine_of_person(lemma, lemmas))
        for stem in nouns.entries(lemma, adjective_lemmas, weight):
            yield stem
            if old_plural := nouns.old_plural(stem):
                yield old_plural
        if feminine := nouns.feminine(lemma, lemmas, adjective_lemmas):
            yield feminine


def _verb_stems(infinitives: Iterable[str]) -> Iterator[Stem]:
    for lemma in infinitives:
        shadowed = not lemma.endswith("rre") and _is_shadowed(lemma)
        for stem in verbs.entries(lemma):
            yield stem._replace(weight=1) if shadowed else stem


def _is_shadowed(infinitive: str) -> bool:
    """Whether a rare verb shares its present with a common word, as sonare does with sono."""
    stem, vowel = infinitive[:-3], infinitive[-3]
    gerund = stem + ("ando" if vowel == "a" else "endo")
    own = sum(map(frequency, (gerund, infinitive[:-1] + "si", stem + vowel + "va")))
    shared = max(frequency(stem + ending) for ending in "oaie")
    return shared > 1 and own < shared / 200


def _weighed(stem: Stem) -> Stem:
    """Rank low a rare noun or adjective with a form that is a common word: anca, with anche."""
    lemma, *others = forms(stem)
    shadowed = max(map(frequency, others), default=0) > max(1, 50 * frequency(lemma))
    return stem._replace(weight=max(1, stem.weight)) if shadowed else stem


def _apocopes(stems: Iterable[Stem]) -> Iterator[Stem]:
    """amor, ciel, gentil: common words in l, r or n whose short form is not another word."""
    for stem in stems:
        short, whole = stem.upper, frequency(forms(stem)[0])
        if stem.continuation not in _APOCOPES or not re.search("[aeiou][lrn]$", short):
            continue
        in_use = whole > 0.3 and 0 < frequency(short) < whole
        english = sources.frequencies("en").get(short, 0) > 3 * frequency(short)
        if in_use and not english and short not in sources.function_words():
            yield Stem(short, _APOCOPES[stem.continuation])


def _by_length(name: str, stems: Iterable[Stem]) -> dict[str, list[Stem]]:
    """Set apart the stems that are too short to take a prefix without false analyses."""
    lexicons: dict[str, list[Stem]] = {name: [], "Short" + name: []}
    for stem in stems:
        short = len(stem.upper.removesuffix("+VERB")) < _SHORTEST_PREFIXED_STEM
        lexicons["Short" + name if short else name].append(stem)
    return lexicons


def _write(name: str, lexicons: dict[str, list[Stem]]) -> None:
    path = sources.FOLDER / f"stems/{name}.lexc"
    path.parent.mkdir(exist_ok=True)
    write_stems(path, _HEADER.format(f"Italian {name}"), lexicons)


if __name__ == "__main__":
    main()
