# cython: boundscheck=False, wraparound=False, cdivision=True
"""Arcs are stored flat, as source, label and target; these index them by one of the three."""

from libcpp.vector cimport vector

cdef enum:
    SOURCE = 0
    LABEL = 1
    TARGET = 2


cdef inline int group_arcs(
    const int[::1] arcs, int field, int size, vector[int]& first, vector[int]& members
) except -1:
    """Counting sort: the arcs whose `field` is `n` are `members[first[n]:first[n + 1]]`."""
    cdef Py_ssize_t i, count = arcs.shape[0] // 3
    cdef int key
    first.assign(size + 2, 0)
    members.resize(count)
    for i in range(count):
        first[arcs[3 * i + field] + 2] += 1
    for i in range(size):
        first[i + 2] += first[i + 1]
    for i in range(count):
        key = arcs[3 * i + field] + 1
        members[first[key]] = <int>i
        first[key] += 1
    return 0


cdef inline int add_arc(vector[int]& arcs, int source, int label, int target) except -1:
    arcs.push_back(source)
    arcs.push_back(label)
    arcs.push_back(target)
    return 0


cdef inline int find_firsts(const int[::1] arcs, int size, vector[int]& first) except -1:
    """For arcs sorted by source: those of state `n` are numbered `first[n]` to `first[n + 1]`."""
    cdef Py_ssize_t i = 0, count = arcs.shape[0] // 3
    cdef int state
    first.resize(size + 1)
    for state in range(size + 1):
        first[state] = <int>i
        while i < count and arcs[3 * i + SOURCE] == state:
            i += 1
    return 0


cdef inline int mark_finals(const int[::1] finals, int size, vector[char]& final) except -1:
    cdef Py_ssize_t i
    final.assign(size, 0)
    for i in range(finals.shape[0]):
        final[finals[i]] = 1
    return 0
