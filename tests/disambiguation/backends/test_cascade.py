import random

import pytest

from morpho import MorphoError, SourceError
from morpho.disambiguation.cascade import RuleSet, parse_rules, taurinense

FORTE = "forte_(lem=forte,20,0,4,6,0,0);(lem=forte,26,0,4,6,8,0);(lem=forte,45,0,0,0,8,0)"


@pytest.fixture
def run(cli, tmp_path):
    """Rules at work on Corpus Taurinense text."""

    def run(rules, text, *more):
        (tmp_path / "my.rules").write_text(rules, "utf-8")
        return cli("cascade", "run", tmp_path / "my.rules", *more, stdin=text)

    return run


@pytest.mark.parametrize(
    ("before", "after", "codes"),
    [
        ("grida_lem=x,111,3", "x", "45,0,0,0,8,0"),
        ("x_lem=x,1,0", "assai", "45,0,0,0,8,0"),
        ("un_lem=x,1,0", "assai", "45,0,0,0,8,0"),
        ("÷l_lem=x,1,0", "x", "20,0,4,6,0,0"),
        ("un_lem=x,1,0", "x", "20,0,4,6,0,0"),
        ("quel_lem=x,1,0", "x", "20,0,4,6,0,0"),
        ("vento_lem=x,1,0", "x", "26,0,4,6,8,0"),
    ],
)
def test_the_first_rule_that_fits_acts_across_markup(run, examples, before, after, codes):
    frame = f"{before}\n%8\n&R_lem=rigo,99,0 $14$\t {{}}¥  #4@ {after}_lem=x,1,0\n"
    rules = (examples / "sonetto.rules").read_text("utf-8")
    assert run(rules, frame.format(FORTE)).out == frame.format(f"forte_lem=forte,{codes}")


@pytest.mark.parametrize(
    ("kind", "fits"), [("external", "le"), ("internal", "cui"), ("inter-pos", "ama")]
)
def test_the_three_kinds_of_ambiguity(run, kind, fits):
    text = (
        "le_(lem=il,60,0,5,7,0,0);(lem=le,39,3,5,7,0,0) cui_lem=cui,36,0,4;5,6;7,0,0 "
        "ama_(lem=amare,111,3,0,6,0,0);(lem=amare,118,2,0,6,0,0)"
    )
    done = run(f"block b when {kind}\nselect 60|111|36+Gender=4", text, "--format", "trace")
    assert [line.split("\t")[1].split("_")[0] for line in done.out.splitlines()] == [fits]


@pytest.mark.parametrize(
    ("rule", "left"),
    [
        ("select Gender=5", "(lem=a;b,36,0,5,6;7)"[1:-1]),
        ("select lemma=b+Number=7", "lem=b,36,0,4;5,7"),
        (
            "remove 51|lemma=b|Gender=4+Number=6",
            "(lem=a,36,0,4,7);(lem=a,36,0,5,6);(lem=a,36,0,5,7)",
        ),
        ("remove Number=7", "(lem=a;b,36,0,4;5,6);(lem=c,51,0,0,0)"),
        ("select 99", "(lem=a;b,36,0,4;5,6;7);(lem=c,51,0,0,0)"),
        ("remove *", "(lem=a;b,36,0,4;5,6;7);(lem=c,51,0,0,0)"),
    ],
)
def test_what_is_left_is_written_in_the_same_notation(run, rule, left):
    text = "x_(lem=a;b,36,0,4;5,6;7);(lem=c,51,0,0,0)"
    assert run(f"block b\n{rule}", text).out == f"x_{left}\n"


def test_wrapped_words_and_odd_forms_are_read_and_kept():
    text = (
        ",_lem=virgola,9,0 &_lem=e,50,0 a_b_(lem=a,1,0)\n;(lem=b,2,0) va_lem=ir/-\nsi/,116,3 _ x\n"
    )
    pieces = list(taurinense.parse(text.splitlines()))
    assert "".join(piece.text for piece in pieces) == text
    words = [
        (p.line, p.token.form, *(r.lemma for r in p.token.readings)) for p in pieces if p.token
    ]
    assert words == [(1, ",", "virgola"), (1, "&", "e"), (1, "a_b", "a", "b"), (2, "va", "ir/-si/")]


