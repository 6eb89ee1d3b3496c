# distutils: language = c++
"""A log-linear classifier whose labels are made of parts, as a tag is made of features.

A weight joins a feature with a part, and a label scores the sum over its parts. So what is learnt of
one label holds for all that share a part with it. The weights answer three questions: which known
label is likely; which value each slot of a label has, so that new labels can be put together; and
which of some options, such as lemmas, goes with a given label.

    section = rows u32, then their keys in order (u32), then their starts and an end (u32), then cells
    cell    = part u16, weight i16 in units of 1/SCALE

Features are the bytes of their keys, as _evidence.pyx makes them. `Classifier` reads what
`Lessons.pack` writes.
"""

cimport cython

from libc.math cimport expf, fabsf, lroundf, sqrtf
from libc.stdint cimport int16_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.algorithm cimport max_element, sort
from libcpp.pair cimport pair
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, load32, mix, view_span

cpdef enum:
    MAX_PARTS = 0xFFFF

cdef float SCALE = 256
# A label that is this far behind the best has no chance worth computing.
cdef float HOPELESS = 7.5

ctypedef pair[uint16_t, uint16_t] Value
ctypedef pair[float, vector[uint16_t]] Composed

include "lessons.pxi"


@cython.final
cdef class Labels:
    """`labels` has the parts of each, and `values` what stands in its slots, as places in `slots`.

    A slot is a list of values, and a value is a pair of parts. Every label has slot 0, and its value
    there says which others it has: those in `further`.
    """

    cdef vector[uint32_t] starts
    cdef vector[uint16_t] parts
    cdef vector[vector[Value]] slots
    cdef vector[vector[size_t]] further, values
    cdef size_t count, part_count

    def __init__(self, labels, values, slots, further):
        self.values, self.slots, self.further = values, slots, further
        self.starts.push_back(0)
        for parts in labels:
            for part in parts:
                self.parts.push_back(part)
                self.part_count = max(self.part_count, <size_t>self.parts.back() + 1)
            self.starts.push_back(self.parts.size())
        self.count = self.starts.size() - 1
        for slot in self.slots:
            for value in slot:
                self.part_count = max(self.part_count, <size_t>max(value.first, value.second) + 1)

    cdef int slot_shares(self, size_t slot, const float* sums, vector[float]& shares) except -1 nogil:
        cdef size_t at
        shares.resize(self.slots[slot].size())
        for at in range(shares.size()):
            shares[at] = sums[self.slots[slot][at].first] + sums[self.slots[slot][at].second]
        softmax(shares)
        return 0

    cdef inline float score(self, size_t label, const float* sums) noexcept nogil:
        cdef float total = 0
        cdef size_t at
        for at in range(self.starts[label], self.starts[label + 1]):
            total += sums[self.parts[at]]
        return total

    cdef void shares(self, const float* sums, vector[float]& shares, float hopeless=HOPELESS) noexcept nogil:
        cdef size_t label
        for label in range(self.count):
            shares[label] = self.score(label, sums)
        softmax(shares, hopeless)


cdef int keep_best(vector[Composed]& found, float least, size_t most) except -1:
    """Their chances are negated, so that the best sort first."""
    sort(found.begin(), found.end())
    while found.size() > 1 and (found.size() > most or -found.back().first < least):
        found.pop_back()
    return 0


cdef void softmax(vector[float]& scores, float hopeless=HOPELESS) noexcept nogil:
    cdef float best = -1e30, total = 0
    cdef size_t at
    for at in range(scores.size()):
        best = max(best, scores[at])
    for at in range(scores.size()):
        scores[at] = expf(scores[at] - best) if scores[at] > best - hopeless else 0
        total += scores[at]
    for at in range(scores.size()):
        scores[at] /= total


