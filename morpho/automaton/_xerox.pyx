# distutils: language = c++
"""Lines in, Xerox-style answers out, with no Python object for a word and without the GIL.

Running text repeats itself, so finished answers are kept in a cache of fixed size. Where the
input does not repeat, keeping them only costs time, and the cache rests for a while.
"""

from cpython.buffer cimport PyBUF_READ
from cpython.exc cimport PyErr_CheckSignals
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memchr, memcmp, memset
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Buffer, Span, append, load64, mix, put, reserve, span
from morpho.automaton._lookup cimport Lookup
from morpho.automaton._search cimport Answer, Answers, Run, answer_at

cdef enum:
    OUTPUT_BYTES = 1 << 16
    SLOTS = 1 << 16
    KEPT_BYTES = 1 << 24
    # A cache that answers less than an eighth of this many words rests for sixteen times as many.
    TRIAL_WORDS = 1 << 13


cdef struct Slot:
    uint32_t check, input_size, start, size


cdef class XeroxWriter:
    """One stream's state: use it from one thread at a time."""

    cdef Lookup lookup
    cdef Run run
    cdef object write
    cdef Answers answers
    cdef Buffer out, kept
    cdef vector[Slot] slots
    cdef size_t tried, hits, resting

    def __init__(self, Lookup lookup not None, Run run, write):
        self.lookup, self.run, self.write = lookup, run, write
        self.answers = Answers()

    def __dealloc__(self):
        free(self.out.data)
        free(self.kept.data)

    def feed(self, bytes block not None):
        """Answer the lines of `block`. `write` must not keep what it is given."""
        cdef const uint8_t* data = block
        cdef size_t at = 0, size = len(block)
        cdef const uint8_t* end
        cdef Span line = span(data, 0)
        if size > TRIAL_WORDS:
            self.slots.resize(SLOTS)
        while at < size:
            self.out.size = 0
            self.answers.clear()
            try:
                with nogil:
                    while at < size and self.out.size < OUTPUT_BYTES and not self.answers.slow:
                        end = <const uint8_t*>memchr(data + at, c"\n", size - at)
                        line = span(data + at, end - data - at if end else size - at)
                        self.answer_cached(line, size - at >= 8)
                        at += line.size + 1
            except ValueError:
                raise self.lookup.damaged() from None
            if self.out.size:
                self.write(PyMemoryView_FromMemory(<char*>self.out.data, self.out.size, PyBUF_READ))
            if self.answers.cut:
                self.lookup.report_cut(line.data[:line.size].decode("utf-8", "replace"))
            PyErr_CheckSignals()

    cdef inline int answer_cached(self, Span line, bint can_load) except -1 nogil:
        if self.resting or self.slots.empty() or not can_load:
            self.resting -= self.resting > 0
            return self.answer(line)
        self.tried += 1
        if self.tried == TRIAL_WORDS:
            self.resting = 16 * TRIAL_WORDS if self.hits * 8 < self.tried else 0
            self.tried = self.hits = 0
        cdef uint64_t code = hash_line(line)
        cdef Slot* slot = &self.slots[code & (SLOTS - 1)]
        # An answer starts with its input, so the input needs no copy of its own.
        if slot.size and slot.check == code >> 32 and slot.input_size == line.size:
            if memcmp(self.kept.data + slot.start, line.data, line.size) == 0:
                self.hits += 1
                return append(&self.out, self.kept.data + slot.start, slot.size)
        cdef size_t start = self.out.size
        self.answer(line)
        if self.answers.cut:
            return 0
        if self.kept.size > KEPT_BYTES:
            self.kept.size = 0
            memset(self.slots.data(), 0, SLOTS * sizeof(Slot))
        slot.check, slot.input_size = code >> 32, line.size
        slot.start, slot.size = self.kept.size, self.out.size - start
        return append(&self.kept, self.out.data + start, slot.size)

    cdef int answer(self, Span line) except -1 nogil:
        cdef size_t index, start, end
        cdef const Answer* answer
        self.lookup.search(self.run, line, self.answers)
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


cdef inline uint64_t hash_line(Span line) noexcept nogil:
    """Eight bytes must be readable at the start of the line, however short it is."""
    cdef uint64_t code = line.size
    cdef size_t index = 0
    if line.size < 8:
        return mix(code, load64(line.data) & ((1ULL << 8 * line.size) - 1))
    while index + 8 < line.size:
        code = mix(code, load64(line.data + index))
        index += 8
    return mix(code, load64(line.data + line.size - 8))
