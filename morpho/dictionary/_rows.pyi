class RowSplitter:
    def __init__(
        self, delimiter: str, columns: tuple[str, ...], guarded: bool, longest: int
    ) -> None: ...
    def split(
        self,
        block: bytes,
        start: int,
        rows: list[tuple[str, str, str]],
        counts: list[int] | None,
    ) -> int:
        """Append a row per plain line from `start` on; return where the first other line is."""
