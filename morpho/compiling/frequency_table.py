"""Packs a table of word frequencies, and estimates from it how common each lemma is.

A row is a form, its frequency on the Zipf scale, and perhaps the number of its word class. The
frequency of an ambiguous form is shared among its readings by expectation maximisation: a reading
is as likely as its lemma, times the share that its tag has of its part of speech. So the other
forms of `venir` and of the noun `vino` tell how much of `vino` belongs to each.
"""

import math
from collections.abc import Iterator

from morpho import limits
from morpho.analysis.analyser import Analyser
from morpho.analysis.frequencies import CLASS_UNIT
from morpho.automaton._key_builder import build_keys
from morpho.errors import SourceError
from morpho.files.decoding import display_name, read_lines

_ROUNDS = 12
_MOST_ZIPF, _MOST_CLASS = 9, 1 << 24
_RAREST_LEMMA = 15


def pack_frequencies(path: str, analyser: Analyser, encoding: str | None) -> bytes:
    forms = dict(_rows(path, encoding))
    keys = forms | dict(_estimates({f: n % CLASS_UNIT for f, n in forms.items()}, analyser))
    return build_keys(sorted((key.encode(), number) for key, number in keys.items()))


def _rows(path: str, encoding: str | None) -> Iterator[tuple[str, int]]:
    seen = set()
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip():
            continue
        form, zipf, word_class, *rest = *map(str.strip, line.split("\t")), "", ""
        try:
            tenths, group = round(10 * float(zipf.replace(",", "."))), int(word_class or 0)
        except (ValueError, OverflowError):
            tenths = group = -1
        cause = ""
        if not form or any(rest) or tenths < 0 or group < 0:
            cause = (
                "a row is a form, its Zipf frequency and perhaps a class number, with tabs between"
            )
        elif tenths > 10 * _MOST_ZIPF or group >= _MOST_CLASS:
            cause = (
                f"a Zipf frequency is at most {_MOST_ZIPF}, and a class is below {_MOST_CLASS:,}"
            )
        elif form in seen:
            cause = f"{form} is listed twice"
        elif number > limits.MAX_FREQUENCIES:
            cause = f"more than the limit of {limits.MAX_FREQUENCIES:,} rows"
        if cause:
            raise SourceError(cause, display_name(path), number, text=line)
        seen.add(form)
        yield form, tenths + CLASS_UNIT * group


def _estimates(forms: dict[str, int], analyser: Analyser) -> Iterator[tuple[str, int]]:
    import numpy as np

    lemmas, tags, parts = dict[str, int](), dict[str, int](), dict[str, int]()
    rows, part_of_tag = [], {}
    find = analyser.finding("none").analyse
    for number, form in enumerate(forms):
        for reading in find(form, guess=False):
            lemma = lemmas.setdefault(f"\t{reading.lemma}\t{reading.pos}", len(lemmas))
            tag = tags.setdefault(f"\n{reading.tag}", len(tags))
            part_of_tag[tag] = parts.setdefault(reading.pos, len(parts))
            rows.append((number, lemma, tag, reading.weight))
    if not rows:
        return
    table = np.array(rows)
    of_form, of_lemma, of_tag = (table[:, column].astype(int) for column in range(3))
    counts = 10 ** (np.array(list(forms.values()))[of_form] / 10)
    part = np.array(list(part_of_tag.values()))
    likelihood = prior = np.exp(-np.clip(table[:, 3], -20, 20))
    for _ in range(_ROUNDS):
        expected = counts * likelihood / np.bincount(of_form, likelihood)[of_form]
        by_lemma = np.bincount(of_lemma, expected) + 1e-3
        # Each lemma has one vote, so that the auxiliaries do not speak for all verbs.
        by_tag = np.bincount(of_tag, expected / by_lemma[of_lemma] ** 0.7) + 1e-3
        by_tag /= np.bincount(part, by_tag)[part]
        likelihood = by_lemma[of_lemma] * by_tag[of_tag] * prior**0.5
    for key, count in zip(lemmas, by_lemma, strict=True):
        if (tenths := round(10 * math.log10(count))) >= _RAREST_LEMMA:
            yield key, min(tenths, CLASS_UNIT - 1)
    for key, share in zip(tags, by_tag, strict=True):
        yield key, min(round(-10 * math.log10(share)), CLASS_UNIT - 1)
