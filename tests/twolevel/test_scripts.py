"""Scripts as a user brings them: compiled with `morpho.compile`, or run with `morpho fst run`."""

import gzip
import pickle
import warnings
from itertools import islice

import pytest

import morpho
import twolevel
from morpho.compiling.export import export_network
from morpho.errors import MorphoError, SourceError


@pytest.fixture
def files(tmp_path):
    """Write the files, and give the path of the first."""

    def write(**texts):
        paths = [tmp_path / name.replace("__", "/").replace("_", ".") for name in texts]
        for path, text in zip(paths, texts.values(), strict=True):
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return paths[0]

    return write


@pytest.fixture
def run(files, cli):
    def lines(script, **others):
        done = cli("fst", "run", files(main_foma=script, **others))
        assert done.status == 0, done.err
        return done.out.splitlines()

    return lines


def compiled(*sources):
    """The pairs of the model, and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        network = export_network(morpho.compile(list(sources)).analyser)
    found = {(upper, lower) for upper, lower, _ in islice(twolevel.paths(network), 100)}
    return found, [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("expression", "given", "expected"),
    [
        ("a -> b || _ c", "acxac", ["bcxbc"]),
        ("a -> b, b (->) c ;", "ab", ["bb", "bc"]),
        ("a -> x || c _ ,, a -> y // x _", "caa", ["cxy"]),
        ("a+ @-> %[ ... %]", "baab", ["b[aa]b"]),
        ("{aa} ->@ c", "aaa", ["ac"]),
        ("a (->) a b", "a", ["a", "ab"]),
        ("\\a (->) c", "ab", ["ab", "ac"]),
        ("[..] -> x || a _ b", "ab", ["axb"]),
        ("[a:b | c:d] -> || x _", "xaxc", ["xbxd"]),
        ("a^{1,2} b^<2", "aab", ["aab"]),
        ("{abc} /// c", "ab", ["ab"]),
        ("a \\\\\\ {abc}", "bc", ["bc"]),
        ("{abc} /\\/ b", "ac", ["ac"]),
        ('"+Pl" -> s', "a+Pl", ["as"]),
        ("?:x .o. x:y", "ж", ["y"]),
        ("_eq([l [a|b]^2 r]^2, l, r)", "labrlabr", ["labrlabr"]),
        ("_eq([l [a|b]^2 r]^2, l, r)", "labrlbar", []),
        ("_notid(a | b:c | d:0 0:d)", "b", ["b"]),
        ("_notid(a | b:c | d:0 0:d)", "d", []),
        ("_ambdom(a:b | a:c | d)", "a", ["a"]),
        ("_unambpart(a:b | a:c | d)", "a", []),
        ("_leftrewr(?* c, a:b)", "aca", ["acb"]),
        ("_marktail(?* c, 0:x)", "aca", ["acxa"]),
        ("_sublabel(x a, a, {bc})", "xbc", ["xbc"]),
        ("(∃x)(x ∈ a ∧ ¬(∃y)(y ∈ a ∧ x ≠ y))", "bab", ["bab"]),
        ("(∃x)(x ∈ a ∧ ¬(∃y)(y ∈ a ∧ x ≠ y))", "aba", []),
        ("(∀x)(x ∈ a → _S(x, b))", "abab", ["abab"]),
        ("(∀x)(x ∈ a → _S(x, b))", "abac", []),
        ('a "@P.F.x@" ["@R.F.x@" 0:b | "@R.F.y@" 0:c]', "a", ["ab"]),
        ('a "@P.F.x@" "@P.G.x@" ["@E.F.G@" 0:b | "@E.F.H@" 0:c]', "a", ["ab"]),
        ("a:b::2 | a:c::1", "a", ["c", "b"]),
    ],
)
def test_an_expression_in_python(expression, given, expected):
    relation = twolevel.regex(expression)
    assert relation.down(given) == expected
    # Going up, a symbol that the expression does not name comes out as ?.
    if not {"?", "\\"} & set(expression):
        assert all(given in relation.up(result, limit=100) for result in expected)


def test_a_relation_is_a_network_that_takes_definitions():
    plural = twolevel.regex('Stem "+N":0 ("+Pl":s)', Stem=twolevel.regex("{cat} | {dog}"))
    assert pickle.loads(pickle.dumps(plural)).up("dogs") == ["dog+N+Pl"]
    assert [(r.lemma, r.tag) for r in morpho.compile(plural).analyse("cats")] == [("cat", "N+Pl")]
    with pytest.raises(twolevel.GrammarError, match="limit="):
        twolevel.regex("V -> 0", V="a | e").up("t")
    for call in (
        lambda: twolevel.regex(b"a"),
        lambda: twolevel.regex("A", A=1),
        lambda: plural.up(1),
    ):
        with pytest.raises(TypeError):
            call()


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("def A a;\nre A b;\nwords", ["ab"]),
        ("A = a; # one\nB = A A; ! two\npush B\npr words", ["aa"]),
        ("regex a;\ndefine A\nregex A A;\nwords", ["aa"]),
        (
            "define F(x, y) x y x;\ndefine G(x) F(x, Late);\ndef Late c;\nregex G(a:b);\npairs",
            ["aca\tbcb"],
        ),
        ("regex a;\nundefine A\ndefine A;\nundefine A\nregex A;\nwords", ["A"]),
        ("regex b:c;\nregex a:b;\ncompose net\npairs", ["a\tc"]),
        ("regex a;\nregex b;\nregex c;\nturn stack\nconc\nwords", ["abc"]),
        ("regex a;\nregex b;\ncrossproduct net\ninvert net\nlower-words", ["b"]),
        ("regex a|b;\nregex b|c;\nintersect net\nzero-plus net\nwords 3", ["", "b", "bb"]),
        ('regex a "+X";\nsubstitute symbol b for "+X"\nwords', ["ab"]),
        ("def D x|y;\nregex a:b b;\nsubstitute defined D for a\npairs", ["xb\tbb", "yb\tbb"]),
        ('regex ["@P.F.x@" a|b] "@R.F.x@";\neliminate flag F\nsigma', ["Sigma: a", "Size: 1."]),
        ('set flag-is-epsilon ON\nregex a "@P.F.x@" b .o. a -> c || _ b;\ndown ab', ["cb"]),
        ('regex a "@P.F.x@" b .o. a -> c || _ b;\ndown ab', ["ab"]),
        ("set compose-tristate ON\nregex a:0 .o. 0:b;\nwords", ["a:b"]),
        ("regex a:0 .o. 0:b;\nwords", ["a:00:b"]),
        ('regex "@R.F.x@" a;\ndown a\nset obey-flags OFF\ndown a', ["???", "a"]),
        ("regex a:b c;\nset print-pairs ON\nup bc", ["<a:b>c"]),
        ("regex a -> b;\napply down\naa\nc\nEND;\necho done ! too", ["bb", "c", "done ! too"]),
        (
            "regex a:b | a:c;\ntfu\ntnn\ntest identity",
            [f"{n} (1 = TRUE, 0 = FALSE)" for n in "010"],
        ),
        ("regex {cat}|{dog};\nset med-limit 1\nmed cut", ["cat", "cut", "Cost[f]: 1", ""]),
        ("regex {abc}|{de};\npss\nsize", ["de", "5 states, 5 arcs, 2 paths."]),
        ("regex a;\nquit\nwords", []),
    ],
)
def test_commands(run, script, expected):
    assert run(script) == expected


def test_every_kind_of_file_is_read(run):
    script = (
        'regex @txt"w.txt" | @re"r.regex" | @stxt"s.txt";\nread att t.att\nread prolog p.pl\n'
        "source sub/more.foma\nunion net\npairs\nread cmatrix c.txt\nset med-limit 1\nmed oxe"
    )
    found = run(
        script,
        w_txt="one\r\ntwo\r\n",
        r_regex="r:s ;",
        s_txt="a +N\nb\n\nc %0\n",
        t_att="0\t1\tt\t@0@\n1\n",
        p_pl='network(n).\narc(n, 0, 1, "p":"%0").\nfinal(n, 1).\n',
        c_txt="Substitute 9 Insert 9 Delete 9\nCost 2 n:x",
        sub__more_foma="read text near.txt",
        sub__near_txt="near",
    )
    pairs = {"one\tone", "two\ttwo", "r\ts", "a+N\tb", "c0\tc0", "t\t", "p\t0", "near\tnear"}
    assert (set(found[:-4]), found[-4:-1]) == (pairs, ["one", "oxe", "Cost[f]: 2"])


@pytest.mark.parametrize(
    ("saving", "loading"),
    [
        ("save stack out", "load stack out"),
        ("save stack out", 'regex @"out";'),
        ("define A;\nsave defined out\nundefine A", "load defined out\npush A"),
        ("write att > out", "read att out"),
        ("write prolog out", "read prolog out"),
    ],
)
def test_run_writes_what_is_saved_and_compile_keeps_it_in_memory(files, run, saving, loading):
    path = files(main_foma=f'regex {{a b}}:"+X" %0;\n{saving}\nclear stack\n{loading}\n')
    assert compiled(path) == ({("a b0", "+X0")}, [])
    assert [each.name for each in path.parent.iterdir()] == ["main.foma"]
    run(path.read_text())
    assert run(f"{loading}\npairs") == ["a b0\t+X0"]


def test_the_result_is_the_top_of_the_stack_or_else_what_was_last_saved(files):
    assert compiled(files(a_xfst="regex a;\nsave stack x\nregex b;"))[0] == {("b", "b")}
    assert compiled(files(a_script="regex a;\nsave stack x\nclear"))[0] == {("a", "a")}
    assert compiled(files(a_regex="a:b # the file is one expression\n;"))[0] == {("a", "b")}


def test_beside_a_lexicon_a_script_is_the_last_stage_and_skips_flags(files):
    lexc = files(a_lexc="Multichar_Symbols @P.F.x@\nLEXICON Root\na@P.F.x@b # ;")
    rules = files(a_twol='Alphabet a b:c ;\nRules\n"r" b:c => a _ ;')
    script = files(a_xfscript="regex a -> x::1 || _ [b | c] ;")
    assert compiled(lexc, script)[0] == {("ab", "xb")}
    assert compiled(script, lexc, rules)[0] == {("ab", "xc")}
    # In a folder, a script is a source only if it stands alone.
    assert compiled(lexc.parent)[0] == {("ab", "ac")}


def test_the_dialect_follows_the_name(files):
    script = "regex [b <- a || c _] .o. {ca} ;"
    inverse = "regex [a <- b || c _ , _ d ,, c <- e] .o. {eb} ;"
    assert compiled(files(a_foma=script))[0] == compiled(files(a_xfscript=script))[0]
    assert compiled(files(a_foma=inverse))[0] == {("ca", "eb")}
    assert compiled(files(a_xfscript=inverse))[0] == {("cb", "eb")}


def test_a_flag_on_one_side_is_obeyed_when_that_side_is_read(files):
    script = 'regex "@R.F.x@":0 a | b 0:"@R.F.x@" | "@P.F.x@" c:"@R.F.x@" 0:"@C.F@" "@R.F.x@":d ;'
    model = morpho.compile(files(a_foma=script))
    assert [bool(model.analyse(word, exact=True)) for word in "abd"] == [True, False, True]
    assert [model.generate(lemma, exact=True) for lemma in "abc"] == [[], ["b"], ["d"]]


def test_tags_that_are_spelled_out_are_told_from_the_lemma(files):
    model = morpho.compile(files(a_foma="regex {ev} {<N>}:0 ({<pl>}:{ler}) | {<3} {<Sym>}:0 ;"))
    assert [(r.lemma, r.tag) for r in model.analyse("evler")] == [("ev", "<N><pl>")]
    assert [(r.lemma, r.tag) for r in model.analyse("<3")] == [("<3", "<Sym>")]


@pytest.mark.parametrize(
    ("entries", "expected", "warning"),
    [
        ("a%::b:c # ;", {("a:", "b:c")}, "second ':'"),
        ("a:b c # ;", {("c", "c")}, "a:b is left out"),
        ("=====\na # ;", {("a", "a")}, "===== is left out"),
        (
            "a # ;\n===\n\nLEXICON X\n# ;\nLEXICON Root\nb X ;",
            {("a", "a"), ("b===", "b===")},
            "entry for #",
        ),
        ('<@txt"w.txt"> # ;', {("one", "one")}, ""),
        ("<V+ & ?^2> # ;", {("ee", "ee")}, ""),
        ('a:0b # "gloss" ;', {("a", "b")}, ""),
        ("a Nowhere ;", {("a", "a")}, "the word ends here"),
        (
            "a # ;\nMultichar_Symbols +P10\nLEXICON Root\n+P10 # ;",
            {("a", "a"), ("+P1", "+P1")},
            "%0",
        ),
    ],
)
def test_lexc_is_read_as_foma_reads_it(files, entries, expected, warning):
    lexc = f"LEXICON Root\n{entries}\n"
    found, said = compiled(files(a_foma="def V e;\nread lexc a.lexc", a_lexc=lexc, w_txt="one\r\n"))
    assert found == expected
    assert [warning in message for message in said] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("script", "warning"),
    [
        ("regex a . b;", "stray '.'"),
        ("regex a?;", "one symbol"),
        ("define A a\nregex b;\nregex A;", "is a ';' missing"),
        ("regex {ab} (->) {ac};", "same letter on both sides (a)"),
        ("regex \\a (->) c;", "also takes a"),
        ("regex a+ ->@ b;", "from the left"),
        ("regex a -> b || c _ , d -> e;", "share all their contexts"),
        ("regex [a -> b] ,, [b -> a];", "left out"),
        ("regex a;\ncompose net", "needs 2 networks, but the stack has 1"),
        ("regex a;\neliminate flag F", "no flag has the feature F"),
        ('regex a "@R.F.x@";\neliminate flags', "nothing sets"),
        ("regex a;\nsubstitute symbol b for c", "on no arc"),
        ("set flag-is-epslon ON\nregex a;", ""),
        ("set flags ON\nregex a;", "no variable flags"),
        ("def R b -> 0;\ndef F ~$a;\nregex {ab} .o. R .o. F;", "2:5: the result is empty: F lets"),
    ],
)
def test_warnings(files, script, warning):
    said = compiled(files(a_foma=script))[1]
    assert [warning in message for message in said] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("script", "line", "column", "cause"),
    [
        ("regex a;\n  system rm -r x", 2, 3, "`system` is refused"),
        ("regex a;\nnegaet net", 2, 1, "unknown command `negaet`; did you mean negate"),
        ("regex a;\ncompile-replace lower", 2, 1, "`compile-replace` is refused"),
        ("\ndef A [a |\n b;", 3, 3, "expected ']'"),
        ("regex a", 1, 1, "no ';'"),
        ("regex {a;", 1, 7, "never closed"),
        ("def F(x) x |;\nregex F(a);", 1, 13, "in F(…): expected a symbol"),
        ("def F(x) x;\nregex F(a, b);", 2, 7, "takes 1 argument, but has 2"),
        ("def F(x) F(x);\nregex F(a);", 1, 12, "nested deeper"),
        ("push Nothing", 1, 6, "Nothing is not defined"),
        ("read lexc gone.lexc", 1, 11, "there is no file"),
        ("source main.foma", 1, 1, "would never end"),
        ("set med-limit many", 1, 5, "is a number"),
        ("def Big ?* a ?^40;\ndef Use Big b;\nregex Use;", 1, 9, "Big grows past the limit"),
        ("def Copy _eq([l a* r]^2, l, r);\nregex Copy;", 1, 10, "unbounded length"),
    ],
)
def test_errors_name_the_sourced_file_and_the_place(files, script, line, column, cause):
    with pytest.raises(SourceError) as caught:
        morpho.compile(files(main_foma="source inner.foma", inner_foma=script))
    error = caught.value
    assert (error.file.endswith("inner.foma"), error.line, error.column) == (True, line, column)
    assert cause in error.cause


def test_rules_are_not_multiplied_out_before_a_lexicon_meets_them(files):
    """Each rule remembers one more letter, so their product has 2^26 states."""
    letters = "abcdefghijklmnopqrstuvwxyz"
    rules = " .o. ".join(f"{c} -> {c.upper()} || {c} ?* _" for c in letters)
    path = files(a_foma=f"define Rules {rules};\nregex {{banana}} .o. Rules;")
    assert compiled(path)[0] == {("banana", "banANA")}


def test_nothing_recurses_with_length(files):
    script = (
        "define A a;\n" + "define A A .o. ?*;\n" * 3000 + "regex " + "[" * 60 + "A" + "]" * 60 + ";"
    )
    assert compiled(files(a_foma=script))[0] == {("a", "a")}


def test_a_damaged_saved_network_is_refused(files, run):
    run("regex {abc};\nsave stack good")
    good = files(a_foma="load bad").with_name("good").read_bytes()
    text = gzip.decompress(good)
    for bad in (good[:-9], b"", text[:-8], text.replace(b"\n0 3 1 0", b"\n0 9 1 0"), text + b"x"):
        with pytest.raises(MorphoError, match="bad: "):
            morpho.compile(files(a_foma="load bad", bad=bad))


def test_med_finds_a_long_word_only_within_the_cutoff(cli, tmp_path):
    script = tmp_path / "a.foma"
    script.write_text("regex a b^15 | c ?^40;\nmed a\nset med-cutoff 14\nmed a\n")
    out = cli("fst", "run", script).out
    assert out.count("Cost[f]") == out.count("Cost[f]: 15") == out.count("???") == 1
