# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""The numbers and the arcs of the format that lttoolbox.py describes. A fault is a ValueError."""

from cpython cimport array
from libc.math cimport fabs, ldexp
from libc.stdint cimport int32_t, uint8_t, uint32_t


cdef class Cursor:
    cdef const uint8_t[::1] content
    cdef public size_t at
    cdef size_t size

    def __init__(self, content):
        self.content, self.size = content, len(content)

    cpdef Py_ssize_t number(self) except -1:
        return read_number(self)

    cpdef Py_ssize_t count(self) except -1:
        """A number of things, each of which takes a byte at least."""
        cdef Py_ssize_t count = read_number(self)
        if <size_t>count > self.size - self.at:
            raise ValueError("it ends too early")
        return count

    def numbers(self, size_t each=1):
        """A count, and `each` numbers for everything counted."""
        return [read_number(self) for _ in range(each * self.count())]

    cpdef double weight(self) except? -1:
        cdef int32_t mantissa = wide_number(self), exponent = wide_number(self)
        cdef double weight = ldexp(<double>mantissa / 0x40000000, exponent)
        if not fabs(weight) < 1e29:
            raise ValueError("a weight is out of range")
        return weight

    def arcs(self, network, const uint32_t[::1] reads, const uint32_t[::1] writes, bint weighted):
        """Add the states of one section. `reads` and `writes` have the symbols of each pair."""
        cdef size_t first = network.state_count, states = self.count(), start = self.at
        cdef size_t state, pair, total = 0, index = len(network.sources)
        cdef double weight = 0
        for state in range(states):
            for _ in range(self.count()):
                total += 1
                read_number(self)
                read_number(self)
                if weighted:
                    self.weight()
        self.at = start
        for column in (network.sources, network.targets, network.uppers, network.lowers, network.weights):
            array.resize(column, index + total)
        cdef uint32_t[::1] sources = network.sources, targets = network.targets
        cdef uint32_t[::1] uppers = network.uppers, lowers = network.lowers
        cdef float[::1] weights = network.weights
        for state in range(states):
            pair = 0
            for _ in range(read_number(self)):
                pair += read_number(self)
                if pair >= <size_t>reads.shape[0]:
                    raise ValueError("an arc has a pair that is not in the alphabet")
                sources[index] = first + state
                targets[index] = first + <uint32_t>(state + read_number(self)) % <uint32_t>states
                uppers[index], lowers[index] = reads[pair], writes[pair]
                if weighted:
                    weight = self.weight()
                # lt-proc passes over the weight of an arc that neither reads nor writes.
                weights[index] = weight if reads[pair] or writes[pair] else 0
                index += 1
        network.state_count += states


cdef inline Py_ssize_t read_number(Cursor cursor) except -1:
    cdef size_t at = cursor.at, end, value
    if at >= cursor.size or at + (cursor.content[at] >> 6) >= cursor.size:
        raise ValueError("it ends too early")
    value, end = cursor.content[at] & 63, at + (cursor.content[at] >> 6)
    while at < end:
        at += 1
        value = value << 8 | cursor.content[at]
    cursor.at = end + 1
    return value


cdef inline int32_t wide_number(Cursor cursor) except? -1:
    cdef uint32_t high = read_number(cursor)
    return high if high < 1 << 26 else high << 26 | <uint32_t>read_number(cursor)
