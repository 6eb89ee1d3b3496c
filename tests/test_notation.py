"""One definition of an analysis, seen through every reader of it."""

import json
import random
import subprocess

import pytest

import morpho
import twolevel

SYMBOLS = """ng' t͡sʼ CH ma1 +N +V +Sg +Gen +Nom +Cmp +Cmp/Hyph# +PL Cl7+ Cl9 [Pre] [N] +Abbr
%<vblex%> %<inf%> %<pr%> %<det%> %<prn%> %<n%> %<cl7%> @P.F.a@b@ @R.F.a@b@ @P.Case.Nom@"""


def lexc(*entries):
    return f"Multichar_Symbols {SYMBOLS}\nLEXICON Root\n" + "".join(f"{e} # ;\n" for e in entries)


@pytest.fixture
def build(tmp_path):
    def compiled(*entries, settings=""):
        (tmp_path / "a.lexc").write_text(lexc(*entries), "utf-8")
        (tmp_path / "language.toml").write_text(settings, "utf-8")
        morpho.compile(tmp_path, strict=True).save(tmp_path / "a.morpho")
        return tmp_path / "a.morpho"

    return compiled


def escaped(analysis):
    return analysis.replace("<", "%<").replace(">", "%>").replace(" ", "% ")


# The analysis; its lemma, tag and part of speech; the lines of CG-3; Apertium's stream.
STYLES = [
    ("ng'ombe+N", "ng'ombe N N", ['"ng\'ombe" N'], "ng'ombe<N>"),
    ("at͡sʼa+N", "at͡sʼa N N", ['"at͡sʼa" N'], "at͡sʼa<N>"),
    ("Cl7+tabu+N+Sg", "tabu N+Sg+Cl7 N", ['"tabu" N Sg Cl7'], "tabu<N><Sg><Cl7>"),
    ("Cl9+tabu+N", "tabu N+Cl9 N", ['"tabu" N Cl9'], "tabu<N><Cl9>"),
    ("[Pre]tabu[N]", "tabu [N][Pre] N", ['"tabu" N Pre'], "tabu<N><Pre>"),
    ("<cl7>tabu<n>", "tabu <n><cl7> n", ['"tabu" n cl7'], None),
    ("[Pre]a<n>+b<pr>", "a <n>[Pre]+b<pr> n", ['"b" pr', '"a" n Pre'], r"\[Pre\]a<n>+b<pr>"),
    ("give<vblex><inf># up", "give#_up <vblex><inf> vblex", ['"give# up" vblex inf'], None),
    ("di<pr>+il<det>", "di <pr>+il<det> pr", ['"il" det', '"di" pr'], None),
    (
        "dar<vblex># cuenta+se<prn>",
        "dar#_cuenta <vblex>+se<prn> vblex",
        ['"se" prn', '"dar# cuenta" vblex'],
        None,
    ),
    (
        "dar<vblex>+se<prn># cuenta",
        "dar <vblex>+se<prn>#_cuenta vblex",
        ['"se# cuenta" prn', '"dar" vblex'],
        None,
    ),
    (
        "talo+N+Gen+Cmp#ovi+N+Sg",
        "talo#ovi N+Sg N",
        ['"ovi" N Sg', '"talo" N Gen Cmp'],
        "talo<N><Gen><Cmp>+ovi<N><Sg>",
    ),
    (
        "a+V+Cmp/Hyph#C#+N+Cmp#b+N",
        "a#C##b N N",
        ['"b" N', '"C#" N Cmp', '"a" V Cmp/Hyph'],
        r"a<V><Cmp\/Hyph>+C\#<N><Cmp>+b<N>",
    ),
    ("x+Un#y+Dec+Lared", "x#y Dec+Lared Dec", ['"y" Dec Lared', '"x" Un'], "x<Un>+y<Dec><Lared>"),
    ("C#+N", "C# N N", ['"C#" N'], r"C\#<N>"),
]  # fmt: skip


@pytest.mark.parametrize(("analysis", "fields", "cg3", "apertium"), STYLES)
def test_each_style_comes_apart_and_goes_together(cli, build, analysis, fields, cg3, apertium):
    path = build(f"{escaped(analysis)}:word")
    model = morpho.load(path)
    (reading,) = model.analyse("word")
    assert list(reading[:3]) == [field.replace("_", " ") for field in fields.split()]
    assert reading.analysis == analysis
    assert model.generate(analysis) == model.generate(*reading[:2], exact=True) == ["word"]
    lines = "".join("\t" * depth + f"{line}\n" for depth, line in enumerate(cg3, 1))
    assert cli("analyse", "-m", path, "--format=cg3", "word").out == f'"<word>"\n{lines}'
    stream = cli("analyse", "-m", path, "--format=apertium", "word").out
    assert stream == f"^word/{apertium or analysis}$\n"


