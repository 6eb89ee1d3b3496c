"""A small dictionary for each option, with words that it accepts and words that it refuses."""

import pytest

import morpho

PLURAL = "SFX S Y 1; SFX S 0 s .;"
UN = "PFX U Y 1; PFX U 0 un .;"
JOIN = "COMPOUNDFLAG c;"
PLACES = "COMPOUNDBEGIN b; COMPOUNDMIDDLE m; COMPOUNDEND e;"

# The affix file, the entries, right words and wrong words.
CASES = {
    "conditions": (
        "SFX S Y 3; SFX S y ies [^aeo]y; SFX S 0 s [aeo]y; SFX S 0 es .h",
        "city/S; day/S; dish/S; sky",
        "cities days dishes sky",
        "citys daies dishs skies",
    ),
    "stripping prefix": ("PFX I Y 1; PFX I l ill l[eo]", "legal/I; lit/I", "illegal", "illit"),
    "cross product": (
        f"{PLURAL} {UN} PFX R N 1; PFX R 0 re .",
        "tie/SUR",
        "ties untie unties retie",
        "reties unretie",
    ),
    "continuation": (
        f"{PLURAL} {UN} SFX A Y 1; SFX A 0 able/SU .",
        "wash/A",
        "washable washables unwashable unwashables",
        "washs unwash washsable",
    ),
    "long flags": (
        "FLAG long; SFX Ab Y 1; SFX Ab 0 s .; SFX bA Y 1; SFX bA 0 ed .",
        "walk/AbAb; talk/bA",
        "walks talked",
        "walked talks",
    ),
    "numbered flags": (
        "FLAG num; SFX 1 Y 1; SFX 1 0 s .; SFX 11 Y 1; SFX 11 0 er/1 .",
        "walk/11,65000; talk/1",
        "walker walkers talks",
        "walks talker",
    ),
    "UTF-8 flags": (
        "FLAG UTF-8; SFX ä Y 1; SFX ä 0 s .; SFX ö Y 1; SFX ö 0 ed .",
        "walk/ä",
        "walks",
        "walked",
    ),
    "AF": (
        f"AF 2; AF SU; AF S; {PLURAL} PFX U Y 1; PFX U 0 un/2 .",
        "tie/1; cat/2",
        "unties cats",
        "uncat",
    ),
    "NEEDAFFIX": (
        f"NEEDAFFIX n; {PLURAL} SFX I Y 1; SFX I 0 ic/nS .",
        "scissor/nS; mathemat/nI",
        "scissors mathematics",
        "scissor mathemat mathematic",
    ),
    "CIRCUMFIX": (
        "CIRCUMFIX x; PFX G Y 1; PFX G 0 ge/x .; SFX T Y 2; SFX T en t/Gx en; SFX T en e en",
        "sagen/T",
        "gesagt sage",
        "sagt gesage gesagen",
    ),
    "FORBIDDENWORD": (
        f"FORBIDDENWORD f; {JOIN} {PLURAL}",
        "sheep/Sc; dog/Sc; sheeps/f; dogsheep/fS",
        "sheep dogs sheepdog",
        "sheeps Sheeps dogsheep dogsheeps",
    ),
    "case": (
        PLURAL,
        "cat/S; Oslo; NATO; iPad/S",
        "Cats CATS OSLO NATO iPads IPADS",
        "cAts oslo Nato ipad Ipad",
    ),
    "KEEPCASE": ("KEEPCASE k", "kg/k; Hz/k; cat", "kg Hz CAT", "Kg KG HZ hz"),
    "CHECKSHARPS": ("CHECKSHARPS", "Straße; groß", "STRASSE GROSS Groß", "Strasse gross"),
    "no CHECKSHARPS": ("", "Straße", "Straße", "STRASSE"),
    "LANG": ("LANG tr_TR", "ılık; iyi", "ILIK İyi İYİ", "Iyi İlık"),
    "FULLSTRIP": ("FULLSTRIP; SFX P Y 1; SFX P go went go", "go/P; forgo/P", "went forwent", "w"),
    "no FULLSTRIP": ("SFX P Y 1; SFX P go went go", "go/P; forgo/P", "forwent", "went"),
    "FULLSTRIP between affixes": (
        "FULLSTRIP; SFX E Y 1; SFX E is 0 is; PFX N Y 1; PFX N 0 ain .",
        "is/EN",
        "ain ainis",
        "ai",
    ),
    "COMPLEXPREFIXES": (
        f"COMPLEXPREFIXES; {UN} PFX R Y 1; PFX R 0 re/U .; {PLURAL}",
        "tie/RS",
        "retie unretie unreties",
        "untie reuntie",
    ),
    "IGNORE": (f"IGNORE ·x; {PLURAL}", "ca·t/S", "cat c·at·s xcat Xcat", "ca-t"),
    "ICONV": ("ICONV 2; ICONV ﬁ fi; ICONV ae æ", "fin; æon", "ﬁn fin aeon æon", "aon"),
    "default BREAK": ("", "red; hot", "red-hot red- -hot red-hot-red", "red-ht red+hot"),
    "BREAK": ("BREAK 2; BREAK +; BREAK !$", "red; hot", "red+hot red!", "red-hot !red"),
    "no BREAK": ("BREAK 0", "red; hot", "red", "red-hot"),
    "numbers and stops": ("", "etc.; cat", "etc. cat. 12 1,000.5", "etc 1..2"),
    "WARN": ("WARN w", "wont/w", "wont", "won"),
    "FORBIDWARN": ("WARN w; FORBIDWARN", "wont/w; want", "want", "wont"),
    "slash": (PLURAL, r"km\/h/S", "km/h km/hs", "km"),
    "COMPOUNDFLAG": (
        JOIN + PLURAL,
        "sun/cS; hat/cS; ox/c; cat",
        "sunhat hatsunhats sunsun",
        "suncat sunox sunshat",
    ),
    "COMPOUNDMIN": (f"{JOIN} COMPOUNDMIN 2", "ox/c; öl/c; ä/c", "oxöl", "oxä"),
    "places": (
        PLACES,
        "sun/b; day/m; hat/e",
        "sunhat sundayhat sundaydayhat",
        "hatsun dayhat sunday sunsunhat",
    ),
    "ONLYINCOMPOUND": (
        f"{PLACES} ONLYINCOMPOUND o; COMPOUNDPERMITFLAG p; SFX L Y 1; SFX L 0 s/bop .",
        "cran/bo; berry/e; kin/L",
        "cranberry kinsberry",
        "cran kins kinberry",
    ),
    "COMPOUNDPERMITFLAG": (
        f"{JOIN} COMPOUNDPERMITFLAG p; {UN} SFX S Y 1; SFX S 0 s/p .",
        "kin/cSU; man/cU",
        "kinsman unkinman",
        "kinunman",
    ),
    "COMPOUNDFORBIDFLAG": (
        f"{JOIN} COMPOUNDFORBIDFLAG q; PFX U Y 1; PFX U 0 un/q .",
        "kin/cU; man/c",
        "unkin kinman",
        "unkinman",
    ),
    "COMPOUNDMORESUFFIXES": (
        f"{JOIN} COMPOUNDMORESUFFIXES; {PLURAL} SFX E Y 1; SFX E 0 er/S .",
        "farm/cE; man/c",
        "farmersman",
        "farmerman",
    ),
    "COMPOUNDWORDMAX": (f"{JOIN} COMPOUNDWORDMAX 2", "sun/c; hat/c", "sunhat", "sunhatsun"),
    "COMPOUNDROOT": (
        f"{JOIN} COMPOUNDWORDMAX 3; COMPOUNDROOT r",
        "sunday/cr; hat/c",
        "sundayhat hathathat",
        "sundayhathat",
    ),
    "COMPOUNDSYLLABLE": (
        f"LANG hu_HU; {JOIN} COMPOUNDWORDMAX 2; COMPOUNDSYLLABLE 3 aeiou",
        "nap/c; alma/c",
        "almaalma napnapnap",
        "napnapalma",
    ),
    "FORCEUCASE": (f"{JOIN} FORCEUCASE u", "mill/c; road/cu", "Millroad roadmill", "millroad"),
    "CHECKCOMPOUNDDUP": (f"{JOIN} CHECKCOMPOUNDDUP", "sun/c; hat/c", "sunhat", "sunsun"),
    "CHECKCOMPOUNDCASE": (f"{JOIN} CHECKCOMPOUNDCASE", "sun/c; Rome/c", "Romesun", "sunRome"),
    "CHECKCOMPOUNDREP": (
        f"{JOIN} CHECKCOMPOUNDREP; REP 1; REP k c",
        "kar/c; pet/c; carpet",
        "petkar",
        "karpet",
    ),
    "CHECKCOMPOUNDTRIPLE": (
        f"{JOIN} CHECKCOMPOUNDTRIPLE",
        "ball/c; lamp/c",
        "lampball",
        "balllamp ballamp",
    ),
    "SIMPLIFIEDTRIPLE": (
        f"{JOIN} CHECKCOMPOUNDTRIPLE; SIMPLIFIEDTRIPLE",
        "ball/c; lamp/c",
        "ballamp",
        "balllamp",
    ),
    "CHECKCOMPOUNDPATTERN": (
        f"{JOIN} CHECKCOMPOUNDPATTERN 2; CHECKCOMPOUNDPATTERN a e; CHECKCOMPOUNDPATTERN /x /y",
        "tea/c; egg/cx; cup/cy",
        "eggtea teacup cupegg",
        "teaegg eggcup",
    ),
    "rewritten seam": (
        f"{JOIN} {PLURAL} CHECKCOMPOUNDPATTERN 1; CHECKCOMPOUNDPATTERN a i e",
        "maha/c; indra/cS",
        "mahendra",
        "mahaindra mahendras mahendramaha",
    ),
    "listed pair": (JOIN, "ice/c; cream/c; ice cream", "creamice", "icecream"),
    "COMPOUNDRULE": (
        f"COMPOUNDRULE 1; COMPOUNDRULE a*b?z; {PLURAL}",
        "great/aS; grand/b; son/zS",
        "grandson greatgreatgrandsons greatson",
        "grandgrandson greatgrand songrand greatsson",
    ),
    "COMPOUNDRULE with long flags": (
        "FLAG long; COMPOUNDMIN 1; COMPOUNDRULE 1; COMPOUNDRULE (nn)*(th)",
        "1/nn; 4/nn; 4th/th",
        "14th 1144th",
        "4th1 1th",
    ),
    "COMPOUNDRULE with a shared letter": (
        "SIMPLIFIEDTRIPLE; COMPOUNDRULE 1; COMPOUNDRULE az",
        "ball/a; lamp/z",
        "ballamp balllamp",
        "balamp",
    ),
}
cases = pytest.mark.parametrize(("affixes", "entries", "right", "wrong"), CASES.values(), ids=CASES)


