"""The French tagger beside spaCy's small model, on PUD, which neither has learned from.

Accuracy is counted on the gold words. Speed is that of raw text in one process, models loaded, with
spaCy's parser and entity recogniser left out. Needs the PyPI package fr-core-news-sm.
"""

import time
from collections.abc import Iterator

import spacy
from spacy.tokens import Doc

import morpho
from morpho.text import conllu
from tools import build_models
from tools.benchmark.harness import Bench, Result, speed

_PUD = "fr_pud-ud-test"


def run(bench: Bench) -> Iterator[Result]:
    treebanks, lexicon = bench.data / "treebanks", morpho.load("fr")
    corpora = build_models.corpora("fr", treebanks, lexicon, without=_PUD)
    model = morpho.train(corpora, lexicon, options=build_models.recipe("fr")["options"])
    nlp = spacy.load("fr_core_news_sm", exclude=["parser", "ner"])
    gold = list(conllu.read(build_models.treebank(treebanks, _PUD)))
    texts = [sentence.text for sentence in gold]

    started = time.perf_counter()
    lemmas = [token.lemma for text in texts for each in model.tag(text) for token in each]
    ours = time.perf_counter() - started
    lemmas = [token.lemma_ for doc in nlp.pipe(texts) for token in doc]
    theirs = time.perf_counter() - started - ours
    yield speed(f"Tag {len(lemmas):,} tokens of raw text", ours, theirs, "spaCy", 1)

    docs = nlp.pipe(Doc(nlp.vocab, [row.form for row in each.words]) for each in gold)
    pairs = [
        pair for s, doc in zip(gold, docs, strict=True) for pair in zip(s.words, doc, strict=True)
    ]
    report = model.evaluate(gold)
    for work, mine, right in [
        ("Parts of speech right", report.pos, sum(row.upos == t.pos_ for row, t in pairs)),
        ("Lemmas right", report.lemma, sum(row.lemma == t.lemma_ for row, t in pairs)),
    ]:
        share = 100 * right / len(pairs)
        yield Result(work, f"{mine:.2f}%", f"spaCy {share:.2f}%", "as many", mine >= share, None)
