# What analysis and generation share: characters, escapes, superblanks, and printing the results.

cpdef enum Trait:
    KNOWN = 1
    ALPHABETIC = 2
    SPACE = 4
    CAPITAL = 8
    SMALL = 16
    DECLARED = 32  # in a dictionary's <alphabet>
    FOREIGN = 64  # on no arc
    RESERVED = 128

cdef enum Case:
    AS_IT_IS
    FIRST_CAPITAL = 1
    ALL_CAPITALS = 2

cdef enum:
    # In the place of a code: the bytes end here, and more may come or not.
    MORE = -1
    END = -2


cdef struct Character:
    int32_t small, capital
    uint8_t traits


cdef struct Unit:
    int32_t code
    bint is_blank  # a superblank, which is read as a space
    size_t start, end


class Malformed(Exception):
    """Its arguments are the offset in the bytes, and the cause."""


cdef bint by_weight(const Path& left, const Path& right) noexcept nogil:
    return left.weight < right.weight


cdef class Stream:
    """`feed` takes what it can decide on, and `output` gives what that has made."""

    cdef Index index
    cdef Paths paths
    cdef Character* characters
    cdef Buffer out
    cdef Span text
    cdef vector[Path] finished
    cdef vector[int32_t] codes
    cdef vector[size_t] starts
    cdef object describe, report_cut
    cdef bint final, lttoolbox, case_sensitive, dictionary_case, compounds, weights
    cdef size_t most_results, most_classes, most_bytes

    def __init__(self, Index index, options, lttoolbox, describe, report_cut, most_bytes):
        self.index, self.paths = index, Paths()
        self.paths.index = index
        self.characters = <Character*>calloc(OTHER, sizeof(Character))
        if self.characters == NULL:
            raise MemoryError
        self.lttoolbox, self.describe, self.report_cut = lttoolbox, describe, report_cut
        self.case_sensitive, self.dictionary_case = options.case_sensitive, options.dictionary_case
        self.compounds, self.weights = options.compounds, options.weights
        self.most_results, self.most_classes = options.analyses, options.weight_classes
        self.most_bytes = most_bytes

    def __dealloc__(self):
        free(self.characters)
        free(self.out.data)

    def feed(self, const uint8_t[::1] text, bint final):
        """How many of the bytes were used. The rest must come again, with what follows them."""
        cdef size_t at = 0, count = 0, written
        cdef Py_ssize_t after
        self.text, self.final = view_span(text), final
        while at < self.text.size and self.out.size < 1 << 22:
            written = self.out.size
            after = self.one(at)
            if after == <Py_ssize_t>at:
                self.out.size = written
                break
            at, count = after, count + 1
            if count % 256 == 0:
                PyErr_CheckSignals()
        return at

    def output(self):
        size, self.out.size = self.out.size, 0
        return self.out.data[:size] if size else b""

    cdef Py_ssize_t one(self, size_t at) except -1:
        """Deal with a word or what stands between words, and say where it ends; `at` to wait."""
        raise NotImplementedError

    @cython.final
    cdef inline const Character* character(self, int32_t code) except NULL:
        cdef Character* known = self.characters + max(code, 0)
        if not known.traits:
            self.learn(known)
        return known

    @cython.final
    cdef int learn(self, Character* character) except -1:
        character.traits, character.small, character.capital = self.describe(character - self.characters)
        return 0

    @cython.final
    cdef inline int decode(self, size_t at, Unit* unit) except -1:
        cdef size_t size
        cdef int32_t code
        unit.is_blank, unit.start, unit.end = False, at, at + 1
        if at >= self.text.size:
            unit.code, unit.end = END if self.final else MORE, at
            return 0
        unit.code = code = self.text.data[at]
        if code < 0x80:
            return 0
        size = 2 if code < 0xE0 else 3 if code < 0xF0 else 4
        if at + size > self.text.size and not self.final:
            unit.code = MORE
            return 0
        code = code & (0x7F >> size) if 0xC2 <= code < 0xF5 and at + size <= self.text.size else -1
        while code >= 0 and unit.end < at + size:
            code = code << 6 | self.text.data[unit.end] & 63 if self.text.data[unit.end] >> 6 == 2 else -1
            unit.end += 1
        if code < (0x80 if size == 2 else 0x800 if size == 3 else 0x10000) or code >= OTHER or 0xD800 <= code < 0xE000:
            raise Malformed(at, "this is not UTF-8, which the stream must be")
        unit.code = code
        return 0

    @cython.final
    cdef int bracketed(self, Unit* unit, uint8_t closer) except -1:
        """Extend a unit that is `[` or `<` to its closing bracket. `[[` closes with two."""
        cdef size_t at = unit.end, needed = 1
        cdef const uint8_t* data = self.text.data
        if closer == c"]" and at < self.text.size and data[at] == c"[":
            needed = 2
        while at < self.text.size and data[at]:
            if data[at] == closer and at + needed <= self.text.size and data[at + needed - 1] == closer:
                unit.end = at + needed
                return 0
            at += 1 + (data[at] == c"\\")
        if at < self.text.size or self.final:
            sign = "[" if closer == c"]" else "<"
            raise Malformed(unit.start, f"this {sign} is never closed; as a letter it is \\{sign}")
        unit.code = MORE
        return 0

    @cython.final
    cdef inline int step(self, int32_t code, uint64_t wanted) except -1:
        cdef const Character* character = self.character(code)
        cdef bint recase = character.traits & CAPITAL and not self.case_sensitive
        cdef bint foreign = self.index.is_open and character.traits & FOREIGN and code > 0
        return self.paths.step(code, character.small if recase else code, foreign, wanted)

    @cython.final
    cdef inline uint64_t bits(self, int32_t code) except 0:
        return bit_of(code) | bit_of(self.character(code).small)

    @cython.final
    cdef inline int byte(self, uint8_t value) except -1:
        return append(&self.out, &value, 1)

    @cython.final
    cdef inline int copy(self, size_t start, size_t end) except -1:
        return append(&self.out, self.text.data + start, end - start)

    @cython.final
    cdef inline int letter(self, int32_t code) except -1:
        reserve(&self.out, 4)
        cdef uint8_t* at = self.out.data + self.out.size
        cdef size_t size = 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000), index
        if size == 1:
            if self.character(code).traits & RESERVED:
                at[0] = c"\\"
                size = 2
            at[size - 1] = code
        else:
            for index in range(size - 1, 0, -1):
                at[index] = 0x80 | code & 63
                code >>= 6
            at[0] = (0xF00 >> size) | code
        self.out.size += size
        return 0

    @cython.final
    cdef int hfst_case(self, int32_t first, int32_t second) except -1:
        if not self.character(first).traits & CAPITAL:
            return AS_IT_IS
        if self.character(second).traits & CAPITAL:
            return ALL_CAPITALS
        return FIRST_CAPITAL if self.character(second).traits & SMALL else AS_IT_IS

    @cython.final
    cdef int choose(self) except -1:
        """Put the finished paths in order, and keep as many as -N and -L allow."""
        cdef char[32] digits
        cdef size_t at, classes = 0
        cdef bint weighted = False
        cdef double weight
        for at in range(self.finished.size()):
            if self.finished[at].weight:
                # A model's weights have seven digits, and sums that agree in those are equal.
                snprintf(digits, 32, b"%.7g", self.finished[at].weight)
                self.finished[at].weight, weighted = atof(digits), True
        if self.lttoolbox and self.finished.size() > 16:
            # The same sort as lt-proc's, which shuffles so many equals.
            sort(self.finished.begin(), self.finished.end(), &by_weight)
        elif weighted:
            stable_sort(self.finished.begin(), self.finished.end(), &by_weight)
        for at in range(self.finished.size()):
            weight = self.finished[at].weight
            if self.lttoolbox:
                # lt-proc counts every weight but 0 as a class of its own, and only afterwards.
                classes += at == 0 or self.finished[at - 1].weight != 0
            else:
                classes += at == 0 or self.finished[at - 1].weight != weight
            if classes > self.most_classes:
                self.finished.resize(at)
                break
        return 0

    @cython.final
    cdef int results(self, int case) except -1:
        """Write what the finished paths spell, each once, with a slash between two."""
        cdef char[64] digits
        cdef size_t at, other, start, size, first = self.out.size
        cdef Path* path
        self.choose()
        self.starts.clear()
        for at in range(self.finished.size()):
            if self.starts.size() == 2 * self.most_results:
                break
            if self.out.size - first > self.most_bytes:
                self.paths.cut = True
                break
            path = &self.finished[at]
            if at:
                self.byte(c"/")
            start = self.out.size
            self.spell(path, case if path.traits & RECASED or not self.lttoolbox else AS_IT_IS)
            size = self.out.size - start
            for other in range(0, self.starts.size(), 2):
                if self.starts[other + 1] == size and (
                    memcmp(self.out.data + self.starts[other], self.out.data + start, size) == 0
                ):
                    self.out.size = start - 1
                    break
            else:
                self.starts.push_back(start)
                self.starts.push_back(size)
                if self.weights:
                    append(&self.out, digits, snprintf(digits, 64, b"<W:%f>", path.weight))
        return 0

    @cython.final
    cdef int unwind(self, const Path* path) except -1:
        """`codes` becomes what the path has written, from its end."""
        cdef size_t cell = path.written
        self.codes.clear()
        while cell:
            self.codes.push_back(self.paths.cells[cell].code)
            cell = self.paths.cells[cell].before
        return 0

    @cython.final
    cdef int spell(self, const Path* path, int case) except -1:
        cdef Py_ssize_t at, first
        cdef int32_t code
        reserve(&self.out, 1)
        self.unwind(path)
        first = <Py_ssize_t>self.codes.size() - 1
        # The mark for post-generation does not take the capital.
        first -= first >= 0 and self.codes[first] == c"~"
        for at in range(<Py_ssize_t>self.codes.size() - 1, -1, -1):
            code = self.codes[at]
            if code < 0:
                append(&self.out, self.index.texts[-code].data(), self.index.texts[-code].size())
            elif case & ALL_CAPITALS or (case and at == first):
                self.letter(self.character(code).capital)
            else:
                self.letter(code)
        return 0

    @cython.final
    cdef int report(self, size_t start, size_t end) except -1:
        if self.paths.cut:
            self.report_cut(self.text.data[start:end].decode(errors="replace"))
        return 0