@cases
def test_an_option_accepts_and_refuses(affixes, entries, right, wrong, pair):
    model = morpho.compile(pair(affixes, entries), strict=True)
    words = f"{right} {wrong}".split()
    assert [word for word in words if model.analyse(word, guess=False)] == right.split()


@cases
def test_hunspell_agrees_with_the_table(affixes, entries, right, wrong, pair, hunspell):
    peer = hunspell(pair(affixes, entries))
    assert list(filter(peer.accepts, f"{right} {wrong}".split())) == right.split()


@cases
def test_forms_and_readings_lead_to_each_other(affixes, entries, right, wrong, pair):
    model = morpho.compile(pair(affixes, entries))
    for word in filter(str.isalpha, right.split()):
        for reading in model.analyse(word, exact=True, guess=False):
            forms = model.generate(reading.analysis, exact=True)
            # A seam that is rewritten is understood, but not generated.
            assert forms or word == "mahendra", word
            for form in forms:
                assert reading.analysis in [each.analysis for each in model.analyse(form)]
            for form, other in model.paradigm(reading.lemma):
                assert form not in wrong.split()
                assert other.analysis in [each.analysis for each in model.analyse(form)]


@pytest.mark.parametrize(
    ("declared", "encoding", "stem", "ending"),
    [
        ("ISO8859-1", "latin-1", "été", "ß"),
        ("ISO8859-2", "iso8859-2", "żółw", "ią"),
        ("ISO8859-7", "iso8859-7", "λόγο", "υ"),
        ("ISO8859-13", "iso8859-13", "ąžuol", "ų"),
        ("ISO8859-15", "iso8859-15", "œuf", "š"),
        ("KOI8-R", "koi8-r", "дом", "а"),
        ("KOI8-U", "koi8-u", "їжак", "і"),
        ("microsoft-cp1251", "cp1251", "ъгъл", "а"),
        ("TIS620-2533", "tis620", "กา", "ร"),
        ("UTF-8", "utf-8-sig", "żółw", "ią"),
        ("UTF-8", "utf-16", "żółw", "ią"),
    ],
)
def test_encodings(declared, encoding, stem, ending, pair):
    path = pair(f"SFX S Y 1; SFX S 0 {ending} .", f"{stem}/S", "xx", encoding, declared)
    model = morpho.compile(path, strict=True)
    for word in stem + ending, stem.title() + ending:
        assert [each.lemma for each in model.analyse(word, guess=False)] == [stem]
    model.save(saved := path.with_suffix(".morpho"))
    (more := path.with_name("more.dic")).write_text(f"1\nx{stem}/S\n", encoding)
    assert morpho.load(saved, user=more).analyse(f"x{stem}{ending}", guess=False)


