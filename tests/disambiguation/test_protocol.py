"""The protocol, seen from a package of someone else's."""

import os
import subprocess
import sys

import pytest

from morpho.analysis.reading import Reading
from morpho.disambiguation import Token

PLUGIN = """
from morpho.disambiguation import Backend, Option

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
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with the package in it, laid out as pip installs one."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "their_rules.py").write_text(PLUGIN)
    info = folder / "their_rules-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: their-rules\nVersion: 1.0\n")
    names = ["Forbid", "Commonest", "Loser", "Emptier", "Missing"]
    points = "".join(f"{name.lower()} = their_rules:{name}\n" for name in names)
    (info / "entry_points.txt").write_text(f"[morpho.disambiguators]\n{points}")
    (folder / "verbs.txt").write_text("VERB V\n")
    return folder


@pytest.fixture
def installed(site, monkeypatch):
    monkeypatch.syspath_prepend(site)
    return f"tags={site / 'verbs.txt'}"


def test_another_package_adds_a_back_end(site, tagged, table, tmp_path):
    def morpho(*args, text=""):
        environment = os.environ | {"PYTHONPATH": str(site)}
        command = [sys.executable, "-m", "morpho", *args]
        return subprocess.check_output(command, input=text, env=environment, encoding="utf-8")

    morpho("train", tagged, "--backend", "commonest", "-o", tmp_path / "m")
    rows = table(morpho("tag", "-m", tmp_path / "m", text="Maria porta il pane."))
    assert rows[1][1:4] == ["porta", "porta", "NOUN"]


def test_rules_come_before_statistics(cli, installed, trained, table):
    text = "Maria porta il pane."
    assert table(cli("tag", "-m", trained, stdin=text).out)[1][3] == "VERB"
    chain = ["--backend", "forbid,perceptron", "-O", installed, "--trace"]
    row = table(cli("tag", "-m", trained, *chain, stdin=text).out)[1]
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
        ("missing", "cannot be loaded", 1),
        ("hmm", "morpho train --backend hmm", 1),
        ("nonsense", "there are perceptron, hmm", 2),
    ],
)
def test_a_faulty_chain_is_reported(cli, installed, trained, backend, message, status):
    result = cli("tag", "-m", trained, "--backend", backend, stdin="la porta")
    assert (result.out, result.status) == ("", status)
    assert message in result.err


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
