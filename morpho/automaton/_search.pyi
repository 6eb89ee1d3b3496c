from enum import IntEnum

class Run(IntEnum):
    ANALYSE = 0
    GENERATE = 1
    INFLECT = 2
    EXTEND = 3

class Searcher: ...
