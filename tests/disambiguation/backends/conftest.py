from types import SimpleNamespace

import pytest

from morpho import Reading
from morpho.disambiguation import Token
from morpho.disambiguation.tagger.chain import Step
from morpho.disambiguation.tagger.registry import find_backend


def _tokens(text):
    """`la/DET/PRON porta/NOUN`: each form is its own lemma, unless a tag begins `lemma:`."""

    def reading(form, text):
        lemma, _, tag = text.rpartition(":")
        return Reading(lemma or form, tag, tag.partition("+")[0])

    words = (word.split("/") for word in text.split())
    return [Token(form, tuple(reading(form, tag) for tag in tags)) for form, *tags in words]


@pytest.fixture(scope="session")
def tokens():
    return _tokens


@pytest.fixture(scope="session")
def backend():
    """A back end by name, trained on sentences in the notation of `tokens`."""

    def build(name, corpus=(), data=None, **options):
        kind = find_backend(name)
        step = Step(name, options, {key: f"my.{key}" for key in options if kind.options[key].file})
        sentences = [[(t.form, t.reading) for t in _tokens(line)] for line in corpus]
        data = data or kind.train(SimpleNamespace(sentences=sentences), step.setup())
        return kind(step._replace(data=data).setup())

    return build


@pytest.fixture(scope="session")
def tags():
    """What a back end leaves of a sentence, as `DET NOUN/VERB`."""

    def run(backend, text):
        done = backend.disambiguate(_tokens(text))
        return " ".join("/".join(reading.tag for reading in token.readings) for token in done)

    return run


@pytest.fixture(scope="session")
def examples(pytestconfig):
    return pytestconfig.rootpath / "docs" / "examples"


@pytest.fixture(scope="session")
def fixtures(pytestconfig):
    return pytestconfig.rootpath / "tests" / "fixtures"
