from array import array

from twolevel.network import Network

class Reader:
    def __init__(
        self,
        content: memoryview,
        entries: int,
        rows: int,
        weighted: bool,
        symbols: array[int],
        silent: bytes,
    ) -> None: ...
    def fill(self, network: Network) -> None: ...

def write_tables(
    network: Network, symbols: array[int], silent: bytes, weighted: bool
) -> tuple[bytes, bytearray]: ...
