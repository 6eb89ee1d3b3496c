import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from morpho.dictionary import Dictionary, Entry, PackedDictionary, read_entries
from morpho.errors import ModelError

FIXTURES = Path(__file__).parents[1] / "fixtures"
both_codings = pytest.mark.parametrize("huffman", [False, True])


@both_codings
@pytest.mark.parametrize("size", [0, 1, 2, 70, 151, 900])
def test_every_search_agrees_with_a_scan(awkward_entries, huffman, size):
    entries = sorted(awkward_entries(size, size), key=lambda entry: entry.form)
    packed = PackedDictionary(Dictionary(entries).pack(huffman))
    assert (list(packed), len(packed)) == (entries, len(entries))
    others = [text for entry in awkward_entries(5, 40) for text in entry[:2]]
    for word in {"", "\udcff", *others, *(text for entry in entries for text in entry[:2])}:
        assert packed.entries(word) == [e for e in entries if e.form == word]
        assert packed.by_lemma(word) == [(e.form, e.tag) for e in entries if e.lemma == word]
    for prefix in ("", "a", "é", "form", "zz"):
        assert list(packed.starting_with(prefix)) == [
            e for e in entries if e.form.startswith(prefix)
        ]


@both_codings
def test_longest_words_large_tagsets_and_skewed_bytes(huffman):
    entries = [Entry("a" * 65_535, "é" * 32_767, "T")]
    entries += (Entry(f"b{n:05}", "b", f"T{n}") for n in range(20_000))
    # Doubling frequencies ask for codes longer than the format allows.
    entries += (Entry("c" + chr(65 + n) * 2**n, "c", "T") for n in range(16))
    assert list(PackedDictionary(Dictionary(entries).pack(huffman))) == entries


def test_the_bytes_are_those_of_the_documented_example():
    content = Dictionary([("gatti", "gatto", "N+P"), ("gatto", "gatto", "N+S")]).pack()
    assert content[48:] == b"N+P\nN+S\n\0\0\0\0\0\5gatti\4\1o\1\0\4\1o\0\1\1"


@pytest.mark.parametrize("name", ["dictionary-v1.fcd", "dictionary-v1-huffman.fcd"])
def test_version_1_opens(name):
    packed = PackedDictionary.open(FIXTURES / name)
    assert packed.lookup("abbagli") == [
        ("abbagliare", "VTIP+S2IP", pytest.approx(math.log(301 / 4))),
        ("abbaglio", "SM+MP", 0.0),
    ]
    assert packed.lookup("gatt259") == [("gatto", "T+259", 0.0)]
    assert (len(packed), packed.huffman) == (263, "huffman" in name)


def test_threads_and_workers_get_the_same_answers():
    packed = PackedDictionary.open(FIXTURES / "dictionary-v1-huffman.fcd")
    forms = [entry.form for entry in packed] * 4
    expected = list(map(packed.lookup, forms))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(packed.lookup, forms)) == expected
    assert list(map(pickle.loads(pickle.dumps(packed)).lookup, forms)) == expected


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda content: b"", "not a front-coded"),
        (lambda content: b"a\tb\tc\n", "not a front-coded"),
        (lambda content: content[:20], "ends too early"),
        (lambda content: content[:-1], "bytes of"),
        (lambda content: content[:-1] + b"\x55", "checksum"),
        (lambda content: content[:8] + b"\2" + content[9:], "version 2"),
    ],
)
def test_a_damaged_file_is_refused(write, damage, cause):
    path = write("a.fcd", damage((FIXTURES / "dictionary-v1.fcd").read_bytes()))
    with pytest.raises(ModelError, match=cause):
        PackedDictionary.open(path)


def test_the_italian_list_is_whole_and_small(data):
    import lzma

    source = data / "lists" / "it.tsv.xz"
    text = lzma.decompress(source.read_bytes())
    rows = [tuple(line.split("\t")) for line in text.decode().splitlines()]
    assert list(read_entries(source)) == rows
    dictionary = Dictionary.open(source)
    for huffman, saved in ((False, 0.70), (True, 0.85)):
        content = dictionary.pack(huffman)
        assert len(content) <= len(text) * (1 - saved)
        packed = PackedDictionary(content)
        assert Dictionary(packed).uses == dictionary.uses
        assert all((lemma, tag, 0.0) in packed.lookup(form) for form, lemma, tag in rows[::50])
