# distutils: language = c++
"""Lines in, Xerox-style answers out, with no Python object for a word and without the GIL.

Running text repeats itself, so finished answers are kept in a cache of fixed size. Where the
input does not repeat, keeping them only costs time, and the cache rests for a while.
"""

from cpython.buffer cimport PyBUF_READ
from cpython.exc cimport PyErr_CheckSignals
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memchr, memcmp, memcpy, memset
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport (
    Buffer, Span, append, first_match, load64, mix, put, reserve, span,
)
from morpho.automaton._lookup cimport Lookup
from morpho.automaton._search cimport Answer, Answers, Run, answer_at

cdef enum:
    OUTPUT_BYTES = 1 << 16
    STRIDE = 64
    SLOTS = 1 << 16
    KEPT_BYTES = 1 << 24
    # A cache that answers less than an eighth of this many words rests for REST_WORDS.
    TRIAL_WORDS = 1 << 10
    REST_WORDS = 1 << 15


cdef struct Slot:
    uint64_t head  # the first eight bytes of the input
    uint32_t start
    uint16_t input_size, size


cdef class XeroxWriter:
    """One stream's state: use it from one thread at a time.

    `write` must not keep what it is given. An unknown line with a tab in it, or with a space at
    either end, is left to `answer_untidy`, which returns the output for it.
    """

    cdef Lookup lookup
    cdef Run run
    cdef object write, answer_untidy
    cdef Answers answers
    cdef Buffer out, kept
    cdef vector[Slot] slots
    cdef size_t tried, hits, resting
    cdef bint untidy

    def __init__(self, Lookup lookup not None, Run run, write, answer_untidy):
        self.lookup, self.run, self.write, self.answer_untidy = lookup, run, write, answer_untidy
        self.answers = Answers()

    def __dealloc__(self):
        free(self.out.data)
        free(self.kept.data)

    def feed(self, bytes block not None):
        """Answer the lines of `block`."""
        cdef const uint8_t* data = block
        cdef size_t at = 0, size = len(block)
        cdef Span line = span(data, 0)
        cdef bytes answer
        if size > 8 * TRIAL_WORDS:
            self.slots.resize(SLOTS)
        while at < size:
            self.untidy = False
            self.answers.clear()
            try:
                with nogil:
                    while at < size and self.out.size < OUTPUT_BYTES:
                        line = span(data + at, line_length(data + at, size - at))
                        self.answer_cached(line, size - at >= 8)
                        at += line.size + 1
                        if self.answers.slow or self.untidy:
                            break
            except ValueError:
                raise self.lookup.damaged() from None
            if self.untidy:
                answer = self.answer_untidy(line.data[:line.size])
                append(&self.out, <const char*>answer, len(answer))
            elif self.answers.cut:
                self.lookup.report_cut(line.data[:line.size].decode("utf-8", "replace"))
            if self.out.size >= OUTPUT_BYTES or at >= size:
                self.write(PyMemoryView_FromMemory(<char*>self.out.data, self.out.size, PyBUF_READ))
                self.out.size = 0
            PyErr_CheckSignals()

    cdef inline int answer_cached(self, Span line, bint can_load) except -1 nogil:
        if self.resting or self.slots.empty() or not can_load:
            self.resting -= self.resting > 0
            return self.answer(line)
        self.tried += 1
        if self.tried == TRIAL_WORDS:
            self.resting = REST_WORDS if self.hits * 8 < self.tried else 0
            self.tried = self.hits = 0
        cdef bint brief = line.size < 8
        cdef uint64_t head = load64(line.data) & ((1ULL << 8 * line.size) - 1 if brief else ~0ULL)
        cdef uint64_t tail = 0 if brief else load64(line.data + line.size - 8)
        cdef Slot* slot = &self.slots[mix(head, tail * 31 + line.size) & (SLOTS - 1)]
        # An answer starts with its input, so the input needs no copy of its own.
        if slot.size and slot.head == head and slot.input_size == line.size:
            if brief or memcmp(self.kept.data + slot.start, line.data, line.size) == 0:
                self.hits += 1
                reserve(&self.out, slot.size + STRIDE)
                copy_in_strides(self.out.data + self.out.size, self.kept.data + slot.start, slot.size)
                self.out.size += slot.size
                return 0
        cdef size_t start = self.out.size
        self.answer(line)
        if self.answers.cut or self.untidy or self.out.size - start > 0xFFFF:
            return 0
        if self.kept.size > KEPT_BYTES:
            self.kept.size = 0
            memset(self.slots.data(), 0, SLOTS * sizeof(Slot))
        slot.head, slot.input_size = head, line.size
        slot.start, slot.size = self.kept.size, self.out.size - start
        reserve(&self.kept, slot.size + STRIDE)
        put(&self.kept, self.out.data + start, slot.size)
        return 0

    cdef int answer(self, Span line) except -1 nogil:
        cdef size_t index, start, end
        cdef const Answer* answer
        self.lookup.search(self.run, line, self.answers)
        if not self.answers.count and is_untidy(line):
            self.untidy = True
            return 0
        reserve(&self.out, (self.answers.count + 1) * (line.size + 5) + self.answers.text.size)
        for index in range(self.answers.count):
            answer = answer_at(self.answers, index)
            start = answer.analysis if self.run == Run.ANALYSE else answer.form
            end = answer.end if self.run == Run.ANALYSE else answer.analysis
            put(&self.out, line.data, line.size)
            put(&self.out, b"\t", 1)
            put(&self.out, self.answers.text.data + start, end - start)
            put(&self.out, b"\n", 1)
        if not self.answers.count:
            put(&self.out, line.data, line.size)
            put(&self.out, b"\t+?\n", 4)
        put(&self.out, b"\n", 1)
        return 0


cdef inline size_t line_length(const uint8_t* data, size_t size) noexcept nogil:
    cdef size_t length = 0, index
    while length + 8 <= size:
        index = first_match(data + length, c"\n")
        length += index
        if index < 8:
            return length
    while length < size and data[length] != c"\n":
        length += 1
    return length


cdef inline void copy_in_strides(uint8_t* target, const uint8_t* source, size_t size) noexcept nogil:
    """Both sides need room for one stride more. A copy of fixed size is a few instructions."""
    cdef size_t done = 0
    while done < size:
        memcpy(target + done, source + done, STRIDE)
        done += STRIDE


cdef inline bint is_untidy(Span line) noexcept nogil:
    if not line.size:
        return False
    cdef const uint8_t* last = line.data + line.size - 1
    if line.data[0] == c" " or last[0] == c" " or memchr(line.data, c"\t", line.size):
        return True
    # A no-break space is C2 A0.
    return line.size > 1 and (
        (line.data[0] == 0xC2 and line.data[1] == 0xA0) or (last[-1] == 0xC2 and last[0] == 0xA0)
    )
