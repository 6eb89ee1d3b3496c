"""Builds the table that analysis/learnt/memory.py describes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import permutations
from os.path import commonprefix
from typing import Any, NamedTuple

from morpho import notation
from morpho.analysis.edits import Edit, edit_of
from morpho.analysis.learnt.memory import LONGEST_ENDING, LONGEST_LEMMA_ENDING, Memory

_RULES_OF_ENDING, _SIBLING_ENDING, _FEW_FORMS = 8, 3, 6
# A feature belongs to the lemma if it is the same in so many of the paradigms that could show it.
_LEXICAL = 0.8
# With more words than this, an ending that only one lemma has is not worth its room.
_MANY_WORDS = 20_000


class Word(NamedTuple):
    """A form has a capital only if its lemma has. `stem` is a lexicon's lemma, in small letters."""

    form: str
    lemma: str
    label: int
    stem: str


def habits(words: Collection[tuple[str, str, str]]) -> dict[str, Any]:
    """The keys that hold for the whole language, from its forms, lemmas and tags."""
    paradigms = defaultdict[tuple[str, str], set[str]](set)
    for _, lemma, tag in words:
        paradigms[lemma, notation.part_of_speech(tag)].add(tag)
    shown, constant = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for (_, pos), tags in paradigms.items():
        features = Counter(feature for tag in tags for feature in notation.features(tag))
        for name in {name for name, _ in features} if len(tags) > 1 else ():
            shown[pos, name] += 1
            constant[pos, name] += any(n == len(tags) for f, n in features.items() if f[0] == name)
    lexical = sorted(key for key, count in shown.items() if constant[key] >= _LEXICAL * (count + 1))
    pairs = ((form.lower(), lemma.lower()) for form, lemma, _ in words)
    added = [form.startswith(lemma) for form, lemma in pairs if form != lemma]
    has_dotless = any("ı" in lemma for lemma, _ in paradigms)
    return {"i": has_dotless, "c": lexical, "t": 2 * sum(added) > len(added)}


def remember(
    words: Mapping[Word, int],
    labels: Sequence[str],
    table: Mapping[str, Any],
    whole: bool,
    with_siblings: bool,
) -> dict[str, Any]:
    """`table` has the `habits`. Unless it is to be `whole`, it serves only for evidence."""
    memory = Memory(table.get)
    rows = defaultdict[str, dict[Any, None]](dict)
    rules: set[tuple[str, str]] = set()
    cells: set[tuple[str, Edit, int]] = set()
    for (form, lemma, label, stem), count in sorted(words.items()):
        shared = len(commonprefix([form, lemma]))
        rows["f" + form][len(form) - shared, lemma[shared:], label, count] = None
        rows["l" + lemma][len(lemma) - shared, form[shared:], label, count] = None
        key, small = memory.lower(form), memory.lower(lemma)
        rows["k" + small][memory.kin(labels[label])] = None
        rules.add((key, small))
        if stem and stem != small:
            rows["p" + stem][small] = None
            rules.add((stem, small))
        if whole and "\t" not in labels[label]:
            cells.add((small, edit_of(small, key), label))
    least = 1 + (len(words) > _MANY_WORDS)
    found = {key: list(each) for key, each in rows.items()}
    siblings = _to_siblings(rules) if with_siblings else {}
    return {**table, **found, **_to_lemmas(rules, least), **_to_forms(cells, least), **siblings}


def _to_lemmas(pairs: set[tuple[str, str]], least: int) -> dict[str, Any]:
    counts = defaultdict[str, dict[Edit, int]](dict)
    for form, lemma in pairs:
        edit = edit_of(lemma, form).inverse()
        for size in range(len(edit.tail), min(len(form) - 1, LONGEST_ENDING) + 1):
            if size <= len(edit.tail) + 3 and len(edit.tail) < len(form):
                edits = counts[form[len(form) - size :]]
                edits[edit] = edits.get(edit, 0) + 1
    found = {}
    for ending, edits in counts.items():
        total = sum(edits.values())
        if total >= least:
            best = sorted(edits.items(), key=lambda item: (-item[1], item[0]))[:_RULES_OF_ENDING]
            found["e" + ending] = [(*edit, 10 * count // (total + 1)) for edit, count in best]
    return found


def _to_siblings(pairs: set[tuple[str, str]]) -> dict[str, Any]:
    paradigms = defaultdict[str, set[str]](set)
    for form, lemma in pairs:
        paradigms[lemma] |= {form, lemma}
    counts = defaultdict[str, Counter[Edit]](Counter)
    for forms in paradigms.values():
        for word, other in permutations(sorted(forms, key=lambda f: (len(f), f))[:_FEW_FORMS], 2):
            shared = len(commonprefix([word, other]))
            edit = Edit("", word[shared:], "", other[shared:])
            for size in range(max(len(edit.tail), 1), min(len(word), _SIBLING_ENDING + 1)):
                counts[word[-size:]][edit] += 1
    return {
        "s" + ending: sorted(edits, key=lambda edit: (-edits[edit], edit))[:_RULES_OF_ENDING]
        for ending, edits in counts.items()
        if edits.total() >= _RULES_OF_ENDING
    }


def _to_forms(cells: set[tuple[str, Edit, int]], least: int) -> dict[str, Any]:
    counts = defaultdict[str, Counter[tuple[Edit, int]]](Counter)
    for lemma, edit, label in cells:
        for size in range(min(len(edit.tail), LONGEST_LEMMA_ENDING), LONGEST_LEMMA_ENDING + 1):
            if size < len(lemma) > len(edit.tail):
                counts[lemma[len(lemma) - size :]][edit, label] += 1
    return {
        "g" + ending: [(*edit, label, count) for (edit, label), count in sorted(each.items())]
        for ending, each in counts.items()
        if each.total() >= least
    }
