"""Learns the guesser from the endings of a lexicon's own words.

Each form gives one rule for each of its lemmas and parts of speech: how to cut it back to the
lemma, and which tags it has. A lemma's forms share one vote, so that verbs do not outvote nouns by
having more of them. An ending's probabilities are smoothed with those of the next shorter ending,
and the ending is stored only if it changes the choice.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from os.path import commonprefix

import marisa_trie

from morpho.analysis import guesser, lexicon
from morpho.analysis.analyser import Analyser
from morpho.analysis.reading import Reading
from morpho.automaton._key_builder import build_keys
from morpho.automaton._sampling import sample_forms
from morpho.automaton._transducer import TransducerSearcher
from morpho.compiling.export import listed_words
from morpho.files.container import json_section

_MOST_SAMPLED_PATHS = 600_000
_MOST_STEMS, _MOST_FORMS_OF_STEM = 15_000, 60
_ANY_WEIGHT = 1e30
_MOST_CHOICES = 6
_MOST_RULES = 0xFFFF
# Choices less likely than this share of the best one are dropped.
_LEAST_SHARE = 0.02
# The votes that an ending needs before it is trusted as much as the shorter one.
_SMOOTHING_VOTES = 0.5
# A part of speech with a smaller share of the lemmas is taken to be a closed class.
_OPEN_CLASS_SHARE = 1 / 400
_LONGEST_PREFIX = 3
# In a lexicon of more lemmas than this, an ending must occur in several.
_SMALL_LEXICON, _LEAST_LEMMAS = 500, 3

_Rule = tuple[str, int, str, tuple[str, ...]]
# The reversed ending with its case mark, the rule's number, the lemma's number, and the vote.
_Example = tuple[str, int, int, float]


def train_guesser(analyser: Analyser) -> dict[str, bytes]:
    """The guesser's sections."""
    rules, examples = _examples(analyser)
    lemma_count = len({example[2] for example in examples})
    least_lemmas = _LEAST_LEMMAS if lemma_count > _SMALL_LEXICON else 1
    numbers: dict[int, int] = {}
    offsets: dict[bytes, int] = {}
    choices = bytearray()
    endings = []
    for ending, chosen in _endings(examples, rules, 1, {}, [], least_lemmas):
        has_room = len(numbers) + _MOST_CHOICES <= _MOST_RULES
        kept = [(rule, tenths) for rule, tenths in chosen if has_room or rule in numbers]
        record = bytes([len(kept)]) + b"".join(
            guesser.CHOICE.pack(numbers.setdefault(rule, len(numbers)), tenths)
            for rule, tenths in kept
        )
        if record not in offsets:
            offsets[record] = len(choices)
            choices += record
        endings.append((ending.encode(), offsets[record]))
    tags: dict[str, int] = {}
    table = [
        [*rules[rule][:3], [tags.setdefault(tag, len(tags)) for tag in rules[rule][3]]]
        for rule in numbers
    ]
    return {
        guesser.ENDINGS: build_keys(sorted(endings)),
        guesser.CHOICES: bytes(choices),
        guesser.RULES: json_section({"tags": list(tags), "rules": table}),
    }


def _examples(analyser: Analyser) -> tuple[list[_Rule], list[_Example]]:
    rules: dict[_Rule, int] = {}
    lemmas: dict[tuple[str, str], int] = {}
    found = []
    for form, readings in _sample_readings(analyser):
        if not form[-1:].isalpha() or " " in form:
            continue
        tags = defaultdict(list)
        for reading in readings:
            tags[reading.lemma, reading.pos].append(reading.tag)
        for (lemma, pos), names in tags.items():
            if edit := _edit(form, lemma):
                rule = rules.setdefault((*edit, tuple(names)), len(rules))
                number = lemmas.setdefault((lemma, pos), len(lemmas))
                found.append((guesser.ending_key(form).decode(), rule, number))
    class_sizes = Counter(pos for _, pos in lemmas)
    is_open = [class_sizes[pos] >= len(lemmas) * _OPEN_CLASS_SHARE for _, pos in lemmas]
    form_counts = Counter(lemma for _, _, lemma in found)
    return list(rules), [(*each, 1 / form_counts[each[2]]) for each in found if is_open[each[2]]]