def test_the_two_streams_agree_by_cg_conv(cli, build, peer):
    path = build(*(f"{escaped(row[0])}:w{n}x" for n, row in enumerate(STYLES, 11) if n % 10))
    words = [f"w{n}x" for n, row in enumerate(STYLES, 11) if n % 10 and "\\" not in str(row[3])]
    ours, stream = (
        cli("analyse", "-m", path, "--format", f, *words).out for f in ("cg3", "apertium")
    )
    theirs = subprocess.check_output([peer("cg-conv"), "-a"], input=stream, encoding="utf-8")
    assert list(filter(None, theirs.split("\n"))) == ours.splitlines()


def test_a_symbol_that_is_written_in_words_is_a_letter(build):
    model = morpho.load(build("aCHa+N:aCHa", "ma1ma1+N:ma1ma1"))
    assert [model.analyse(word)[0].lemma for word in ("aCHa", "ma1ma1")] == ["aCHa", "ma1ma1"]


def test_joined_words_have_their_forms(build):
    model = morpho.load(build("di%<pr%>+il%<det%>:dello", "il%<det%>:il", "il%<det%>:lo"))
    assert model.analyse("Dello")[0].words == (
        ("Di", "di", "<pr>", "pr"),
        ("lo", "il", "<det>", "det"),
    )


def test_compounds_that_differ_only_inside_are_all_kept(cli, build):
    path = build("Talo+N+Gen+Cmp#ovi+N+Sg:Ovi", "Talo+N+Nom+Cmp#ovi+N+Sg:Ovi", "ovi+N+Sg:ovi")
    readings = json.loads(cli("analyse", "-m", path, "--format=jsonl", "Ovi").out)["readings"]
    assert [r.get("analysis", "")[7:10] for r in readings] == ["Gen", "Nom", ""]
    model = morpho.load(path)
    assert model.analyse("Ovi")[0].features == model.analyse("ovi")[0].features == {"Sg": "Sg"}
    assert (model.generate("Talo#ovi", "Sg"), model.generate("Talo")) == (["Ovi"], [])


def test_a_tagset_converts_every_segment(cli, build, tmp_path):
    path = build("talo+N+Gen+Cmp#ovi+V+Sg:word")
    (tmp_path / "t").write_text("N -> NOUN\nV -> VERB\n")
    done = cli("analyse", "-m", path, "--tagset", tmp_path / "t", "--format=xerox", "word")
    assert done.out == "word\ttalo+NOUN#ovi+VERB\n\n"


@pytest.mark.parametrize(
    ("tag", "parts", "features"),
    [
        ("NOUN+Number[psor]=Sing", ["NOUN", "Number[psor]=Sing"], {"Number[psor]": "Sing"}),
        ("N;PL", ["N", "PL"], {"PL": "PL"}),
        ("subst:pl:nom.acc", ["subst", "pl", "nom.acc"], {"pl": "pl", "nom.acc": "nom.acc"}),
        ("V:Mood=Ind|Time=1:2", ["V", "Mood=Ind", "Time=1:2"], {"Mood": "Ind", "Time": "1:2"}),
        ("PUNCT+;", ["PUNCT", ";"], {";": ";"}),
        ("N++Sg", ["N", "Sg"], {"Sg": "Sg"}),
        (":", [":"], {}),
    ],
)
def test_a_tag_has_the_same_parts_everywhere(cli, tmp_path, tag, parts, features):
    (tmp_path / "a.tsv").write_text(f"word\tlemma\t{tag}\n")
    model = morpho.compile(tmp_path / "a.tsv")
    model.save(path := tmp_path / "a.morpho")
    (reading,) = model.analyse("word")
    assert (reading.tag, reading.pos, reading.features) == (tag, parts[0], features)
    assert model.generate("lemma", features) == model.generate("lemma", parts[-1]) == ["word"]
    assert cli("analyse", "-m", path, "--format=cg3", "word").out.split()[2:] == parts
    assert "><".join(parts) in cli("analyse", "-m", path, "--format=apertium", "word").out.replace(
        "\\", ""
    )
    named = cli("tagset", "split", tag).out.split("\t")[1].split()
    assert [name.endswith(part) for name, part in zip(named, parts, strict=True)] == [True] * len(
        parts
    )
    assert len(cli("dict", "codes", tmp_path / "a.tsv").out.splitlines()) >= len(parts)


