"""The space that front coding saves on the real lists, with and without Huffman coding."""

import lzma
import shutil
from collections.abc import Iterator

from morpho.dictionary import PackedDictionary, read_entries
from tools.benchmark.harness import MORPHO, Bench, Result

_CODINGS = (("", (), 0.70), (" with Huffman", ("--huffman",), 0.85))


def run(bench: Bench) -> Iterator[Result]:
    for language in ("it", "de"):
        table, packed = bench.scratch / f"{language}.tsv", bench.scratch / f"{language}.fcd"
        source = bench.data / "lists" / f"{language}.tsv.xz"
        with lzma.open(source) as content, open(table, "wb") as copy:
            shutil.copyfileobj(content, copy)
        rows = set(read_entries(table))
        for coding, flags, target in _CODINGS:
            cost = bench.measure([MORPHO, "dict", "pack", table, "-o", packed, *flags], repeat=1)
            whole = len(PackedDictionary.open(packed)) == len(rows) and rows.issuperset(
                read_entries(packed)
            )
            size, plain = packed.stat().st_size, table.stat().st_size
            saved = 1 - size / plain
            yield Result(
                f".fcd size{coding}, {language}",
                f"{size:,} B, {saved:.1%} saved; packed in {cost.seconds:.1f} s",
                f"TSV {plain:,} B",
                f"{target:.0%} saved",
                whole and saved >= target,
            )
