CODE_LENGTH_LIMIT: int

class Encoder:
    forms: int
    largest_block: int
    def __init__(
        self,
        rows: list[tuple[str, str, str]],
        counts: list[int] | None,
        codes: dict[str, int],
        block_forms: int,
    ) -> None: ...
    def plain(self) -> tuple[bytes, list[int]]:
        """The blocks, and where each starts."""

    def frequencies(self) -> list[list[int]]:
        """For each field, how often each byte occurs in it."""

    def huffman(self, code_lengths: bytes) -> tuple[bytes, list[int]]:
        """As `plain`, coded with 256 code lengths for each field."""
