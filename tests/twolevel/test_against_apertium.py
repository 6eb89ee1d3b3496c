"""Random and real grammars give what lexd, lttoolbox and HFST give."""

import dataclasses
import random
import re
import subprocess
from collections import defaultdict

import pytest

import morpho
from tests.twolevel import random_apertium
from twolevel import Selection, Source, compile_grammar, read_att
from twolevel.calculus.machine import Calculus
from twolevel.calculus.networks import from_network
from twolevel.formats.lttoolbox import read_lttoolbox
from twolevel.network import directed

ACX = """<analysis-chars><char value="'"><equiv-char value="’"/></char></analysis-chars>"""
UNIT = re.compile(r"(?<!\\)\^((?:\\.|[^$])*)\$")
BROKEN = re.compile(r"\^[^/$]*\$")


def run(*command, stdin=""):
    return subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=20)


def same_paths(first, second):
    calculus = Calculus(hfst=True)
    first, second = (from_network(calculus, network) for network in (first, second))
    return not (first - second or second - first)


def unordered(stream):
    return UNIT.sub(lambda unit: str(sorted(re.split(r"(?<!\\)/", unit[1]))), stream).split("\n")


@pytest.mark.parametrize("seed", range(4))
def test_random_lexd_gives_the_same_paths(peer, seed):
    rng, compared = random.Random(seed), 0
    for number in range(25):
        text, split = random_apertium.lexd(rng), number % 2
        done = run(peer("lexd"), *["-U"] * split, stdin=text)
        if not done.returncode:
            selection = Selection(graphemes="split" if split else "whole")
            ours = compile_grammar([Source("a.lexd", text)], selection=selection)
            assert same_paths(ours, read_att(Source("a.att", done.stdout))), text
            compared += bool(ours.finals)
    assert compared > 10


@pytest.mark.parametrize("seed", range(12))
def test_a_random_dictionary_gives_the_same_paths_and_streams(peer, cli, tmp_path, seed):
    rng = random.Random(seed)
    source, acx, model = (tmp_path / f"a.{ending}" for ending in ("dix", "acx", "morpho"))
    source.write_text(random_apertium.dix(rng))
    acx.write_text(ACX)
    variant, alt = rng.choice(["", "x", "y"]), rng.choice(["", "x"])
    assert cli("compile", source, "--variant", variant, "--alt", alt, "-o", model).status == 0
    sources = [Source(path.name, path.read_text()) for path in (source, acx)]
    ours = compile_grammar(sources, selection=Selection(variant=variant, alt=alt))
    for way, side in (("lr", "-r"), ("rl", "-l")):
        options = ["-v", variant, side, variant] * bool(variant) + ["-a", alt] * bool(alt)
        assert not run(peer("lt-comp"), *options, way, source, tmp_path / way, acx).returncode
        theirs = directed(read_lttoolbox((tmp_path / way).read_bytes(), way)[0].network.inverse())
        if way == "rl":
            theirs = dataclasses.replace(theirs, uppers=theirs.lowers, lowers=theirs.uppers)
        assert same_paths(directed(ours, generating=way == "rl"), theirs), source.read_text()

    text = random_apertium.stream(rng)
    for flags in ([], ["-c"], ["-w", "-z"], ["-e"]):
        expected = run(peer("lt-proc"), *flags, tmp_path / "lr", stdin=text).stdout
        # With -e, lt-proc writes a unit with no reading for a first part in a special section.
        sound = [n for n, line in enumerate(expected.split("\n")) if not BROKEN.search(line)]
        assert len(sound) > 10
        for compiled, lines in ((tmp_path / "lr", str.splitlines), (model, unordered)):
            found = lines(cli("proc", *flags, compiled, stdin=text).out + "\n")
            assert [found[n] for n in sound] == [lines(expected + "\n")[n] for n in sound]

    def one_reading(unit):
        reading = rng.choice(re.split(r"(?<!\\)/", unit[1])[1:])
        return f"^{rng.choice(['', '', '', '@', '='])}{reading}{rng.choice(['', '', '<zz>'])}$"

    units = UNIT.sub(one_reading, run("lt-proc", tmp_path / "lr", stdin=text).stdout)
    for flags in (["-g"], ["-n", "-z"], ["-d", "-w"]):
        expected = run("lt-proc", *flags, tmp_path / "rl", stdin=units).stdout
        assert cli("proc", *flags, tmp_path / "rl", stdin=units).out == expected
        assert sorted(cli("proc", *flags, model, stdin=units).out) == sorted(expected)


@pytest.mark.parametrize("seed", range(6))
def test_random_stages_give_the_relation_of_hfst(peer, cli, relation, tmp_path, monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.chdir(tmp_path)

    def rules(pairs):
        def rule():
            left, right = (rng.choice(["", "a:", "b:", ":c", ".#.", "c: a:"]) for _ in "lr")
            arrow = rng.choice(["<=>", "=>", "/<="])
            return f'"r{len(pairs)}" {pairs.pop()} {arrow} {left} _ {right} ;'

        return f"Alphabet a b c {' '.join(pairs)} ;\nRules\n{rule()}\n{rule()}\n"

    def word():
        return "".join(rng.choices("abc", k=rng.randint(1, 3)))

    entries = "".join(f"{word()}:{word()} # ;\n" for _ in range(25))
    files = {
        "a.lexc": f"LEXICON Root\n{entries}",
        "b.xfst": f"[ {rng.choice('abc')} -> c || b _ ]\n",
    }
    for name in ("a.twoc", "a.twol", "c.twol"):
        files[name] = rules(rng.sample(["a:b", "b:0", "c:a", "a:0", "b:c", "0:a"], 2))
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    script = """
        for f in a.twoc a.twol c.twol; do hfst-twolc -q $f -o $f.hfst; done
        hfst-regexp2fst -S b.xfst -o b.hfst
        hfst-lexc -q a.lexc | hfst-invert | hfst-compose-intersect -q -2 a.twoc.hfst | hfst-invert |
        hfst-compose-intersect -q -2 a.twol.hfst | hfst-compose -q -2 b.hfst |
        hfst-compose-intersect -q -2 c.twol.hfst | hfst-fst2txt"""
    peer("hfst-twolc")
    stages = "--then", "b.xfst", "--then", "c.twol"
    ours = relation(cli("fst", "export", "a.lexc", "a.twol", "a.twoc", *stages).out)
    assert ours and ours == relation(run(peer("bash"), "-c", script).stdout)
    for upper, lower in rng.sample(sorted(ours), min(len(ours), 3)):
        query = "".join(lower), "--expect", "".join(upper)
        traced = cli("fst", "trace", "a.lexc", "a.twol", "a.twoc", *stages, *query).out
        assert traced.startswith(f"{query[0]}: {query[2]}\n")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("language", ["afr", "ell", "lin", "kva", "wad"])
def test_real_languages_give_their_analyses(data, language):
    folder, expected = data / "apertium" / language, defaultdict(set)
    model = morpho.compile([p for p in folder.iterdir() if p.suffix != ".tsv"], directions=True)
    for line in (folder / "analyses.tsv").read_text("utf-8").splitlines():
        word, analysis = line.split("\t")
        expected[word].update({analysis} - {"+?"})
    found = {word: {each.analysis for each in model.analyse(word, exact=True)} for word in expected}
    assert found == expected
