"""Other tools' compiled files, in and out. The peers build each from a grammar of ours."""

import gzip
import random
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

import morpho
from tools.peers import morfologik
from twolevel import GrammarError, Source, from_pynini, paths, read_att

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
LEXC = """Multichar_Symbols +N +V +Pl +Neg @P.NEG.on@ @R.NEG@ @D.NEG@ ch
LEXICON Root
Noun ; @P.NEG.on@:@P.NEG.on@un Verb ; Verb ;
LEXICON Noun
żaba N "weight: 1.5" ; ice% cream N ; chat N "weight: 0.25" ; do N "weight: 3" ;
LEXICON N
+N:0 # ; +N+Pl:s # ;
LEXICON Verb
do+V:do V ;
LEXICON V
@R.NEG@+Neg:@R.NEG@ # ; @D.NEG@ # ;
"""
READINGS = {
    "żabas": {("żaba+N+Pl", 1.5)},
    "ice cream": {("ice cream+N", 0)},
    "chat": {("chat+N", 0.25)},
    "do": {("do+V", 0), ("do+N", 3)},
    "undo": {("do+V+Neg", 0)},
    "undos": set(),
}
UNWEIGHTED = {word: {(analysis, 0) for analysis, _ in found} for word, found in READINGS.items()}
WORDS = "".join(f"{word}\n" for word in READINGS)


@pytest.fixture
def sh(shell):
    Path("a.lexc").write_text(LEXC, "utf-8")
    return shell


def answers(output):
    """Those of hfst-lookup, hfst-optimized-lookup or flookup."""
    found = defaultdict(set)
    for word, result, *weight in (line.split("\t") for line in output.split("\n") if line):
        known = not (result.endswith("+?") or weight == ["+?"])
        found[word] |= {(result, round(float([*weight, 0][0]), 3))} if known else set()
    return found


def ours(cli, model, *options, words=WORDS):
    done = cli("analyse", "-m", model, "--exact", "--format", "hfst", *options, stdin=words)
    assert done.status == 0, done.err
    return answers(done.out), done.err


@pytest.mark.parametrize(
    ("build", "expected", "side"),
    [
        ("hfst-lexc -q a.lexc", READINGS, "lower"),
        ("hfst-lexc -q a.lexc | hfst-invert", READINGS, "upper"),
        ("hfst-lexc -q a.lexc | hfst-fst2fst -t -b | fstmap --map_type=to_log", READINGS, "lower"),
        ("hfst-lexc -q a.lexc | hfst-fst2fst -F", UNWEIGHTED, "lower"),
        ("hfst-lexc -q a.lexc | hfst-fst2fst -w", READINGS, "lower"),
        ("hfst-lexc -q a.lexc | hfst-invert | hfst-fst2fst -w | gzip", READINGS, "upper"),
        ("hfst-lexc -q a.lexc | hfst-invert | hfst-fst2fst -O", UNWEIGHTED, "upper"),
        ("hfst-lexc -q a.lexc | hfst-fst2fst -t -b", READINGS, "lower"),
        ("foma -q -e 'read lexc a.lexc' -e 'save stack f' -s >&2; cat f", UNWEIGHTED, "lower"),
    ],
)
def test_a_compiled_file_is_known_by_its_first_bytes(cli, sh, build, expected, side):
    name = "any.gz" if "gzip" in build else "any.tsv"
    sh(f"{build} > {name}")
    found, notice = ours(cli, name)
    assert found == expected
    assert notice.count("\n") == 1 and f"the surface is its {side} side" in notice
    assert cli("compile", name, "--strict", "-o", "a.morpho").status == 0
    model = morpho.load("a.morpho")
    assert model.analyse("żabas")[0][:3] == ("żaba", "N+Pl", "N")
    assert model.generate("do", "V+Neg") == ["undo"]


def test_the_alphabet_and_one_sided_flags_are_kept(cli, sh):
    expression = '[? - q]+ "+X":0 | q "@R.A@":0 "+Y":0'
    sh("hfst-regexp2fst | hfst-invert | hfst-fst2fst -w -o a.ol", expression)
    found, _ = ours(cli, "a.ol", words="é\nq\naq\n")
    assert found == answers(sh("hfst-lookup -q a.ol", "é\nq\naq\n"))
    assert (found["é"], found["q"], found["aq"]) == ({("é+X", 0)}, {("q+Y", 0)}, set())


