"""The protocol, seen from a package of someone else's."""

import os
import re
import subprocess
import sys
from itertools import chain

import pytest

import morpho
from morpho.analysis.reading import Reading
from morpho.disambiguation import Token

PLUGIN = """
from types import SimpleNamespace

from morpho.disambiguation import Backend, Option
from morpho.disambiguation.perceptron import Perceptron

class Forbid(Backend):
    options = {"tags": Option("parts of speech to remove", file=True)}

    def disambiguate(self, sentence):
        banned = self.setup.options["tags"].split()
        return [t.keep([r for r in t.readings if r.pos not in banned], "ban") for t in sentence]

class Commonest(Backend):
    needs_training = True

    @classmethod
    def train(cls, training, setup):
        tags = [gold.pos for example in training.examples() for gold in example.gold]
        return max(sorted(set(tags)), key=tags.count).encode()

    def disambiguate(self, sentence):
        pos = self.setup.data.decode()
        return [t.choose({r: float(r.pos == pos) for r in t.readings}) for t in sentence]

class Loser(Backend):
    def disambiguate(self, sentence):
        return sentence[1:]

class Emptier(Backend):
    def disambiguate(self, sentence):
        return [token._replace(readings=()) for token in sentence]

class Last(Backend):
    def disambiguate(self, sentence):
        return [t.choose({t.readings[-1]: 1.0}, "last") for t in sentence]

class LazyLast(Last):
    calls = []

    def disambiguate_lazily(self, sentence):
        def explain():
            self.calls.append("explain")
            return self.disambiguate(tokens)

        self.calls.append("choose")
        tokens = sentence.candidates()
        return SimpleNamespace(kept=self.keep(tokens), tokens=explain)

    def keep(self, tokens):
        return [token.readings[-1:] for token in tokens]

class LazyLoser(LazyLast):
    def keep(self, tokens):
        return super().keep(tokens)[1:]

class LazyEmptier(LazyLast):
    def keep(self, tokens):
        return [() for _ in tokens]

class LazyBare(LazyLast):
    def keep(self, tokens):
        return [token.reading for token in tokens]

class LateLoser(LazyLast):
    disambiguate, disambiguate_lazily = Loser.disambiguate, LazyLast.disambiguate_lazily

class Heir(Perceptron):
    pass

class Signer(Perceptron):
    def disambiguate(self, sentence):
        return [t._replace(trace=("signed",)) for t in super().disambiguate(sentence)]

class BatchSigner(Perceptron):
    def disambiguate_all(self, sentences):
        done = super().disambiguate_all(sentences)
        return [[t._replace(trace=("signed",)) for t in tokens] for tokens in done]
"""
TEXT = "Maria porta il pane nella casa. La vecchia porta la sbarra!"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with the package in it, laid out as pip installs one."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "their_rules.py").write_text(PLUGIN)
    info = folder / "their_rules-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: their-rules\nVersion: 1.0\n")
    names = [*re.findall(r"^class (\w+)", PLUGIN, re.M), "Missing"]
    points = "".join(f"{name.lower()} = their_rules:{name}\n" for name in names)
    (info / "entry_points.txt").write_text(f"[morpho.disambiguators]\n{points}")
    (folder / "verbs.txt").write_text("VERB V\n")
    return folder


@pytest.fixture
def installed(site, monkeypatch):
    monkeypatch.syspath_prepend(site)
    return f"tags={site / 'verbs.txt'}"


def test_another_package_adds_a_back_end(site, tagged, table, tmp_path):
    def run(*args, text=""):
        environment = os.environ | {"PYTHONPATH": str(site)}
        command = [sys.executable, "-m", "morpho", *args]
        return subprocess.check_output(command, input=text, env=environment, encoding="utf-8")

    run("train", tagged, "--backend", "commonest", "-o", tmp_path / "m")
    rows = table(run("tag", "-m", tmp_path / "m", text="Maria porta il pane."))
    assert rows[1][1:4] == ["porta", "porta", "NOUN"]


def test_rules_come_before_statistics(cli, installed, trained, table):
    text = "Maria porta il pane."
    assert table(cli("tag", "-m", trained, stdin=text).out)[1][3] == "VERB"
    flags = ["--backend", "forbid,perceptron", "-O", installed, "--trace"]
    row = table(cli("tag", "-m", trained, *flags, stdin=text).out)[1]
    assert (row[3], row[9]) == ("NOUN", "Trace=ban")


