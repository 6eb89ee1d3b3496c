# distutils: language = c++
# cython: cdivision=True
"""Writes readings straight from the kernel's buffers. The module of each format says what it is."""

cimport cython
from cpython.buffer cimport PyBUF_READ
from cpython.dict cimport PyDict_Next
from cpython.exc cimport PyErr_CheckSignals
from cpython.memoryview cimport PyMemoryView_FromMemory
from cpython.object cimport PyObject
from libc.math cimport fabs, rint
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memchr, memcmp, memcpy, memset, strlen
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho._records cimport (
    FORM, LEMMA, POS, READINGS, REJECTED, SCORES, SOURCE, TAG, TOKEN_WORDS, TRACE, WEIGHT, WORDS,
    WRITTEN, field,
)
from morpho.analysis._finder cimport Finder
from morpho.automaton._bytes cimport (
    Buffer, Span, append, bytes_span, first_match, load64, mix, put, reserve, span, utf8,
)
from morpho.automaton._lookup cimport CORPUS, GUESS, USER, Found, KnownTag, Readings, same, text_at

from morpho.text.token import DeferredToken, Token


cdef inline int write(Buffer* out, const char* text) except -1:
    return append(out, text, strlen(text))


cdef inline int write_span(Buffer* out, Span text) except -1:
    return append(out, text.data, text.size)


cdef inline uint64_t any_below(uint64_t eight, uint64_t limit) noexcept:
    return (eight - 0x0101010101010101ULL * limit) & ~eight & 0x8080808080808080ULL


cdef inline uint64_t any_equal(uint64_t eight, uint64_t byte) noexcept:
    return any_below(eight ^ 0x0101010101010101ULL * byte, 1)


cdef inline bint is_plain(Span text) noexcept:
    """Whether it has no byte that a format may have to escape. E2 and C2 start line breaks."""
    cdef uint64_t eight = 0x6161616161616161ULL, found = 0
    cdef size_t index = 0
    if text.size < 8:
        for index in range(text.size):
            eight = eight << 8 | text.data[index]
    while True:
        if text.size >= 8:
            eight = load64(text.data + min(index, text.size - 8))
        found |= any_below(eight, 32) | any_equal(eight, c"\\") | any_equal(eight, c'"')
        found |= any_equal(eight | 0x2020202020202020ULL, 0xE2)
        index += 8
        if index >= text.size:
            return not found


@cython.final
cdef class Text:
    cdef Buffer buffer

    def __dealloc__(self):
        free(self.buffer.data)

    cdef bytes content(self):
        return self.buffer.data[:self.buffer.size] if self.buffer.size else b""


cdef class Format:
    """Writes an input's readings, which have their forms if it was a query."""

    cdef int write(self, Buffer* out, Span given, Readings found, bint is_query) except -1:
        raise NotImplementedError

    def render(self, str form not None, readings):
        cdef Readings found = Readings.__new__(Readings, None)
        for reading in readings:
            found.add_object(reading, None)
        return self.rendered(form, found, False)

    def render_forms(self, str query not None, forms):
        cdef Readings found = Readings.__new__(Readings, None)
        for form, reading in forms:
            found.add_object(reading, form)
        return self.rendered(query, found, True)

    cdef str rendered(self, str given, Readings found, bint is_query):
        cdef Text text = Text()
        self.write(&text.buffer, utf8(given), found, is_query)
        return text.content().decode()


cdef class InPython(Format):
    """A format whose two functions take Python's own values."""

    cdef object for_word, for_query

    def __init__(self, render, render_forms):
        self.for_word, self.for_query = render, render_forms

    cdef int write(self, Buffer* out, Span given, Readings found, bint is_query) except -1:
        render = self.for_query if is_query else self.for_word
        text = render(given.data[:given.size].decode(), found.objects(is_query))
        return write_span(out, utf8(<str?>text))


include "columns.pxi"
include "json.pxi"
include "stream.pxi"
