# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""The operations that copy arcs one by one. Their results may have epsilon arcs."""

from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, SOURCE, TARGET, add_arc
from twolevel.automata._interner cimport int_array
from twolevel.automata._labels cimport SYMBOL_BITS
from twolevel.automata._numbering cimport Key, Numbering, number_of


cdef int _copy(vector[int]& result, const int[::1] arcs, int shift) except -1:
    cdef Py_ssize_t i
    for i in range(0, arcs.shape[0], 3):
        add_arc(result, arcs[i + SOURCE] + shift, arcs[i + LABEL], arcs[i + TARGET] + shift)
    return 0


def join(graphs, bint in_sequence):
    """The concatenation of the graphs, or else their union."""
    cdef vector[int] result, finals
    cdef int size = 1, state
    if in_sequence:
        finals.push_back(0)
    for graph in graphs:
        if in_sequence:
            for state in finals:
                add_arc(result, state, 0, size)
            finals.clear()
        else:
            add_arc(result, 0, 0, size)
        _copy(result, graph[1], size)
        for state in graph[2]:
            finals.push_back(state + size)
        size += graph[0]
    return size, int_array(result), int_array(finals)


def reverse(int size, const int[::1] arcs, const int[::1] finals):
    cdef vector[int] result, start
    cdef Py_ssize_t i
    for i in range(finals.shape[0]):
        add_arc(result, 0, 0, finals[i] + 1)
    for i in range(0, arcs.shape[0], 3):
        add_arc(result, arcs[i + TARGET] + 1, arcs[i + LABEL], arcs[i + SOURCE] + 1)
    start.push_back(1)
    return size + 1, int_array(result), int_array(start)


def distinct_labels(const int[::1] arcs):
    cdef Numbering seen
    cdef Py_ssize_t i
    for i in range(0, arcs.shape[0], 3):
        number_of(seen, arcs[i + LABEL])
    return seen.keys


def relabel(const int[::1] arcs, dict changes, size_t limit):
    """An arc for each of the labels that `changes` gives the old one. None past `limit` arcs."""
    cdef Numbering seen
    cdef vector[int] first, labels, result
    cdef Py_ssize_t i
    cdef int j, number
    first.push_back(0)
    for i in range(0, arcs.shape[0], 3):
        number = number_of(seen, arcs[i + LABEL])
        if <size_t>number + 1 == first.size():
            for j in changes.get(arcs[i + LABEL], (arcs[i + LABEL],)):
                labels.push_back(j)
            first.push_back(<int>labels.size())
        for j in range(first[number], first[number + 1]):
            add_arc(result, arcs[i + SOURCE], labels[j], arcs[i + TARGET])
        if result.size() > 3 * limit:
            return None
    return int_array(result)


def splice(int size, const int[::1] arcs, dict inserts, size_t limit):
    """Put a graph in the place of each arc whose label has one. None past `limit` arcs.

    Arcs with the same label and target share a copy.
    """
    cdef Numbering copies, seen
    cdef vector[int] result, starts
    cdef Py_ssize_t i
    cdef int copy, state, label, target
    for label in inserts:
        number_of(seen, label)
    cdef int count = <int>seen.keys.size()
    for i in range(0, arcs.shape[0], 3):
        label, target = arcs[i + LABEL], arcs[i + TARGET]
        if number_of(seen, label) >= count:
            add_arc(result, arcs[i + SOURCE], label, target)
            continue
        copy = number_of(copies, <Key>label << 32 | <Key>target)
        if <size_t>copy == starts.size():
            graph = inserts[label]
            starts.push_back(size)
            _copy(result, graph[1], size)
            for state in graph[2]:
                add_arc(result, size + state, 0, target)
            size += graph[0]
            if result.size() > 3 * limit:
                return None
        add_arc(result, arcs[i + SOURCE], 0, starts[copy])
    return size, int_array(result)


def renumber(const int[::1] arcs):
    """The arcs with their labels numbered in order of appearance, and the label of each number."""
    cdef Numbering seen
    cdef vector[int] result
    cdef Py_ssize_t i
    number_of(seen, 0)
    result.reserve(arcs.shape[0])
    for i in range(0, arcs.shape[0], 3):
        add_arc(result, arcs[i + SOURCE], number_of(seen, arcs[i + LABEL]), arcs[i + TARGET])
    return int_array(result), seen.keys


def column(const int[::1] arcs, int field, const int[::1] table=None):
    """One field of every arc as bytes, perhaps looked up in a table of four-byte values."""
    cdef vector[int] values
    cdef Py_ssize_t i
    values.reserve(arcs.shape[0] // 3)
    for i in range(field, arcs.shape[0], 3):
        values.push_back(arcs[i] if table is None else table[arcs[i]])
    return (<char*>values.data())[:values.size() * sizeof(int)] if values.size() else b""


def packed(network, const int[::1] symbols):
    """The arcs of a network, with labels that hold the pairs of these new symbol numbers."""
    cdef const unsigned int[::1] sources = network.sources, targets = network.targets
    cdef const unsigned int[::1] uppers = network.uppers, lowers = network.lowers
    cdef vector[int] result
    cdef Py_ssize_t i, size = network.state_count, count = sources.shape[0]
    if not count == targets.shape[0] == uppers.shape[0] == lowers.shape[0] or not all(
        0 <= state < size for state in (0, *network.finals)
    ):
        raise ValueError("the network's columns differ in length, or a final state does not exist")
    result.reserve(3 * count)
    for i in range(count):
        if max(sources[i], targets[i]) >= size or max(uppers[i], lowers[i]) >= symbols.shape[0]:
            raise ValueError("an arc names a state or a symbol that does not exist")
        add_arc(result, sources[i], symbols[uppers[i]] << SYMBOL_BITS | symbols[lowers[i]], targets[i])
    return int_array(result)
