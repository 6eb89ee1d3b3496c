"""The perceptron's tokens put off their scores, and must still be what any other token is."""

import copy
import json
import pickle
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import morpho
from morpho import Token

TEXT = "Portamelo dei libri della Qwzxia, e l'ho googlato. La vecchia porta la sbarra!"


@pytest.fixture(scope="module")
def italian():
    return morpho.load("it")


def test_a_token_behaves_as_the_named_tuple_of_its_fields(italian):
    for token in (token for sentence in italian.tag(TEXT) for token in sentence):
        plain = Token(*(getattr(token, name) for name in Token._fields))
        assert isinstance(token, Token) and isinstance(token.rejected, tuple)
        assert token == plain == tuple(token) and not token != plain  # noqa: SIM202
        assert repr(token) == repr(plain) and token._asdict() == plain._asdict()
        assert token[2:5] == (plain.rejected, plain.scores, plain.trace)
        assert () + token == token + () == tuple(plain)  # noqa: RUF005
        assert token._replace(form="x") == plain._replace(form="x")
        assert pickle.loads(pickle.dumps(token)) == copy.deepcopy(token) == plain
        assert TEXT[token.start : token.end] == token.form
        assert set(token.scores) == {*token.readings, *token.rejected}


def test_a_chain_gets_the_tokens_that_the_perceptron_alone_gives(italian, tmp_path):
    (rules := tmp_path / "none.rules").write_text('module m\nblock b when "xyz"\n    select NOUN\n')
    expected = italian.tag(TEXT)
    for chain in ("perceptron,cascade", "cascade,perceptron"):
        chained = italian.with_tagger(backend=chain, options={"rules": rules})
        assert chained.tag(TEXT) == expected


@pytest.mark.parametrize("attempt", range(4))
def test_threads_share_a_tagger(attempt, request):
    # The tagger's tables are filled at its first words, so that is when threads can collide.
    request.addfinalizer(partial(sys.setswitchinterval, sys.getswitchinterval()))
    sys.setswitchinterval(1e-6)
    rng = random.Random(0)
    words = [*TEXT.split(), *("".join(rng.choices("aeiorstlN", k=7)) for _ in range(400))]
    texts = [" ".join(rng.choices(words, k=12)) for _ in range(50)]
    expected, shared = list(morpho.load("it").tag_many(texts)), morpho.load("it")
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: copy.deepcopy(shared.tag(text)), texts)) == expected


def test_jsonl_has_the_tokens_as_python_spells_them(italian, cli):
    def spelled(token):
        def scored(reading):
            fields = reading._asdict() | {"weight": round(reading.weight, 3)}
            words = [word._asdict() for word in fields.pop("words")]
            del fields["written"]
            score = round(token.scores[reading], 4)
            return fields | ({"words": words} if words else {}) | {"score": score}

        fields = {"form": token.form, "readings": list(map(scored, token.readings))}
        fields |= {"rejected": list(map(scored, token.rejected)), "trace": token.trace}
        return fields | ({"words": list(map(spelled, token.words))} if token.words else {})

    lines = cli("tag", "-m", "it", "--format", "jsonl", stdin=TEXT).out.splitlines()
    for line, tokens in zip(lines, italian.tag(TEXT), strict=True):
        text = TEXT[tokens[0].start : tokens[-1].end]
        expected = {"text": text, "tokens": list(map(spelled, tokens))}
        assert line == json.dumps(expected, ensure_ascii=False)