def test_the_side_without_tags_is_the_custom_or_the_one_given(cli, sh):
    sh("hfst-regexp2fst -o a.hfst; hfst-fst2fst -O a.hfst -o a.ol", "a:b")
    assert ours(cli, "a.hfst", words="b\n")[0] == {"b": {("a", 0)}}
    found, notice = ours(cli, "a.ol", words="a\n")
    assert found == {"a": {("b", 0)}} and "custom" in notice
    assert ours(cli, "a.ol", "--surface", "lower", words="b\n") == ({"b": {("a", 0)}}, "")


def test_several_to_a_file(cli, sh):
    sh("hfst-regexp2fst -o a.hfst", 'a "+X":0\nb "+Y":0\n')
    assert ours(cli, "a.hfst", words="a\nb\n")[0] == {"a": {("a+X", 0)}, "b": {("b+Y", 0)}}
    assert cli("fst", "paths", "a.hfst", "--entry", "2").out == "b+Y\tb\n"
    assert "has no transducer 3" in cli("fst", "paths", "a.hfst", "--entry", "3").err
    sh(
        """foma -q -e 'regex a "+X":0 ;' -e 'regex a -> b ;' -e 'save stack f' -s""".replace(
            " ;'", "'$'\\073'"
        )
    )
    assert ours(cli, "f", words="a\nb\n")[0] == answers(sh("flookup f", "a\nb\n"))


def test_lttoolbox_in_both_directions(cli, sh):
    for way in ("lr", "rl"):
        sh(f"lt-comp {way} {EXAMPLES}/spanish.dix {way}.bin")
        assert cli("compile", f"{way}.bin", "-o", "a.morpho").status == 0
        model = morpho.load("a.morpho")
        assert model.analyse("casas")[0][:2] == ("casa", "<n><f><pl>")
        assert cli("proc", "a.morpho", stdin="2casa").out.startswith("^2/2<num>$^casa/")


def test_pynini_files_and_archives(cli, sh):
    pynini = pytest.importorskip("pynini")
    for kind in ("byte", "utf8"):
        machine = pynini.cross(*(pynini.accep(t, token_type=kind) for t in ("café+N", "cafés")))
        machine.write("a.fst")
        assert ours(cli, "a.fst", words="cafés\n")[0] == {"cafés": {("café+N", 0)}}
    for layout in ("sttable", "stlist"):
        with pynini.Far("a.far", "w", far_type=layout) as archive:
            archive["A"], archive["B"] = machine, pynini.cross("dog+N", "dogs")
        assert cli("fst", "paths", "a.far").out.count("\n") == 2
        assert cli("fst", "paths", "a.far", "--entry", "B").out == "dog+N\tdogs\n"

    tagged = pynini.cross("cat[Pl]", "cats")
    tagged.write("a.fst")
    assert "generated_symbols" in cli("analyse", "-m", "a.fst", "cats").err
    code = "import pynini, twolevel; twolevel.from_pynini(pynini.Fst.read('a.fst'))"
    assert (
        b"has no name here"
        in subprocess.run([sys.executable, "-c", code], capture_output=True).stderr
    )
    tagged.set_input_symbols(pynini.generated_symbols()).write("a.fst")
    assert cli("analyse", "-m", "a.fst", "cats").out == "cats\tcat\t[Pl]\n"
    assert [path.upper for path in paths(from_pynini(tagged))] == ["cat[Pl]"]


@pytest.fixture(scope="module")
def java(tmp_path_factory):
    return morfologik(tmp_path_factory.mktemp("java")) or pytest.skip("Morfologik is not installed")


