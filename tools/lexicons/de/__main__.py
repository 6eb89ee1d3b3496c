"""Write lexicons/de/stems/ from the packages named in sources.py."""

from collections.abc import Iterable, Mapping

from tools.lexicons.de import adjectives, compounds, names, nouns, verbs
from tools.lexicons.de.sources import FOLDER, rank, seen
from tools.lexicons.de.spelling import capitalise, lower, old_spelling, with_variants
from tools.lexicons.packages import Stem, write_stems

# A rarer compound is left to the grammar, if that gives it the same forms.
RAREST_COMPOUND = 60_000
IRREGULAR = {"gut", "groß", "hoch", "nah", "letzt", "nächst", "best", "größt"}


def write(name: str, about: str, lexicons: Mapping[str, Iterable[Stem]]) -> None:
    header = f"{about}\nWritten by `python -m tools.lexicons.de`. Credits and licence: ../LICENSE"
    lists = {lexicon: set(stems) for lexicon, stems in lexicons.items()}
    write_stems(FOLDER / "stems" / f"{name}.lexc", header, lists)
    print(name, *(f"{key}={len(stems)}" for key, stems in lists.items() if "_" not in key))


def spelled(stems: Iterable[Stem], *, old_lemma: bool = False) -> list[Stem]:
    return [variant for stem in stems for variant in with_variants(stem, old_lemma=old_lemma)]


def in_small_letters(stem: Stem) -> Stem:
    return stem._replace(upper=lower(stem.upper), lower=stem.lower and lower(stem.lower))


def modifier_entries(words: Iterable[str]) -> Iterable[Stem]:
    for word in words:
        yield Stem(word, "Joint")
        if old_spelling(word) != word:
            yield Stem(old_spelling(word), "Joint")
        if "ß" in word:
            yield Stem(word, "Joint", word.replace("ß", "ss"))


def main() -> None:
    all_verbs = verbs.collect()
    write("verbs", "Verbs, by their particle.", verbs.lexicons(all_verbs))

    infinitives = {verb.infinitive for verb in all_verbs}
    all_adjectives = adjectives.collect(all_verbs)
    all_nouns = nouns.collect(infinitives, all_adjectives | IRREGULAR, set(names.listed()))
    modifiers = compounds.modifiers(
        all_nouns, all_verbs, all_adjectives | IRREGULAR | set(map(lower, names.places()))
    )
    present = {word + "d" for word in infinitives if seen(word + "de")}

    adjective_heads, derivable = compounds.adjective_heads(all_adjectives | present, modifiers)
    rare = {word for word in derivable if rank(word, *adjectives.declined(word)) > 150_000}
    participles = {verb.participle for verb in all_verbs}
    rare -= participles
    of_places = list(adjectives.of_places(names.places()))
    listed = spelled(
        stem for word in all_adjectives - rare for stem in adjectives.entries(word, participles)
    )
    write(
        "adjectives",
        "Adjectives, past participles as adjectives, and adverbs with a suffix.",
        {
            "Adjectives": [*listed, *of_places],
            "DerivedAdverbs": spelled(adjectives.adverbs()),
        },
    )

    heads, derivable = compounds.noun_heads(all_nouns, modifiers)
    rare = {
        lemma
        for lemma in derivable
        if min(rank(*noun.forms()) for noun in all_nouns[lemma]) > RAREST_COMPOUND
    }

    def noun_entries(lemmas: Iterable[str]) -> list[Stem]:
        stems = (s for lemma in lemmas for noun in all_nouns[lemma] for s in nouns.entries(noun))
        return spelled(stems, old_lemma=True)

    adjectival = spelled(nouns.adjectival(all_adjectives | present | IRREGULAR, all_nouns))
    write("nouns", "Common nouns.", {"Nouns": noun_entries(all_nouns.keys() - rare) + adjectival})

    head_entries = noun_entries(heads) + [s for s in adjectival if not s.weight]
    write(
        "compounds",
        "The parts of compounds. lexc cannot change a letter's case, so modifiers stand twice.",
        {
            "Modifiers": modifier_entries(map(capitalise, modifiers)),
            "SmallModifiers": modifier_entries(modifiers),
            "NounHeads": map(in_small_letters, head_entries),
            "AdjectiveHeads": spelled(
                s for w in adjective_heads for s in adjectives.entries(w, participles)
            ),
        },
    )

    forms = {form for group in all_nouns.values() for noun in group for form in noun.forms()}
    forms.update(stem.upper + end for stem in adjectival for end in ("", "n", "r", "s", "m"))
    forms.update({variant for f in forms for variant in (old_spelling(f), f.replace("ß", "ss"))})
    forms.update(stem.upper for stem in of_places)
    head_forms = {lower(f) for lemma in heads for noun in all_nouns[lemma] for f in noun.forms()}

    def is_compound(word: str) -> bool:
        cut_off = word.endswith("s") and word[:-1] in forms  # Arbeits- und Sozialrecht
        return cut_off or any(compounds.splits(lower(word), modifiers, head_forms))

    write("names", "Proper nouns.", {"Names": names.entries(forms, is_compound)})


if __name__ == "__main__":
    main()
