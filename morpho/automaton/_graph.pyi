from array import array
from enum import IntEnum

from twolevel.network import Network

class Kind(IntEnum):
    EPSILON = 0
    IDENTITY = 1
    UNKNOWN = 2
    LETTER = 3
    TAG = 4
    END = 5
    FLAG_P = 6
    FLAG_N = 7
    FLAG_R = 8
    FLAG_D = 9
    FLAG_C = 10
    FLAG_U = 11
    ANALYSIS_ONLY = 12
    GENERATION_ONLY = 13

class Graph:
    def __init__(self, content: bytes | memoryview) -> None: ...
    def outline(self) -> tuple[int, int, list[str]]: ...
    def fill(self, network: Network, numbers: array[int]) -> None: ...
