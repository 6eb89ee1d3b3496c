# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Finds a shortest word that two tables both accept, breadth first over pairs of states."""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.vector cimport vector

from twolevel.automata._interner cimport Interner


def shared_word(one, other, int boundary, long long limit):
    """Its pairs, without the `boundary` at each end. None if there is none within `limit`."""
    cdef const int[::1] moves = one.moves, other_moves = other.moves
    cdef const int[::1] columns = one.columns, other_columns = other.columns
    cdef bytes finals = one.finals, other_finals = other.finals
    cdef size_t width = one.width, other_width = other.width, row, other_row
    cdef Interner classes = Interner(), states = Interner()
    cdef vector[int] examples, parents, pairs
    cdef int key[2]
    cdef int pair, current = 0
    for pair in range(columns.shape[0]):
        key[0], key[1] = columns[pair], other_columns[pair]
        if pair != boundary and classes.number(key, 2) == <int>examples.size():
            examples.push_back(pair)
    key[0], key[1] = moves[columns[boundary]], other_moves[other_columns[boundary]]
    if key[0] < 0 or key[1] < 0:
        return None
    states.number(key, 2)
    parents.push_back(0)
    pairs.push_back(0)
    while current < states.count <= limit:
        if current % 256 == 255:
            PyErr_CheckSignals()
        row = states.values[2 * current] * width
        other_row = states.values[2 * current + 1] * other_width
        key[0] = moves[row + columns[boundary]]
        key[1] = other_moves[other_row + other_columns[boundary]]
        if key[0] >= 0 and key[1] >= 0 and finals[key[0]] and other_finals[key[1]]:
            word = []
            while current:
                word.append(pairs[current])
                current = parents[current]
            word.reverse()
            return word
        for pair in examples:
            key[0] = moves[row + columns[pair]]
            key[1] = other_moves[other_row + other_columns[pair]]
            if key[0] >= 0 and key[1] >= 0 and states.number(key, 2) == <int>parents.size():
                parents.push_back(current)
                pairs.push_back(pair)
        current += 1
    return None
