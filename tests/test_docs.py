"""Runs the examples of the README and of docs/, each page in a scratch folder of its own.

A `console` block holds `$ command` lines with their output, in which a line `...` stands for any
lines. A block marked `file=NAME` is written to that file. A `python` block with `>>>` is a doctest.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\S*)(?: file=(\S+))?\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)
PEERS = re.compile(r"\b(vislcg3|cg-conv|hfst-[\w-]+|foma|flookup|lt-[\w-]+) ")
RUNNABLE = [page for page in PAGES if re.search(r"^(\$|>>>) ", page.read_text("utf-8"), re.M)]


def as_pattern(expected):
    lines = [line.rstrip() for line in expected.rstrip().split("\n")]
    return "".join(
        r"(?:.*\n)*" if line.strip() == "..." else re.escape(line) + r"\n" for line in lines
    )


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_the_examples_run_as_shown(page, tmp_path, monkeypatch, peer):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "examples")
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for kind, name, body in BLOCK.findall(page.read_text("utf-8")):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(body, "utf-8")
        elif kind == "console":
            for command, expected in COMMAND.findall(body):
                for program in PEERS.findall(command) + ["vislcg3"] * ("backend cg3" in command):
                    peer(program)
                done = subprocess.run(
                    [peer("bash"), "-c", f"exec 2>&1; {command}"],
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    encoding="utf-8",
                    check=False,
                )
                found = "".join(f"{line.rstrip()}\n" for line in done.stdout.rstrip().split("\n"))
                assert re.fullmatch(as_pattern(expected), found), f"$ {command}\n{found}"
        elif kind == "python" and ">>>" in body:
            if "import pynini" in body and not find_spec("pynini"):
                continue
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(
                optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            )
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def anchors(page):
    """The anchors that GitHub makes of the headings. It numbers those that repeat."""
    seen = Counter()
    for heading in re.findall(r"^#+ (.+)", prose(page), re.M):
        anchor = re.sub(r"\]\(.*?\)|[^\w -]", "", heading.lower()).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize(
    "page",
    [*PAGES, *sorted(ROOT.glob("lexicons/*/*.md"))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)[^)]*\)", prose(page))
    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
