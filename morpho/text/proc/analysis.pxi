# Running text in, lexical units out. The longest entry that ends where a word may end wins.

cpdef enum Section:
    STANDARD
    INCONDITIONAL = 1
    PREBLANK = 2
    POSTBLANK = 4

cdef enum:
    SOFT_HYPHEN = 0xAD
    # As far as lt-proc looks ahead. An unknown word may be longer.
    LONGEST_ENTRY = 2048
    MOST_JOINS = 4


@cython.final
cdef class Analysis(Stream):
    cdef vector[Unit] units

    cdef inline int unit(self, size_t at, Unit* unit) except -1:
        self.decode(at, unit)
        while unit.code == SOFT_HYPHEN and self.lttoolbox:
            self.decode(unit.end, unit)
        if not self.character(unit.code).traits & RESERVED:
            return 0
        at = unit.start
        if unit.code == c"[":
            unit.code, unit.is_blank = c" ", True
            return self.bracketed(unit, c"]")
        if unit.code == c"\\":
            self.decode(unit.end, unit)
            if unit.code != END:
                return 0
        sign = chr(self.text.data[at])
        raise Malformed(at, f"a bare {sign}; write \\{sign}, as apertium-destxt does")

    cdef inline bint is_letter(self, int32_t code) except -1:
        return self.character(code).traits & ALPHABETIC != 0

    cdef Py_ssize_t one(self, size_t at) except -1:
        cdef Unit unit, following
        cdef size_t size = 0, count
        cdef uint8_t sections = 0
        cdef bint found = False, may_join = False
        cdef uint64_t wanted
        self.unit(at, &unit)
        if unit.code == MORE:
            return at
        if unit.code <= 0 or self.character(unit.code).traits & SPACE:
            self.copy(unit.start, unit.end)
            return unit.end
        self.units.clear()
        self.finished.clear()
        self.paths.begin(self.bits(unit.code))
        while unit.code > 0 and self.paths.live.size() and self.units.size() < LONGEST_ENTRY:
            self.unit(unit.end, &following)
            wanted = self.bits(following.code)
            if following.code == MORE or (self.compounds and self.lttoolbox):
                wanted = EVERYTHING
            elif self.may_end(unit.code, following.code):
                wanted |= ENDS
            self.step(unit.code, wanted)
            if not self.paths.survived:
                break
            if following.code == MORE:
                return at
            self.units.push_back(unit)
            if self.ends_here(&sections, &may_join, unit.code, following.code):
                size = self.units.size()
            unit = following
        self.report(at, unit.start)
        count = self.units.size()
        found = self.finished.size() > 0
        if may_join and self.is_letter(unit.code) and size <= self.last_sign():
            # A first part may hold a space or a hyphen, and the word go on after it.
            if not self.extend(unit):
                return at
            if self.compound():
                return self.units.back().end
            self.units.resize(count)
            if found:
                self.again(size)
        if found:
            return self.known(size, sections)
        return self.unknown(at)

    cdef inline bint may_end(self, int32_t last, int32_t following) except -1:
        return not self.is_letter(following) or not (self.lttoolbox or self.is_letter(last))

    cdef inline bint ends_here(
        self, uint8_t* sections, bint* may_join, int32_t last, int32_t following
    ) except -1:
        """If so, the finished paths are now the best. `sections` is as lt-proc remembers them."""
        cdef size_t at
        cdef uint8_t here = 0, traits = 0
        cdef bint is_final = False
        for at in range(self.paths.live.size()):
            traits |= self.paths.live[at].traits
            if self.paths.is_final(&self.paths.live[at]):
                is_final, here = True, here | self.paths.live[at].section
        if not is_final:
            return False
        if here:
            sections[0] |= INCONDITIONAL if here & INCONDITIONAL else here & POSTBLANK or PREBLANK
        elif self.may_end(last, following):
            sections[0] = 0
        else:
            may_join[0] |= traits & HAS_FIRST != 0
            return False
        if traits & HAS_FIRST:
            self.paths.drop_first_parts()
        self.paths.gather(&self.finished)
        return True

    cdef size_t last_sign(self) except? 0:
        cdef size_t at = self.units.size()
        while at and self.character(self.units[at - 1].code).traits & DECLARED:
            at -= 1
        return at - (at > 0)

    cdef bint extend(self, Unit unit) except -1:
        """Take in all the letters from this one on. False if their end has yet to come."""
        while self.is_letter(unit.code):
            self.units.push_back(unit)
            self.unit(unit.end, &unit)
        return unit.code != MORE

    cdef int again(self, size_t size) except -1:
        cdef size_t at
        self.paths.begin(EVERYTHING)
        for at in range(size):
            self.step(self.units[at].code, EVERYTHING)
        self.paths.drop_first_parts()
        return self.paths.gather(&self.finished)

    cdef bint compound(self) except -1:
        """Write the units as a compound, if they are one."""
        cdef size_t at, count = self.units.size()
        if count > LONGEST_ENTRY:
            return False
        self.paths.begin(EVERYTHING)
        for at in range(count):
            if at:
                self.paths.next_part()
            self.step(self.units[at].code, EVERYTHING)
        keep_fewest_joins(&self.paths.live, MOST_JOINS, IS_LAST)
        self.paths.gather(&self.finished)
        self.report(self.units[0].start, self.units.back().end)
        if self.finished.size():
            self.known(count, STANDARD)
        return self.finished.size() > 0

    cdef Py_ssize_t known(self, size_t size, uint8_t sections) except -1:
        cdef int32_t first = self.units[0].code
        cdef int case = AS_IT_IS
        cdef size_t at
        cdef bint held = False
        if self.compounds and not self.lttoolbox:
            keep_fewest_joins(&self.finished, 255, 0)
        if self.dictionary_case:
            pass
        elif not self.lttoolbox:
            case = self.hfst_case(first, self.units[size > 1].code)
        elif self.character(first).traits & CAPITAL:
            case = FIRST_CAPITAL
            if size > 1 and self.character(self.units[size - 1].code).traits & CAPITAL:
                case = ALL_CAPITALS
        if sections & PREBLANK and not sections & POSTBLANK:
            self.byte(c" ")
        self.byte(c"^")
        self.surface(size)
        self.byte(c"/")
        self.results(case)
        self.byte(c"$")
        # The superblanks inside a word follow it, and in lt-proc all the spaces after the first.
        for at in range(size):
            held = self.units[at].is_blank or (held and self.lttoolbox)
            if held and self.units[at].code == c" ":
                self.copy(self.units[at].start, self.units[at].end)
        if sections & POSTBLANK:
            self.byte(c" ")
        return self.units[size - 1].end

    cdef Py_ssize_t unknown(self, size_t at) except -1:
        cdef Unit unit
        self.unit(at, &unit)
        self.units.clear()
        if not self.is_letter(unit.code):
            self.letter(unit.code)
            return unit.end
        if not self.extend(unit):
            return at
        if not (self.compounds and self.lttoolbox and self.compound()):
            self.byte(c"^")
            self.surface(self.units.size())
            append(&self.out, b"/*", 2)
            self.surface(self.units.size())
            self.byte(c"$")
        return self.units.back().end

    cdef inline int surface(self, size_t size) except -1:
        cdef size_t at
        for at in range(size):
            self.letter(self.units[at].code)
        return 0
