"""Random scripts give the very paths that foma gives, and each tool reads the other's files."""

import random
import subprocess
from contextlib import suppress

import pytest

from tests.twolevel import random_scripts

TRUE = "1 (1 = TRUE, 0 = FALSE)"
# foma 0.10 frees memory too early in these, or lets `?` match a mark of its own.
UNSOUND = ("///", "\\\\\\", "./.", "/\\/", "substitute defined")


@pytest.fixture
def foma(peer, tmp_path):
    def run(script):
        (tmp_path / "foma.script").write_text(script)
        command = [peer("foma"), "-q", "-f", "foma.script"]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=5
        )

    return run


def differing(scripts, foma, cli, tmp_path):
    """The scripts whose results differ, of those that foma survives."""
    kept = []
    for script in scripts:
        with suppress(subprocess.TimeoutExpired):
            done = foma(f"{script}save stack {len(kept)}.bin\n")
            kept += [script] * (not done.returncode and "rror" not in done.stdout + done.stderr)
    assert len(kept) > len(scripts) * 0.8
    reset = "clear\nset flag-is-epsilon OFF\n"
    tests = (f"{reset}{script}load {n}.bin\ntest equivalent\n" for n, script in enumerate(kept))
    (tmp_path / "all.foma").write_text("".join(tests))
    done = cli("fst", "run", tmp_path / "all.foma")
    assert done.status == 0, done.err
    return [
        script for script, line in zip(kept, done.out.splitlines(), strict=True) if line != TRUE
    ]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "make",
    [
        random_scripts.script,
        lambda rng: f"regex {random_scripts.rule(rng)} ;\n",
        lambda rng: f"regex {random_scripts.language(rng, 2)} ;\n",
    ],
    ids=["scripts", "rules", "languages"],
)
def test_random_scripts(make, seed, foma, cli, tmp_path):
    rng = random.Random(seed)
    scripts = [s for s in (make(rng) for _ in range(60)) if not any(u in s for u in UNSOUND)]
    assert differing(scripts, foma, cli, tmp_path) == []


def test_random_lexicons(foma, cli, tmp_path):
    rng, scripts = random.Random(0), []
    words = [
        "a",
        "ab:c",
        "a0b:xy",
        "+N:0",
        "%0:a",
        "a%::b:c",
        "a:b c",
        "",
        "",
        "==\nb",
        "+N0",
        ":a",
    ]
    words += ["<a b* | c:d>", "<? a>", "@P.F.x@a", "ab:ba", "% a"]
    for number in range(60):
        lines = ["Multichar_Symbols +N @P.F.x@ ab"]
        for name in ("Root", "A", "B"):
            lines += [f"LEXICON {name}"]
            lines += (f"{rng.choice(words)} {rng.choice('AB##C')} ;" for _ in range(3))
        (tmp_path / f"{number}.lexc").write_text("\n".join([*lines, "z # ;", ""]))
        scripts.append(f"set lexc-align {rng.choice(['ON', 'OFF'])}\nread lexc {number}.lexc\n")
    assert differing(scripts, foma, cli, tmp_path) == []


def test_foma_reads_what_we_save(foma, cli, tmp_path):
    script = 'define A {a b} "+N":0 | ? ?:x;\nregex A .o. a -> 0;\n'
    (tmp_path / "ours.foma").write_text(script + "save stack s\nsave defined d\nwrite prolog p\n")
    assert cli("fst", "run", tmp_path / "ours.foma").status == 0
    checks = (
        "load s\nequ\npop\nread prolog p\nequ\nregex A;\nundefine A\nload defined d\npush A\nequ\n"
    )
    assert foma(script + checks).stdout.count(TRUE) == 3


@pytest.mark.parametrize("seed", range(12))
def test_random_xfscripts(seed, peer, cli, relation, tmp_path):
    """Without what HFST gets wrong: \\a as a match, directed rules, and parallel ones."""
    rng = random.Random(seed)
    rules = (random_scripts.rule(rng, ["->", "(->)", "<-"], mixed=False) for _ in range(200))
    first, second, *_ = (r for r in rules if not any(s in r for s in ("\\a", ",", "...")))
    script = f'regex [a | b | c | "+T" | z]^<4 .o. {first} .o. {second} .o. [a|b|c|d|z|"+T"]^<7;\n'
    (tmp_path / "a.xfscript").write_text(script + "write att ours.att\n")
    assert cli("fst", "run", tmp_path / "a.xfscript").status == 0
    command, given = [peer("hfst-xfst"), "-q", "-p"], script + "write att theirs.att\n"
    subprocess.run(command, input=given, text=True, cwd=tmp_path, capture_output=True, check=True)
    ours, theirs = (relation((tmp_path / f"{name}.att").read_text()) for name in ("ours", "theirs"))
    assert ours == theirs, script
