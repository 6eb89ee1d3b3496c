# distutils: language = c++
"""Builds the minimal automaton that _keys.pxd reads, from sorted keys, in one pass.

Only the states along the latest key are open. When the next key leaves that path, the states
below the fork can never change again: each is replaced by an equal state that was already
written, or is written now (Daciuk, Mihov, Watson and Watson's method). Children are thus written
before their parents, so the bytes are produced back to front.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport load32, varint_bytes
from morpho.automaton._keys cimport FINAL, HEAD

cdef enum:
    # An open state is its value + 1 (0 if it is not final), then a label and a target per arc.
    VALUE_BYTES = 4
    ARC_BYTES = 5


def build_keys(items):
    """The automaton of (key, number) pairs in ascending order of key, with its padding."""
    cdef Builder builder = Builder()
    cdef bytes key
    for key, value in items:
        builder.add(key, value)
        PyErr_CheckSignals()
    return builder.finish()


cdef class Builder:
    cdef vector[string] path
    cdef bytes last
    cdef unordered_map[string, uint32_t] written
    cdef string backward

    cdef int add(self, bytes key, uint32_t value) except -1:
        cdef size_t shared = 0, depth
        cdef uint32_t marked = 0
        if self.last is None:
            self.path.push_back(string(<char*>&marked, VALUE_BYTES))
        elif key <= self.last:
            raise ValueError("keys must ascend")
        else:
            while shared < <size_t>len(self.last) and key[shared] == self.last[shared]:
                shared += 1
            self.close_below(shared)
        for depth in range(shared, len(key)):
            self.path.push_back(string(<char*>&marked, VALUE_BYTES))
        marked = value + 1
        self.path[len(key)] = string(<char*>&marked, VALUE_BYTES)
        self.last = key
        return 0

    cdef bytes finish(self):
        if self.last is not None:
            self.close_below(0)
            self.write(self.path[0])
        return (<bytes>self.backward)[::-1] + bytes(8)

    cdef int close_below(self, size_t depth) except -1:
        cdef uint32_t* address
        cdef size_t parent
        while self.path.size() > depth + 1:
            address = &self.written[self.path.back()]
            if address[0] == 0:
                self.write(self.path.back())
                address[0] = self.backward.size()
            self.path.pop_back()
            parent = self.path.size() - 1
            self.path[parent].push_back((<char*>self.last)[parent])
            self.path[parent].append(<char*>address, 4)
        return 0

    cdef int write(self, const string& state) except -1:
        """Write a state; its address, counted from the end, is then the size so far."""
        cdef const uint8_t* arcs = <const uint8_t*>state.data() + VALUE_BYTES
        cdef uint32_t marked = load32(<const uint8_t*>state.data()), address, distance
        cdef size_t count = (state.size() - VALUE_BYTES) // ARC_BYTES, width = 1, index, byte
        cdef uint32_t[256] targets
        cdef bytes value
        if marked:
            value = varint_bytes(marked - 1)[::-1]
            self.backward.append(<char*>value, len(value))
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
