"""Random queries against a slow matcher that tries every way through the pattern."""

import operator
import random

import pytest

from morpho.corpus.query import Corpus
from morpho.text.conllu import Row, Sentence

COMPARISONS = {"=": operator.eq, "!=": operator.ne}


def random_test(rng, depth):
    kind = rng.choice("==&|!" if depth else "=")
    if kind == "=":
        column, letter = rng.choice(("form", "deprel")), rng.choice("abc")
        return f'{column}="{letter}"', lambda row: getattr(row, column) == letter
    (text, one), (other_text, other) = random_test(rng, depth - 1), random_test(rng, depth - 1)
    if kind == "!":
        return f"!{text}", lambda row: not one(row)
    join = all if kind == "&" else any
    return f"({text} {kind} {other_text})", lambda row: join((one(row), other(row)))


def random_pattern(rng, depth):
    """Its text, and a function from the words and a set of starts to the set of ends."""
    kind = rng.choice(("word", "series", "series", "choice", "repeat") if depth else ("word",))
    if kind == "word":
        text, test = random_test(rng, 2) if rng.random() < 0.8 else ("", lambda row: True)
        return f"[{text}]", lambda rows, at: {n + 1 for n in at if n < len(rows) and test(rows[n])}
    (text, one), (other_text, other) = (random_pattern(rng, depth - 1) for _ in range(2))
    if kind == "series":
        return f"{text} {other_text}", lambda rows, at: other(rows, one(rows, at))
    if kind == "choice":
        return f"({text} | {other_text})", lambda rows, at: one(rows, at) | other(rows, at)
    sign, least, most = rng.choice(
        [("?", 0, 1), ("*", 0, 12), ("+", 1, 12), ("{2}", 2, 2), ("{,2}", 0, 2), ("{2,}", 2, 12)]
    )

    def repeat(rows, at):
        ends = set()
        for count in range(most + 1):
            ends |= at if count >= least else set()
            at = one(rows, at)
        return ends

    return f"({text}){sign}", repeat


def select(spans, strategy):
    """From every (sentence, start, end) that fits, the hits."""
    if strategy == "all":
        return sorted(spans)
    hits = []
    for sentence, start in sorted({span[:2] for span in spans}):
        ends = [span[2] for span in spans if span[:2] == (sentence, start)]
        end = min(ends) if strategy == "shortest" else max(ends)
        if not hits or (sentence, end) > (hits[-1][0], hits[-1][2]):
            hits.append((sentence, start, end))
    return hits


def check(corpus, query, spans):
    for strategy in ("shortest", "longest", "all"):
        hits = [(hit.sentence, hit.start, hit.end) for hit in corpus.search(query, strategy)]
        assert hits == select(spans, strategy), (query, strategy)


@pytest.fixture(scope="module")
def text():
    rng = random.Random(1)
    return [
        [Row(str(n + 1), rng.choice("abc"), deprel=rng.choice("abc")) for n in range(length)]
        for length in (1, 2, 3, 5, 8, 8, 1, 7)
    ]


def test_patterns_and_boundaries(text):
    rng, corpus = random.Random(2), Corpus.from_sentences(map(Sentence, text))
    for _ in range(400):
        query, ends = random_pattern(rng, 3)
        opening, closing = rng.random() < 0.2, rng.random() < 0.2
        spans = {
            (number, start, end)
            for number, rows in enumerate(text)
            for start in range(1 if opening else len(rows))
            for end in ends(rows, {start})
            if end > start and (end == len(rows) or not closing)
        }
        check(corpus, f"{'<s>' * opening} {query} {'</s>' * closing}", spans)


def test_labels_and_conditions(text):
    rng, corpus = random.Random(3), Corpus.from_sentences(map(Sentence, text))
    for _ in range(150):
        (one, before), (two, between), (three, after) = (random_pattern(rng, 2) for _ in range(3))
        sign, label = rng.choice(list(COMPARISONS)), rng.choice(("b", "b", "match", "matchend"))
        query = f"{one} a:[] {two} b:[] {three} :: a.form {sign} {label}.deprel"
        ways = {
            (number, start, end, a, b)
            for number, rows in enumerate(text)
            for start in range(len(rows))
            for a in before(rows, {start})
            for b in between(rows, {a + 1})
            if b < len(rows)
            for end in after(rows, {b + 1})
            for other in [{"b": b, "match": start, "matchend": end - 1}[label]]
            if COMPARISONS[sign](rows[a].form, rows[other].deprel)
        }
        check(corpus, query, {way[:3] for way in ways})
        for hit in corpus.search(query):
            assert (hit.sentence, hit.start, hit.end, hit.labels["a"], hit.labels["b"]) in ways
