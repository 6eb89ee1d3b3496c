import pytest

from twolevel import GrammarError, Source, compile_grammar, paths


def forms(*strings):
    return {(string, string) for string in strings}


def test_zero_in_a_symbol(words):
    lexc = "Multichar_Symbols +Cl1%0 +A%0%0\nLEXICON Root\nmu+Cl1%0:mu # ;\n+A00:a0%0 # ;"
    assert words(lexc) == {("mu+Cl10", "mu"), ("+A00", "a0")}


def test_escapes_and_comments(words):
    assert words('ehi%!+Intj:ehi%! # ; ! note\n%%% %;%<%:%" # ;') == {
        ("ehi!+Intj", "ehi!"),
        *forms('% ;<:"'),
    }


def test_free_layout_and_glosses(words):
    assert words('sole #\n;\nluna # "moon; ! x" ;a\n:\nb #;') == {
        *forms("sole", "luna"),
        ("a", "b"),
    }


def test_a_letter_is_one_symbol():
    network = compile_grammar([Source("x", "LEXICON Root\nżółw # ;")])
    assert [network.symbols[symbol] for symbol in network.lowers] == list("żółw")


def test_the_longest_multichar_symbol_wins():
    lexc = "Multichar_Symbols +N +Nom +Nominal\nLEXICON Root\n+Nomin+N # ;"
    network = compile_grammar([Source("x", lexc)])
    assert [network.symbols[symbol] for symbol in network.uppers] == ["+Nom", "i", "n", "+N"]


def test_byte_order_mark_and_line_ends(words):
    assert words("\ufeffLEXICON Root\r\na B ; ! x\rLEXICON B\rb # ;") == forms("ab")


def test_several_files_are_one_lexicon_and_end_ends_one_file():
    texts = ["LEXICON Root\nN ;\nEND\njunk", "LEXICON N\na # ;", "b # ;"]
    network = compile_grammar([Source(str(n), text) for n, text in enumerate(texts)])
    assert {path.lower for path in paths(network)} == {"a", "b"}


def test_keywords_as_words(words):
    assert words("Lexicon # ;\nDefinitions # ;\na # ; END # ;") == forms(
        "Lexicon", "Definitions", "a", "END"
    )


def test_keywords_among_the_declared_symbols():
    lexc = "Multichar_Symbols Definitions NOFLAGS +Pl\nLEXICON Root\n+Pls:xyz # ;"
    network = compile_grammar([Source("x", lexc)])
    assert {"Definitions", "NOFLAGS", "+Pl"} <= set(network.symbols)


def test_a_faulty_definition_is_an_error_only_when_used(words):
    lexc = "Definitions\nOpen = [ a ;\nTwice = Open Open ;\nFine = b ;\nLEXICON Root\n< {} > # ;"
    warnings = []
    assert words(lexc.format("Fine"), warn=warnings.append) == forms("b")
    assert [warning.line for warning in warnings] == [2]
    with pytest.raises(GrammarError, match=r":2:12: expected '\]'"):
        words(lexc.format("Twice"))


def test_stars_of_stars(words):
    assert words("< a" + "*" * 999 + " & [ a | b ]^2 > # ;") == forms("aa")


def test_weights_add_along_a_path():
    lexc = 'LEXICON Root\na B "weight: 1" ;\n<b> B "weight: 3" ;\n<c::4> B ;\n'
    lexc += 'LEXICON B\n# "weight: .5" ;'
    found = {path.lower: path.weight for path in paths(compile_grammar([Source("x", lexc)]))}
    assert found == {"a": 1.5, "b": 3.5, "c": 4.5}


@pytest.mark.parametrize(
    ("first", "second", "passes"),
    [
        ("P.F.a", "R.F.a", True),
        ("P.F.a", "R.F.b", False),
        ("P.F.a", "R.F", True),
        ("C.F", "R.F", False),
        ("P.F.a", "D.F.a", False),
        ("P.F.a", "D.F.b", True),
        ("N.F.a", "D.F", False),
        ("N.F.a", "U.F.a", False),
        ("N.F.a", "U.F.b", True),
        ("U.F.a", "U.F.b", False),
        ("U.F.a", "U.F.a", True),
    ],
)
def test_flags(words, first, second, passes):
    lexc = f"Multichar_Symbols @{first}@ @{second}@\nLEXICON Root\n@{first}@x@{second}@ # ;"
    assert words(lexc) == (forms("x") if passes else set())


