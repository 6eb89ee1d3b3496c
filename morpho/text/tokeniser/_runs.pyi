from collections.abc import Mapping

from morpho.text.tokeniser.chunks import Chunk

def cut_runs(
    text: str, chunks: Mapping[str, Chunk], breaking_lines: int
) -> tuple[list[tuple[list[str], list[str], Chunk | None]], str]: ...
def last_chunk_start(text: str) -> int: ...
