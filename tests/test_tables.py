"""A new format is a module and a row: everything else follows from the tables."""

import pytest

import morpho
from morpho.files import kinds
from morpho.text import formats

MODULE = """
import twolevel
from morpho.dictionary.entry import Batch
from morpho.files.decoding import read_lines

def read_list(path, options):
    yield Batch([tuple(line.split("/")) for line in read_lines(path)], None)

def write_list(uses, options):
    return map("/".join, uses)

def read_network(content, name):
    return twolevel.read_att(twolevel.Source(name, content[4:].decode()))

def write_network(network):
    return b"\\0NET" + twolevel.write_att(network).encode()

def render(form, readings):
    return form + "=" + ",".join(reading.lemma for reading in readings) + "\\n"
"""


@pytest.fixture
def added(tmp_path, monkeypatch):
    (tmp_path / "new_format.py").write_text(MODULE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    read, write = "new_format:read_", "new_format:write_"
    kinds.KINDS.append(kinds.Kind("list", (".sl",), "slashes", f"{read}list", f"{write}list"))
    kinds.KINDS.append(
        kinds.Kind("network", (".net",), "binary", f"{read}network", f"{write}network", b"\0NET")
    )
    formats.FORMATS.append(formats.Format("equals", "new_format", "analyse tag", "with a sign"))
    (tmp_path / "a.sl").write_text("cats/cat/N\n")
    yield
    del kinds.KINDS[-2:], formats.FORMATS[-1]


def test_a_new_list_is_compiled_edited_and_protected(cli, added, tmp_path):
    cli("dict", "add", "a.sl", "dogs", "dog", "N")
    assert (tmp_path / "a.sl").read_text() == "cats/cat/N\ndogs/dog/N\n"
    assert morpho.compile(tmp_path).generate("dog") == ["dogs"]
    assert "would be overwritten" in cli("compile", "b.tsv", "-o", "a.sl").err


def test_a_new_binary_is_written_and_known_by_its_first_bytes(cli, added, tmp_path):
    assert cli("fst", "export", "a.sl", "-o", "a.net").status == 0
    (tmp_path / "a.net").rename("unnamed")
    assert morpho.compile("unnamed").generate("cat+N") == ["cats"]
    assert cli("analyse", "-m", "unnamed", "--format", "equals", "cats").out == "cats=cat\n"


def test_a_new_output_serves_text_and_tagging(cli, added):
    assert (
        cli("analyse", "-m", "it", "--text", "--format=equals", "libri").out[:11] == "libri=libro"
    )
    assert cli("tag", "-m", "it", "--format=equals", stdin="I libri").out == "I=il\nlibri=libro\n\n"
    assert cli("generate", "-m", "it", "--format=equals", "libro").status == 2


def test_help_and_completion_follow(cli, added):
    assert ".sl            slashes" in cli("compile", "--help").out
    assert ".sl" in cli("dict", "add", "--help").out and ".net" in cli("fst", "export", "-h").out
    assert "with a sign" in " ".join(cli("tag", "--help").out.split())
    assert "equals" in cli("completion", "--after", "morpho tag --format").out.split()
    offered = cli("completion", "--after", "morpho compile").out.split()
    assert "a.sl" in offered and "new_format.py" not in offered


def test_a_list_that_is_only_read_is_not_overwritten(cli, tmp_path):
    (path := tmp_path / "a.seg").write_text(text := "[roots]\ncat n\n[endings]\nn s N\n")
    assert "cannot be written" in cli("dict", "add", path, "a", "b", "c").err
    assert path.read_text() == text
