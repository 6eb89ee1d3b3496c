from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "docs/examples"


@pytest.fixture(scope="session")
def tagged():
    """A small tagged corpus of Italian."""
    return EXAMPLES / "tagged.conllu"


@pytest.fixture(scope="session")
def word_list(cli, tmp_path_factory):
    """A model of its words and a few more, in a tagset of its own."""
    path = tmp_path_factory.mktemp("lexicon") / "words.morpho"
    assert cli("compile", EXAMPLES / "tagging.tsv", "-o", path).status == 0
    return path


@pytest.fixture(scope="session")
def trained(cli, tagged, word_list, tmp_path_factory):
    """That model with a perceptron."""
    path = tmp_path_factory.mktemp("tagger") / "trained.morpho"
    assert cli("train", tagged, "-m", word_list, "-o", path) == ("", "", 0)
    return path


@pytest.fixture(scope="session")
def table():
    """The cells of each row of some CoNLL-U."""
    return lambda text: [line.split("\t") for line in text.split("\n") if line[:1].isdigit()]
