# The tables of a corpus: its tags, its words, and their pairs with the lexicon's readings.

NO_LEMMA = "_"


cdef inline str folded(str text):
    return text.lower() if text.isascii() else fold(text)


cdef Py_ssize_t shared_length(str first, str second) except -1:
    """How many letters two words have in common at their start."""
    cdef Py_ssize_t length = 0, most = min(len(first), len(second))
    while length < most and first[length] == second[length]:
        length += 1
    return length


cdef int shape_of(str form) except -1:
    cdef Py_UCS4 letter
    for letter in form:
        if letter < 97 and 48 <= letter <= 57 or letter > 127 and letter.isdigit():
            return NUMERIC
    if starts_upper(form):
        return UPPER if len(form) > 1 and form.isupper() else CAPITAL
    return LOWER if form and (<Py_UCS4>form[0]).isalpha() else OTHER


cpdef int variant_of(str form, int place) except -1:
    """Tells apart the uses of one folded form: by shape, and alone, first or later in a token."""
    return shape_of(form) + SHAPES * min(place, 2)


cdef inline uint64_t both(int first, int second) noexcept:
    return <uint64_t>first << 32 | <uint32_t>second


@cython.final
cdef class Tags:
    """Numbers for the corpus's tags, and for all parts of speech."""

    def __cinit__(self):
        self.names, self.numbers = [], {}

    cdef int number(self, str name) except -1:
        known = self.numbers.get(name)
        if known is not None:
            return known
        cdef str pos = part_of_speech(name)
        cdef int pos_number = self.number(pos) if len(pos) < len(name) else -1
        cdef int number = self.numbers.setdefault(name, len(self.names))
        if number == len(self.names):
            self.pos.push_back(number if pos_number < 0 else pos_number)
            self.names.append(name)
        return number


@cython.final
cdef class Vocabulary:
    """The words of a corpus. `columns` are folded form, tag, lemma, variant and count."""

    def __cinit__(self, Tags tags not None, tuple columns not None):
        self.tags, self.columns, self.first = tags, columns, {}
        cdef list names, variants, counts
        self.keys, names, self.lemmas, variants, counts = columns
        cdef Entry* entry
        cdef int index
        self.entries.resize(len(self.keys))
        for index in reversed(range(len(self.keys))):
            entry = &self.entries[index]
            entry.tag = tags.number(names[index])
            entry.pos, entry.variant = tags.pos[entry.tag], variants[index]
            entry.count, entry.has_lemma = counts[index], <str?>self.lemmas[index] != "_"
            entry.next, entry.rule = self.first_entry(self.keys[index]), -1
            self.first[self.keys[index]] = entry.first = index
        for index in range(len(self.keys)):
            if self.entries[index].next >= 0:
                self.entries[self.entries[index].next].first = self.entries[index].first

    def __contains__(self, key):
        return key in self.first

    cdef int first_entry(self, str key) except -2:
        return self.first.get(key, -1)

    cdef str commonest_pos(self, str key):
        """That of a folded form's commonest entry; empty for an unseen form."""
        cdef int index = self.first_entry(key), best = index
        while index >= 0:
            if self.entries[index].count > self.entries[best].count:
                best = index
            index = self.entries[index].next
        return self.tags.names[self.entries[best].pos] if best >= 0 else ""

    cdef int lemma_count(self, str lemma, int pos) except -1:
        """How many entries have this lemma and part of speech."""
        cdef int index, count = 0
        if self.first_of_lemma is None:
            self.first_of_lemma = {}
            for index in range(len(self.lemmas)):
                self.entries[index].next_of_lemma = self.first_of_lemma.get(self.lemmas[index], -1)
                self.first_of_lemma[self.lemmas[index]] = index
        index = self.first_of_lemma.get(lemma, -1)
        while index >= 0:
            count += self.entries[index].pos == pos
            index = self.entries[index].next_of_lemma
        return count

    cdef int sort_endings(self) except -1:
        """Order the entries by their forms, read from the end."""
        if not self.starts.empty():
            return 0
        cdef vector[Reversed] rows = vector[Reversed](self.entries.size())
        cdef Py_UCS4 letter
        cdef size_t index, end
        self.starts.push_back(0)
        for key in self.keys:
            end = self.letters.size() + len(<str?>key)
            self.starts.push_back(end)
            self.letters.resize(end)
            for letter in <str>key:
                end -= 1
                self.letters[end] = letter
        for index in range(rows.size()):
            rows[index].letters = self.letters.data() + self.starts[index]
            rows[index].size, rows[index].entry = self.starts[index + 1] - self.starts[index], index
        sort(rows.begin(), rows.end(), &precedes)
        for index in range(rows.size()):
            self.by_ending.push_back(rows[index].entry)
        return 0


cdef struct Reversed:
    const uint32_t* letters
    int size, entry


cdef bint precedes(const Reversed& first, const Reversed& second) noexcept nogil:
    cdef int index
    for index in range(min(first.size, second.size)):
        if first.letters[index] != second.letters[index]:
            return first.letters[index] < second.letters[index]
    return first.size < second.size if first.size != second.size else first.entry < second.entry


@cython.final
cdef class Pairs:
    """`columns` are the lexicon's lemma and tag, the corpus's, and the number of word types."""

    def __cinit__(self, Tags tags not None, tuple columns not None):
        self.columns, self.first = columns, {}
        cdef list listed, sources, targets, counts
        listed, sources, self.lemmas, targets, counts = columns
        cdef dict parts = {name: tags.number(part_of_speech(name)) for name in set(sources)}
        cdef Pair* pair
        cdef int index
        self.pairs.resize(len(listed))
        for index in reversed(range(len(listed))):
            pair = &self.pairs[index]
            pair.source_pos, pair.tag = parts[sources[index]], tags.number(targets[index])
            pair.pos, pair.count = tags.pos[pair.tag], counts[index]
            pair.next = self.first.get(listed[index], -1)
            self.first[listed[index]] = index

    cdef int uses(self, int first_pair, int pos, vector[Use]& uses) except -1:
        """For a lemma of the lexicon: its word types with each part of speech in the corpus."""
        cdef const Pair* pair
        cdef size_t index
        uses.clear()
        while first_pair >= 0:
            pair = &self.pairs[first_pair]
            first_pair, index = pair.next, 0
            if pair.source_pos == pos:
                while index < uses.size() and uses[index].pos != pair.pos:
                    index += 1
                if index == uses.size():
                    uses.push_back(Use(pair.pos, 0))
                uses[index].count += pair.count
        return 0
