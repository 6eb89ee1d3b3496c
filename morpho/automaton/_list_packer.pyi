from collections.abc import Iterable

def pack_list(
    rows: Iterable[tuple[str, str, str] | tuple[str, str, str, float] | bytes],
) -> bytes: ...
