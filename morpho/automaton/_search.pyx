# distutils: language = c++
"""What every kind of automaton offers (a Searcher) and where it puts its results (Answers).

A searcher never changes after it is opened. All that a search writes is in its own Answers,
which is what makes lookup safe across threads without a lock.
"""

from libc.stdlib cimport free
from libc.string cimport memcmp
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector


cdef struct Ranked:
    const uint8_t* text
    Answer answer


cdef class Searcher:
    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil:
        """Add the answers for `text` to those that are there."""
        with gil:
            raise NotImplementedError

    def begins(self, bytes text):
        """Whether some form may start with this text. Its spaces must be the form's own."""
        raise NotImplementedError


cdef class Answers:
    def __dealloc__(self):
        free(self.text.data)
        free(self.records.data)

    cdef void clear(self) noexcept nogil:
        self.text.size = self.records.size = self.count = 0
        self.cut = self.slow = False
        self.ordered = True

    cdef void put_in_order(self) noexcept nogil:
        """Best weight first, then by analysis and form. Of equal answers the best one stays."""
        if self.ordered or self.count < 2:
            return
        cdef vector[Ranked] ranked = vector[Ranked](self.count)
        cdef size_t index, kept = 1
        cdef bint weighted = False
        for index in range(self.count):
            ranked[index].text = self.text.data
            ranked[index].answer = answer_at(self, index)[0]
            weighted |= ranked[index].answer.weight != ranked[0].answer.weight
        sort(ranked.begin(), ranked.end(), &by_text)
        for index in range(1, self.count):
            if compare_text(ranked[kept - 1], ranked[index]):
                ranked[kept] = ranked[index]
                kept += 1
        if weighted:
            sort(ranked.begin(), ranked.begin() + kept, &by_weight)
        for index in range(kept):
            answer_at(self, index)[0] = ranked[index].answer
        self.count = kept
        self.records.size = kept * sizeof(Answer)


cdef inline int compare(
    const uint8_t* text, size_t left, size_t left_end, size_t right, size_t right_end
) noexcept nogil:
    cdef size_t left_size = left_end - left, right_size = right_end - right
    return memcmp(text + left, text + right, min(left_size, right_size)) or (
        <int>(left_size > right_size) - <int>(left_size < right_size)
    )


cdef inline int compare_text(const Ranked& left, const Ranked& right) noexcept nogil:
    cdef const Answer* a = &left.answer
    cdef const Answer* b = &right.answer
    return compare(left.text, a.analysis, a.end, b.analysis, b.end) or compare(
        left.text, a.form, a.analysis, b.form, b.analysis
    )


cdef bint by_text(const Ranked& left, const Ranked& right) noexcept nogil:
    cdef int order = compare_text(left, right)
    return order < 0 if order else left.answer.weight < right.answer.weight


cdef bint by_weight(const Ranked& left, const Ranked& right) noexcept nogil:
    if left.answer.weight != right.answer.weight:
        return left.answer.weight < right.answer.weight
    return compare_text(left, right) < 0
