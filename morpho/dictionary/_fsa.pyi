class Entries:
    skipped: int
    count: float
    size: float
    def __init__(
        self,
        data: memoryview,
        labels: bytes,
        node_bytes: int,
        address_bytes: int,
        separator: int,
        codes: int,
        has_frequency: bool,
    ) -> None: ...
    def __iter__(self) -> Entries: ...
    def __next__(self) -> tuple[bytes, int]: ...
