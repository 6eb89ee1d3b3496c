import pytest

from twolevel import GrammarError


@pytest.fixture
def surface(words):
    """The forms that rules give some lexical strings, as `lexical>form`."""

    def run(strings, twol, declared="", **options):
        entries = "".join(f"{string} # ;\n" for string in strings.split())
        found = words(f"Multichar_Symbols {declared}\nLEXICON Root\n{entries}", twol, **options)
        return " ".join(sorted(f"{upper}>{lower}" for upper, lower in found))

    return run


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("a:b => c _ ;", "a>a ca>ca ca>cb"),
        ("a:b <= c _ ;", "a>a a>b ca>cb"),
        ("a:b <=> c _ ;", "a>a ca>cb"),
        ("a:b /<= c _ ;", "a>a a>b ca>ca"),
        ("a:b <=> .#. _ ;", "a>b ca>ca"),
        ("a:b <=> _ ; except c _ ;", "a>b ca>ca"),
        ("a:b <=> c _ ; # _ ;", "a>b ca>cb"),
        ("0:b <=> c _ a ;", "a>a ca>cba"),
        ("a:0 <=> c _ ;", "a>a ca>c"),
        ("<[ c:a a:c ]> <==> _ ;", "a>a a>c ca>ac"),
        ("X:Y <=> _ ; where X in (a c) Y in (b a) matched ;", "a>b ca>ab"),
        ("a:b <=> c _ ; except", "a>a ca>cb"),
        ("a:b <=>", "a>a ca>ca"),
        ("a:b <=> 0 c _ 0 ;", "a>a ca>cb"),
    ],
)
def test_rule_in_words_out(surface, rule, expected):
    assert surface("a ca", f'Alphabet a b c ; Rules "r" {rule}') == expected


def test_right_arrows_with_one_centre_join_their_contexts(surface):
    rules = 'Alphabet a ; Rules "x" a:b <=> x _ ; "y" a:b <=> y _ ;'
    assert surface("xa ya za", rules) == "xa>xb ya>yb za>za"


CONFLICT = """Alphabet a m n p t ;
Sets C = p t ;
Rules
"general" N:n <= _ C ;
"special" N:m <= _ p ;
"""


def test_a_conflict_names_both_rules_and_an_example(surface):
    warnings = []
    assert surface("aNp aNt", CONFLICT, warn=warnings.append) == "aNt>ant"
    (warning,) = warnings
    for part in ('"general" (rules.twol:4)', '"special" (rules.twol:5)', "`_ p`"):
        assert part in warning.message


def test_resolving_lets_the_specific_rule_win(surface):
    warnings = []
    assert surface("aNp aNt", CONFLICT, resolve=True, warn=warnings.append) == "aNp>amp aNt>ant"
    assert warnings == []


def test_a_conflict_that_cannot_be_resolved_is_reported(surface):
    warnings = []
    rules = 'Alphabet a ; Rules "l" a:b <=> x _ ; "r" a:c <=> _ y ;'
    assert surface("xa xay", rules, resolve=True, warn=warnings.append) == "xa>xb"
    assert "`x _ y`" in warnings[0].message


def test_rules_skip_flags_unless_they_name_them(surface):
    rules = 'Alphabet a b ; Rules "skips" a:c <=> _ b: ; "names" b:d <=> @P.F.x@ _ ;'
    assert surface("a@P.F.x@b xb", rules, declared="@P.F.x@") == "ab>cd xb>xb"


def test_diacritics_are_deleted_and_seen_only_where_named(surface):
    rules = """Alphabet a b ; Diacritics ' ; Rule-variables X ; Rules
    "skips" a:c <=> _ b: ; "names" b:d <=> ' _ ;"""
    assert surface("a'b ab", rules) == "a'b>cd ab>cb"


def test_a_symbol_known_only_on_the_surface_has_no_form(surface):
    assert surface("b x", 'Alphabet a:b ; Rules "r" a:b => _ ;') == "x>x"


def test_a_bare_zero_in_the_alphabet_does_not_switch_rules_off(surface):
    warnings = []
    rules = 'Alphabet a b 0 ; Rules "r" a:c <=> _ b ;'
    assert surface("ab", rules, warn=warnings.append) == "ab>cb"
    assert "%0" in warnings[0].message


def test_a_hash_can_be_the_centre(surface):
    warnings = []
    rules = 'Alphabet a b # ; Rules "r" #:0 <=> _ X ; where X in ( b c ) ;'
    assert surface("a%#b b%#a", rules, warn=warnings.append) == "a#b>ab b#a>b#a"
    assert ["HFST would drop" in warning.message for warning in warnings] == [True]


def test_a_colon_after_the_edge_starts_another_pair(surface):
    warnings = []
    rules = 'Alphabet a b h:0 ; Rules "r" a:e <=> .#.:0 _ ;'
    assert surface("a ha ba", rules, warn=warnings.append) == "a>a ba>ba ha>e"
    assert "one more pair" in warnings[0].message


def test_a_colon_does_not_join_brackets(surface):
    rules = 'Alphabet a b c d h:0 ; Rules "r" a:e <=> [ b | c ]:0 _ ;'
    assert surface("bha dha ba", rules) == "ba>ba bha>be dha>da"


