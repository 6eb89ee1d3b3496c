"""Form lists in each text format, and front-coded dictionaries under both codings."""

from pathlib import Path

from morpho.dictionary import Dictionary, Entry, PackedDictionary, edit
from morpho.files.container import with_checksum
from tools.fuzz.harness import Target

_WORDS = ("città", "C#", '"', "=x", "a,b", " pad ", "100%", "perché", "form")
_ENTRIES = [
    Entry(f"{word}{n or ''}", _WORDS[n % 3], f"N+T{n * 9 + place}", n % 4 * 100)
    for place, word in enumerate(_WORDS)
    for n in range(32)
]


def _text_target(suffix: str, *typed: str) -> Target:
    def samples(folder: Path) -> list[bytes]:
        path = folder / f"sample{suffix}"
        Dictionary(_ENTRIES[::31]).save(path)
        return [path.read_bytes(), *(text.encode() for text in typed)]

    return Target(samples, _edit_keeps_everything, suffix)


def _edit_keeps_everything(path: Path) -> None:
    with edit(path) as dictionary:
        dictionary.add("-new", "new", "X+Y", 1)
    if set(Dictionary.open(path)) != set(dictionary):
        raise AssertionError("the file reads back differently after an edit")


def _packed_samples(folder: Path) -> list[bytes]:
    dictionaries = Dictionary(_ENTRIES), Dictionary(entry.row for entry in _ENTRIES[::7])
    return [dictionary.pack(huffman) for dictionary in dictionaries for huffman in (False, True)]


def _repair(content: bytes) -> bytes:
    if len(content) < 24:
        return content
    return with_checksum(content[:16] + len(content).to_bytes(8, "little") + content[24:])


def _search(path: Path) -> None:
    packed = PackedDictionary.open(path)
    for word in ("", *_WORDS, "perché31", "\uffff"):
        packed.lookup(word)
    packed.by_lemma("città")
    list(packed.starting_with("c"))
    Dictionary(packed).pack()


TARGETS = {
    "tsv": _text_target(".tsv", "Words\n\nLemma\tNote\tForm\tPOS\tFeats\ncane\tx\tcani\tN\tPl\n"),
    "csv": _text_target(".csv", 'sep=;\ncani;cane;"N;PL"\n"""";"""";X\n', "a,b,c\nd,e,f\n"),
    "pisa": _text_target(".dict", "porta#porta\\SF[FS{3}$portare\\V[S3IP,S2MP\nma#ma\\C[\n"),
    "fcd": Target(_packed_samples, _search, ".fcd", _repair),
}
