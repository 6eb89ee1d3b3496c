from array import array

from twolevel.network import Network

def read_states(
    text: memoryview, size: int, symbols: array[int]
) -> tuple[array[int], array[int], array[int], array[int], array[int]]: ...
def write_states(network: Network, symbols: array[int]) -> tuple[bytes, int, bool]: ...
