# distutils: language = c++
"""Builds the minimal automaton that _keys.pxd reads, from sorted keys, in one pass.

Only the states along the latest key are open. When the next key leaves that path, the states
below the fork can never change again: each is replaced by an equal state that was already
written, or is written now (Daciuk, Mihov, Watson and Watson's method). Children are thus written
before their parents, so the bytes are produced back to front.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from morpho.automaton._bytes cimport load32, span
from morpho.automaton._keys cimport FINAL, HEAD
from morpho.automaton._strings cimport put_varint, string_number

cdef enum:
    # An open state is its value + 1 (0 if it is not final), then a label and a target per arc.
    VALUE_BYTES = 4
    ARC_BYTES = 5


def build_keys(items):
    """The automaton of (key, number) pairs in ascending order of key, with its padding."""
    cdef Builder builder = Builder()
    cdef bytes key
    for key, value in items:
        builder.add(span(<const char*>key, len(key)), value)
        PyErr_CheckSignals()
    return builder.finish()


@cython.final
cdef class Builder:
    cdef int add(self, Span key, uint32_t value) except -1:
        cdef size_t shared = 0, depth
        while shared < min(key.size, self.last.size()) and key.data[shared] == <uint8_t>self.last[shared]:
            shared += 1
        if self.path.size() and (
            shared == key.size
            or (shared < self.last.size() and key.data[shared] < <uint8_t>self.last[shared])
        ):
            raise ValueError("keys must ascend")
        self.close_below(shared)
        if self.path.size() <= key.size:
            self.path.resize(key.size + 1, string(<size_t>VALUE_BYTES, <char>0))
        value += 1
        memcpy(&self.path[key.size][0], &value, VALUE_BYTES)
        self.last.assign(<const char*>key.data, key.size)
        return 0

    cdef bytes finish(self):
        if self.path.size():
            self.close_below(0)
            self.write(self.path[0])
        return (<bytes>self.backward)[::-1] + bytes(8)

    cdef int close_below(self, size_t depth) except -1:
        cdef size_t at, number
        for at in range(self.last.size(), depth, -1):
            number = string_number(self.written, span(self.path[at].data(), self.path[at].size()))
            if number == self.addresses.size():
                self.write(self.path[at])
                self.addresses.push_back(self.backward.size())
            self.path[at].assign(<size_t>VALUE_BYTES, <char>0)
            self.path[at - 1].push_back(self.last[at - 1])
            self.path[at - 1].append(<char*>&self.addresses[number], 4)
        return 0

    cdef int write(self, const string& state) except -1:
        """Write a state; its address, counted from the end, is then the size so far."""
        cdef const uint8_t* arcs = <const uint8_t*>state.data() + VALUE_BYTES
        cdef uint32_t marked = load32(<const uint8_t*>state.data()), address, distance
        cdef size_t count = (state.size() - VALUE_BYTES) // ARC_BYTES, width = 1, index, byte
        cdef uint32_t[256] targets
        cdef string value
        if marked:
            put_varint(value, marked - 1)
            for index in reversed(range(value.size())):
                self.backward.push_back(value[index])
        elif count == 1 and arcs[0] < HEAD and load32(arcs + 1) == self.backward.size():
            self.backward.push_back(arcs[0])
            return 0
        for index in range(count):
            address = load32(arcs + index * ARC_BYTES + 1)
            distance = self.backward.size() - address
            targets[index] = 2 * distance if distance <= address else 2 * address + 1
            while width < 4 and targets[index] >> 8 * width:
                width += 1
        for index in reversed(range(count)):
            for byte in reversed(range(width)):
                self.backward.push_back(<char>(targets[index] >> 8 * byte))
        for index in reversed(range(count)):
            self.backward.push_back(arcs[index * ARC_BYTES])
        if count > 2:
            self.backward.push_back(<char>count)
        self.backward.push_back(HEAD | (FINAL if marked else 0) | (width - 1) << 2 | min(count, 3))
        return 0
