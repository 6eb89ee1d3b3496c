import json
import random
import re
import subprocess

import pytest

import morpho
from morpho.analysis.reading import Reading, Word, sub_readings
from morpho.errors import SourceError, UsageError
from morpho.notation import part_of_speech
from morpho.text.formats import Writer, cg3

BOOK = Reading("Buch", "NOUN+Number=Plur", "NOUN")
GUESS = Reading("Büch", "X", "X", 2.5, "guess")
WORDS = (Word("in", "in", "ADP", "ADP"), Word("il", "il", "DET+Definite=Def", "DET"))
NEL = Reading("in", "ADP+&il+DET+Definite=Def", "ADP", words=WORDS)
AWKWARD = ["km/h", "@", '"', "\\", "a b", 'a" b', "<x>", "+", "*", "#", "$", "^", "a\tb", "?", "%"]


def awkward_cohorts():
    rng = random.Random(1)
    letters = [*'ab"\\/@<>+*#$^[]{}%?;: \t\nnté', "\u2028"]
    texts = AWKWARD + ["".join(rng.choices(letters, k=rng.randint(1, 5))) for _ in range(300)]
    for number, text in enumerate(texts):
        tags = ["N+Case=Dat", "", f"N+{rng.choice(texts)}+x"]
        yield f"{number}{text}", [Reading(text, tag, part_of_speech(tag)) for tag in tags]
        yield text, []


COHORTS = list(awkward_cohorts())


def stream(name, cohorts):
    return "".join(Writer(name, "analyse").render(form, readings) for form, readings in cohorts)


@pytest.mark.parametrize(
    ("name", "known", "unknown"),
    [
        ("tsv", "B\tBuch\tNOUN+Number=Plur\nB\tBüch\tX+Guess\n", "z\t\t\n"),
        ("xerox", "B\tBuch+NOUN+Number=Plur\nB\tBüch+X+Guess\n\n", "z\t+?\n\n"),
        ("lemmas", "B\tBuch\tBüch+Guess\n", "z\n"),
        ("apertium", "^B/Buch<NOUN><Number=Plur>/Büch<X><guess>$\n", "^z/*z$\n"),
        (
            "cg3",
            '"<B>"\n\t"Buch" NOUN Number=Plur\n\t"Büch" X <W:2.5> <guess>\n',
            '"<z>"\n\t"z" ?\n',
        ),
    ],
)
def test_rendering(name, known, unknown):
    assert stream(name, [("B", [BOOK, GUESS]), ("z", [])]) == known + unknown


def test_json_has_words_only_for_multiword_tokens():
    plain, several = json.loads(stream("jsonl", [("x", [BOOK, NEL])]))["readings"]
    assert list(plain) == ["lemma", "tag", "pos", "weight", "source"]
    assert several["words"][0] == {"form": "in", "lemma": "in", "tag": "ADP", "pos": "ADP"}


def test_generated_forms():
    forms = [("Bücher", BOOK), ("Bücher", BOOK._replace(tag="NOUN"))]
    assert generation_renderer("xerox")("Buch", forms) == "Buch\tBücher\n\n"
    assert generation_renderer("tsv")("Buch", forms[:1]) == "Bücher\tBuch\tNOUN+Number=Plur\n"
    assert generation_renderer("tsv")("x\tN", []) == "\tx\tN\n"
    assert json.loads(generation_renderer("jsonl")("B", forms))["readings"][0]["form"] == "Bücher"
    with pytest.raises(UsageError, match="no format 'cg3'"):
        generation_renderer("cg3")


def generation_renderer(name):
    return Writer(name, "generate").render_forms


def unescape(cell):
    return re.sub(r"\\([\\tnr])", lambda m: {"t": "\t", "n": "\n", "r": "\r"}.get(m[1], m[1]), cell)


def read_back(text):
    return [(form, [r.sub_readings for r in found]) for form, found in cg3.read(text.split("\n"))]


def taken_apart(cohorts):
    return [(form, list(map(sub_readings, readings))) for form, readings in cohorts]


