"""HFST as the oracle. MORPHO_SEEDS sets how many random grammars of each kind are compared."""

import os
import random
import re
import subprocess

import pytest

from twolevel import GrammarError, Source, compile_grammar, write_att

SEEDS = range(*map(int, os.environ.get("MORPHO_SEEDS", "15").split("-")))


def ours(lexc_texts, twol=None, resolve=False):
    rules = [Source("rules.twol", twol)] if twol else []
    lexc = [Source(f"{number}.lexc", text) for number, text in enumerate(lexc_texts)]
    return write_att(compile_grammar(lexc, rules, resolve=resolve))


def test_lexc_conformance(data, hfst, relation):
    folder = data / "conformance" / "lexc"
    files = [[path] for path in sorted(folder.iterdir()) if not path.name.startswith("xfail")]
    files = [group for group in files if "multi-file" not in group[0].name]
    files.append(sorted(folder.glob("*multi-file*")))
    assert len(files) > 25
    for group in files:
        texts = [path.read_text() for path in group]
        wide = re.search("sharp|numeric|automatic", group[0].name)
        longest = 2 if wide else 11
        expected = relation(hfst(texts), longest)
        assert expected, group
        assert relation(ours(texts), longest) == expected, group


def test_lexc_that_hfst_rejects(data, cli, tmp_path):
    def compile_file(name):
        path = data / "conformance" / "lexc" / f"xfail.{name}.lexc"
        return cli("compile", path, "-o", tmp_path / "out.morpho")

    for name in ("bogus", "lexicon-semicolon"):
        assert compile_file(name).status == 1
    for name in ("ISO-8859-1", "sublexicon-defined-more-than-once"):
        outcome = compile_file(name)
        assert outcome.status == 0
        assert "warning" in outcome.err


def test_twolc_conformance(data, hfst, relation):
    files = sorted((data / "conformance" / "twolc").iterdir())
    assert len(files) > 40
    for path in files:
        twol = path.read_text()
        body = re.sub(r'"[^"]*"|[A-Za-z]{2,}', "", twol)
        letters = sorted({*re.findall("[a-z'£]|%[0 ]", body), "q", *["%#"] * ("#" in body)})
        lexc = f"LEXICON Root\n< [{' | '.join(letters)}]^<{5 if len(letters) > 3 else 6} > # ;\n"
        expected = relation(hfst([lexc], twol, resolve=True), 5)
        assert expected, path
        assert relation(ours([lexc], twol, resolve=True), 5) == expected, path


def random_context(rng, atoms, depth=2):
    if depth == 0 or rng.random() < 0.35:
        return rng.choice(atoms)
    one, other = (random_context(rng, atoms, depth - 1) for _ in range(2))
    forms = ["{} {}", "{} {}", "[ {} | {} ]", "{} | {}", "[ {} - {} ]", "[ {} & {} ]", "( {} )"]
    forms += ["{} *", "[ {} ]+", "\\ {}", "~ {}", "$ {}", "$. {}", "{} / {}", "[ {} ]^1,2"]
    return rng.choice(forms).format(one, other)