@pytest.mark.parametrize(
    "word", ["x_(lem=a,1,0", "x_lem=a", "x_lem=a,1,zero", "x_lem=a,1" + ",1;2;3;4" * 20]
)
def test_a_broken_word_stops_the_run_and_keeps_the_old_file(run, tmp_path, word):
    (tmp_path / "out").write_text("old")
    done = run("block b\nselect 1", f"%1\n a_lem=a,1 {word}", "-o", tmp_path / "out")
    assert (done.status, (tmp_path / "out").read_text()) == (1, "old")
    assert "<stdin>:2:14: " in done.err


@pytest.mark.parametrize(
    ("rules", "text", "left"),
    [
        # A word goes to one block of a module, even if no rule there acts.
        ('block a when "x"\nselect Z\nblock b\nselect A', "x/A/B y/A/B", "A/B A"),
        ("block a\nremove A\nremove B", "x/A/B/C", "B/C"),
        ("block a\nremove A\nmodule next\nblock b\nremove B", "x/A/B/C", "C"),
        ("block a\nleave if -1 is edge\nselect A", "x/A/B y/A/B", "A/B A"),
        # The words to the left are already narrowed.
        ("block a\nselect A if -1 is A|edge", "x/A/B y/A/B", "A A"),
        ("block a\nselect A if +1 is A", "x/A/B y/A/B", "A/B A/B"),
        ("block a\nselect A if +1 has A", "x/A/B y/A/B", "A A/B"),
        ("block a\nselect A if -1 past R is V", "v/V r/R r/R x/A/B y/A/B", "V R R A A/B"),
        ("block a\nselect A if +1..+2 is V", "w/A/B x/A/B r/R v/V", "A/B A R V"),
        ('block a\nselect A if "x" or "y" and not "x"', "x/A/B y/A/B z/A/B", "A A A/B"),
        ('block a\nselect A if ("x" or "y")\n and not "x"', "x/A/B y/A/B", "A/B A"),
        (
            'block a when "*mente"|"Roma"|"#" # note\nselect A',
            "VERAMENTE/A/B roma/A/B #/A/B",
            "A A/B A",
        ),
        ("set S = A|B\nblock a\nremove $S+!B", "x/A/B/C", "B/C"),
        ("block a\nselect lemma=p,q+G!=m", "x/p:A+G=m/q:B/r:C", "B"),
        ("block a\nselect * if +1 is N agreeing G", "x/A+G=m/A+G=f y/N+G=f", "A+G=f N+G=f"),
        (
            "block a when inter-pos\nselect Mood=I",
            "x/V+Mood=I/V+Mood=S y/V+Mood=I/N",
            "V+Mood=I V+Mood=I/N",
        ),
    ],
)
def test_the_rule_language(backend, tags, rules, text, left):
    assert tags(backend("cascade", rules=rules), text) == left


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("select A", "1:1: a rule stands in a block"),
        ("block a\nselct A", "2:1: expected when, and, or, or a rule, found selct"),
        ("block a\nselect A if -1 DET", "2:16: expected is or has after -1"),
        ("set ART = A\nblock a\nselect $ATR", "3:8: no set ATR .* did you mean ART"),
        ('block a\nselect A if "la', "2:13: a form stands between"),
        ("block a\nselect A\nblock a", "3:7: a is already the name on line 1"),
        ("block a\nselect A if +51 is B", "50 words on each side"),
        ("block a\nselect A if " + "(" * 5000, "nested more than 50"),
        ("set S0 = A\n" + "".join(f"set S{i + 1} = !$S{i}\n" for i in range(99)), "nested more"),
        ("# nothing", "has no rules"),
    ],
)
def test_a_bad_rule_file_is_explained(rules, message):
    with pytest.raises(SourceError, match=message):
        parse_rules(rules.split("\n"))


def test_a_long_text_gives_what_a_plain_loop_gives(tokens):
    rng = random.Random(3)
    words = [rng.choice(["A", "B", "A/B", "A/B"]) for _ in range(6100)]
    rules = parse_rules(["block a", "select A if -50 is A and +50 has A", "select B if +49 is B"])
    done = rules.apply(tokens(" ".join(f"x/{word}" for word in words)))
    words = [""] * 50 + words + [""] * 50
    for at, word in enumerate(words):
        if word == "A/B":
            first = words[at - 50] == "A" and "A" in words[at + 50]
            words[at] = "A" if first else "B" if words[at + 49] == "B" else word
    assert ["/".join(r.tag for r in token.readings) for token in done] == words[50:-50]