@pytest.mark.parametrize(
    ("layout", "encoder", "encoding"),
    [
        ("FSA5", "SUFFIX", "ISO-8859-2"),
        ("FSA5+numbers", "INFIX", "UTF-8"),
        ("CFSA2", "PREFIX", "UTF-8"),
        ("CFSA2+numbers", "NONE", "windows-1250"),
    ],
)
def test_morfologik(cli, java, sh, layout, encoder, encoding):
    rng = random.Random(layout)

    def word(size):
        return "".join(rng.choices("abżź- ", k=size)).strip() or "x"

    stems = [word(6) for _ in range(200)] + ["a" * 300]
    rows = {
        (
            word(2) + stem[:2] + word(1) + stem[2:],
            rng.choice([stem, word(3)]),
            rng.choice(["x", "n:pl+v"]),
        )
        for stem in stems * 3
    }
    table = "".join(f"{form}\t{lemma}\t{tag}\n" for form, lemma, tag in sorted(rows))
    info = f"# note\nfsa.dict.separator = \\u003B\nfsa.dict.encoding={encoding}\n"
    Path("a.info").write_text(f"{info}fsa.dict.encoder={encoder}\n")
    sh(f"{' '.join(java)} build {layout} a.dict", table)
    forms = "".join(sorted({f"{row[0]}\n" for row in rows}))
    theirs = sorted(sh(f"{' '.join(java)} lookup a.dict", forms).splitlines())
    assert sorted(cli("analyse", "-m", "a.dict", "--exact", stdin=forms).out.splitlines()) == theirs
    assert sorted(cli("dict", "list", "a.dict").out.splitlines()) == sorted(table.splitlines())
    before = Path("a.dict").read_bytes()
    assert (
        cli("dict", "add", "a.dict", "a", "b", "c").status and Path("a.dict").read_bytes() == before
    )
    Path("a.info").unlink()
    assert "needs a.info beside it" in cli("analyse", "-m", "a.dict", "a").err


@pytest.mark.parametrize("from_model", [False, True])
def test_the_peers_give_our_answers_from_what_we_write(cli, sh, from_model):
    cli("compile", "a.lexc", "-o", "a.morpho")
    source = "a.morpho" if from_model else "a.lexc"
    for arguments in ("a.hfstol", "g.hfstol --invert", "a.hfst --invert", "g.hfst", "a.fomabin"):
        assert cli("fst", "export", source, "-o", *arguments.split()).status == 0
    for command in (
        "hfst-lookup -q a.hfstol",
        "hfst-lookup -q a.hfst",
        "hfst-optimized-lookup -w a.hfstol",
    ):
        assert answers(sh(command, WORDS)) == READINGS
    assert answers(sh("flookup a.fomabin", WORDS)) == UNWEIGHTED
    assert sh("hfst-proc a.hfstol", "undo chat\n") == "^undo/do+V+Neg$ ^chat/chat+N$\n"
    queries = "do+V+Neg\nchat+N+Pl\nx\n"
    expected = cli("generate", "-m", "a.morpho", "--exact", "--format", "hfst", stdin=queries).out
    assert (
        sh("hfst-lookup -q g.hfstol", queries) == sh("hfst-lookup -q g.hfst", queries) == expected
    )
    sh("hfst-fst2fst -t a.hfstol | hfst-invert -o back.hfst")
    for name in ("a.hfstol", "g.hfstol", "a.hfst", "g.hfst", "back.hfst"):
        assert ours(cli, name)[0] == READINGS


def test_each_direction_is_written_for_the_lookup_that_runs_it(cli, sh):
    for arguments in ("a.hfstol", "g.hfstol --invert"):
        cli("fst", "export", EXAMPLES / "spanish.dix", "-o", *arguments.split())
    assert "psicóloga<n>" in sh("hfst-optimized-lookup a.hfstol", "sicóloga\n")
    query = "psicóloga<n><f><sg>"
    assert answers(sh("hfst-lookup -q g.hfstol", f"{query}\n")) == {query: {("psicóloga", 0)}}


@pytest.mark.parametrize(
    ("language", "words"),
    [("it", "vino portamelo"), ("es", "del cómpramelo"), ("de", "Bücher zum")],
)
def test_bundled_languages_are_written(cli, sh, language, words):
    words = words.replace(" ", "\n") + "\n"
    cli("fst", "export", "-m", language, "-o", "a.hfstol")
    expected = ours(cli, language, words=words)[0]
    assert answers(sh("hfst-lookup -q a.hfstol", words)) == expected
    assert all(expected.values())


