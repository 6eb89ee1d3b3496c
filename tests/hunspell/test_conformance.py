"""Hunspell's own tests: every word of a .good file is right, and none of a .wrong file."""

import pytest

import morpho

pytestmark = pytest.mark.filterwarnings("ignore::morpho.MorphoWarning")


def words_of(path):
    content = path.read_bytes() if path.exists() else b""
    try:
        return content.decode("utf-8-sig").split()
    except UnicodeDecodeError:
        return content.decode("latin-1").split()


@pytest.fixture(scope="module")
def models(data):
    paths = sorted((data / "conformance/hunspell").glob("*.dic"))
    assert len(paths) > 50
    return {path: morpho.compile(path) for path in paths}


@pytest.mark.parametrize(("ending", "is_right"), [(".good", True), (".wrong", False)])
def test_verdicts(models, ending, is_right):
    assert not [
        (path.stem, word)
        for path, model in models.items()
        for word in words_of(path.with_suffix(ending))
        if bool(model.analyse(word, guess=False)) != is_right
    ]


def test_stems_are_those_of_hunspell(models, hunspell):
    compared = 0
    for path, model in models.items():
        peer = hunspell(path)
        for word in filter(peer.can_read, words_of(path.with_suffix(".good"))):
            lemmas = {each.lemma for each in model.analyse(word, guess=False)}
            if "#" not in "".join(lemmas) and (stems := set(peer.stems(word))):
                assert lemmas == stems, (path.stem, word)
                compared += 1
    assert compared > 200