@pytest.mark.parametrize(
    ("regex", "expected"),
    [
        ("a^2,3 | b^<2", forms("aa", "aaa", "", "b")),
        ("a^>1 & ?^{0,3}", forms("aa", "aaa")),
        ("[a|b]^2 & [a < b]", forms("aa", "ab", "bb")),
        ("[a|b]^3 & $.[a a]", forms("aab", "baa")),
        ("[a|b]^2 & $?a", forms("ab", "ba", "bb")),
        ("{ab} <> c", forms("cab", "acb", "abc")),
        ("[{ab} ./. c] & ?^3", forms("acb")),
        ("[a:b | a:c] - a:b", {("a", "c")}),
        ("[a:b | b:c] & [a:b | c]", {("a", "b")}),
        ("[a:b | c:b] .-u. a", {("c", "b")}),
        ("a:b .p. [c:b | c:d]", {("a", "b"), ("c", "d")}),
        ("[a:b | c:d] .O. b", {("a", "b"), ("c", "d")}),
        ("`[a:b b, b, x y]", {(f"a{p}", f"{q}{p}") for p in "xy" for q in "xy"}),
        ("{ab} .o. [..] -> x", {("ab", "xaxbx")}),
        ("{ab} .o. a -> b, b -> a", {("ab", "ba")}),
        ("{aba} .o. a -> x || .#. _ ,, a -> y || b _", {("aba", "xby")}),
        ("{aaa} .o. {aa} ->@ c", {("aaa", "ac")}),
        ("{aaa} .o. a+ >@ c", {("aaa", "ccc")}),
        ("{aab} .o. [a | {ab}] @-> 0", {("aab", "")}),
        ("[a <- b] .o. {bc}", {("ac", "bc")}),
        ('"\\u00e4" "a b" %0 0', forms("äa b0")),
        ("? - a", forms("?")),
        ("?:x .o. x:? .o. ? & \\x", {("?", "?"), ("x", "?")}),
    ],
)
def test_regular_expressions(words, regex, expected):
    assert words(f"Definitions\nR = {regex} ;\nLEXICON Root\n< R > # ;") == expected


def test_any_symbol_covers_the_whole_grammar_but_no_flag(words):
    lexc = "Multichar_Symbols +T @P.F.x@\nLEXICON Root\n< x ? > # ;\nb # ;"
    assert words(lexc) == forms("b", "xb", "xx", "x+T", "x?")


@pytest.mark.parametrize(
    ("lexc", "line", "words_in_message"),
    [
        ("LEXICON Root\ncane Nuon ;\nN ;\nLEXICON Noun\nLEXICON N\n# ;", 2, "did you mean Noun"),
        ("LEXICON Root\nN ;\nLEXICON N\na # ;\nLEXICON N\nb # ;", 5, "line 3 and on line 5"),
        ("LEXICON Root\na # ; ! \xa0\nre\xa0# ;", 3, "U+00A0"),
        ("LEXICON Root\n@P.F.x@a # ;", 2, "not in Multichar_Symbols"),
        ("Multichar_Symbols @P.F.x@\nLEXICON Root\n@P.F.x@a:b # ;", 3, "one side only"),
        ("LEXICON Root\na # ;\nEND # ;", 3, "END ends the file"),
        ("LEXICON Root\na Root ;", 0, "no words"),
    ],
)
def test_warnings(words, lexc, line, words_in_message):
    warnings = []
    words(lexc, warn=warnings.append)
    assert warnings[0].line == line
    assert words_in_message in warnings[0].message


@pytest.mark.parametrize(
    ("entries", "line", "column", "cause"),
    [
        ("cat N\ndog N ;", 2, 6, "missing ';'"),
        ("cat N\nLEXICON N", 2, 6, "missing ';'"),
        ("cat #", 2, 6, "missing ';'"),
        ("a b c ;", 2, 1, "a space or a colon"),
        ("a # ; ;", 2, 7, "continuation class"),
        ("a<n>:a # ;", 2, 2, "%<"),
        ('a # "gloss ;', 2, 5, "closing quote"),
        ("< a b # ;", 2, 1, "closing '>'"),
        ("< [a | b > # ;", 2, 10, "expected ']'"),
        ('a # "weight: heavy" ;', 2, 6, "needs a number"),
        ("< " + "[" * 65 + "a" + "]" * 65 + " > # ;", 2, 68, "limit of 64"),
        ("< ?* a ?^40 > # ;", 2, 1, "limit of 200,000 states"),
        ("< a^999999999 > # ;", 2, 1, "limit of 200,000 states"),
    ],
)
def test_errors(words, entries, line, column, cause):
    lexc = f"LEXICON Root\n{entries}"
    with pytest.raises(GrammarError) as caught:
        words(lexc)
    found = caught.value.diagnostic
    assert (found.file, found.line, found.column) == ("words.lexc", line, column)
    assert cause in found.message
    assert found.text == lexc.split("\n")[line - 1]


def test_nothing_recurses_with_length(words):
    assert words("a" * 5000 + " # ;") == forms("a" * 5000)
    assert words(f"< {'a ' * 3000}{'.r' * 2000} > # ;") == forms("a" * 3000)
    assert words(f"< a {'| b - b ' * 1000}> # ;") == forms("a")
    chain = "".join(f"LEXICON L{n}\nL{n + 1} ;\n" for n in range(3000))
    assert words(chain + "LEXICON L3000\na # ;") == forms("a")
    assert words("< " + "[" * 64 + "a" + "]" * 64 + " > # ;") == forms("a")