def test_iscii(pair):
    path = pair("", "\xb3\xcc\xd1\xda", encoding="latin-1", declared="ISCII-DEVANAGARI")
    assert morpho.compile(path).analyse("कमला", guess=False)


@pytest.mark.parametrize(
    ("affixes", "entries", "word", "analyses"),
    [
        (PLURAL + UN, "tie/SU", "unties", "tie+fl=SU+pfx=U+sfx=S"),
        ("SFX S Y 1; SFX S 0 s . is:pl", "cat/S po:noun", "cats", "cat+po=noun+is=pl"),
        ("", "mice st:mouse is:pl", "mice", "mouse+is=pl"),
        ("", "can po:noun; can po:verb", "can", "can+po=noun can+po=verb"),
        ("AM 2; AM po:n; AM is:pl; SFX S Y 1; SFX S 0 s . 2", "cat/S\t1", "cats", "cat+po=n+is=pl"),
        ("SFX E Y 1; SFX E 0 er . ds:er", "farm/E po:v", "farmer", "farmer+po=v+ds=er"),
        ("PFX U Y 1; PFX U 0 un . sp:un", "tie/U po:v", "untie", "untie+po=v+sp=un"),
        ("OCONV 1; OCONV ae æ", "aeon", "aeon", "æon"),
        (JOIN + PLURAL, "sun/c; hat/cS", "sunhats", "sun+fl=c#hat+fl=Sc+sfx=S"),
        ("", "red; hot", "red-hot", "red#hot"),
    ],
)
def test_readings(affixes, entries, word, analyses, pair):
    model = morpho.compile(pair(affixes, entries), strict=True)
    assert sorted(each.analysis for each in model.analyse(word, guess=False)) == analyses.split()


def test_a_word_with_countless_cuts_is_given_up(pair):
    path = pair(f"{JOIN} COMPOUNDMIN 1", "a/c; aa/c; aaa/c")
    with pytest.warns(morpho.MorphoWarning, match="limit"):
        assert not morpho.compile(path).analyse("a" * 90 + "b", guess=False)
