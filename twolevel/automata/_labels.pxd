"""A label that holds its own pair: the upper symbol above the lower one.

From SILENT up, a label has no symbols. It stands for a weight or a mark that travels with the path.
"""

cdef enum:
    SYMBOL_BITS = 15
    SYMBOL_MASK = (1 << 15) - 1
    SILENT = 1 << 30
    UNKNOWN = 1
    IDENTITY = 2
