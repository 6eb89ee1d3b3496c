"""`morpho proc`, by itself and beside lt-proc and hfst-proc."""

import random
import re
import select
import subprocess
import sys
from pathlib import Path

import pytest

from morpho.compiling.export import whole_network
from morpho.model import load
from morpho.text.proc import Options, process

ROOT = Path(__file__).parents[2]
SPANISH = ROOT / "docs/examples/spanish.dix"
PAIR = Path("/usr/share/apertium/apertium-spa-ita")
LEXC = """Multichar_Symbols %<n%> %<v%> %<cm%> @P.F.a@ @R.F.a@ +Pl
LEXICON Root
cat%<n%>:cat # "weight: 1" ; cat%<v%>:cat # "weight: 1" ; ca+t%<n%>:cat # "weight: 2.5" ;
cat+Pl:cats # ; cat% flap%<n%>:cat% flap # ; ,%<cm%>:, # ; DNA%<v%>:DNAed # ;
@P.F.a@ Dog ; un Dog ;
LEXICON Dog
@R.F.a@dog%<n%>:@R.F.a@dog # ;
"""


@pytest.fixture(scope="module")
def models(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("proc")
    (folder / "a.lexc").write_text(LEXC)
    for name, source in (("dix", SPANISH), ("lexc", folder / "a.lexc")):
        assert cli("compile", source, "-o", folder / f"{name}.morpho").status == 0
    return {name: folder / f"{name}.morpho" for name in ("dix", "lexc")}


CASA = "casa<n><f><sg>"


@pytest.mark.parametrize(
    ("model", "flags", "text", "expected"),
    [
        ("dix", "", "Casa CASA", f"^Casa/C{CASA[1:]}$ ^CASA/CASA<n><f><sg>$"),
        ("dix", "-w", "Casa", f"^Casa/{CASA}$"),
        ("dix", "-c", "Casa", "^Casa/*Casa$"),
        (
            "dix",
            "",
            "sin[<b>]embargo sin em",
            "^sin embargo/sin embargo<adv>$[<b>] ^sin/sin<pr>$ ^em/*em$",
        ),
        ("dix", "", "[[t:b:1]]ca\u00adsa[[/]]\\/", f"[[t:b:1]]^casa/{CASA}$[[/]]\\/"),
        ("dix", "", "12casa casa12", f"^12/12<num>$^casa/{CASA}$ ^casa12/*casa12$"),
        ("dix", "-z", "x\0y", "^x/*x$\0^y/*y$\0"),
        ("dix", "-g", "[\\^]^psicóloga<n><f><sg>$^@x<n>$^y<n>$^*z$", "[\\^]psicóloga\\@x#y*z"),
        ("dix", "-n", "^@x<n>$^y<n>$^*z$", "xyz"),
        ("dix", "-d", "^y<n>$", "#y\\<n\\>"),
        ("lexc", "-N1", "Cat flap,cats", "^Cat flap/Cat flap<n>$^,/,<cm>$^cats/cat+Pl$"),
        ("lexc", "-WL1", "cat", "^cat/cat<n><W:1.000000>/cat<v><W:1.000000>$"),
        ("lexc", "-e", "cat", "^cat/cat<n>/cat<v>$"),
        ("lexc", "", "dog undog", "^dog/dog<n>$ ^undog/*undog$"),
        ("lexc", "-g", "^Cat+Pl$ ^DNA<v>$ ^cat<n>+dog<n># up$ ^x<y>$", "Cats DNAed catdog up #x"),
    ],
)
def test_streams(cli, models, model, flags, text, expected):
    assert cli("proc", *flags.split(), models[model], stdin=text) == (expected, "", 0)


def test_a_stored_dictionary_keeps_its_sections_and_directions(cli):
    model = ROOT / "tests/fixtures/alphabet-v1.morpho"
    assert cli("proc", model, stdin="2sicóloga").out == "^2/2<num>$^sicóloga/psicóloga<n><f><sg>$"
    assert cli("proc", "-g", model, stdin="^psicóloga<n><f><sg>$").out == "psicóloga"


def test_a_list_and_files(cli, tmp_path):
    (tmp_path / "a.tsv").write_text("a b\tc\tN\n")
    (tmp_path / "in").write_text("A b.\n")
    cli("compile", tmp_path / "a.tsv", "-o", tmp_path / "a.morpho")
    assert cli("proc", *(tmp_path / name for name in ("a.morpho", "in", "out"))).status == 0
    assert (tmp_path / "out").read_text() == "^A b/c+N$.\n"


@pytest.mark.parametrize(
    ("flags", "text", "message"),
    [
        ("-b", b"", "-b is not offered"),
        ("-wp", b"", "-p is not offered"),
        ("--sao", b"", "--sao is not offered"),
        ("-Q", b"", "-Q"),
        ("-N0", b"", "from 1 up"),
        ("-a", "casa\né a/b".encode(), "<stdin>:2:4: a bare /"),
        ("-a", b"a [b", "<stdin>:1:3: this [ is never closed"),
        ("-a", b"a\nb\xe9 ", "<stdin>:2:2: this is not UTF-8"),
        ("-g", b"a ^b<n>", "<stdin>:1:3: this ^ has no closing $"),
    ],
)
def test_refusals(cli, models, flags, text, message):
    done = cli("proc", flags, models["dix"], stdin=text)
    assert done.status and message in done.err


def test_endless_readings_are_cut(cli, tmp_path):
    (tmp_path / "a.regex").write_text("a [x:0 | y:0]*")
    cli("compile", tmp_path / "a.regex", "-o", tmp_path / "a.morpho")
    done = cli("proc", "-N2", tmp_path / "a.morpho", stdin="a")
    assert done.out == "^a/a/ax$" and "cut at the limit" in done.err


@pytest.mark.parametrize("generating", [False, True])
def test_the_input_may_be_cut_anywhere(models, generating):
    rng, network = random.Random(0), whole_network(load(models["dix"]).analyser)
    pieces = ["sin", " ", "embargo", "psicóloga", "[a\\]]", "[[b]]", "\\^", "1", "\0", "😀"]
    pieces += [f"^{CASA}$", "^ó[x]<n>$"] * generating
    text = "".join(rng.choices(pieces, k=300)).encode()

    def output(size):
        chunks = (text[at : at + size] for at in range(0, len(text), size))
        return b"".join(process(network, Options(generating), chunks, "", upward=not generating))

    assert output(1) == output(7) == output(len(text)) != text


def test_a_live_pipe_is_answered_at_each_zero_byte(models):
    command = [sys.executable, "-m", "morpho", "proc", "-z", models["dix"]]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as child:
        for _ in range(2):
            child.stdin.write(b"sin\0")
            assert select.select([child.stdout], [], [], 30)[0]
            assert child.stdout.read(99) == b"^sin/sin<pr>$\0"
        child.stdin.close()


def shell(command, text):
    done = subprocess.run(["bash", "-c", command], input=text, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return done.stdout


def test_weights_and_damage_in_a_compiled_file(cli, peer, tmp_path):
    weighted = SPANISH.read_text("utf-8").replace('lm="casa"', 'w="1.25"')
    (tmp_path / "a.dix").write_text(weighted.replace('lm="sin"', 'w="-3"'), "utf-8")
    shell(f"cd {tmp_path}; {peer('lt-comp')} lr a.dix a.bin", "")
    cli("compile", tmp_path / "a.dix", "-o", tmp_path / "a.morpho")
    expected = shell(f"lt-proc -W {tmp_path}/a.bin", "casas sin\n")
    for name in ("a.bin", "a.morpho"):
        assert cli("proc", "-W", tmp_path / name, stdin="casas sin\n").out == expected
    (tmp_path / "cut.bin").write_bytes((tmp_path / "a.bin").read_bytes()[:-9])
    assert "damaged lttoolbox file" in cli("proc", tmp_path / "cut.bin").err


def test_other_models_are_run_as_hfst_proc_runs_them(cli, peer, models):
    peer("hfst-proc")
    build = "hfst-lexc -q a.lexc | hfst-invert | hfst-fst2fst -w -o a.hfstol; hfst-proc a.hfstol"
    text = "Cat flap,dog undog [x] CATS cat-dog.\n"
    expected = shell(f"cd {models['lexc'].parent}; cat > in; {build} in", text)
    found = cli("proc", models["lexc"], stdin=text).out
    assert sorted(re.split("[/$]", found)) == sorted(re.split("[/$]", expected))


def test_a_whole_translation_is_the_same_with_proc_at_both_ends(peer, data):
    peer("apertium")
    mode = Path("/usr/share/apertium/modes/ita-spa.mode")
    if not mode.exists():
        pytest.skip("apertium-spa-ita is not installed")
    treebank = (data / "treebanks/it_pud-ud-test.conllu").read_text("utf-8")
    text = "\n".join(re.findall("^# text = (.*)", treebank, re.M)[:300]) + "\n"
    theirs = mode.read_text().strip().replace("$1", "-g").replace("$2", "")
    ours, count = re.subn(r"lt-proc(?= -[wg] )", f"{sys.executable} -m morpho proc", theirs)
    assert count == 2
    translations = [
        shell(f"apertium-destxt | {way} | apertium-retxt", text) for way in (ours, theirs)
    ]
    assert translations[0] == translations[1] != text
