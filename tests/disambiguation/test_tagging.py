"""`morpho tag` and `morpho eval`."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

TEXT = (
    "Maria vuole portarla nella  casa.\nLa vecchia porta\nla sbarra! \n\nNEL citta\u0300 _ #1 a|b"
)


def test_raw_text_gives_valid_conllu(cli, trained, table, tmp_path):
    pytest.importorskip("udtools")
    (tmp_path / "text").write_text(TEXT, "utf-8")
    output = cli("tag", "-m", trained, tmp_path / "text", tmp_path / "text").out
    assert output.count("# sent_id = 4\n# text = Maria vuole portarla nella casa.\n") == 1
    assert [row[1] for row in table(output)[2:8]] == [
        "portarla",
        "portar",
        "la",
        "nella",
        "in",
        "la",
    ]
    (tmp_path / "out.conllu").write_text(output, "utf-8")
    validator = Path(sys.executable).with_name("udvalidate")
    command = [validator, "--lang", "it", "--level", "1", tmp_path / "out.conllu"]
    assert "PASSED" in subprocess.run(command, capture_output=True, text=True).stderr


def test_conllu_keeps_its_words_and_other_columns(cli, trained):
    given = (
        "# a comment\n1-2\tnella\t_\t_\t_\t_\t_\t_\t_\tA=b\n1\tin\t{}\t{}\tE\t_\t3\tcase\t_\t_\n"
        "2\tla\t{}\t{}\tRD\t{}\t3\tdet\t3:det\t_\n2.1\tx\ty\tX\t_\t_\t_\t_\t0:root\t_\n"
        "3\tcasa\t{}\t{}\tS\t{}\t0\troot\t_\tSpaceAfter=No\n\n"
    )
    article = "Definite=Def|Gender=Fem|Number=Sing|PronType=Art"
    filled = given.format(
        "in", "ADP", "il", "DET", article, "casa", "NOUN", "Gender=Fem|Number=Sing"
    )
    blank = given.format(*"___X_", "old", "_", "A=b")
    for variant in blank, blank.replace("\n", " \r\n\r\n"), blank.strip().encode("utf-16"):
        assert cli("tag", "-m", trained, stdin=variant) == (filled, "", 0)


def random_text(tagged, sentences):
    rng = random.Random(1)
    words = [line.split("\t")[1] for line in tagged.read_text("utf-8").split("\n") if "\t" in line]
    words += ["Zanzibar", "12", "lavarlo", "NELLA", "«", "mele"]
    return "".join(
        " ".join(rng.choices(words, k=rng.randrange(1, 30))) + "\n" for _ in range(sentences)
    )


def test_the_kernels_output_is_that_of_the_chain(cli, trained, tagged, table):
    text = random_text(tagged, 150)
    for _ in ("raw text", "then CoNLL-U"):
        direct = cli("tag", "-m", trained, stdin=text).out
        chained = cli("tag", "-m", trained, "--trace", stdin=text).out
        assert len(table(direct)) > 2000
        assert [row[:9] for row in table(direct)] == [row[:9] for row in table(chained)]
        text = direct


def test_jobs_keep_the_order(cli, trained, tagged, tmp_path):
    (tmp_path / "a.txt").write_text(random_text(tagged, 3000), "utf-8")
    (tmp_path / "b.conllu").write_text(tagged.read_text("utf-8") * 60, "utf-8")
    command = ["tag", "-m", trained, tmp_path / "a.txt", tmp_path / "b.conllu"]
    shared = subprocess.check_output([sys.executable, "-m", "morpho", *command, "--jobs", "3"])
    assert shared.decode() == cli(*command).out
    cli(*command, "--output-dir", tmp_path / "out")
    joined = b"".join(path.read_bytes() for path in sorted((tmp_path / "out").iterdir()))
    assert joined.replace(b"sent_id = a.txt-", b"sent_id = ") == shared
    assert "would be overwritten" in cli(*command, "--output-dir", tmp_path).err


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_fault_far_into_a_file_has_its_line(trained, tagged, tmp_path, jobs):
    good = tagged.read_text("utf-8") * 40
    (tmp_path / "c.conllu").write_text(f"{good}1\tbroken\n", "utf-8")
    command = [sys.executable, "-m", "morpho", "tag", "-m", trained, "c.conllu", "--jobs", jobs]
    result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    line = good.count("\n") + 1
    assert result.returncode == 1
    assert result.stderr.startswith(f"morpho: error: c.conllu:{line}: a CoNLL-U row has 10")


@pytest.mark.parametrize("sentence", ["la casa\n\n", "1\tcasa\t_\t_\t_\t_\t_\t_\t_\t_\n\n"])
def test_a_live_pipe_is_answered(trained, sentence):
    command = [sys.executable, "-m", "morpho", "tag", "-m", trained]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as tag:
        tag.stdin.write(sentence)
        tag.stdin.flush()
        assert "\tcasa\tNOUN" in "".join(iter(tag.stdout.readline, "\n"))


def test_text_without_a_break_loses_no_word(cli, trained, table):
    assert len(table(cli("tag", "-m", trained, stdin="la porta " * 6000).out)) == 12000


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("tsv", "casa\tcasa\tNOUN+Gender=Fem+Number=Sing\n"),
        ("cg3", '"<casa>"\n\t"casa" NOUN Gender=Fem Number=Sing\n'),
        ("apertium", "^casa/casa<NOUN>"),
        ("lemmas", "casa\n"),
        ("jsonl", '"form": "casa", "readings": [{"lemma": "casa"'),
    ],
)
def test_formats(cli, trained, format, expected):
    assert expected in cli("tag", "-m", trained, "--format", format, stdin="nella casa").out


def test_eval_shows_the_errors(cli, trained, tagged):
    gold = tagged.read_text("utf-8").replace("\tpane\tpane\tNOUN", "\tpanno\tpanno\tADJ")
    report = cli("eval", "-m", trained, "-", stdin=gold).out
    assert report.split("\n")[3].split()[:3] == ["unknown", "2", "0.00"]
    assert "2  ADJ -> NOUN  (panno)" in report
    assert "ambiguity: 1.000" in report
    assert "no tagged word" in cli("eval", "-m", trained, "-").err


def test_eval_agrees_with_the_official_scorer(cli, data, tmp_path):
    udeval = pytest.importorskip("udtools.udeval")
    sentences = (data / "treebanks/es_gsd-ud-dev.conllu").read_text("utf-8").split("\n\n")
    corpus, gold, output = (tmp_path / f"{name}.conllu" for name in ("corpus", "gold", "output"))
    corpus.write_text("\n\n".join(sentences[:60]) + "\n\n", "utf-8")
    gold.write_text(
        "\n\n".join(sentences[60:160]).replace("\tde\tde\t", "\tde\t_\t") + "\n\n", "utf-8"
    )
    cli("train", corpus, "-o", tmp_path / "m")
    output.write_text(cli("tag", "-m", tmp_path / "m", gold).out, "utf-8")
    theirs = udeval.evaluate(*(udeval.load_conllu_file(str(path)) for path in (gold, output)))
    ours = json.loads(cli("eval", "-m", tmp_path / "m", gold, "--format", "json").out)["all"]
    for measure, name in ("pos", "UPOS"), ("features", "UFeats"), ("lemma", "Lemmas"):
        assert 70 < ours[measure] == round(100 * theirs[name].f1, 2) < 100


def test_jobs_stop_cleanly_while_the_input_is_still_open(trained):
    command = [sys.executable, "-m", "morpho", "tag", "-m", trained, "--jobs", "2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as tag:
        tag.stdin.write("1\ta\t_\t_\n\n")
        tag.stdin.flush()
        assert tag.wait() == 1
        assert "Fatal" not in tag.stderr.read()


@pytest.mark.parametrize("flags", [[], ["--trace"]])
def test_a_word_a_line(cli, trained, table, flags):
    text = "\nLa \r\nporta.\nNew  York\n#\n\n\nnella\ncasa"
    output = cli("tag", "-m", trained, "--input", "words", *flags, stdin=text).out
    assert [f"{row[0]} {row[1]}" for row in table(output)] == [
        *("1 La", "2 porta.", "3 New York", "4 #"),
        *("1-2 nella", "1 in", "2 la", "3 casa"),
    ]
    assert "# sent_id = 2\n# text = nella casa\n" in output


def test_a_line_with_columns_is_no_word(cli, trained):
    done = cli("tag", "-m", trained, "--input", "words", stdin="La\nporta\tNOUN\n")
    assert (done.status, "<stdin>:2: expected one word a line" in done.err) == (1, True)


def test_words_without_a_blank_line_are_all_tagged(cli, trained, table):
    assert len(table(cli("tag", "-m", trained, "--input=words", stdin="la\n" * 2500).out)) == 2500


@pytest.mark.parametrize(
    ("rules", "columns"),
    [
        ("keep = POS Number", ["NOUN", "_", "Number=Sing"]),
        ("NOUN -> S\n* -> {POS}", ["NOUN", "S", "Gender=Fem|Number=Sing"]),
    ],
)
def test_a_tagset_converts_what_was_chosen(cli, trained, table, tmp_path, rules, columns):
    (tmp_path / "t").write_text(rules)
    command = "tag", "-m", trained, "--tagset", tmp_path / "t"
    output = cli(*command, stdin="nella casa").out
    assert table(output)[3][3:6] == columns
    assert (table(output)[2][4] == "DET") == (columns[1] == "S")
    assert cli(*command, stdin=output).out == output
    shared = [sys.executable, "-m", "morpho", *command, "--jobs=2"]
    assert subprocess.check_output(shared, input=b"nella casa").decode() == output


def test_readings_that_a_tagset_makes_alike_share_their_score(cli, trained, tmp_path):
    (tmp_path / "t").write_text("* -> X")
    output = cli("tag", "-m", trained, "--tagset", tmp_path / "t", "--format=jsonl", stdin="Zuzu")
    (token,) = json.loads(output.out)["tokens"]
    found = token["readings"] + token["rejected"]
    assert len(found) == len({reading["lemma"] for reading in found})
    assert 0.9 < sum(reading["score"] for reading in found) < 1.01


@pytest.mark.parametrize("blank", ["", "\n", "\n\n"])
def test_a_large_file_is_cut_between_sentences(cli, trained, tagged, blank):
    tidy = tagged.read_text("utf-8") * 50
    expected = cli("tag", "-m", trained, stdin=tidy).out
    assert cli("tag", "-m", trained, stdin=tidy.replace("\n\n", f"\n{blank}")).out == expected
