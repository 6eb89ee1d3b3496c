# Lines in, answers out, with no Python object for an ordinary word.
#
# Running text repeats itself, so finished answers are kept in a cache of fixed size. Where the
# input does not repeat, keeping them only costs time, and the cache rests for a while.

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
    uint32_t start  # of the input, which its answer follows
    uint16_t input_size, size


cdef class Answerer:
    """One stream's state: use it from one thread at a time. `write` must not keep what it gets.

    With `forms`, the inputs are queries, and that function answers those which the lexicon does not
    settle as they stand. `convert` may change a word's readings.
    """

    cdef Finder finder
    cdef Format format
    cdef object write, forms, convert
    cdef bint exact, guess
    cdef Readings found
    cdef Buffer out, kept
    cdef vector[Slot] slots
    cdef size_t tried, hits, resting

    def __init__(
        self, Finder finder not None, Format format not None, write, bint exact, bint guess=True,
        forms=None, convert=None,
    ):
        self.finder, self.format, self.write, self.exact, self.guess = finder, format, write, exact, guess
        self.forms, self.convert = forms, convert
        self.found = Readings.__new__(Readings, finder.maker)

    def __dealloc__(self):
        free(self.out.data)
        free(self.kept.data)

    def answer_one(self, bytes text not None):
        self.answer(bytes_span(text))
        self.flush()

    def feed(self, bytes block not None):
        """Answer the lines of `block`."""
        cdef const uint8_t* data = block
        cdef size_t at = 0, size = len(block)
        cdef Span line
        if size > 8 * TRIAL_WORDS:
            self.slots.resize(SLOTS)
        while at < size:
            line = span(data + at, line_length(data + at, size - at))
            self.answer_cached(line, size - at >= 8)
            at += line.size + 1
            if self.out.size >= OUTPUT_BYTES or at >= size:
                self.flush()

    cdef int flush(self) except -1:
        cdef size_t size = self.out.size
        self.out.size = 0
        self.write(PyMemoryView_FromMemory(<char*>self.out.data, size, PyBUF_READ))
        return PyErr_CheckSignals()

    cdef inline int answer_cached(self, Span line, bint can_load) except -1:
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
        if slot.size and slot.head == head and slot.input_size == line.size:
            if brief or memcmp(self.kept.data + slot.start, line.data, line.size) == 0:
                self.hits += 1
                reserve(&self.out, slot.size + STRIDE)
                copy_in_strides(self.out.data + self.out.size, self.kept.data + slot.start + line.size, slot.size)
                self.out.size += slot.size
                return 0
        cdef size_t start = self.out.size
        self.answer(line)
        if max(line.size, self.out.size - start) > 0xFFFF:
            return 0
        if self.kept.size > KEPT_BYTES:
            self.kept.size = 0
            memset(self.slots.data(), 0, SLOTS * sizeof(Slot))
        slot.head, slot.input_size = head, line.size
        slot.start, slot.size = self.kept.size, self.out.size - start
        reserve(&self.kept, line.size + slot.size + STRIDE)
        put(&self.kept, line.data, line.size)
        put(&self.kept, self.out.data + start, slot.size)
        return 0

    cdef int answer(self, Span line) except -1:
        """Spaces around a line are dropped, unless an exact search finds it with them."""
        cdef Span trimmed = without_strays(line)
        if trimmed.size == line.size or not (self.exact and self.find(line)):
            line = trimmed
            self.find(line)
        self.format.write(&self.out, line, self.found, self.forms is not None)
        return PyErr_CheckSignals() if self.found.slow else 0

    cdef bint find(self, Span text) except -1:
        if self.forms is None:
            self.finder.find(text, None, self.exact, self.guess, self.found)
            if self.convert is not None:
                readings = self.convert(self.found.objects(False))
                self.found.clear()
                for reading in readings:
                    self.found.add_object(reading, None)
        elif not self.finder.generate(text, self.exact, self.found):
            self.found.clear()
            for form, reading in self.forms(text.data[:text.size].decode()):
                self.found.add_object(reading, form)
        return self.found.items.size() > 0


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


cdef inline size_t stray_size(const uint8_t* one, const uint8_t* two, size_t size) noexcept:
    """That of a space or tab at `one`, or of a no-break space at `two`; else 0."""
    if size and (one[0] == c" " or one[0] == c"\t"):
        return 1
    return 2 if size > 1 and two[0] == 0xC2 and two[1] == 0xA0 else 0


cdef inline Span without_strays(Span line) noexcept:
    cdef size_t first = 1, last = 1
    while first or last:
        first = stray_size(line.data, line.data, line.size)
        line = span(line.data + first, line.size - first)
        last = stray_size(line.data + line.size - 1, line.data + line.size - 2, line.size)
        line.size -= last
    return line
