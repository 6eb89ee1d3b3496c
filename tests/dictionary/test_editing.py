import csv
import os
import resource
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from morpho.dictionary import Dictionary, Entry, ListOptions, PackedDictionary, edit
from morpho.errors import MorphoError

FORMATS = [".tsv", ".csv", ".dict", ".fcd", ".csv.gz", ".fcd.xz"]
OLD = [Entry("cani", "cane", "N+P", 2), Entry("re", "re", "N")]


def python(script, *args, **options):
    command = [sys.executable, "-c", f"from morpho.dictionary import *; import sys\n{script}"]
    return subprocess.Popen([*command, *map(str, args)], stdout=subprocess.PIPE, **options)


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_reads_back_what_it_wrote(tmp_path, awkward_entries, suffix):
    path = tmp_path / f"a{suffix}"
    for seed in range(40):
        entries = awkward_entries(seed, 400 if seed < 2 else seed % 5)
        Dictionary(entries).save(path)
        assert sorted(Dictionary.open(path)) == sorted(entries)


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.tsv", "z\tz\tz\n"),
        ("a.csv", "z,z,z\n"),
        ("a.csv", "z;z;z\n"),
        ("a.csv", "tag;x;lemma;pos;form\nz;y;z;;z\n"),
    ],
)
def test_an_edit_of_any_layout_reads_back(write, awkward_entries, name, start):
    for seed in range(40):
        path = write(name, start)
        with edit(path) as dictionary:
            dictionary.merge(awkward_entries(seed, seed % 4))
        assert sorted(Dictionary.open(path)) == sorted(dictionary)


def test_a_row_that_looks_like_a_header_stays_a_row(tmp_path):
    Dictionary([("form", "lemma", "tag")]).save(tmp_path / "a.tsv")
    assert list(Dictionary.open(tmp_path / "a.tsv")) == [Entry("form", "lemma", "tag")]


def test_csv_shows_a_spreadsheet_no_formula(tmp_path):
    words = ["=x", "-ismo", "+39", "@", "'=x", "'ndrina"]
    Dictionary((word, word, "X") for word in words).save(tmp_path / "a.csv")
    with open(tmp_path / "a.csv", encoding="utf-8-sig", newline="") as file:
        cells = [row["form"] for row in csv.DictReader(file)]
    assert cells == ["'=x", "'-ismo", "'+39", "'@", "''=x", "'ndrina"]
    assert [entry.form for entry in Dictionary.open(tmp_path / "a.csv")] == words


def test_an_edit_keeps_the_title_the_columns_and_the_notes(write):
    path = write("a.csv", "Nouns\nLemma;Gloss;Form;Tag\nre;king;re;N\ncane;dog;cani;N\n")
    with edit(path) as dictionary:
        dictionary.add("gru", "gru", "N", 3)
        dictionary.retag({"N": "NOUN"})
    assert path.read_text("utf-8-sig") == (
        "Nouns\nLemma;Gloss;Form;Tag;count\nre;king;re;NOUN;0\ncane;dog;cani;NOUN;0\n"
        "gru;;gru;NOUN;3\n"
    )


def test_an_edit_keeps_a_sorted_list_sorted_and_a_named_order_of_columns(write):
    path = write("a.tsv", "cane\tcani\tN\nre\tre\tN\n")
    with edit(path, ListOptions(columns=("lemma", "form", "tag"))) as dictionary:
        dictionary.add("gatti", "gatto", "N")
    assert path.read_text() == "cane\tcani\tN\ngatto\tgatti\tN\nre\tre\tN\n"


def test_a_recoded_file_still_reads_with_its_old_option(write):
    path, options = write("a.tsv", "żółw\tżółw\tN\n".encode("cp1250")), ListOptions("cp1250")
    with edit(path, options) as dictionary:
        dictionary.add("re", "re", "N")
    assert ("żółw", "żółw", "N") in Dictionary.open(path, options)


def test_an_edit_keeps_the_huffman_coding_and_follows_a_link(tmp_path):
    Dictionary(OLD).save(tmp_path / "a.fcd", huffman=True)
    (tmp_path / "link").symlink_to("a.fcd")
    with edit(tmp_path / "link") as dictionary:
        assert dictionary.remove("re", "re", "N")
    packed = PackedDictionary.open(tmp_path / "a.fcd")
    assert (packed.huffman, list(packed)) == (True, OLD[:1])


@pytest.mark.parametrize("bad", [("", "a", "T"), ("a\nb", "a", "T"), ("a", "a", "T", -1)])
def test_a_failed_edit_changes_nothing(write, bad):
    path = write("a.tsv", "re \tre\tN\n")
    with pytest.raises(MorphoError), edit(path) as dictionary:
        dictionary.add("gru", "gru", "N")
        dictionary.add(*bad)
    with edit(path) as dictionary:
        assert not dictionary.add("re", "re", "N")
    assert (path.read_text(), os.listdir(path.parent)) == ("re \tre\tN\n", ["a.tsv"])


@pytest.mark.parametrize("suffix", [".tsv", ".fcd"])
def test_writers_in_processes_and_threads_lose_nothing(tmp_path, suffix):
    path = tmp_path / f"a{suffix}"
    script = """
print(flush=True); sys.stdin.read()
for n in range(15):
    with edit(sys.argv[1], create=True) as d:
        d.add(sys.argv[2] + str(n), "x", "T"); d.add("shared", "x", "T", 1)"""

    def count_once(_):
        with edit(path, create=True) as dictionary:
            dictionary.add("shared", "x", "T", 1)

    writers = [python(script, path, name, stdin=subprocess.PIPE) for name in "abc"]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.close()
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(count_once, range(15)))
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    dictionary = Dictionary.open(path)
    assert (len(dictionary), dictionary.entries("shared")[0].uses) == (46, 60)
    assert os.listdir(tmp_path) == [path.name]


@pytest.mark.parametrize(
    ("call", "landed"), [("fsync", False), ("replace", False), ("unlink", True)]
)
def test_a_kill_while_saving_leaves_a_whole_file_and_no_lock(tmp_path, call, landed):
    path = tmp_path / "a.dict"
    Dictionary(OLD).save(path)
    script = f"""
import os, signal
with edit(sys.argv[1]) as d:
    d.add("zii", "zio", "N")
    os.{call} = lambda *_: os.kill(os.getpid(), signal.SIGKILL)"""
    assert python(script, path).wait() == -9
    with edit(path) as dictionary:
        assert list(dictionary) == OLD + [Entry("zii", "zio", "N")] * landed


def test_a_write_that_runs_out_of_room_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.tsv"
    Dictionary(OLD).save(path)
    script = "with edit(sys.argv[1]) as d: d.add('z' * 5000, 'z', 'N')"
    writer = python(
        script,
        path,
        stderr=subprocess.STDOUT,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert b"cannot write" in writer.communicate()[0]
    assert (list(Dictionary.open(path)), os.listdir(tmp_path)) == (OLD, ["a.tsv"])
