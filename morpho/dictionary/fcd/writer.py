"""Pack rows into a front-coded dictionary.

Forms are sorted, and each is cut against the one before it; each lemma is cut against its form.
The commonest tags get the one-byte codes. Coding starts afresh in each block, so that a search
decodes only one.
"""

import struct
from collections import Counter
from collections.abc import Mapping
from operator import itemgetter

from morpho.dictionary.entry import Row
from morpho.dictionary.fcd._encode import CODE_LENGTH_LIMIT, Encoder
from morpho.dictionary.fcd.header import COUNTERS, HEADER, HUFFMAN, MAGIC, VERSION
from morpho.dictionary.fcd.huffman import code_lengths, to_nibbles
from morpho.errors import MorphoError
from morpho.files.container import with_checksum
from morpho.limits import MAX_FCD_BLOCK_BYTES

_BLOCK_FORMS = 32


def pack(uses: Mapping[Row, int], huffman: bool = False) -> bytes:
    """The `.fcd` file for rows and their counters. A form's readings keep their order."""
    rows = sorted(uses, key=itemgetter(0))
    counts = [uses[row] for row in rows] if any(uses.values()) else None
    tags = [tag for tag, _ in Counter(map(itemgetter(2), rows)).most_common()]
    encoder = Encoder(rows, counts, {tag: code for code, tag in enumerate(tags)}, _BLOCK_FORMS)
    if huffman:
        lengths = b"".join(code_lengths(seen, CODE_LENGTH_LIMIT) for seen in encoder.frequencies())
        blocks, starts = encoder.huffman(lengths)
    else:
        lengths = b""
        blocks, starts = encoder.plain()
    if encoder.largest_block > MAX_FCD_BLOCK_BYTES or len(blocks) >= 1 << 32:
        raise MorphoError(
            f"too large for an .fcd file, which holds 4 GiB, and {MAX_FCD_BLOCK_BYTES >> 20} MiB "
            f"of forms and lemmas for any {_BLOCK_FORMS} forms"
        )
    table = "".join(f"{tag}\n" for tag in tags).encode()
    body = b"".join((table, to_nibbles(lengths), struct.pack(f"<{len(starts)}I", *starts), blocks))
    flags = (COUNTERS if counts else 0) | (HUFFMAN if huffman else 0)
    size = HEADER.size + len(body)
    head = HEADER.pack(
        MAGIC, VERSION, 0, size, flags, _BLOCK_FORMS, encoder.forms, len(table), len(rows)
    )
    return with_checksum(head + body)