def test_scripts_load_and_save_hfst_files(cli, sh):
    sh("hfst-regexp2fst -o in.hfst", "a:b")
    Path("a.xfscript").write_text('regex @"in.hfst" c::2 ;\nsave stack out.hfst\n')
    assert cli("fst", "run", "a.xfscript").status == 0
    assert sh("hfst-fst2strings -w out.hfst").split() == ["ac:bc", "2"]


@pytest.mark.parametrize("ending", ["hfst", "hfstol", "fomabin"])
def test_every_cut_of_a_file_is_refused_in_one_line(cli, sh, ending):
    cli("fst", "export", "a.lexc", "-o", f"a.{ending}")
    content = Path(f"a.{ending}").read_bytes()
    for size in range(0, len(content), 23):
        Path(f"cut.{ending}").write_bytes(content[:size])
        done = cli("analyse", "-m", f"cut.{ending}", "do")
        assert done.status == 1 and done.err.count("\n") == 1, size


def test_files_that_would_not_fit_are_refused(cli, sh):
    Path("bomb").write_bytes(gzip.compress(b"##foma-net" + bytes(40 << 20)))
    assert "more than the limit" in cli("compile", "bomb", "-o", "a.morpho").err
    # Each node has two arcs to the next, so that 300 bytes hold 2^60 entries.
    nodes = b"\xc0^" + b"\x80a\xc0b" * 60 + b"\x60c\0"
    Path("a.dict").write_bytes(b"\\fsa\xc6\0\7\0" + nodes)
    Path("a.info").write_text("fsa.dict.separator=+\nfsa.dict.encoding=UTF-8\n")
    assert "more than the limit of 20,000,000" in cli("analyse", "-m", "a.dict", "a").err


def test_compiled_files_do_not_disturb_a_folder_or_a_model_of_that_name(cli, sh):
    cli("fst", "export", EXAMPLES / "nouns.lexc", "-o", "old.hfst")
    for _ in range(2):
        assert cli("compile", ".", "-o", "model.bin").status == 0
    assert not morpho.load("model.bin").analyse("Buch")
    assert "would be overwritten" in cli("compile", "a.lexc", "-o", "old.hfst").err


def listed(text):
    return sorted(paths(read_att(Source("a.att", text))))


def test_what_openfst_prints():
    assert listed("2\t0\ta\tb\n0\t1\tc\tc\n1\n") == [("ac", "bc", 0)]
    assert listed("1\t2\tc\tc\n0\t1\ta\tb\n2\n") == [("ac", "bc", 0)]
    assert listed("0\t1\ta\t0.5\n1\t2\tb\t2\n2\n") == [("ab", "ab", 2.5)]
    assert listed("0\t1\ta\n1\t2\tb\t2\n2\n") == [("ab", "ab", 2)]
    assert listed("0\t1\ta\t1\t0\n1\n") == [("a", "1", 0)]
    with pytest.raises(GrammarError, match="weights or symbols"):
        listed("0\t1\ta\t2\n1\n")


def test_what_lttoolbox_prints(cli, sh):
    def printed(*words):
        entries = "".join(f'<e><i>{word}</i><p><l/><r><s n="n"/></r></p></e>' for word in words)
        head = '<dictionary><sdefs><sdef n="n"/></sdefs><section id="a" type="standard">'
        Path("a.dix").write_text(f"{head}{entries}</section></dictionary>", "utf-8")
        sh("lt-comp lr a.dix a.bin; lt-print a.bin > a.att")

    printed("cat", "μm")
    assert "--surface upper" in cli("compile", "a.att", "-o", "a.morpho").err
    cli("fst", "export", "a.att", "--invert", "-o", "b.att")
    for arguments in (["b.att"], ["a.att", "--surface", "upper"]):
        cli("compile", *arguments, "-o", "a.morpho")
        assert cli("analyse", "-m", "a.morpho", "cat").out == "cat\tcat\t<n>\n"
    printed("cat", "καλημέρα", "δέντρο", "και", "με")
    assert "lt-print -H" in cli("compile", "a.att", "-o", "a.morpho").err
