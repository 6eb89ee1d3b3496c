import json
import random
import subprocess

import pytest

from morpho.analysis.reading import Reading, Word, part_of_speech
from morpho.errors import SourceError, UsageError
from morpho.text.formats import analysis_renderer, apertium, cg3, generation_renderer, tsv
from morpho.text.formats.cells import unescape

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
    return "".join(analysis_renderer(name)(form, readings) for form, readings in cohorts)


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


def test_every_format_reads_back_what_it_wrote():
    assert list(tsv.read(stream("tsv", COHORTS).split("\n"))) == COHORTS
    assert list(cg3.read(stream("cg3", COHORTS).split("\n"))) == COHORTS
    assert list(apertium.read(stream("apertium", COHORTS))) == COHORTS
    objects = map(json.loads, stream("jsonl", COHORTS).splitlines())
    assert [(o["form"], [Reading(**r) for r in o["readings"]]) for o in objects] == COHORTS
    for form, readings in COHORTS[::2]:
        line = stream("lemmas", [(form, readings[:1])]).rstrip("\n")
        assert list(map(unescape, line.split("\t"))) == [form, readings[0].lemma]
        if (form + readings[0].analysis).isprintable():
            assert stream("xerox", [(form, readings[:1])]) == f"{form}\t{readings[0].analysis}\n\n"


def test_streams_keep_words_and_guesses():
    cohorts = [("nel", [NEL, GUESS])]
    assert list(cg3.read(stream("cg3", cohorts).split("\n"))) == cohorts
    [(_, (several, guess))] = apertium.read(stream("apertium", cohorts))
    assert (several.tag, len(several.words), guess.source) == (NEL.tag, 2, "guess")


def test_apertium_style_tags_are_written_as_they_are():
    reading = Reading("ev", "<n><loc>+i<cop>", "n", written="ev<n><loc>+i<cop>")
    cohorts = [("evde", [reading])]
    assert stream("apertium", cohorts) == "^evde/ev<n><loc>+i<cop>$\n"
    assert stream("cg3", cohorts) == '"<evde>"\n\t"ev" n loc +i cop\n'
    assert list(cg3.read(stream("cg3", cohorts).split("\n"), angled=True)) == cohorts
    [(_, [back])] = apertium.read(stream("apertium", cohorts), angled=True)
    assert back.analysis == reading.analysis


def test_broken_streams_are_placed():
    with pytest.raises(SourceError, match=r"s:2:3: this \^ is never closed"):
        list(apertium.read("^a/a$\n  ^b/b", "s"))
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
    assert list(cg3.read(output.split("\n"))) == [("nel", [NEL]), *COHORTS[:200]]


def test_cg_conv_reads_both_streams(peer):
    lemmas = ["Buch", "km/h", "@", '"', "a b", "$", "^"]
    cohorts = [(lemma, [BOOK._replace(lemma=lemma)]) for lemma in lemmas]
    converted = pipe([peer("cg-conv"), "-a"], stream("apertium", cohorts))
    assert list(cg3.read(converted.split("\n"))) == cohorts
    converted = pipe([peer("cg-conv"), "-c", "-A"], stream("cg3", cohorts))
    assert list(apertium.read(converted)) == cohorts
