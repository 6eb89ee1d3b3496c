"""Runs our command in each row of docs/migrating.md, and the other tool's beside it."""

import re
import shutil
from pathlib import Path

import pytest

from tools.peers import morfologik

DOCS = Path(__file__).parents[1] / "docs"
ROWS = re.findall(r"^\| .+ \| `(morpho .+)` \|$", (DOCS / "migrating.md").read_text("utf-8"), re.M)
SCRIPT = 'regex [{cat} | {fly}] "+N":0 ("+Pl":s) .o. y -> {ie} || _ s ;\nsave stack saved\n'
FILES = {
    "a.lexc": "Multichar_Symbols +N +Pl\nLEXICON Root\ncat N ; fly N ;\n"
    "LEXICON N\n+N:0 # ; +N+Pl:s # ;\n",
    "a.lexd": "PATTERNS\nStem N\nLEXICON Stem\ncat\nfly\nLEXICON N\n<n>:\n<n><pl>:s\n",
    "a.twol": 'Alphabet a c f l s t y y:i ;\nRules\n"i" y:i <=> _ s ;\n',
    "a.pairs": "f l y:i s\nf l y\n",
    "a.foma": SCRIPT,
    "a.xfscript": SCRIPT,
    "a.tsv": "cat\tcats\tN\nfly\tflies\tN\n",
    "a.info": "fsa.dict.separator=;\nfsa.dict.encoding=UTF-8\nfsa.dict.encoder=SUFFIX\n",
    "a.aff": "SET UTF-8\nTRY aeiy\nSFX S Y 2\nSFX S y ies y\nSFX S 0 s [^y]\n",
    "a.dic": "2\ncat/S\nfly/S\n",
    "mine.dic": "casa/cat\n",
    "a.txt": "I gatti dormono.\n",
    "words": "cat\ncats\nflis\nflies\nflys\ncasas\n",
    "queries": "fly+N+Pl\ncat+N\ndog+N\n",
}
RULES = "hfst-twolc -q {} a.twol -o r; {} | hfst-compose-intersect -2 r | hfst-minimize -o a.hfst"
HFST = RULES.format("", "hfst-lexc -q a.lexc")
OPTIMIZED = "hfst-invert a.hfst | hfst-fst2fst -w -o a.hfstol"
LOOKUP = f"{OPTIMIZED}; hfst-lookup -q a.hfstol < words"
OURS = "morpho analyse -m a.morpho --exact --format {} < words".format
FOMA, DIX = "foma -q -f a.foma > log", "lt-comp lr a.dix a.bin > log"
MODEL = "morpho compile a.foma -o a.morpho"
XFST = f"{MODEL}; hfst-xfst -q -F a.xfscript > log; mv saved a.hfst"
DICT = r"awk '{print $2 FS $1 FS $3}' FS='\t' a.tsv | JAVA build CFSA2 a.dict"
STEMS = r"grep ' ' | tr ' ' '\t'"

