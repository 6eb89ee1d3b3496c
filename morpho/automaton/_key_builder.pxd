cimport cython
from libc.stdint cimport uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span
from morpho.automaton._strings cimport Strings


@cython.final
cdef class Builder:
    cdef vector[string] path  # only as many as `last` has bytes, and one more, are open
    cdef string last, backward
    cdef Strings written
    cdef vector[uint32_t] addresses

    cdef int add(self, Span key, uint32_t value) except -1
    cdef bytes finish(self)
    cdef int close_below(self, size_t depth) except -1
    cdef int write(self, const string& state) except -1
