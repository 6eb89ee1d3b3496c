# Lexical units in, words out. `*` marks an unknown word, `@` an untranslated one, `#` a failure.

@cython.final
cdef class Generation(Stream):
    cdef dict tags
    cdef bint marks, debugging
    # The unit's symbols, and how it is shown if it cannot be generated.
    cdef vector[int32_t] word, shown
    cdef size_t start, end

    def __init__(self, Index index, options, dict tags, *arguments):
        """`tags` has the code of each tag, by its bytes."""
        super().__init__(index, options, *arguments)
        self.tags, self.marks, self.debugging = tags, options.marks, options.debugging

    cdef Py_ssize_t one(self, size_t at) except -1:
        cdef size_t end = at
        cdef const uint8_t* data = self.text.data
        if data[at] == c"^":
            return self.lexical_unit(at)
        while end < self.text.size and data[end] != c"^":
            if data[end] == c"\\" and end + 1 == self.text.size and not self.final:
                break
            end = min(end + 1 + (data[end] == c"\\"), self.text.size)
        self.copy(at, end)
        return end

    cdef Py_ssize_t lexical_unit(self, size_t at) except -1:
        cdef Unit unit
        cdef bint escaped
        self.word.clear()
        self.shown.clear()
        unit.end = at + 1
        while True:
            self.decode(unit.end, &unit)
            escaped = unit.code == c"\\"
            if escaped:
                self.decode(unit.end, &unit)
            elif unit.code == c"$":
                break
            elif unit.code in (c"[", c"<"):
                self.bracketed(&unit, c"]" if unit.code == c"[" else c">")
            if unit.code == MORE:
                return at
            if unit.code <= 0:
                raise Malformed(at, "this ^ has no closing $; as a letter it is \\^")
            if unit.code == c"<" and not escaped:
                self.tag(&unit)
            elif (unit.code == c"[" and not escaped) or (
                unit.code == c"=" and self.shown.empty() and self.lttoolbox
            ):
                self.copy(unit.start, unit.end)
            elif self.shown.size() or not self.character(unit.code).traits & SPACE:
                self.word.push_back(unit.code)
                self.shown.push_back(unit.code)
        self.start, self.end = at, unit.end
        self.answer()
        return unit.end

    cdef int tag(self, const Unit* whole) except -1:
        cdef Unit unit
        cdef int32_t code = self.tags.get(self.text.data[whole.start:whole.end], 0)
        if code:
            self.word.push_back(code)
        elif self.lttoolbox:
            # lt-proc does not show a tag that it does not know. No arc reads this code.
            self.word.push_back(-OTHER)
        unit.end = whole.start
        while unit.end < whole.end and (code or not self.lttoolbox):
            self.decode(unit.end, &unit)
            self.shown.push_back(unit.code)
            if not code:
                self.word.push_back(unit.code)
        return 0

    cdef int answer(self) except -1:
        cdef int32_t mark = self.shown[0] if self.shown.size() else 0
        cdef size_t size = self.word.size()
        if mark == c"*" or (mark == c"%" and self.lttoolbox):
            return self.show(not self.marks, self.lttoolbox)
        if mark == c"@":
            return self.show(not self.marks, self.debugging)
        if self.generated(0, size):
            return 0
        if not self.lttoolbox:
            return self.in_parts()
        if self.marks and (self.debugging or mark):
            self.byte(c"#")
        return self.show(0, self.debugging)

    cdef int show(self, size_t first, bint with_tags) except -1:
        cdef size_t at
        for at in range(first, self.shown.size()):
            if self.shown[at] == c"<" and at > first and not with_tags:
                break
            self.letter(self.shown[at])
        return 0

    cdef int in_parts(self) except -1:
        """hfst-proc generates the words that + joins one by one, and keeps a tail after #."""
        cdef size_t at, first = 0, end = 0, size = self.word.size()
        while end < size and self.word[end] != c"#":
            end += 1
        if end == size or not self.generated(0, end):
            for at in range(1, end + 1):
                if at == end or (self.word[at] == c"+" and self.word[at - 1] < 0):
                    if first < at and not self.generated(first, at):
                        if self.marks:
                            self.byte(c"#")
                        self.show_part(first, at, self.debugging)
                    first = at + 1
        return self.show_part(end + 1, size, True)

    cdef int show_part(self, size_t first, size_t end, bint with_tags) except -1:
        cdef size_t at
        cdef bint inside = False
        cdef int32_t code
        for at in range(first, end):
            code = self.word[at]
            inside |= code == c"<"
            if code < 0 and with_tags:
                for letter in self.index.texts[-code].decode("utf-8"):
                    self.letter(ord(letter))
            elif code > 0 and (with_tags or not inside):
                self.letter(code)
            inside &= code != c">"
        return 0

    cdef bint generated(self, size_t first, size_t end) except -1:
        cdef size_t at
        if first == end:
            return False
        self.paths.begin(self.bits(self.word[first]))
        for at in range(first, end):
            self.step(self.word[at], self.bits(self.word[at + 1]) if at + 1 < end else ENDS)
        self.paths.gather(&self.finished)
        if self.finished.size():
            self.results(AS_IT_IS if self.dictionary_case else self.case_of(first, end))
        self.report(self.start, self.end)
        return self.finished.size() > 0

    cdef int case_of(self, size_t first, size_t end) except -1:
        cdef int32_t second = self.word[first + 1] if first + 1 < end else 0
        cdef int case
        if not self.lttoolbox:
            # A word that starts as its lemma does, such as an acronym with an ending, is left so.
            case = self.hfst_case(self.word[first], second or self.word[first])
            self.unwind(&self.finished[0])
            if self.codes.size() > 1 and case == self.hfst_case(
                self.codes.back(), self.codes[self.codes.size() - 2]
            ):
                return AS_IT_IS
            return case
        return (FIRST_CAPITAL if self.character(self.word[first]).traits & CAPITAL else 0) | (
            ALL_CAPITALS if self.character(second).traits & CAPITAL else 0
        )
