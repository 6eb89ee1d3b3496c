# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Reads and writes the `##states##` section that foma.py describes."""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.string cimport string
from libcpp.vector cimport vector

from twolevel.automata._interner cimport int_array


def read_states(const unsigned char[::1] text, int size, const int[::1] symbols):
    """The sources, targets, uppers, lowers and finals. `symbols` has -1 for an unlisted number."""
    cdef vector[int] sources, targets, uppers, lowers, finals
    cdef long long fields[5]
    cdef long long* arc
    cdef long long state = -1, value, upper, lower
    cdef Py_ssize_t at = 0, start, end = text.shape[0]
    cdef int count
    cdef bint negative
    while at < end:
        count = 0
        while True:
            negative = at < end and text[at] == c"-"
            at += negative
            start, value = at, 0
            while at < end and c"0" <= text[at] <= c"9" and at - start < 10:
                value = 10 * value + text[at] - c"0"
                at += 1
            if at == start or count == 5 or (at < end and text[at] != c" " and text[at] != c"\n"):
                raise ValueError("a line of its states is not two to five numbers")
            fields[count] = -value if negative else value
            count += 1
            at += 1
            if at > end or text[at - 1] == c"\n":
                break
        arc = fields
        if count > 3:
            state, arc, count = fields[0], arc + 1, count - 2
        if count < 2 or not (0 <= state < size and -1 <= arc[count - 1] < size):
            raise ValueError("an arc names a state that does not exist")
        if arc != fields and arc[count] == 1:
            finals.push_back(state)
        if arc[count - 1] >= 0:
            upper, lower = arc[0], arc[count - 2]
            if (
                min(upper, lower) < 0
                or max(upper, lower) >= symbols.shape[0]
                or min(symbols[upper], symbols[lower]) < 0
                or (upper == 2) != (lower == 2)
            ):
                raise ValueError("an arc names a symbol that does not exist")
            sources.push_back(state)
            targets.push_back(arc[count - 1])
            uppers.push_back(symbols[upper])
            lowers.push_back(symbols[lower])
    return (
        int_array(sources), int_array(targets), int_array(uppers), int_array(lowers),
        int_array(finals),
    )


cdef inline int _put(string& text, long long number, char after) except -1:
    cdef char digits[24]
    cdef int at = 23
    digits[at] = after
    while at == 23 or number:
        at -= 1
        digits[at] = c"0" + number % 10
        number //= 10
    text.append(digits + at, 24 - at)
    return 0


def write_states(network, const int[::1] symbols):
    """The text, its number of lines, and whether it is a transducer. The start becomes state 0."""
    cdef const unsigned int[::1] sources = network.sources, targets = network.targets
    cdef const unsigned int[::1] uppers = network.uppers, lowers = network.lowers
    cdef size_t size = network.state_count, start = network.start, state, old, target, lines = 0
    cdef vector[size_t] first = vector[size_t](size + 2)
    cdef vector[int] order = vector[int](sources.shape[0])
    cdef vector[char] final = vector[char](size)
    cdef string text
    cdef Py_ssize_t arc
    cdef size_t at
    cdef int upper, lower
    cdef bint is_transducer = False
    for arc in range(sources.shape[0]):
        if max(sources[arc], targets[arc], start) >= size or (
            max(uppers[arc], lowers[arc]) >= symbols.shape[0]
        ):
            raise ValueError("an arc names a state or a symbol that does not exist")
        first[sources[arc] + 2] += 1
    for state in range(size):
        first[state + 2] += first[state + 1]
    for arc in range(sources.shape[0]):
        order[first[sources[arc] + 1]] = arc
        first[sources[arc] + 1] += 1
    for state in network.finals:
        if state < size:
            final[state] = 1
    for state in range(size):
        if state % 4096 == 0:
            PyErr_CheckSignals()
        old = start if state == 0 else 0 if state == start else state
        _put(text, state, c" ")
        if first[old] == first[old + 1]:
            text.append(b"-1 -1 ")
            _put(text, final[old], c"\n")
            lines += 1
        for at in range(first[old], first[old + 1]):
            arc = order[at]
            upper, lower, target = symbols[uppers[arc]], symbols[lowers[arc]], targets[arc]
            is_transducer |= upper != lower or upper == 1
            _put(text, upper, c" ")
            if upper != lower:
                _put(text, lower, c" ")
            target = 0 if target == start else start if target == 0 else target
            _put(text, target, c" " if at == first[old] else c"\n")
            if at == first[old]:
                _put(text, final[old], c"\n")
            lines += 1
    return <bytes>text, lines, is_transducer
