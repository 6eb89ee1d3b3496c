# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Makes one upper symbol of each run of letters between two brackets, such as `< p l >`."""

cimport cython
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, TARGET, add_arc, find_firsts, mark_finals
from twolevel.automata._interner cimport Interner, int_array
from twolevel.automata._labels cimport SILENT, SYMBOL_BITS, SYMBOL_MASK

cdef enum:
    MOST_DEPTH = 60
    MOST_STEPS = 20_000
    MOST_NAMES = 2_000


@cython.final
cdef class _Fuser:
    cdef const int[::1] arcs
    cdef const unsigned char[::1] letters
    cdef vector[int] first, name, rest, result, symbols
    cdef vector[char] final
    cdef Interner names
    cdef object number
    cdef int size, closing, steps, source

    cdef int follow(self, Py_ssize_t arc, int depth) except -1:
        """Add the fused paths that go on with this arc. False if any path is no tag."""
        cdef int label = self.arcs[3 * arc + LABEL], target = self.arcs[3 * arc + TARGET]
        cdef int upper = label >> SYMBOL_BITS if label < SILENT else 0
        cdef size_t name_size = self.name.size(), rest_size = self.rest.size()
        cdef bint whole = True
        self.steps += 1
        if upper:
            self.name.push_back(upper)
        if label >= SILENT or label & SYMBOL_MASK:
            self.rest.push_back(label if label >= SILENT else label & SYMBOL_MASK)
        if upper == self.closing:
            whole = name_size > 1 and self.add(target)
        elif (depth and upper and not self.letters[upper]) or self.final[target]:
            whole = False
        else:
            for arc in range(self.first[target], self.first[target + 1]):
                whole = depth < MOST_DEPTH and self.steps < MOST_STEPS and self.follow(arc, depth + 1)
                if not whole:
                    break
        self.name.resize(name_size)
        self.rest.resize(rest_size)
        return whole

    cdef int add(self, int target) except -1:
        cdef int known = self.names.number(self.name.data(), self.name.size())
        cdef int state = self.source, label
        cdef size_t at = 0
        if known >= MOST_NAMES:
            return False
        if <size_t>known == self.symbols.size():
            self.symbols.push_back(self.number(self.name))
        label = self.symbols[known] << SYMBOL_BITS
        if self.rest.size() and self.rest[0] < SILENT:
            label, at = label | self.rest[0], 1
        while at < self.rest.size():
            add_arc(self.result, state, label, self.size)
            state, label = self.size, self.rest[at]
            self.size += 1
            at += 1
        add_arc(self.result, state, label, target)
        return True


def fuse(graph, int opening, int closing, const unsigned char[::1] letters, number):
    """`letters` marks what may stand in a name, and `number` gives the symbol of a whole one.

    A bracket is left as it is if it is copied, or if any path after it spells something else.
    """
    cdef _Fuser fuser = _Fuser()
    cdef Py_ssize_t arc
    cdef size_t before, room
    cdef int label, state
    fuser.size, fuser.arcs = graph[0], graph[1]
    fuser.letters, fuser.closing, fuser.number, fuser.names = letters, closing, number, Interner()
    room = 4 * fuser.arcs.shape[0] + 100_000
    find_firsts(fuser.arcs, fuser.size, fuser.first)
    mark_finals(graph[2], fuser.size, fuser.final)
    for state in range(graph[0]):
        for arc in range(fuser.first[state], fuser.first[state + 1]):
            label, before = fuser.arcs[3 * arc + LABEL], fuser.result.size()
            fuser.source, fuser.steps = state, 0
            if not (
                label >> SYMBOL_BITS == opening != label & SYMBOL_MASK
                and before < room
                and fuser.follow(arc, 0)
            ):
                fuser.result.resize(before)
                add_arc(fuser.result, state, label, fuser.arcs[3 * arc + TARGET])
    return fuser.size, int_array(fuser.result), graph[2]