def test_no_format_loses_a_character():
    assert read_back(stream("cg3", COHORTS)) == taken_apart(COHORTS)
    objects = map(json.loads, stream("jsonl", COHORTS).splitlines())
    assert [(o["form"], [Reading(**r) for r in o["readings"]]) for o in objects] == COHORTS
    for form, (reading, *_, last) in COHORTS[::2]:
        for name, cells in ("lemmas", last[:1]), ("tsv", last[:2]):
            line = stream(name, [(form, [last])]).removesuffix("\n")
            assert list(map(unescape, line.split("\t"))) == [form, *cells]
        unit = re.sub(r"(?s)\\.", "", stream("apertium", [(form, [last])]))
        assert re.fullmatch(r"\^[^/<>$^]*/[^/<>$^+]*(<[^/<>$^]*>)+\$\n", unit)
        if (form + reading.analysis).isprintable():
            assert stream("xerox", [(form, [reading])]) == f"{form}\t{reading.analysis}\n\n"


def test_the_cg3_stream_keeps_words_weights_and_sources():
    [(_, (several, guess))] = cg3.read(stream("cg3", [("nel", [NEL, GUESS])]).split("\n"))
    assert several.sub_readings == [("in", ("ADP",), "in"), ("il", ("DET", "Definite=Def"), "il")]
    assert guess[1:] == (2.5, "guess")


def test_a_broken_stream_is_placed():
    with pytest.raises(SourceError, match="s:1: a reading before any cohort"):
        list(cg3.read(['\t"a" N'], "s"))


def pipe(command, text):
    done = subprocess.run(command, input=text.encode(), capture_output=True, check=True)
    assert done.stderr == b""
    return done.stdout.decode()


def test_vislcg3_reads_the_stream_and_applies_its_rules(peer, tmp_path):
    grammar = tmp_path / "g.cg3"
    grammar.write_text('DELIMITERS = "<$>" ;\nREMOVE (<guess>) ;\nSELECT SUB:1 (ADP) ;\n')
    text = stream("cg3", [("nel", [BOOK, NEL, GUESS]), *COHORTS[:200]])
    output = pipe([peer("vislcg3"), "-g", grammar], text)
    assert read_back(output) == taken_apart([("nel", [NEL]), *COHORTS[:200]])


def test_cg_conv_reads_both_streams(peer):
    lemmas = ["Buch", "km/h", "@", '"', "a b", "$", "^"]
    cohorts = [(lemma, [BOOK._replace(lemma=lemma)]) for lemma in lemmas]
    converted = pipe([peer("cg-conv"), "-a"], stream("apertium", cohorts))
    assert read_back(converted) == taken_apart(cohorts)
    converted = pipe([peer("cg-conv"), "-c", "-A"], stream("cg3", cohorts))
    assert converted.strip() == stream("apertium", cohorts).replace("\n", "").replace("\\@", "@")


def test_jsonl_spells_any_text_and_number_as_python_does():
    rng = random.Random(0)
    breaks = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}
    odd = [0.0, -0.0, -1.5, 1e-5, 1e-4, 0.1 + 0.2, 1e6, 1e22, 2.5, float("inf")]
    for _ in range(2000):
        lemma = "".join(
            rng.choices('ab"\\\0\t\x1f\x7f\x85\xa0é€\u2028\u2029😀', k=rng.randrange(20))
        )
        weight = rng.choice([rng.choice(odd), round(rng.uniform(0, 99), rng.randrange(7))])
        fields = {"lemma": lemma, "tag": "N", "pos": "N", "weight": weight, "source": "user"}
        expected = json.dumps({"form": lemma, "readings": [fields]}, ensure_ascii=False)
        found = Writer("jsonl", "analyse").render(lemma, [Reading(**fields)])
        assert found == f"{expected.translate(breaks)}\n"


@pytest.mark.parametrize("name", ["tsv", "xerox", "hfst", "jsonl", "lemmas", "cg3", "apertium"])
def test_a_stream_writes_what_python_is_given(cli, name):
    words = ["Fragen", "zum", "STRASSE", "Haustürschlüssel", "googelten", "Xq", "a\\t", "42"] * 1500
    german, render = morpho.load("de"), Writer(name, "analyse").render
    expected = {word: render(word, german.analyse(word)) for word in set(words)}
    done = cli("analyse", "-m", "de", "--format", name, stdin="".join(f" {w}\n" for w in words))
    assert done.out == "".join(map(expected.get, words))
