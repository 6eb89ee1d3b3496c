# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Gathers the entries of each lexicon in a trie, then merges equal tails from the leaves up."""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport add_arc
from twolevel.automata._interner cimport Interner, int_array
from twolevel.automata._labels cimport SYMBOL_BITS

cdef struct Edge:
    int label
    int target
    int next


def pair_labels(numbers, list upper, list lower):
    """The calculus's labels for two strings of symbols, which `numbers` maps to their numbers."""
    cdef Py_ssize_t i, uppers = len(upper), lowers = len(lower)
    cdef int above, below
    labels = []
    for i in range(max(uppers, lowers)):
        above = numbers[upper[i]] if i < uppers else 0
        below = above if lower is upper else numbers[lower[i]] if i < lowers else 0
        labels.append(above << SYMBOL_BITS | below)
    return labels


cdef class Tries:
    """States below `roots` are the caller's: entries start at one and lead on to another."""

    cdef int roots
    cdef vector[int] heads
    cdef vector[Edge] edges
    cdef Interner pairs

    def __cinit__(self, int roots):
        self.roots = roots
        self.heads.assign(roots, -1)
        self.pairs = Interner()
        self.label(0, 0)

    cpdef int label(self, int upper, int lower) except -1:
        cdef int pair[2]
        pair[0], pair[1] = upper, lower
        return self.pairs.number(pair, 2)

    def labels(self):
        values = self.pairs.values
        return list(zip(values[0::2], values[1::2]))

    def add(self, int state, list upper, list lower, int continuation):
        """Symbols pair off from the left, and the shorter side ends in epsilons."""
        cdef Py_ssize_t i, uppers = len(upper), lowers = len(lower)
        cdef int label
        for i in range(max(uppers, lowers)):
            label = self.label(upper[i] if i < uppers else 0, lower[i] if i < lowers else 0)
            if label:
                state = self.follow(state, label)
        self.link(state, 0, continuation)

    def path(self, int state, labels, int continuation):
        """The same for labels that the caller has numbered."""
        cdef int label
        for label in labels:
            if label:
                state = self.follow(state, label)
        self.link(state, 0, continuation)

    cdef int follow(self, int state, int label) except -1:
        cdef int edge = self.heads[state]
        while edge >= 0:
            if self.edges[edge].label == label:
                return self.edges[edge].target
            edge = self.edges[edge].next
        self.heads.push_back(-1)
        self.link(state, label, <int>self.heads.size() - 1)
        return <int>self.heads.size() - 1

    cpdef int link(self, int state, int label, int target) except -1:
        self.edges.push_back(Edge(label, target, self.heads[state]))
        self.heads[state] = <int>self.edges.size() - 1
        return 0

    def merged(self):
        """The number of states, and the arcs."""
        cdef Interner tails = Interner()
        cdef vector[int] numbers, arcs
        cdef vector[long long] moves
        cdef long long move
        cdef int state, edge, known
        numbers.resize(self.heads.size())
        for state in range(self.roots):
            numbers[state] = state
        for state in reversed(range(<int>self.heads.size())):
            if state % 4096 == 0:
                PyErr_CheckSignals()
            moves.clear()
            edge = self.heads[state]
            while edge >= 0:
                move = <long long>self.edges[edge].label << 32
                moves.push_back(move | numbers[self.edges[edge].target])
                edge = self.edges[edge].next
            sort(moves.begin(), moves.end())
            if state >= self.roots:
                known = tails.count
                numbers[state] = self.roots + tails.number(<int*>moves.data(), 2 * moves.size())
                if tails.count == known:
                    continue
            for move in moves:
                add_arc(arcs, numbers[state], <int>(move >> 32), <int>(move & 0x7FFFFFFF))
        return self.roots + tails.count, int_array(arcs)
