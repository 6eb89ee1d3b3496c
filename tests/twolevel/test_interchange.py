import random
import subprocess
import sys

import pytest

import morpho
import twolevel
from twolevel import GrammarError, Source, read_att, write_att

LEXC = 'Multichar_Symbols +N\nLEXICON Root\nż% a+N:ż% %0 # "weight: 1.5" ;\nb%::c # ;'
WORDS = {("ż a+N", "ż 0", 1.5), ("b:", "c", 0)}


def compiled(lexc=LEXC):
    return twolevel.compile_grammar([Source("x", lexc)])


def att(text):
    return set(twolevel.paths(read_att(Source("x.att", text))))


def test_att_through_hfst(peer):
    text = write_att(compiled()).encode()
    for program in ("hfst-txt2fst", "hfst-minimize", "hfst-fst2txt"):
        text = subprocess.run([peer(program)], input=text, capture_output=True, check=True).stdout
    assert att(text.decode()) == WORDS


def test_att_through_foma(peer, tmp_path):
    path = tmp_path / "x.att"
    path.write_text(write_att(compiled(), foma=True))
    commands = [f"read att {path}", "print lower-words", f"write att {path}"]
    arguments = [part for command in commands for part in ("-e", command)]
    shown = subprocess.run([peer("foma"), *arguments, "-s"], capture_output=True, text=True).stdout
    assert "ż 0" in shown.splitlines()
    assert {path[:2] for path in att(path.read_text())} == {path[:2] for path in WORDS}


def test_att_keeps_what_any_symbol_leaves_out():
    network = read_att(Source("x", write_att(compiled("LEXICON Root\n< \\a > # ;"))))
    model = morpho.compile([network])
    assert model.analyse("b", exact=True)
    assert not model.analyse("a", exact=True)


@pytest.mark.parametrize(
    "text",
    [
        "0 1 a b\n1 2 <eps> c 0.5\n2 0.5\n",
        "0\t1\ta\tb\t0.000000\t\n1\t2\tε\tc\t1.000000\t\n2\t0.000000\n",
        "7\t1\ta\tb\r\n\r\n1\t9\t@0@\tc\r\n9\t1\r\n--\r\n0\t1\tx\tx\r\n",
    ],
)
def test_att_dialects(text):
    assert att(text) == {("a", "bc", 1)}


@pytest.mark.parametrize("line", ["x\t1\ta\tb", "0\t1\ta\tb\theavy", "0 1 a b 1 2", "1\tnan"])
def test_bad_att(line):
    with pytest.raises(GrammarError) as caught:
        att(f"0\t1\ta\ta\n{line}\n")
    assert caught.value.diagnostic.line == 2


@pytest.mark.parametrize("seed", range(40))
def test_minimising_keeps_the_relation_and_is_minimal(seed, relation):
    pynini = pytest.importorskip("pynini")
    rng = random.Random(seed)
    pairs = ["a\ta", "a\tb", "b\t@0@", "@0@\t@0@"]
    arcs = (f"{rng.randrange(6)}\t{rng.randrange(6)}\t{rng.choice(pairs)}\n" for _ in range(12))
    text = f"0\t1\ta\ta\n{''.join(arcs)}1\n{rng.randrange(6)}\n"
    network = read_att(Source("x", text))
    assert relation(write_att(network)) == relation(text)
    fst = twolevel.to_pynini(network)
    fst.encode(pynini.EncodeMapper("standard", encode_labels=True))
    assert fst.minimize().num_states() == network.state_count


def test_pynini_round_trip():
    pytest.importorskip("pynini")
    fst = twolevel.to_pynini(compiled())
    assert fst.verify()
    assert set(twolevel.paths(twolevel.from_pynini(fst))) == WORDS


@pytest.mark.parametrize("token_type", ["byte", "utf8"])
def test_a_pynini_grammar_runs_on_the_kernel(token_type):
    pynini = pytest.importorskip("pynini")
    with pynini.default_token_type(token_type):
        rows = [("Buch[Pl]", "Bücher", "2"), ("żółw[Sg]", "żółw", "0")]
        model = morpho.compile([twolevel.from_pynini(pynini.string_map(rows).optimize())])
    assert [(r.analysis, r.weight) for r in model.analyse("Bücher")] == [("Buch[Pl]", 2)]
    assert model.generate("żółw[Sg]", exact=True) == ["żółw"]


def test_code_points_are_not_mistaken_for_bytes():
    pynini = pytest.importorskip("pynini")
    fst = pynini.accep("für", token_type="utf8")
    with pytest.raises(GrammarError, match="token_type"):
        twolevel.from_pynini(fst)
    assert next(twolevel.paths(twolevel.from_pynini(fst, "utf8"))).lower == "für"


def test_without_pynini_a_conversion_says_how_to_get_it():
    script = "import sys; sys.modules['pynini'] = None; import twolevel"
    script += "; twolevel.to_pynini(twolevel.regex('a'))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "GrammarError: this conversion needs pynini: run `pip install pynini`" in done.stderr
