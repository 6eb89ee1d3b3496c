import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

from twolevel import Grammar, Source, compile_grammar, paths

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def sources(name, *texts):
    return [Source(name, text) for text in texts if text is not None]


@pytest.fixture(scope="session")
def words():
    """Grammar in, set of (analysis, form) out. Bare entries are put in LEXICON Root."""

    def run(lexc, twol=None, *, rules_name="rules.twol", **options):
        lexc = lexc if "LEXICON" in lexc else f"LEXICON Root\n{lexc}"
        network = compile_grammar(sources("words.lexc", lexc), sources(rules_name, twol), **options)
        return {(upper, lower) for upper, lower, _ in paths(network)}

    return run


@pytest.fixture(scope="session")
def grammar():
    def make(lexc=None, twol=None, **options):
        return Grammar(sources("words.lexc", lexc), sources("rules.twol", twol), **options)

    return make


@pytest.fixture(scope="session")
def umlaut():
    return [EXAMPLES / "nouns.lexc", EXAMPLES / "umlaut.twol"]


@pytest.fixture(scope="session")
def relation():
    """The slow, obvious reading of AT&T text: each pair of short strings, with its best weight."""

    def read(att, longest=6):
        arcs, finals = defaultdict(list), {}
        for fields in (line.split("\t") for line in att.splitlines()):
            if len(fields) < 4:
                finals[fields[0]] = float([*fields, "0"][1])
            else:
                upper, lower = (() if name == "@0@" else (name,) for name in fields[2:4])
                arcs[fields[0]].append((fields[1], upper, lower, float([*fields, "0"][4])))
        best = {("0", (), ()): 0.0}
        stack = list(best)
        while stack:
            state, upper, lower = key = stack.pop()
            for target, above, below, weight in arcs[state]:
                reached = target, upper + above, lower + below
                is_short = max(len(reached[1]), len(reached[2])) <= longest
                if is_short and best[key] + weight < best.get(reached, float("inf")):
                    best[reached] = best[key] + weight
                    stack.append(reached)
        found = {}
        for (state, *pair), weight in best.items():
            if state in finals:
                total = round(weight + finals[state], 3)
                found[tuple(pair)] = min(total, found.get(tuple(pair), total))
        return found

    return read


@pytest.fixture
def hfst(peer, tmp_path):
    """What HFST makes of a grammar, as AT&T text, or None if it refuses."""
    peer("hfst-lexc")

    def run(*command, stdin=None):
        return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout

    def build(lexc_texts, twol=None, resolve=False):
        files = [tmp_path / f"{number}.lexc" for number in range(len(lexc_texts))]
        for file, text in zip(files, lexc_texts, strict=True):
            file.write_text(text)
        try:
            machine = run("hfst-lexc", "-q", *files)
            if twol is not None:
                text, rules = tmp_path / "rules.twol", tmp_path / "rules.hfst"
                text.write_text(twol)
                run("hfst-twolc", "-q", *["-R"] * resolve, text, "-o", rules)
                machine = run("hfst-compose-intersect", "-q", "-2", rules, stdin=machine)
            return run("hfst-fst2txt", stdin=machine).decode()
        except subprocess.CalledProcessError:
            return None

    return build
