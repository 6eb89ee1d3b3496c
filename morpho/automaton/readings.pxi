# A word's readings as pieces of one text. They become Python values only if those are asked for.

cdef enum:
    MOST_KEPT_TAGS = 100_000
    FEW = 32

cdef object NO_WEIGHT = 0.0
cdef tuple SOURCES = ("lexicon", "user", "guess", "corpus")


@cython.final
cdef class Maker:
    """Keeps one object for each tag, with its part of speech.

    `reading_type` is a tuple of lemma, tag, pos, weight, source, words and written analysis.
    `damaged` makes the error for a fault that shows only during a search.
    """

    def __cinit__(self, reading_type, part_of_speech, damaged):
        if not issubclass(reading_type, tuple) or reading_type.__dictoffset__:
            raise TypeError("a reading must be a plain named tuple")
        self.reading_type, self.part_of_speech, self.damaged = reading_type, part_of_speech, damaged
        self.names = []
        self.slots.resize(256)

    def __dealloc__(self):
        free(self.text.data)

    cdef size_t slot(self, Span tag) noexcept:
        """The slot that holds `tag`, or the empty one where it belongs."""
        cdef size_t slot = hash_of(tag)
        cdef Piece held
        while True:
            slot &= self.slots.size() - 1
            if not self.slots[slot]:
                return slot
            held = self.tags[self.slots[slot] - 1].tag
            if same(tag, span(self.text.data + held.start, held.size)):
                return slot
            slot += 1

    cdef Py_ssize_t number(self, Span tag) except -1:
        """Its place in `tags`, and half its place in `names`. Good until Python next runs."""
        cdef size_t index, known = self.slots[self.slot(tag)]
        if known:
            return known - 1
        cdef str name = self.decode(tag), pos = self.part_of_speech(name)
        if self.tags.size() >= MOST_KEPT_TAGS:
            self.names, self.text.size = [], 0
            self.tags.clear()
            self.slots.assign(256, 0)
        self.tags.push_back(KnownTag(keep(&self.text, tag), keep(&self.text, utf8(pos))))
        self.names.append(name)
        self.names.append(pos)
        known = self.tags.size() - 1
        if 2 * self.tags.size() > self.slots.size():
            self.slots.assign(4 * self.slots.size(), 0)
            known = 0
        for index in range(known, self.tags.size()):
            tag = span(self.text.data + self.tags[index].tag.start, self.tags[index].tag.size)
            self.slots[self.slot(tag)] = index + 1
        return self.tags.size() - 1

    cdef str decode(self, Span text):
        try:
            return PyUnicode_DecodeUTF8(<const char*>text.data, text.size, NULL)
        except UnicodeDecodeError:
            raise self.damaged() from None


@cython.final
cdef class Distinct:
    """A set of texts that is quick while it is small."""

    def __dealloc__(self):
        free(self.text.data)

    cdef void clear(self) noexcept:
        if self.few.size() == FEW:
            self.many.clear()
        self.few.clear()
        self.text.size = 0

    cdef bint is_new(self, Span key) except -1:
        for piece in self.few:
            if same(key, span(self.text.data + piece.start, piece.size)):
                return False
        if self.few.size() == FEW:
            return self.many.insert(string(<const char*>key.data, key.size)).second
        self.few.push_back(keep(&self.text, key))
        return True


@cython.final
cdef class Readings:
    """One search's state. A reading that came as an object keeps that among the `originals`."""

    def __cinit__(self, Maker maker):
        self.maker, self.answers, self.originals, self.seen = maker, Answers(), [], Distinct()
        reserve(&self.text, 1)

    def __dealloc__(self):
        free(self.text.data)

    cdef void clear(self) noexcept:
        self.items.clear()
        self.text.size = 0
        self.distinct, self.cut, self.slow = True, False, False
        if self.originals:
            self.originals.clear()

    cdef int add(self, Span stem, Span ending, Span tag, double weight, Source source) except -1:
        """A reading whose lemma is the stem and the ending. None of the three may be our text."""
        cdef Found item = Found(Piece(0, 0), keep(&self.text, stem), Piece(0, 0), Piece(0, 0), True, source, -1, weight)
        item.lemma.size += keep(&self.text, ending).size
        append(&self.text, b"+", tag.size > 0)
        item.tag = keep(&self.text, tag)
        item.analysis = Piece(item.lemma.start, self.text.size - item.lemma.start)
        self.items.push_back(item)
        self.distinct = False
        return 0

    cdef int add_object(self, reading, str form) except -1:
        cdef str lemma, tag, written
        lemma, tag, _, weight, source, _, written = reading
        self.add(utf8(lemma), span(NULL, 0), utf8(tag), weight, <Source>(SOURCES.index(source) if source in SOURCES else 0))
        if written:
            self.items.back().plain, self.items.back().analysis = False, keep(&self.text, utf8(written))
        if form is not None:
            self.items.back().form = keep(&self.text, utf8(form))
        self.items.back().original = len(self.originals)
        self.originals.append(reading)
        return 0

    cdef int merge(self, size_t start) except -1:
        """From `start` on: users' readings first, then by weight; an analysis stands once."""
        cdef size_t index, kept = start, size = self.text.size
        cdef Found item
        if not is_sorted(self.items.begin() + start, self.items.end(), &ranks_before):
            stable_sort(self.items.begin() + start, self.items.end(), &ranks_before)
        self.seen.clear()
        for index in range(start, self.items.size()):
            item = self.items[index]
            reserve(&self.text, item.lemma.size + item.tag.size + item.analysis.size + 2)
            put(&self.text, self.text.data + item.lemma.start, item.lemma.size)
            put(&self.text, b"\xff", 1)
            put(&self.text, self.text.data + item.tag.start, item.tag.size)
            # Compounds may differ in nothing but the tags of their earlier segments.
            if not item.plain and memchr(self.text.data + item.lemma.start, c"#", item.lemma.size):
                put(&self.text, b"\xff", 1)
                put(&self.text, self.text.data + item.analysis.start, item.analysis.size)
            if self.seen.is_new(span(self.text.data + size, self.text.size - size)):
                self.items[kept] = item
                kept += 1
            self.text.size = size
        self.items.resize(kept)
        self.distinct = False
        return 0

    cdef object reading(self, size_t index, str lemma):
        """The caller may have the `lemma` already."""
        cdef const Found* item = &self.items[index]
        if item.original >= 0:
            return self.originals[item.original]
        if lemma is None:
            lemma = self.maker.decode(text_at(self, item.lemma))
        written = "" if item.plain else self.maker.decode(text_at(self, item.analysis))
        weight = item.weight if item.weight else NO_WEIGHT
        cdef Py_ssize_t number = self.maker.number(text_at(self, item.tag))
        tag, pos = self.maker.names[2 * number], self.maker.names[2 * number + 1]
        return new_reading(self.maker.reading_type, lemma, tag, pos, weight, SOURCES[<int>item.source], (), written)

    cdef list objects(self, bint with_forms):
        cdef list found = [None] * self.items.size()
        cdef str lemma = None
        cdef size_t index
        for index in range(self.items.size()):
            if index and not same(text_at(self, self.items[index].lemma), text_at(self, self.items[index - 1].lemma)):
                lemma = None
            reading = self.reading(index, lemma)
            lemma = text_field(reading, LEMMA)
            found[index] = (self.maker.decode(text_at(self, self.items[index].form)), reading) if with_forms else reading
        return found


cdef bint ranks_before(const Found& first, const Found& second) noexcept nogil:
    if (first.source == USER) != (second.source == USER):
        return first.source == USER
    return first.weight < second.weight
