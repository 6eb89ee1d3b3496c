cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcmp
from libcpp.string cimport string
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Buffer, Span, append, span
from morpho.automaton._search cimport Answers, Run


cdef enum Source:
    LEXICON, USER, GUESS, CORPUS

cdef struct Piece:
    uint32_t start, size

cdef struct Found:
    Piece form, lemma, tag, analysis  # the form only where it was generated
    bint plain  # the analysis is lemma+tag
    Source source
    int original  # its place among the `originals`, or -1
    double weight

cdef struct KnownTag:
    Piece tag, pos


@cython.final
cdef class Maker:
    cdef type reading_type
    cdef object part_of_speech
    cdef readonly object damaged
    cdef Buffer text
    cdef vector[KnownTag] tags
    cdef vector[uint32_t] slots
    cdef list names

    cdef size_t slot(self, Span tag) noexcept
    cdef Py_ssize_t number(self, Span tag) except -1
    cdef str decode(self, Span text)


@cython.final
cdef class Distinct:
    cdef Buffer text
    cdef vector[Piece] few
    cdef unordered_set[string] many

    cdef void clear(self) noexcept
    cdef bint is_new(self, Span key) except -1


@cython.final
cdef class Readings:
    cdef Maker maker
    cdef Answers answers
    cdef Buffer text
    cdef vector[Found] items
    cdef list originals
    cdef bint distinct  # no two items have the same form and analysis
    cdef bint cut, slow  # as in Answers, for any search so far
    cdef Distinct seen

    cdef void clear(self) noexcept
    cdef int add(self, Span stem, Span ending, Span tag, double weight, Source source) except -1
    cdef int add_object(self, reading, str form) except -1
    cdef int merge(self, size_t start) except -1
    cdef object reading(self, size_t index, str lemma)
    cdef list objects(self, bint with_forms)


@cython.final
cdef class Lookup:
    cdef readonly tuple searchers
    cdef vector[void*] unlocked  # the same searchers, for use without the GIL
    cdef Maker maker
    cdef Source source
    cdef object lemma_and_tag, report_cut
    cdef Readings spare

    cdef int find(self, Run run, Span text, Readings found) except -1
    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil
    cdef int take(self, Run run, Span text, Readings found) except -1
    cdef int take_scattered(self, Found* item, Readings found) except -1


cdef class Speller:
    cdef int spell(self, Span word, bint exact, Readings found) except -1


@cython.final
cdef class Batch:
    cdef Answers all, one
    cdef vector[size_t] record_ends, text_ends, cuts

    cdef size_t search(self, Lookup lookup, const Span* texts, size_t count) except 0
    cdef int restore(self, size_t index, Answers answers) except -1


cdef inline Span text_at(Readings found, Piece piece) noexcept:
    """Good until more text is added."""
    return span(found.text.data + piece.start, piece.size)


cdef inline bint same(Span first, Span second) noexcept:
    return first.size == second.size and (not first.size or memcmp(first.data, second.data, first.size) == 0)


cdef inline Piece keep(Buffer* buffer, Span text) except *:
    append(buffer, text.data, text.size)
    return Piece(buffer.size - text.size, text.size)
