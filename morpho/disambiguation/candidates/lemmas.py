"""The lemma of a word, once its tag is known.

The corpus decides if it has the word with that tag. Otherwise a ranker chooses among the
lemmas of the corpus, those of the lexicon, the form itself, and the form with the change of
ending that similar words undergo. It learns the corpus's conventions, such as which lemmas keep
a capital, and when to trust the lexicon.
"""

from collections import Counter, defaultdict
from functools import cached_property, lru_cache

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates.endings import EndingModel
from morpho.disambiguation.candidates.evidence import Evidence, Lookup
from morpho.disambiguation.candidates.ranker import Ranker
from morpho.disambiguation.candidates.tag_mapping import TagMapping
from morpho.disambiguation.candidates.vocabulary import (
    CAPITAL,
    LOWER,
    NO_LEMMA,
    SHAPES,
    UPPER,
    Vocabulary,
    shape_of,
    shared_length,
)
from morpho.folding import fold
from morpho.notation import part_of_speech

# What holds until a corpus says otherwise: itself first, then the lexicon, then the rules.
INITIAL_WEIGHTS = {
    "seen 1 1": 3.0, "seen 1 0": 2.0, "listed": 2.5, "fit 3": 1.5, "fit 2": 1.0, "rule 0": 0.5,
}  # fmt: skip

_LONGEST_ENDING = 6
_RULES = 4
_TRUSTED = 0.96


@lru_cache(maxsize=1 << 16)
def _rule(key: str, lemma: str) -> tuple[int, str]:
    """How many letters to cut from a folded form, and what to append."""
    lemma = fold(lemma)
    shared = shared_length(key, lemma)
    return len(key) - shared, lemma[shared:]


