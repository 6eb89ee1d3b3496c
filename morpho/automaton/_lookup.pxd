cimport cython
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span
from morpho.automaton._search cimport Answers, Run


@cython.final
cdef class Lookup:
    cdef readonly tuple searchers
    cdef vector[void*] unlocked  # the same searchers, for use without the GIL
    cdef type reading_type
    cdef object part_of_speech, lemma_and_tag, source, report_cut, damaged
    cdef list list_tags
    cdef dict other_tags
    cdef Answers spare

    cpdef list analyse(self, str form)
    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil
    cdef list results(self, Run run, str text, Answers answers)
    cdef tuple tag_and_pos(self, int number, const char* text, size_t size)