# For each row: our side, with the row's command at {}; and the other tool's.
CASES = {
    "compile a.lexc a.twol -o a.morpho": (f"{{}}; {OURS('hfst')}", f"{HFST}; {LOOKUP}"),
    "compile a.lexc a.twol --resolve -o a.morpho": (
        f"{{}}; {OURS('hfst')}",
        f"{RULES.format('-R', 'hfst-lexc -q a.lexc')}; {LOOKUP}",
    ),
    "fst export a.lexc a.twol -o a.hfstol": (
        "{}; hfst-lookup -q a.hfstol < words",
        f"{HFST}; {LOOKUP}",
    ),
    "compile a.foma -o a.morpho": (f"{{}}; {OURS('xerox')}", f"{FOMA}; flookup saved < words"),
    "fst run a.foma": (
        "rm saved; {} > log; flookup saved < words",
        f"{FOMA}; flookup saved < words",
    ),
    "compile a.xfscript -o a.morpho": (f"{{}}; {OURS('hfst')}", f"{XFST}; {LOOKUP}"),
    "compile a.dix -o a.morpho": (
        "{}; morpho proc a.morpho < words",
        f"{DIX}; lt-proc a.bin < words",
    ),
    "compile a.lexd --then a.twol -o a.morpho": (
        f"{{}}; {OURS('hfst')}",
        f"{RULES.format('', 'lexd a.lexd | hfst-txt2fst')}; {LOOKUP}",
    ),
    "compile a.tsv --columns lemma,form,tag -o a.morpho": (
        f"{{}}; {OURS('tsv')} | grep N",
        f"{DICT}; JAVA lookup a.dict < words",
    ),
    "analyse -m a.morpho --exact --format xerox": (
        f"{MODEL}; {{}} < words",
        f"{FOMA}; flookup saved < words",
    ),
    "generate -m a.morpho --exact --format xerox": (
        f"{MODEL}; {{}} < queries",
        f"{FOMA}; flookup -i saved < queries",
    ),
    "analyse -m a.morpho --exact --format hfst": ("{} < words", f"{XFST}; {LOOKUP}"),
    "generate -m a.morpho --exact --format hfst": (
        "{} < queries",
        f"{XFST}; hfst-lookup -q a.hfst < queries",
    ),
    "analyse -m a.hfstol --exact --format xerox": (
        "{} < words | grep -v '?'",
        f"{HFST}; {OPTIMIZED}; hfst-optimized-lookup a.hfstol < words | grep -v '?'",
    ),
    "proc a.bin": ("{} < words", f"{DIX}; lt-proc a.bin < words"),
    "proc a.hfstol": ("{} < words", f"{HFST}; {OPTIMIZED}; hfst-proc a.hfstol < words"),
    "analyse -m a.bin --text --format cg3": (
        "echo casas | {}",
        f"{DIX}; echo casas | lt-proc a.bin | cg-conv -a",
    ),
    "analyse -m a.dict --exact": ("{} < words | grep N", f"{DICT}; JAVA lookup a.dict < words"),
    "fst paths a.hfst --limit 0": (r"{} | tr '\t' :", f"{HFST}; hfst-fst2strings a.hfst"),
    "fst info a.hfst": (
        "{} | grep -E '^(states|arcs)' | cut -f2",
        f"{HFST}; hfst-summarize a.hfst | sed -En 's/^# of (states|arcs): //p'",
    ),
    "fst export a.hfst": (
        "{} | hfst-txt2fst | hfst-fst2strings",
        f"{HFST}; hfst-fst2txt a.hfst | hfst-txt2fst | hfst-fst2strings",
    ),
    "fst test a.twol a.pairs": (
        "{} > log && echo passed; echo f l y s > a.pairs; {} > log || echo failed",
        f"{HFST}; hfst-pair-test r < a.pairs > log && echo passed; "
        "echo f l y s | hfst-pair-test r > log || echo failed",
    ),
    "fst shell": (
        "(cat a.foma; echo up flies) | {} | grep -o fly+N+Pl",
        "(cat a.foma; echo up flies) | foma -q | grep -o fly+N+Pl",
    ),
    "analyse -m a.dic --no-guess": (
        "{} < words 2> log | grep fl= | cut -f1,2",
        f"hunspell -s -d ./a < words | {STEMS}",
    ),
    "analyse -m a.dic --user mine.dic --no-guess": (
        "{} < words 2> log | grep fl= | cut -f1,2",
        f'hunspell -s -d ./a -p "$PWD/mine.dic" < words | {STEMS}',
    ),
    "suggest -m a.dic": (
        "echo fliess | {} --limit 1 2> log | cut -f2",
        r"echo fliess | hunspell -a -d ./a | sed -n 's/^&.*: //p' | cut -d, -f1",
    ),
    "generate -m a.dic": (
        "echo fly | {} 2> log | cut -f1",
        "echo fly flys flies | hunspell -G -d ./a",
    ),
    "train a.conllu -m it -o a.morpho": (
        "{} > log; morpho tag -m a.morpho a.txt | grep gatto | cut -f4",
        "echo NOUN",
    ),
    "tag -m it a.txt": ("{} | grep gatto | cut -f4", "echo NOUN"),
}


@pytest.mark.parametrize("row", ROWS)
def test_a_row_is_true(row, shell, tmp_path):
    for name, text in FILES.items():
        Path(name).write_text(text, "utf-8")
    shutil.copy(DOCS / "examples/spanish.dix", "a.dix")
    shutil.copy(DOCS / "examples/tagged.conllu", "a.conllu")
    ours, theirs = CASES[row.removeprefix("morpho ")]
    if "JAVA" in theirs:
        java = morfologik(tmp_path) or pytest.skip("Morfologik is not installed")
        theirs = theirs.replace("JAVA", " ".join(java))
    expected = sorted(filter(None, shell(theirs).splitlines()))
    assert expected
    assert sorted(filter(None, shell(ours.replace("{}", row)).splitlines())) == expected


def test_no_row_is_missed():
    assert len(ROWS) == len(CASES) == (DOCS / "migrating.md").read_text("utf-8").count("| `morpho ")
