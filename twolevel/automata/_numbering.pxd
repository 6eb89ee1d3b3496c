# cython: boundscheck=False, wraparound=False, cdivision=True
"""Numbers 64-bit keys, such as pairs of states, in order of first appearance.

Key `n` is `keys[n]`. A slot of the open hash table holds that number plus one.
"""

from libcpp.vector cimport vector

ctypedef unsigned long long Key

cdef struct Numbering:
    vector[Key] keys
    vector[int] slots


cdef inline size_t slot_of(Numbering& table, Key key) noexcept:
    cdef size_t mask = table.slots.size() - 1
    cdef size_t i = (((key ^ key >> 31) * 0x9E3779B97F4A7C15ULL) >> 32) & mask
    while table.slots[i] and table.keys[table.slots[i] - 1] != key:
        i = (i + 1) & mask
    return i


cdef inline int number_of(Numbering& table, Key key) except -1:
    cdef size_t i
    if table.keys.size() * 2 >= table.slots.size():
        table.slots.assign(max(table.slots.size() * 4, <size_t>64), 0)
        for i in range(table.keys.size()):
            table.slots[slot_of(table, table.keys[i])] = <int>i + 1
    i = slot_of(table, key)
    if not table.slots[i]:
        table.keys.push_back(key)
        table.slots[i] = <int>table.keys.size()
    return table.slots[i] - 1
