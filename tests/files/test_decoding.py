import gzip
import lzma
import random

import pytest

from morpho import MorphoError, MorphoWarning, SourceError, limits
from morpho.files import streams
from morpho.files.decoding import read_lines

LINES = ["città", "", "żółw 😀", "a\u2028b\x0cc", "end"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_in_chunks_of_any_size(encoding, end, tmp_path, monkeypatch):
    rng = random.Random(encoding + end)
    path = tmp_path / "text"
    for size in (1, 2, 3, 7, 1000) if encoding[-2:] not in ("le", "be") else (7, 1000):
        monkeypatch.setattr(streams, "_CHUNK_BYTES", size)
        path.write_bytes((end.join(LINES) + rng.choice((end, ""))).encode(encoding))
        assert list(read_lines(path)) == LINES


def test_windows_1252_is_read_with_a_notice_and_others_on_request(tmp_path):
    path = tmp_path / "text"
    path.write_bytes(b"re\ncitt\xe0\n")
    with pytest.warns(MorphoWarning, match="Windows-1252"):
        assert list(read_lines(path)) == ["re", "città"]
    assert list(read_lines(path, "cp1251")) == ["re", "cittа"]
    with pytest.raises(MorphoError, match="unknown encoding"):
        list(read_lines(path, "rot13"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("città\n".encode() + b"citt\xe0\n", "is not UTF-8, as the rest"),
        (b"re\ncitt\x81\n", "neither UTF-8 nor Windows-1252"),
        (b"re" * 50 + b"\ncitt\0\n", "not a text file"),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_what_cannot_be_read_is_refused_at_its_place(content, cause, tmp_path):
    (tmp_path / "text").write_bytes(content)
    with pytest.raises(SourceError, match=cause) as caught:
        list(read_lines(tmp_path / "text"))
    assert (caught.value.line, caught.value.column) == (2, 5)


@pytest.mark.parametrize(("suffix", "pack"), [(".gz", gzip.compress), (".xz", lzma.compress)])
def test_compressed_files_whole_cut_and_explosive(suffix, pack, tmp_path, monkeypatch):
    path = tmp_path / f"text{suffix}"
    path.write_bytes(pack(b"re\ngru\n"))
    assert list(read_lines(path)) == ["re", "gru"]
    path.write_bytes(pack(b"re\ngru\n")[:-6])
    with pytest.raises(SourceError, match="cannot unpack"):
        list(read_lines(path))
    monkeypatch.setattr(limits, "FREELY_DECOMPRESSED_BYTES", 1 << 20)
    path.write_bytes(pack(b"\n" * (4 << 20)))
    with pytest.raises(SourceError, match="times its size"):
        list(read_lines(path))


def test_an_endless_line_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 1000)
    (tmp_path / "text").write_text("re\n" + "x" * 2000)
    with pytest.raises(SourceError, match=r"text:2: the line is longer"):
        list(read_lines(tmp_path / "text"))


def test_utf8_long_after_windows_1252_is_refused(tmp_path):
    path = tmp_path / "joined"
    path.write_bytes("città\n".encode("cp1252") + b"re\n" * 100_000 + "perché\n".encode() * 9)
    with pytest.warns(MorphoWarning), pytest.raises(SourceError, match="100002:6: this is UTF-8"):
        list(read_lines(path))
