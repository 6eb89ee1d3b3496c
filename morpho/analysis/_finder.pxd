cimport cython

from morpho.automaton._bytes cimport Span
from morpho.automaton._lookup cimport Lookup, Maker, Readings, Speller


@cython.final
cdef class Guesser:
    cdef const unsigned char[::1] ending_bytes, choice_bytes
    cdef Span endings, choices
    cdef object rules, damaged
    cdef bytes name_tag

    cdef int guess(self, str word, Readings found) except -1
    cdef int apply(self, str word, int extra_tenths, Readings found) except -1


@cython.final
cdef class Finder:
    cdef Maker maker
    cdef tuple users, spellers
    cdef object lexicon, learnt, report_cut, open_guesser, with_words, restorable
    cdef Lookup direct  # the lexicon, if it can be asked without Python
    cdef Guesser guesser
    cdef bytes boundary
    cdef bint angled
    cdef double fallback_weight
    cdef Readings spare

    cdef list readings(self, str word, bint exact, bint guess)
    cdef int find(self, Span text, str word, bint exact, bint guess, Readings found) except -1
    cdef int spell(self, Span text, str word, bint exact, bint guess, Readings found) except -1
    cdef int ask_learnt(self, Span text, str word, bint exact, bint guess, Readings found) except -1
    cdef int add_spelled(self, Span text, bint exact, Readings found) except -1
    cdef int complete(self, Span text, str word, bint exact, bint guess, Readings found) except -1
    cdef bint generate(self, Span query, bint exact, Readings found) except -1
    cdef int look_up(self, Span text, Readings found) except -1
    cdef int respell(self, str word, Readings found) except -1
    cdef int guess(self, str word, Readings found) except -1
    cdef void drop_fallbacks(self, Readings found, size_t start) noexcept
    cdef bint joins(self, Span tag) noexcept
