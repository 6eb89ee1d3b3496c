# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Runs two minimal graphs side by side: for intersection, difference and the cross product.

Each function returns None when its result outgrows `limit` arcs.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, TARGET, add_arc, find_firsts, mark_finals
from twolevel.automata._interner cimport int_array
from twolevel.automata._labels cimport IDENTITY, SILENT, SYMBOL_BITS, SYMBOL_MASK, UNKNOWN
from twolevel.automata._numbering cimport Key, Numbering, number_of


@cython.final
cdef class _Side:
    """A graph with one more state, which has no arcs."""

    cdef const int[::1] arcs
    cdef vector[int] first
    cdef vector[char] final
    cdef int nowhere

    def __cinit__(self, graph):
        self.nowhere, self.arcs = graph[0], graph[1]
        find_firsts(self.arcs, self.nowhere + 1, self.first)
        mark_finals(graph[2], self.nowhere + 1, self.final)

    cdef inline int label(self, Py_ssize_t arc) noexcept:
        return self.arcs[3 * arc + LABEL]

    cdef inline int target(self, Py_ssize_t arc) noexcept:
        return self.arcs[3 * arc + TARGET]

    cdef inline int seek(self, int state, int label) noexcept:
        """The first arc of the state whose label is at least this one."""
        cdef int low = self.first[state], high = self.first[state + 1], middle
        while low < high:
            middle = low + (high - low >> 1)
            if self.label(middle) < label:
                low = middle + 1
            else:
                high = middle
        return low


cdef inline int _state(Numbering& states, int one, int other) except -1:
    return number_of(states, <Key>one << 32 | <Key>other)


def intersect(first, second, bint subtract, int shift, size_t limit):
    """The paths of `first` that `second` has too or, to `subtract`, lacks.

    Whole labels are compared, unless `shift` is 0 or more: then `second` is a language, and is
    compared with the symbols at that bit of the labels.
    """
    cdef _Side a = _Side(first), b = _Side(second)
    cdef Numbering states
    cdef vector[int] arcs, finals
    cdef int current = 0, p, q, i, j, key, reached
    _state(states, 0, 0)
    while <size_t>current < states.keys.size():
        if current % 1024 == 0:
            PyErr_CheckSignals()
        if arcs.size() > 3 * limit:
            return None
        p, q = states.keys[current] >> 32, states.keys[current] & 0x7FFFFFFF
        if a.final[p] and b.final[q] != subtract:
            finals.push_back(current)
        for i in range(a.first[p], a.first[p + 1]):
            key = a.label(i)
            if shift >= 0 and key < SILENT:
                key = key >> shift & SYMBOL_MASK
                key = IDENTITY if key == UNKNOWN else key
                key |= key << SYMBOL_BITS
            if key == 0 or key >= SILENT:
                reached = q
            else:
                j = b.seek(q, key)
                reached = b.target(j) if j < b.first[q + 1] and b.label(j) == key else b.nowhere
            if subtract or reached != b.nowhere:
                add_arc(arcs, current, a.label(i), _state(states, a.target(i), reached))
        for j in range(b.seek(q, SILENT), b.first[q + 1]):
            add_arc(arcs, current, b.label(j), _state(states, p, b.target(j)))
        current += 1
    return current, int_array(arcs), int_array(finals)


cdef inline int _symbol(int label) noexcept:
    label >>= SYMBOL_BITS
    return UNKNOWN if label == IDENTITY else label


def cross(first, second, bint in_step, size_t limit):
    """Pair every string of one language with every string of the other.

    A side may wait in a final state while the other goes on. `in_step`, it then waits for good,
    so that each pair of strings has one path.
    """
    cdef _Side a = _Side(first), b = _Side(second)
    cdef Numbering states
    cdef vector[int] arcs, finals
    cdef int current = 0, p, q, i, j, p_end, q_end, label, reached
    a.final[a.nowhere] = b.final[b.nowhere] = 1
    _state(states, 0, 0)
    while <size_t>current < states.keys.size():
        PyErr_CheckSignals()
        p, q = states.keys[current] >> 32, states.keys[current] & 0x7FFFFFFF
        p_end, q_end = a.seek(p, SILENT), b.seek(q, SILENT)
        if arcs.size() + 3 * <size_t>(p_end - a.first[p]) * (q_end - b.first[q]) > 3 * limit:
            return None
        if a.final[p] and b.final[q]:
            finals.push_back(current)
        for i in range(a.first[p], p_end):
            for j in range(b.first[q], q_end):
                label = _symbol(a.label(i)) << SYMBOL_BITS | _symbol(b.label(j))
                reached = _state(states, a.target(i), b.target(j))
                add_arc(arcs, current, label, reached)
                if label == UNKNOWN << SYMBOL_BITS | UNKNOWN:
                    add_arc(arcs, current, IDENTITY << SYMBOL_BITS | IDENTITY, reached)
            if b.final[q]:
                reached = _state(states, a.target(i), b.nowhere if in_step else q)
                add_arc(arcs, current, _symbol(a.label(i)) << SYMBOL_BITS, reached)
        if a.final[p]:
            for j in range(b.first[q], q_end):
                reached = _state(states, a.nowhere if in_step else p, b.target(j))
                add_arc(arcs, current, _symbol(b.label(j)), reached)
        for i in range(p_end, a.first[p + 1]):
            add_arc(arcs, current, a.label(i), _state(states, a.target(i), q))
        for j in range(q_end, b.first[q + 1]):
            add_arc(arcs, current, b.label(j), _state(states, p, b.target(j)))
        current += 1
    return current, int_array(arcs), int_array(finals)