@cython.final
cdef class Classifier:
    cdef const uint8_t[::1] content
    cdef const uint8_t* keys
    cdef const uint8_t* starts
    cdef const uint8_t* cells
    cdef size_t rows, cell_count
    cdef Labels labels

    def __init__(self, content, Labels labels not None):
        self.content, self.labels = content, labels
        cdef Span whole = view_span(self.content)
        if whole.size < 8 or 8 + 8 * <size_t>load32(whole.data) > whole.size or not labels.count:
            raise ValueError("the rows do not fit")
        self.rows = load32(whole.data)
        self.keys = whole.data + 4
        self.starts = self.keys + 4 * self.rows
        self.cells = self.starts + 4 * self.rows + 4
        self.cell_count = (whole.data + whole.size - self.cells) // 4

    cdef int add_up(self, bytes features, vector[float]& sums) except -1:
        cdef const uint8_t* given = features
        cdef size_t index, low, high, middle, at
        cdef uint32_t key, cell
        sums.assign(self.labels.part_count, 0)
        for index in range(<size_t>len(features) // 4):
            key, low, high = load32(given + 4 * index), 0, self.rows
            while low < high:
                middle = (low + high) // 2
                if load32(self.keys + 4 * middle) < key:
                    low = middle + 1
                else:
                    high = middle
            if low == self.rows or load32(self.keys + 4 * low) != key:
                continue
            for at in range(load32(self.starts + 4 * low), min(<size_t>load32(self.starts + 4 * low + 4), self.cell_count)):
                cell = load32(self.cells + 4 * at)
                if cell & 0xFFFF < sums.size():
                    sums[cell & 0xFFFF] += <int16_t>(cell >> 16) / SCALE
        return 0

    def likely(self, bytes features not None, float least, size_t most):
        """The likeliest labels, each as its share and its number."""
        cdef vector[float] sums, shares = vector[float](self.labels.count)
        cdef vector[pair[float, size_t]] ranked
        cdef size_t label
        self.add_up(features, sums)
        self.labels.shares(sums.data(), shares)
        for label in range(shares.size()):
            if shares[label] >= min(least, 1.0 / shares.size()):
                ranked.push_back(pair[float, size_t](-shares[label], label))
        sort(ranked.begin(), ranked.end())
        while ranked.size() > most or (ranked.size() > 1 and -ranked.back().first < least):
            ranked.pop_back()
        return [(-each.first, each.second) for each in ranked]

    def share(self, bytes features not None, labels):
        """That of some labels together."""
        cdef vector[float] sums, shares = vector[float](self.labels.count)
        self.add_up(features, sums)
        self.labels.shares(sums.data(), shares, 60)
        return sum([shares.at(label) for label in labels])

    def composed(self, bytes features not None, float least, size_t most):
        """The likeliest values of the slots together, with their chances. The best is always there."""
        cdef Labels labels = self.labels
        cdef vector[float] sums, firsts, shares
        cdef vector[Composed] found, beam, longer
        cdef size_t first, at
        if labels.slots.empty():
            raise ValueError("these labels have no slots")
        self.add_up(features, sums)
        labels.slot_shares(0, sums.data(), firsts)
        cdef float best = cython.operator.dereference(max_element(firsts.begin(), firsts.end()))
        for first in range(firsts.size()):
            if firsts[first] < min(least, best):
                continue
            beam.assign(1, Composed(-firsts[first], vector[uint16_t](1, first)))
            for slot in labels.further[first]:
                labels.slot_shares(slot, sums.data(), shares)
                longer.clear()
                for each in beam:
                    for at in range(shares.size()):
                        if shares[at] >= min(least, 0.5 / shares.size()):
                            longer.push_back(each)
                            longer.back().first = each.first * shares[at]
                            longer.back().second.push_back(at)
                keep_best(longer, least, most)
                beam.swap(longer)
            found.insert(found.end(), beam.begin(), beam.end())
        keep_best(found, least, most)
        return [(-each.first, tuple(each.second)) for each in found]

    def choose(self, options, labels):
        """For each of the labels, the share of each option."""
        cdef vector[size_t] numbers = labels
        cdef vector[vector[float]] scores = vector[vector[float]](numbers.size())
        cdef vector[float] sums
        cdef size_t at
        for number in numbers:
            if number >= self.labels.count:
                raise ValueError("not a label")
        for features in options:
            self.add_up(<bytes?>features, sums)
            for at in range(numbers.size()):
                scores[at].push_back(self.labels.score(numbers[at], sums.data()))
        for at in range(numbers.size()):
            softmax(scores[at])
        return scores