def _edit(form: str, lemma: str) -> tuple[str, int, str] | None:
    """The prefix to drop, the letters to cut and the ending to append; None for suppletion."""
    start, shared = 0, len(commonprefix((form, lemma)))
    if shared < _LONGEST_PREFIX:
        for skipped in range(1, _LONGEST_PREFIX + 1):
            length = len(commonprefix((form[skipped:], lemma)))
            if length > max(shared, 2):
                start, shared = skipped, length
    cut = len(form) - start - shared
    return (form[:start], cut, lemma[shared:]) if shared and cut <= guesser.LONGEST_ENDING else None


def _endings(
    examples: list[_Example],
    rules: list[_Rule],
    length: int,
    shorter: dict[int, float],
    inherited: list[tuple[int, int]],
    least_lemmas: int,
) -> Iterator[tuple[str, list[tuple[int, int]]]]:
    """The endings of `length` characters, mark included, and all longer ones, with choices."""
    groups = defaultdict(list)
    for example in examples:
        if len(example[0]) >= length:
            groups[example[0][:length]].append(example)
    for ending, group in sorted(groups.items()):
        if len(group) < least_lemmas or len({example[2] for example in group}) < least_lemmas:
            continue
        votes = defaultdict(float, {rule: p * _SMOOTHING_VOTES for rule, p in shorter.items()})
        for _, rule, _, vote in group:
            # A rule may only cut letters that the ending has shown to be there.
            if rules[rule][1] < length:
                votes[rule] += vote
        total = sum(votes.values())
        best = sorted(votes.items(), key=lambda pair: (-pair[1], pair[0]))[: 2 * _MOST_CHOICES]
        shares = {rule: vote / total for rule, vote in best}
        chosen = [
            (rule, min(255, round(-10 * math.log(vote / total))))
            for rule, vote in best[:_MOST_CHOICES]
            if vote >= best[0][1] * _LEAST_SHARE
        ]
        if [rule for rule, _ in chosen] == [rule for rule, _ in inherited]:
            chosen = inherited
        else:
            yield ending, chosen
        yield from _endings(group, rules, length + 1, shares, chosen, least_lemmas)


def _sample_readings(analyser: Analyser) -> Iterator[tuple[str, list[Reading]]]:
    """Forms with their plainest readings: single words, without the weight of a derivation."""
    boundary = analyser.boundary
    listed = {form for _, form, _ in listed_words(analyser.container)}
    sample: set[str] = set()
    most_weight = 0.0
    searcher = lexicon.open_searcher(analyser.container, lexicon.TRANSDUCER)
    if isinstance(searcher, TransducerSearcher):
        for most_weight in (0.0, _ANY_WEIGHT):
            graph, barred = searcher.graph, boundary.encode()
            if sample := sample_forms(graph, _MOST_SAMPLED_PATHS, barred, most_weight):
                break
    for form in marisa_trie.Trie([*listed, *sample], order=marisa_trie.LABEL_ORDER).keys():  # noqa: SIM118
        readings = [
            reading
            for reading in analyser.lexicon.analyse(form)
            if (reading.weight <= most_weight or form in listed)
            and not (boundary and boundary in reading.tag)
        ]
        yield form, readings
    for speller in analyser.spellers:
        stems = speller.stems()
        forms = (
            form
            for stem in stems[:: len(stems) // _MOST_STEMS + 1]
            for form in islice(speller.candidates(stem), _MOST_FORMS_OF_STEM)
        )
        for form in dict.fromkeys(forms):
            yield (
                form,
                [each for each in speller.analyse(form) if not (each.weight or each.written)],
            )
