from libc.stdint cimport int32_t, uint8_t, uint32_t

from morpho.automaton._bytes cimport Buffer, Span


cpdef enum Run:
    ANALYSE  # the input is a form
    GENERATE  # the input is a whole analysis string
    INFLECT  # the input is a lemma, and any tags may follow it
    EXTEND  # the same, and further words may follow the tags


cdef struct Answer:
    # The form lies in Answers.text from `form` to `analysis`, and the analysis from there to
    # `end`. ANALYSE leaves the form empty.
    uint32_t form, analysis, lemma, lemma_end, end
    int32_t tag  # its number in a list; else -1, or -2 if letters may follow a tag
    float weight


cdef class Answers:
    cdef Buffer text, records
    cdef size_t count
    cdef bint cut  # a limit was reached, so there may be more
    cdef bint ordered  # in their final order, with no duplicates
    cdef bint slow  # the search took long enough to look for Ctrl-C now

    cdef void clear(self) noexcept nogil
    cdef void put_in_order(self) noexcept nogil


cdef class Searcher:
    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil


cdef inline Answer* answer_at(Answers answers, size_t index) noexcept nogil:
    return <Answer*>answers.records.data + index