class Lemmatiser:
    def __init__(
        self, vocabulary: Vocabulary, tag_mapping: TagMapping, lookup: Lookup, ranker: Ranker
    ) -> None:
        self._vocabulary = vocabulary
        self._tag_mapping = tag_mapping
        self._lookup = lookup
        self.ranker = ranker
        self._rules = Memo(self._rule_model)
        self._fits = Memo(self._fit)

    def lemma(self, word: Evidence, tag: str) -> str:
        lemma = self.evident(word, tag)
        if lemma is None:
            options, score = self.options(word, tag), self.ranker.score
            lemma = max(options, key=lambda option: score(options[option]))
        return lemma

    def evident(self, word: Evidence, tag: str) -> str | None:
        """The lemma, where there is no need to weigh options."""
        pos, best, most, rivals = part_of_speech(tag), None, 0, []
        for _, seen_tag, lemma, variant, count in word.seen:
            if lemma != NO_LEMMA and part_of_speech(seen_tag) == pos:
                rivals.append(lemma)
                if seen_tag == tag and variant == word.variant and count > most:
                    best, most = lemma, count
        fitting = [r for r in word.readings if self._fits[r.tag, tag] == 3 and r.source != "guess"]
        if fitting and fitting[0].source == "user":
            return fitting[0].lemma
        if best is not None:
            # A lemma that the corpus gives once, against the lexicon, may be a slip.
            return best if most > 1 or not fitting or fitting[0].lemma == best else None
        habit = self._habits.get((pos, word.shape))
        if habit == "form" and not rivals:
            return word.form
        if not fitting:
            return None
        lemma = fitting[0].lemma
        rivals += [reading.lemma for reading in fitting]
        rivals += [
            pair[2]
            for pair in self._tag_mapping.lemmas.get(lemma, ())
            if part_of_speech(pair[3]) == pos
        ]
        case_agrees = word.form[:1] == lemma[:1] if word.shape != LOWER else lemma.islower()
        if (
            (part_of_speech(fitting[0].tag), pos) not in self._distrusted
            and (lemma.islower() if habit == "lower" else case_agrees)
            and rivals.count(lemma) == len(rivals)
        ):
            return lemma
        return None

    def options(self, word: Evidence, tag: str) -> dict[str, list[str]]:
        """Each possible lemma, with what speaks for it."""
        pos = part_of_speech(tag)
        found: dict[str, list[str]] = defaultdict(list)
        for _, seen_tag, lemma, variant, count in word.seen:
            if lemma != NO_LEMMA:
                same = int(part_of_speech(seen_tag) == pos)
                found[lemma] += (
                    f"seen {same} {int(seen_tag == tag)}",
                    f"seen {same} {variant == word.variant} {min(count.bit_length(), 4)}",
                    f"seen {part_of_speech(seen_tag)} {pos}",
                )
        self._ask_lexicon(word, tag, found)
        if not any(self._settles(reading, tag) for reading in word.readings):
            self._apply_rules(word, tag, found)
        found[word.form] += ("form", f"form {tag}", f"form {pos} {word.key[-2:]}")
        if word.shape in (CAPITAL, UPPER):
            self._vary_case(word, found)
        known = self._vocabulary.lemmas
        for lemma, features in found.items():
            features[:] = dict.fromkeys(features)
            count = min(known[lemma, pos].bit_length(), 3)
            features += (
                f"known {count}",
                f"known {bool(count)} {pos}",
                f"case {pos} {word.shape} {shape_of(lemma)}",
                f"ends {pos} {lemma[-2:]}",
            )
        return found

    def _settles(self, reading: Reading, tag: str) -> bool:
        """Whether a reading leaves no need for a lemma made by rule."""
        return (
            reading.source != "guess"
            and self._fits[reading.tag, tag] > 1
            and (part_of_speech(reading.tag), part_of_speech(tag)) not in self._distrusted
        )

    def _ask_lexicon(self, word: Evidence, tag: str, found: dict[str, list[str]]) -> None:
        pos = part_of_speech(tag)
        fits: dict[tuple[str, str, bool], tuple[int, float]] = {}
        for reading in word.readings:
            key = reading.lemma, part_of_speech(reading.tag), reading.source == "guess"
            fits[key] = max(
                fits.get(key, (0, -1e9)), (self._fits[reading.tag, tag], -reading.weight)
            )
        ranked = sorted(fits, key=fits.__getitem__, reverse=True)
        for rank, key in enumerate(ranked):
            (lemma, source_pos, guessed), (fit, lightness) = key, fits[key]
            found[lemma or word.form] += (
                f"fit {fit}",
                f"fit {fit} {guessed} {min(rank, 2)} {lightness < 0}",
                f"lexicon {source_pos} {pos} {guessed} {fit == 3}",
            )
            if fit > 1 and not guessed:
                found[lemma or word.form].append("listed")
            for _, _, renamed, corpus_tag, _ in self._tag_mapping.lemmas.get(lemma, ()):
                if part_of_speech(corpus_tag) == pos and renamed != NO_LEMMA:
                    found[renamed].append(f"paired {fit > 1} {renamed == lemma}")

    def _apply_rules(self, word: Evidence, tag: str, found: dict[str, list[str]]) -> None:
        pos, key = part_of_speech(tag), word.key
        unknown = not word.readings or word.readings[0].source == "guess"
        for scope in dict.fromkeys((tag, pos)):
            model = self._rules[scope]
            ending = model.known_ending(key, _LONGEST_ENDING)
            rules = (rule for rule in model.estimate(ending).items() if rule[0][0] <= len(ending))
            for rank, ((cut, added), share) in zip(range(_RULES), rules, strict=False):
                lemma = key[: len(key) - cut] + added
                if share < 0.02 or not lemma:
                    continue
                level = int(share * 5)
                if unknown and lemma != key and lemma not in found and self._is_lemma(lemma, word):
                    found[lemma] += ("in lexicon", f"in lexicon {pos}")
                found[lemma] += (
                    f"rule {rank}",
                    f"rule {scope == tag} {level} {unknown}",
                    f"rule {level} {min(len(ending), 5)}",
                    f"rule {pos} {cut} {added}",
                )

    def _is_lemma(self, lemma: str, word: Evidence) -> bool:
        readings = self._lookup(lemma.capitalize() if word.shape == CAPITAL else lemma)
        return any(r.source != "guess" and r.lemma.lower() == lemma for r in readings)

    @staticmethod
    def _vary_case(word: Evidence, found: dict[str, list[str]]) -> None:
        """Proposal each lemma in lower case and in the word's case, on the same grounds."""
        grounds: dict[str, list[str]] = defaultdict(list)
        for lemma, features in found.items():
            grounds[lemma.lower()] += features
        for features in found.values():
            features += [f"as written {f.partition(' ')[0]}" for f in features]
        for lower in grounds:
            found.setdefault(lower, [])
            if lower != word.form.lower():
                found.setdefault(lower.capitalize(), [])
        for lemma, features in found.items():
            features += grounds.get(lemma.lower(), ())

    def _fit(self, tags: tuple[str, str]) -> int:
        """From 0 to 3: how well a lexicon tag stands for a corpus tag."""
        translations = self._tag_mapping.translations[tags[0]]
        share = sum(t.share for t in translations if t.tag == tags[1])
        same_pos = sum(
            t.share for t in translations if part_of_speech(t.tag) == part_of_speech(tags[1])
        )
        return 3 if share >= 0.25 else 2 if same_pos >= 0.25 else int(share > 0)

    @cached_property
    def _distrusted(self) -> set[tuple[str, str]]:
        """The parts of speech, in the lexicon and in the corpus, whose lemmas often differ."""
        counts = Counter(
            (part_of_speech(source), part_of_speech(target), ours == theirs)
            for ours, source, theirs, target, _ in self._tag_mapping.pairs
        )
        return {
            (source, target)
            for source, target, _ in counts
            if counts[source, target, True] * (1 - _TRUSTED) < counts[source, target, False]
        }

    @cached_property
    def _habits(self) -> dict[tuple[str, int], str]:
        """The parts of speech and shapes whose lemma is always the `form`, or `lower` case."""
        counts: dict[tuple[str, int], list[int]] = defaultdict(lambda: [0, 0, 0])
        for key, tag, lemma, variant, _ in self._vocabulary.entries:
            shape, lower = variant % len(SHAPES), lemma.lower()
            count = counts[part_of_speech(tag), shape]
            count[0] += 1
            count[1] += lower == key and (lower != lemma) == (shape in (CAPITAL, UPPER))
            count[2] += lower == lemma
        return {
            key: "form" if same >= _TRUSTED * (total + 1) else "lower"
            for key, (total, same, lower) in counts.items()
            if max(same, lower) >= _TRUSTED * (total + 1)
        }

    @cached_property
    def _words(self) -> dict[str, set[tuple[str, str]]]:
        """The folded forms and lemmas of each tag and of each part of speech."""
        words = defaultdict(set)
        for key, tag, lemma, _, _ in self._vocabulary.entries:
            if lemma != NO_LEMMA:
                words[tag].add((key, lemma))
                words[part_of_speech(tag)].add((key, lemma))
        return words

    def _rule_model(self, scope: str) -> EndingModel[tuple[int, str]]:
        return EndingModel((key, _rule(key, lemma)) for key, lemma in self._words[scope])