def test_a_positional_tag_has_a_feature_for_each_position(cli, tmp_path):
    (tmp_path / "a.tsv").write_text("psi\tpes\tNNMP1-----A----\n,\t,\tZ:-------------\n")
    model = morpho.compile(tmp_path / "a.tsv")
    model.save(path := tmp_path / "a.morpho")
    (reading,) = model.analyse("psi")
    assert (reading.pos, reading.features["4"]) == ("N", "P")
    assert [model.generate("pes", {"4": number}) for number in "PS"] == [["psi"], []]
    assert cli("tagset", "split", reading.tag).out.endswith("\tPOS=N 2=N 3=M 4=P 5=1 11=A\n")
    assert cli("analyse", "-m", path, "--format=cg3", ",").out.split()[2:] == ["Z:-------------"]
    (tmp_path / "t").write_text("POS=NN* -> NOUN\n")
    assert cli("tagset", "convert", "-t", tmp_path / "t", reading.tag).out.endswith("\tNOUN\n")


def test_the_word_boundary_holds_everywhere(cli, tmp_path):
    (tmp_path / "a.tsv").write_text("nel\tin\tADP+@il+DET\nin\tin\tADP\nil\til\tDET\n")
    (tmp_path / "language.toml").write_text('word_boundary = "+@"\n')
    (tmp_path / "t").write_text("DET -> ART\n")
    rows = ["1-2 nel _ _", "1 in in ADP", "2 il il DET"]
    corpus = "".join(row.replace(" ", "\t") + "\t_" * 6 + "\n" for row in rows)
    (tmp_path / "c.conllu").write_text(f"{corpus}\n" * 3)
    morpho.train(tmp_path / "c.conllu", morpho.compile(tmp_path)).save(path := tmp_path / "m")
    for command in "analyse", "tag":
        arguments = command, "-m", path, "--format=tsv"
        assert cli(*arguments, stdin="nel").out.startswith("nel\tin\tADP+@il+DET\n")
        assert "ADP+@il+ART" in cli(*arguments, "--tagset", tmp_path / "t", stdin="nel").out


def test_the_model_and_the_trace_agree_on_an_odd_flag(build):
    entries = "@P.F.a@b@@R.F.a@b@set", "@R.F.a@b@unset"
    model = morpho.load(build(*entries))
    grammar = twolevel.Grammar([twolevel.Source("a.lexc", lexc(*entries))])
    for word, expected in ("set", True), ("unset", False):
        assert bool(model.analyse(word)) == bool(grammar.trace(word)) == expected


@pytest.mark.parametrize(
    ("slip", "meant"),
    [("+Abrr", "+Abbr"), ("Abbr", "+Abbr"), ("+Sh", "+Sg"), ("@P.Cse.Nom@", "@P.Case.Nom@")],
)
def test_a_slip_in_a_regular_expression_is_noticed(cli, tmp_path, slip, meant):
    (path := tmp_path / "a.lexc").write_text(lexc(f'< {{usw}} "{slip}":0 "+N":0 >'), "utf-8")
    message = f"{slip} is not in Multichar_Symbols; did you mean {meant}?"
    compiled = cli("compile", path, "-o", tmp_path / "m").err
    assert "a.lexc:4:10: " in compiled and message in compiled
    (found,) = cli("fst", "lint", path).out.splitlines()
    assert found.endswith(message)


def test_a_tag_that_is_near_no_other_is_left_to_lint(cli, tmp_path):
    (path := tmp_path / "a.lexc").write_text(lexc('< {usw} "+Quotative":0 >'), "utf-8")
    assert cli("compile", path, "-o", tmp_path / "m") == ("", "", 0)
    assert "+Quotative is not in Multichar_Symbols" in cli("fst", "lint", path).out


@pytest.mark.parametrize("seed", range(5))
def test_any_lemma_and_tag_generate_their_form(seed):
    rng = random.Random(seed)

    def analysis():
        angled = rng.random() < 0.5
        tags = ["<n>", "<inf>", "<pr>"] if angled else ["+N", "+Sg", "+Cmp"]
        text = rng.choice(["", "", "<cl7>" if angled else "Cl7+"])
        for sign in ["", *rng.choices(["#", "#", "+"][: 2 + angled], k=rng.randrange(3))]:
            text += sign + "".join(
                rng.choices("abé-", k=3) + rng.choices(tags, k=rng.randint(1, 3))
            )
        return text + rng.choice(["", "", "# up"])

    forms = {f"w{'x' * n}": analysis() for n in range(60)}
    source = twolevel.Source("a.lexc", lexc(*(f"{escaped(a)}:{form}" for form, a in forms.items())))
    model = morpho.compile(twolevel.compile_grammar([source]))
    for form, written in forms.items():
        (reading,) = model.analyse(form)
        assert reading.analysis == written and reading.pos in ("n", "inf", "pr", "N", "Sg", "Cmp")
        assert form in model.generate(reading.lemma, reading.tag, exact=True), written
