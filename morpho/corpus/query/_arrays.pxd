cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t

cdef struct Array:
    const void* data
    int width

cdef struct Path:
    Array codes
    Array rows
    Array table
    bint by_sentence


cdef inline uint32_t at(const Array& array, Py_ssize_t i) noexcept:
    if array.width == 4:
        return (<const uint32_t*>array.data)[i]
    if array.width == 2:
        return (<const uint16_t*>array.data)[i]
    return (<const uint8_t*>array.data)[i]


cdef inline uint32_t value(const Path& path, int word, int sentence) noexcept:
    return at(path.table, at(path.rows, at(path.codes, sentence if path.by_sentence else word)))


@cython.final
cdef class Numbers:
    cdef readonly object view
    cdef readonly long long bound
    cdef Py_ssize_t size
    cdef Array array
    cdef const uint8_t[::1] pinned


@cython.final
cdef class Lookup:
    cdef Numbers codes, rows, table
    cdef Path path

    cdef Path over(self, Numbers bounds) except *
    cdef bytes by_row(self)
