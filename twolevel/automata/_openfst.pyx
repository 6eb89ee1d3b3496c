# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""The body of OpenFst's vector format, which is also the one quick way in and out of pynini.

    state: final weight (float32), arc count (int64), arcs
    arc:   upper (int32), lower (int32), weight (float32), target (int32)
"""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, SOURCE, TARGET, add_arc, group_arcs
from twolevel.automata._interner cimport Interner, int_array

cdef union Word:
    int integer
    float real


cdef inline int _swapped(int state, int start) noexcept:
    return 0 if state == start else start if state == 0 else state


def decode(const unsigned char[::1] body, int size, int start):
    """A graph, its labels and the bytes used. A final weight becomes an arc to one more state.

    A machine whose start is negative has no path. A fault is a ValueError.
    """
    cdef Interner labels = Interner()
    cdef vector[int] arcs, finals
    cdef int arc[4]
    cdef Word weight
    cdef long long count, i
    cdef Py_ssize_t at = 0
    cdef int state, source
    cdef bint has_end = start < 0
    arc[0] = arc[1] = arc[2] = 0
    labels.number(arc, 3)
    for state in range(size):
        source = _swapped(state, start)
        if at + 12 > body.shape[0]:
            raise ValueError("it ends too early")
        memcpy(&weight, &body[at], 4)
        memcpy(&count, &body[at + 4], 8)
        at += 12
        if not 0 <= count <= (body.shape[0] - at) // 16:
            raise ValueError("it ends too early")
        if weight.real == 0:
            finals.push_back(source)
        elif weight.real != INFINITY:
            arc[0], arc[1], arc[2] = 0, 0, weight.integer
            add_arc(arcs, source, labels.number(arc, 3), size)
            has_end = True
        for i in range(count):
            memcpy(arc, &body[at], 16)
            at += 16
            if not 0 <= arc[3] < size:
                raise ValueError("an arc leads to a state that does not exist")
            add_arc(arcs, source, labels.number(arc, 3), _swapped(arc[3], start))
    table = []
    for i in range(0, labels.values.size(), 3):
        weight.integer = labels.values[i + 2]
        if weight.real != INFINITY and not fabs(weight.real) < 1e29:
            raise ValueError("a weight is out of range")
        table.append((labels.values[i], labels.values[i + 1], weight.real))
    if has_end:
        finals.push_back(size)
    if start < 0:
        arcs.clear()
        finals.clear()
    return (size + has_end, int_array(arcs), int_array(finals)), table, at


def encode(int size, const int[::1] arcs, const int[::1] finals, list labels):
    cdef vector[int] first, order, table, body
    cdef vector[char] final
    cdef Word weight
    cdef long long count
    cdef Py_ssize_t i, arc
    cdef int state, field
    for upper, lower, real in labels:
        weight.real = real
        add_arc(table, upper, lower, weight.integer)
    final.assign(size, 0)
    for i in range(finals.shape[0]):
        final[finals[i]] = 1
    group_arcs(arcs, SOURCE, size, first, order)
    for state in range(size):
        weight.real = 0 if final[state] else INFINITY
        count = first[state + 1] - first[state]
        add_arc(body, weight.integer, 0, 0)
        memcpy(&body[body.size() - 2], &count, 8)
        for i in range(first[state], first[state + 1]):
            arc = 3 * <Py_ssize_t>order[i]
            for field in range(3):
                body.push_back(table[3 * arcs[arc + LABEL] + field])
            body.push_back(arcs[arc + TARGET])
    return (<char*>body.data())[:body.size() * sizeof(int)]