def test_an_option_file_is_stored_in_the_model(cli, installed, word_list, table, tmp_path):
    rules, model = tmp_path / "rules", tmp_path / "m"
    rules.write_text("S", encoding="utf-16")
    cli("train", "-m", word_list, "--backend", "forbid", "-O", f"tags={rules}", "-o", model)
    rules.unlink()
    rows = table(cli("tag", "-m", model, stdin="la porta casa").out)
    assert [row[4] for row in rows[1:]] == ["V:3s", "S:fs"], "casa keeps its last reading"
    assert rows[0][9] == "Undecided=2"


@pytest.mark.parametrize(
    ("backend", "message", "status"),
    [
        ("loser", "loser lost or changed a token", 1),
        ("emptier", "left 'la' without a reading", 1),
        ("lazyloser", "lazyloser lost or changed a token in: la porta", 1),
        ("lazyemptier", "left 'la' without a reading", 1),
        ("lazybare", "must keep a tuple of readings for each word", 1),
        ("lateloser,last", "lateloser lost or changed a token", 1),
        ("missing", "cannot be loaded", 1),
        ("hmm", "morpho train --backend hmm", 1),
        ("nonsense", "there are perceptron, hmm", 2),
    ],
)
def test_a_faulty_chain_is_reported(cli, installed, trained, backend, message, status):
    result = cli("tag", "-m", trained, "--backend", backend, stdin="la porta")
    assert (result.out, result.status) == ("", status)
    assert message in result.err


@pytest.fixture(params=["on the lexicon", "on a corpus"])
def with_chain(request, installed, tagged, word_list):
    """Gives a model with these back ends, which start from either kind of candidates."""
    if request.param == "on a corpus":
        return lambda names: morpho.train(tagged, word_list, backend=names)
    return lambda names: morpho.load(word_list).with_tagger(backend=names)


def test_a_lazy_back_end_explains_only_the_sentences_that_are_asked_about(with_chain):
    model, expected = with_chain("lazylast"), with_chain("last").tag(TEXT)
    calls = sys.modules["their_rules"].LazyLast.calls
    calls.clear()
    sentences = model.tag(TEXT)
    assert model.tag_words([]) == []
    for token, plain in zip(chain(*sentences), chain(*expected), strict=True):
        assert (token.readings, token.start, token.end) == (plain.readings, plain.start, plain.end)
        assert [word.lemma for word in token.words] == [word.lemma for word in plain.words]
    assert calls == ["choose", "choose"]
    assert sentences[0][1].trace == ("last",)
    assert sentences[0] == expected[0]
    assert calls == ["choose", "choose", "explain"]


def test_a_lazy_back_end_is_at_home_anywhere_in_a_chain(with_chain, tagged):
    plain = with_chain("last")
    for names in "lazylast", "lazylast,last", "last,lazylast":
        assert with_chain(names).tag(TEXT) == plain.tag(TEXT)
        assert with_chain(names).evaluate(tagged) == plain.evaluate(tagged)


def test_a_subclass_of_the_perceptron_keeps_what_it_overrides(
    installed, tagged, trained, word_list
):
    def tokens(backend):
        return list(chain(*morpho.train(tagged, word_list, backend=backend).tag("La porta.")))

    expected = morpho.load(trained).tag("La porta.")[0]
    assert tokens("heir") == expected
    signed = [token._replace(trace=("signed",)) for token in expected]
    assert tokens("signer") == tokens("batchsigner") == signed


def test_back_ends_are_listed_with_their_options(cli, installed, site):
    (site / "their_rules.py").write_text(f"{PLUGIN}\nMissing = Loser\n")
    sys.modules.pop("their_rules", None)
    listing = cli("train", "--list").out
    assert "forbid (needs no training)\n  -O tags=FILE" in listing
    assert "-O epochs=" in listing
    (site / "their_rules.py").write_text(PLUGIN)
    sys.modules.pop("their_rules", None)


def test_a_token_keeps_what_was_rejected():
    noun, verb = Reading("porta", "NOUN", "NOUN"), Reading("portare", "VERB", "VERB")
    token = Token("porta", (noun, verb))
    assert token.keep([]) == token
    assert not token.rank({verb: 0.9}).decided
    chosen = token.choose({noun: 0.1, verb: 0.9}, "why")
    assert (chosen.readings, chosen.rejected, chosen.trace) == ((verb,), (noun,), ("why",))
