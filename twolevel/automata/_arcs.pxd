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
