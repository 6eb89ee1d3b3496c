"""`morpho fst test`, the other actions and the workbench on Hunspell's files."""

from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _dictionary(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("x.aff").write_text("SET ISO8859-1\nSFX S Y 2\nSFX S y ies y\nSFX S 0 s [^y]\n")
    Path("x.dic").write_bytes(b"3\ncity/S\ncaf\xe9/S\nsheep\n")


def test_the_lists_beside_a_dictionary_are_its_examples(cli):
    Path("x.good").write_bytes(b"Cities\n\ncaf\xe9s\nsheeps\ncity sheep\n")
    Path("x.wrong").write_text("citys\ncities\n")
    found = cli("fst", "test", "x.dic")
    assert found.out.splitlines() == [
        "x.good:4:1: sheeps should be accepted, but "
        "the entry sheep lacks the flag S of SFX S (x.dic:4)",
        "x.wrong:2:1: cities should be refused, but is city+fl=S+sfx=S (x.dic:2, x.aff:3)",
        "4 passed, 2 failed",
    ]
    assert found.status == 1
    assert cli("fst", "test", "x.aff", "x.wrong").out.endswith("1 passed, 1 failed\n")


def test_words_from_the_input(cli):
    assert cli("fst", "test", "x.dic", "-", stdin="cities\n") == ("1 passed, 0 failed\n", "", 0)
    assert cli("fst", "test", "x.dic", "-N", "-", stdin="citys\n").status == 0


def test_tables_in_both_directions(cli):
    Path("words.tsv").write_text("cities\tcity+fl=S+sfx=S\ncitys\t+?\n")
    Path("forms.tsv").write_text("city+fl=S+sfx=S\tcitys\n")
    found = cli("fst", "test", "x.dic", "words.tsv", "--forms", "forms.tsv")
    assert found.out.splitlines() == [
        "forms.tsv:1:1: city+fl=S+sfx=S also gives cities",
        "forms.tsv:1:1: city+fl=S+sfx=S should give citys, but "
        "city does not meet the condition [^y] of SFX S (x.aff:4)",
        "2 passed, 1 failed",
    ]


def test_analyse_generate_and_info(cli):
    assert cli("fst", "analyse", "x.dic", "cities").out == "cities\tcity+fl=S+sfx=S\n"
    assert cli("fst", "generate", "x.dic", "city+fl=S+sfx=S").out == "city+fl=S+sfx=S\tcities\n"
    counts = dict(line.split("\t") for line in cli("fst", "info", "x.aff").out.splitlines())
    assert (counts["entries"], counts["suffix classes"], counts["suffix rules"]) == ("3", "1", "2")


@pytest.mark.parametrize(
    "args",
    [
        ["check", "x.dic", "a:b"],
        ["propose", "x.dic", "--text", "-"],
        ["draw", "x.dic", "--rule", "S"],
        ["trace", "x.dic", "--then", "rules.twol", "city"],
        ["test", "x.dic", "--forms", "-"],
    ],
)
def test_what_needs_another_kind_of_grammar_says_so(cli, args):
    found = cli("fst", *args)
    assert (found.status, found.err.count("\n")) == (2, 1)
    assert "Hunspell dictionary" in found.err


def test_after_a_grammar_a_name_without_a_file_is_a_word(cli):
    Path("a.lexc").write_text("LEXICON Root\nen.dic # ;\n")
    assert cli("fst", "trace", "a.lexc", "en.dic").out.startswith("en.dic: en.dic\n")
    assert "x.dic is left out" in cli("fst", "trace", "a.lexc", "x.dic", "en.dic").err


def test_the_workbench_follows_both_files():
    pytest.importorskip("flask", reason="the extra `serve` is not installed")
    from morpho.workbench.app import create_app
    from morpho.workbench.workbench import Settings, Workbench

    client = create_app(Workbench(Settings(sources=["x.dic"]))).test_client()

    def get(path, **arguments):
        return client.get(f"/api/{path}", query_string=arguments).json

    assert get("status")["grammar"]["files"] == ["x.aff", "x.dic"]
    assert get("analyse", word="cities")["readings"][0]["lemma"] == "city"
    assert get("grammar/source", file="x.dic")["lines"][2] == "café/S"
    assert get("grammar/trace", word="citys")["stops"][0]["diagnostic"]["line"] == 4

    Path("x.aff").write_text("SFX S Y 1\nSFX S 0 s .\nSFX Z Y 9\nSFX Z 0 z .\n")
    assert get("grammar/trace", word="citys")["routes"]
    assert [each["line"] for each in get("status")["grammar"]["warnings"]] == [3]
    assert [each["line"] for each in get("grammar/lint")["warnings"]] == [3, 4]

    Path("x.aff").write_text("SET Klingon\n")
    assert get("status")["grammar"]["error"]["line"] == 1
    assert get("analyse", word="citys")["readings"]