def test_a_module_that_lost_a_token_would_be_caught(backend, tags, monkeypatch):
    monkeypatch.setattr(RuleSet, "_narrowed", lambda self, module, tokens, *_: tokens[1:])
    with pytest.raises(MorphoError, match="the module first lost the token 'x'"):
        tags(backend("cascade", rules="module first\nblock a\nselect A"), "x/A y/A")


def test_stages_are_kept_and_compared(cli, examples, tmp_path):
    text = examples / "sonetto.txt"
    whole = cli("cascade", "run", examples / "sonetto.rules", text).out
    assert (
        cli("cascade", "run", examples / "sonetto.rules", text, "--stages", tmp_path).out == whole
    )
    first, second = tmp_path / "1-exceptions.txt", tmp_path / "2-general.txt"
    assert first.read_text("utf-8") != second.read_text("utf-8") == whole
    assert cli("cascade", "check", first, second) == ("", "", 0)
    second.write_text(whole.replace("guardie_lem=guardia,20,0,5,7,0,0", ""), "utf-8")
    assert cli("cascade", "check", first, second) == (f"{first}:6: lost guardie\n", "", 1)


def test_one_rule_runs_alone_against_gold(cli, examples, tmp_path):
    rules, text, gold = examples / "sonetto.rules", examples / "sonetto.txt", tmp_path / "gold"
    cli("cascade", "run", rules, text, "-o", gold)
    right = cli("cascade", "try", rules, "forte.1", text, "--gold", gold).out.splitlines()
    shown = "Stanotte cantano [forte] le guardie cui tocca"
    assert right[0].split("\t")[1:4] == ["forte.1", "right", shown]
    assert right[1:] == ["forte.1: 1 firing, 1 right, 0 wrong, precision 100.0%"]
    wrong = cli("cascade", "try", rules, "7", text, "--gold", gold).out
    assert wrong.count("forte.3\tWRONG") == 2
    assert "did you mean forte.1" in cli("cascade", "try", rules, "fort.1", text).err
    gold.write_text("x_lem=x,1")
    assert "where the gold has 'x'" in cli("cascade", "score", rules, text, "--gold", gold).err


def test_from_a_lexicon_through_the_rules_to_a_tagger(cli, examples, tmp_path):
    words, model, corpus = tmp_path / "words.tsv", tmp_path / "m", tmp_path / "c.conllu"
    words.write_text("un\tuno\t60,0\nforte\tforte\t20,0\nforte\tforte\t45,0\n")
    cli("compile", words, "-o", model)
    text = cli("cascade", "annotate", "-m", model, stdin="@A title\nun  $1$ forte").out
    assert text == "@A title\nun_lem=uno,60,0  $1$ forte_(lem=forte,20,0);(lem=forte,45,0)\n"
    assert "<stdin>:1:4: " in cli("cascade", "annotate", "-m", model, stdin="un muro").err
    cli(
        "cascade", "run", examples / "sonetto.rules", "--format", "conllu", "-o", corpus, stdin=text
    )
    cli("train", corpus, "--backend", "hmm", "-o", model)
    assert "forte\t_\t20,0" in cli("tag", "-m", model, stdin="un forte").out


def test_rules_see_the_nearer_word_of_a_contraction(cli, tmp_path):
    rules = tmp_path / "my.rules"
    rules.write_text('block a when "porta"\nselect NOUN if -1 has DET and +1 has ADP+multiword')
    options = "--backend", "cascade", "-O", f"rules={rules}", "--trace"
    assert "Trace=a.1" in cli("tag", "-m", "it", *options, stdin="nella porta nella").out


def test_the_italian_rules_are_the_default_for_italian(cli):
    done = cli("tag", "-m", "it", "--backend", "cascade", stdin="La porta è stata aperta.")
    rows = [line.split("\t") for line in done.out.splitlines() if line[:1].isdigit()]
    assert [row[3] for row in rows] == ["DET", "NOUN", "AUX", "AUX", "VERB", "PUNCT"]
    assert "-O rules=FILE" in cli("tag", "-m", "es", "--backend", "cascade", stdin="a").err


def test_the_italian_rules_are_precise_on_partut(cli, data):
    gold = data / "treebanks" / "it_partut-ud-dev.conllu"
    *_, total, before, after = cli("cascade", "score", "it", gold, "-m", "it").out.splitlines()
    assert float(total.split()[-1].rstrip("%")) > 96.5
    assert float(after.split()[1]) - 1 < (float(before.split()[1]) - 1) / 2