def test_a_set_wins_over_a_definition_of_its_name(surface):
    warnings = []
    rules = 'Alphabet a b c ; Sets S = b ; Definitions S = c ; Rules "r" a:e <=> _ S ;'
    assert surface("ab ac", rules, warn=warnings.append) == "ab>eb ac>ac"
    assert "already a set" in warnings[0].message


def test_a_set_may_hold_the_letter_that_names_it(surface):
    assert surface("aC", 'Alphabet a B C ; Sets C = B C ; Rules "r" a:e <=> _ C ;') == "aC>eC"


@pytest.mark.parametrize("tail", ["where ;", "where X in ( b ) and ;", "\n\f\n", "\n\x1a"])
def test_leftovers_after_a_rule(surface, tail):
    assert surface("ab", f'Alphabet a b ; Rules "r" a:e <=> _ b ; {tail}') == "ab>eb"


def test_an_escaped_name_is_a_symbol(surface):
    rules = 'Alphabet a b V ; Sets V = b ; Rules "r" a:x <=> _ %V ;'
    assert surface("aV ab", rules) == "aV>xV ab>ab"


@pytest.mark.parametrize(
    ("twol", "line", "column", "cause"),
    [
        ("Alphabet a k:c\nRules", 1, 15, "missing ';' at the end of the Alphabet"),
        ("Alphabet a + ;\nRules", 1, 12, "%+"),
        ("Alphabet a ;\nSets V = a\nC = b ;\nRules", 2, 11, "missing ';'"),
        ('Alphabet a ;\nRules\n"r" a:b => a _\n"s" a:c => _ ;', 3, 15, "missing ';'"),
        ('Alphabet a ;\nRules\n"r" a:b => a ;', 3, 14, "expected '_'"),
        ('Alphabet a ;\nRules\n"r" a:b a _ ;', 3, 11, "expected an arrow"),
        ("Alphabet a ;\nRules\na:b => _ ;", 3, 1, "rule name"),
        ('Alphabet a ;\nRules\n"r" a:b => x: _ ;', 3, 12, "x:? matches no pair"),
        ('Rules\n"r" X:Y => _ ;\nwhere X in (a b) Y in (c) matched ;', 3, 27, "X has 2, Y has 1"),
        ('Rules\n"deep" a:b => ' + "[" * 99 + "a" + "]" * 99 + " _ ;", 2, 80, '"deep": nested'),
        ('Alphabet a b ;\nRules\n"huge" a:b => a ?^40 _ ;', 3, 1, 'rule "huge" grows past'),
        ('Alphabet a b ;\nRules\n"x" a:b => [?* a ?^15] & [?* b ?^15] _ ;', 3, 1, "grows past"),
        ("Alphabet a ;", 1, 13, "expected a section"),
    ],
)
def test_errors(words, twol, line, column, cause):
    with pytest.raises(GrammarError) as caught:
        words("a # ;", twol)
    found = caught.value.diagnostic
    assert (found.file, found.line, found.column) == ("rules.twol", line, column)
    assert cause in found.message


KIMMO = """; t is c before i, and + is a boundary
ALPHABET a c i t +
NULL 0
ANY @
BOUNDARY #
SUBSET V a i
RULE "defaults" 1 6
   a c i t + @
   a c i t 0 @
1: 1 1 1 1 1 1
RULE "t:c <=> _ i" 3 5
   t t i + @
   c @ i 0 @
1: 2 3 1 1 1
2. 0 0 1 2 0
3: 2 3 0 3 1
RULE /no vowel ends a word after c/ 3 4
   @ V # @
   c V # @
1: 2 1 1 1
2: 2 3 1 1
3: 2 1 0 1
END
"""


def test_kimmo_tables(surface):
    found = surface("at+it ata ati tixt", KIMMO, rules_name="rules.rul")
    assert found == "at+it>acit ata>ata tixt>cixt"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("NULL 0", "COMMENT %\nNULL 0 % null\nCOMMENT |\n| another"),
        ("END\n", "\x1a"),
        ("2. 0 0", "2.0 0"),
        ('RULE "defaults"', 'RULE"defaults"'),
    ],
)
def test_kimmo_layouts(surface, old, new):
    assert surface("at+it", KIMMO.replace(old, new), rules_name="rules.rul") == "at+it>acit"


def test_kimmo_inserts_only_inside_the_word(surface):
    tables = """ALPHABET t e NULL 0 ANY @ BOUNDARY #
    RULE "defaults" 1 2  t @  t @  1: 1 1
    RULE "e only at the end" 2 3  0 # @  e # @  1: 2 1 1  2. 0 1 0"""
    assert surface("t", tables, rules_name="rules.rul") == "t>t t>te"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2. 0 0 1 2 0", "2. 0 0 1 9 0", "a state from 0 to 3"),
        ("2. 0 0 1 2 0", "2. 0 0 1 2", "a state from 0 to 3"),
        ("c @ i 0 @", "c @ q 0 @", "q is neither"),
    ],
)
def test_kimmo_errors(words, old, new, cause):
    with pytest.raises(GrammarError) as caught:
        words("a # ;", KIMMO.replace(old, new), rules_name="rules.rul")
    assert 'rule "t:c <=> _ i"' in caught.value.diagnostic.message
    assert cause in caught.value.diagnostic.message