def random_twolc(rng):
    atoms = ["a", "b", "c", "a:", ":b", "a:b", "V", "V:", ":V", "C:0", ":0", "?", ".#.", "#", "D"]
    diacritics, count = rng.random() < 0.2, rng.randint(1, 3)
    rules = []
    for number in range(count):
        centre = rng.choice(["a:b", "a:b", "a:c", "b:a", "c:0", "0:e", "X:Y", "V:b", "[a:b | c:a]"])
        arrow = rng.choice(["=>", "<=", "<=>", "<=>", "/<="])
        if centre != "X:Y" and rng.random() < 0.1:
            centre = f"<[ {rng.choice(['a:b c', 'a:b+', 'c:0 | b:a a', 'a 0:e'])} ]>"
            arrow = arrow.replace("=", "==")
        known = atoms + ["X", "Y:"] * (centre == "X:Y") + ["'"] * (diacritics and count == 1)

        # An insertion demanded beside a word's edge leaves no words, but HFST may lose the edge.
        anchor = "b" * (centre == "0:e" and arrow != "=>")

        def contexts(count, known=known, anchor=anchor):
            sides = (random_context(rng, known) * (rng.random() < 0.7) for _ in range(2 * count))
            return " ".join(f"[{next(sides)}] {anchor} _ {next(sides)} ;" for _ in range(count))

        rule = f'"r{number}" {centre} {arrow} {contexts(rng.randint(1, 2))}'
        if rng.random() < 0.25:
            rule += f" except {contexts(1)}"
        if centre == "X:Y":
            rule += (
                f" where X in (a b) Y in (c a) {rng.choice(['matched', 'mixed', 'freely', ''])} ;"
            )
        rules.append(rule)
    return "\n".join(
        [
            f"Alphabet a b c a:b c:0 {rng.choice(['', '', 'b:c', '#:0'])} ;",
            "Diacritics ' ;" * diacritics,
            "Sets V = a e ; C = b c ;\nDefinitions D = a | b c ;\nRules",
            *rules,
            "",
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_random_rules(seed, hfst, relation):
    rng = random.Random(seed)
    twol, resolve = random_twolc(rng), rng.random() < 0.5
    letters = ["a", "a", "b", "b", "c", "c", "x", "%#", "'", "0"]
    strings = ("".join(rng.choices(letters, k=rng.randint(1, 4))) for _ in range(60))
    lexc = "LEXICON Root\n" + "".join(f"{string} # ;\n" for string in strings)
    expected = hfst([lexc], twol, resolve)
    if expected is None:
        with pytest.raises(GrammarError):
            ours([lexc], twol, resolve)
    else:
        assert relation(ours([lexc], twol, resolve), 5) == relation(expected, 5), twol


@pytest.mark.parametrize("seed", SEEDS)
def test_tracing_agrees_with_compiling(seed, grammar, relation):
    rng = random.Random(seed)
    twol = random_twolc(rng).replace("0:e", "b:e")
    strings = ["".join(rng.choices("aabbcx'", k=rng.randint(1, 4))) for _ in range(10)]
    lexc = "LEXICON Root\n" + "".join(f"{string} # ;\n" for string in strings)
    compiled = {tuple(map("".join, pair)) for pair in relation(ours([lexc], twol))}
    tracer = grammar(lexc, twol)
    traces = [tracer.trace(analysis=string, limit=999) for string in strings]
    assert {(r.analysis, r.surface) for trace in traces for r in trace.routes} == compiled
    assert all(trace.routes or trace.stops for trace in traces)
    lost = {item.text.split()[0] for item in tracer.lint() if "no surface form" in item.message}
    assert lost == set(strings) - {upper for upper, _ in compiled}


def random_regex(rng, depth, pairs=True):
    if depth == 0 or rng.random() < 0.2:
        plain = ["a", "b", "c", "{ab}", '"+T"', "?", "0"]
        return rng.choice(plain + ["a:b", "c:0", "0:a", "{ab}:c", "b::1"] * pairs)
    forms = [
        "{} {}",
        "{} | {}",
        "[{}] {}",
        "({})",
        "[{}]*",
        "[{}]+",
        "[{}]^2",
        "[{}]^1,2",
        "[{}].r",
    ]
    forms += ["[{}]/[{}]", "[{}].i", "[{}].u", "[{}].l", "[{} .o. {}]", "[[{}] .P. [{}]]"] * pairs
    plain = ["[{} - {}]", "[{} & {}]", "~[{}]", "$[{}]", "\\[{}]", *["[{} .x. {}]"] * pairs]
    form = rng.choice(forms + plain)
    return form.format(*(random_regex(rng, depth - 1, pairs and form in forms) for _ in range(2)))


def random_replacement(rng):
    def some():
        return rng.choice(["a", "b", "{ab}", "a+", "[a | b]", "[a | {ab}]", "{ba}", "{aa}"])

    def side():
        return rng.choice(["", "", "a", "b", "c", ".#.", "[a | c]", "b*"])

    arrow = rng.choice(["->", "->", "(->)", "@->", "@>"])
    rule = f"{some()} {arrow} {rng.choice(['c', '0', '{ca}', 'b', 'c ... c'])}"
    if rng.random() < 0.2:
        rule += f", c {arrow} a"
    if rng.random() < 0.7:
        sides = "||" if "@" in arrow else rng.choice(["||", "//", "\\\\", "\\/"])
        rule += f" {sides} {side()} _ {side()}" + f", {side()} _ {side()}" * (rng.random() < 0.3)
    return rule


def closed(regex):
    """Over a few symbols on both sides, so that no "other symbol" is left to compare."""
    return f'[a | b | c | "+T"]^<5 .o. [{regex}] .o. [a | b | c | "+T"]*'


@pytest.mark.parametrize("seed", SEEDS)
def test_random_regular_expressions(seed, peer, relation):
    regex = closed(random_regex(random.Random(seed), 3))
    command = [peer("hfst-regexp2fst")]
    machine = subprocess.run(command, input=regex.encode(), capture_output=True, check=True).stdout
    expected = subprocess.run(["hfst-fst2txt"], input=machine, capture_output=True).stdout.decode()
    assert relation(ours([f"LEXICON Root\n< {regex} > # ;"]), 4) == relation(expected, 4), regex


@pytest.mark.parametrize("seed", SEEDS)
def test_random_replace_rules(seed, peer, relation, tmp_path):
    """Against foma: HFST's directed deletions and its restrictions with ? are wrong."""
    rng = random.Random(seed)
    restriction = f"{rng.choice(['a', '{ab}', 'b+'])} => a _ , _ {rng.choice('?c')} | .#."
    regex = closed(random_replacement(rng) if seed % 8 else restriction)
    att = tmp_path / "expected.att"
    command = [peer("foma"), "-e", f"regex {regex};", "-e", f"write att {att}", "-s"]
    subprocess.run(command, capture_output=True, check=True)
    actual = relation(ours([f"LEXICON Root\n< {regex} > # ;"]), 4)
    assert actual == relation(att.read_text(), 4), regex


@pytest.mark.parametrize("seed", SEEDS)
def test_random_lexicons(seed, hfst, relation):
    rng = random.Random(seed)
    pieces = ["a", "b", "0", "%0", "+N", "+Nom", "+", "%+N", "ch", "c", "ż", "%:", "% ", "@U.F.x@"]

    def string():
        return "".join(rng.choices(pieces, k=rng.randint(0, 3)))

    def entry():
        text = rng.choice([string(), f"{string()}:{string()}", "<a | b:c d>", "<(ch) %0>"])
        gloss = rng.choice(["", "", '"gloss"', '"weight: 1.5"', '"weight: 2"'])
        # HFST mixes up the weights of regular expressions in one lexicon.
        gloss *= not text.startswith("<")
        return f"{text} {rng.choice(['#', '#', 'A', 'B', 'Missing'])} {gloss} ; ! note\n"

    lexc = "Multichar_Symbols +N +Nom ch @U.F.x@\n" + "".join(
        f"LEXICON {name}\n" + "".join(entry() for _ in range(4)) for name in ("Root", "A", "B")
    )
    assert relation(ours([lexc]), 5) == relation(hfst([lexc]), 5), lexc
