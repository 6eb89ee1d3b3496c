# A compound is a first part and a rest, which is the last part or else a compound in turn. The
# parts are licensed either by their own flags or, all together, by a COMPOUNDRULE. Cuts are tried
# from the left, and a forbidden part ends the search of that rest, not only of that cut.

cdef enum:
    MOST_PARTS = 100
    MOST_COMPOUNDS = 8
    SPOILED = FORBIDDENWORD | HIDDEN

cdef enum Outcome:
    NONE, FOUND, FORBIDDEN

cdef struct Count:
    int words, syllables

cdef struct Cut:
    # The rest starts at `second`, before `at` if the two parts share a letter. `joint` is the
    # pattern that has been written out in `text`, if any. Hunspell looks only for a bare last part
    # there: for affixes, and for the pattern before a longer rest, it reads the word as `written`.
    Span text, written
    size_t at, second
    const Joint* joint
    Py_ssize_t first

cdef struct Part:
    Py_ssize_t derivation
    Run alternatives  # of a last part: all the derivations of its text


@cython.final
cdef class Compounder:
    """`parts` has those of each compound that was found, the last part first."""

    cdef Dictionary tables
    cdef Deriver deriver
    cdef vector[Part] parts
    cdef vector[size_t] ends
    cdef bint has_capital

    cdef bint find(self, Span text, bint has_capital) except -1:
        cdef vector[uint32_t] no_steps
        self.parts.clear()
        self.ends.clear()
        self.has_capital = has_capital
        if not (text.size and (self.tables.compounds_by_flags or self.tables.steps.size())):
            return False
        self.split(text, Count(0, 0), no_steps, True, False)
        # Hungarian lets a longer compound stand before a hyphen.
        if self.ends.empty() and self.tables.is_hungarian and text.data[text.size - 1] == c"-":
            self.split(span(text.data, text.size - 1), Count(-5, 0), no_steps, True, True)
        return self.ends.size() > 0

    cdef inline Derivation* at(self, Py_ssize_t place) noexcept:
        return &self.deriver.found[place]

    cdef Outcome split(
        self, Span text, Count count, const vector[uint32_t]& steps, bint is_whole, bint before_hyphen
    ) except *:
        """`steps` are the places that the parts so far have reached in the rules, if they follow one."""
        cdef Dictionary tables = self.tables
        cdef size_t at = 0, last = letters_back(text, text.size, tables.least_letters), number
        cdef Outcome outcome
        cdef string rewritten
        cdef const Joint* joint
        cdef Run among
        for number in range(min(<size_t>tables.least_letters, text.size)):
            at = after_letter(text, at)
        while at <= last and at < text.size and self.deriver.steps_left > 0:
            among, outcome = self.deriver.derive_part(span(text.data, at)), NONE
            if among.start < among.end and steps.empty():
                outcome = self.by_flags(Cut(text, text, at, at, NULL, -1), among, count, before_hyphen)
            for number in range(tables.joints.size() if steps.empty() else 0):
                joint = &tables.joints[number]
                if outcome == NONE and joint.instead.size() and stands_at(text, at, of(joint.instead)):
                    rewritten.assign(<const char*>text.data, at)
                    rewritten.append(joint.end).append(joint.begin)
                    extend(rewritten, rest_of(text, at + joint.instead.size()))
                    outcome = self.by_flags(
                        Cut(of(rewritten), text, at + joint.end.size(), at + joint.end.size(), joint, -1),
                        self.deriver.derive(span(rewritten.data(), at + joint.end.size())),
                        count,
                        before_hyphen,
                    )
            if outcome == NONE and among.start < among.end and (steps.size() or (count.words == 0 and tables.steps.size())):
                outcome = self.by_rule(Cut(text, text, at, at, NULL, -1), among, count, steps if steps.size() else tables.first_steps)
            if outcome == FOUND and is_whole:
                self.ends.push_back(self.parts.size())
            # The first outcome settles whether it is a word. Later cuts only add readings.
            if outcome != NONE and not (is_whole and 0 < self.ends.size() < MOST_COMPOUNDS):
                return outcome
            at = after_letter(text, at)
        return NONE

    cdef Outcome by_flags(self, Cut cut, Run among, Count count, bint before_hyphen) except *:
        cdef Dictionary tables = self.tables
        cdef uint32_t place = COMPOUNDMIDDLE if count.words else COMPOUNDBEGIN
        cdef Derivation first
        cdef Outcome outcome
        cdef size_t at
        if self.is_barred(among) and not before_hyphen:
            return NONE
        for at in range(among.start, among.end):
            first = self.at(at)[0]
            if first.shape == BARE and (before_hyphen or (
                first.traits & (COMPOUNDFLAG | place) and not first.traits & NEEDAFFIX and self.may_end(&first, cut.joint)
            )):
                if first.traits & (SPOILED | NEEDAFFIX):
                    return NONE
                cut.first = at
                break
        if cut.first < 0:
            cut.first = self.affixed_first(among, place if count.words >= 0 else 0, before_hyphen)
        if cut.first >= 0 and self.at(cut.first).traits & SPOILED:
            return FORBIDDEN
        if before_hyphen:
            cut.first = self.before_hyphen(among, cut.first)
        if cut.first < 0 or not self.may_end(self.at(cut.first), cut.joint):
            return NONE
        if cut.joint == NULL and self.is_bad_seam(cut.text, cut.at):
            return NONE
        count = self.counted(count, cut)
        outcome = self.rest_by_flags(cut, count)
        if outcome == NONE and self.may_share_letter(cut):
            cut.second = letters_back(cut.text, cut.at, 1)
            outcome = self.rest_by_flags(cut, count)
        return outcome

    cdef inline bint may_share_letter(self, Cut cut) noexcept:
        return self.tables.simplified_triple and cut.at > 2 and self.ends_doubled(cut.text, cut.at)

    cdef inline bint is_barred(self, Run among) noexcept:
        return among.start < among.end and self.at(among.start).shape == BARE and self.at(among.start).traits & COMPOUNDFORBIDFLAG

    cdef inline bint may_end(self, const Derivation* part, const Joint* joint) noexcept:
        return joint == NULL or not joint.end_flag or has_flag(part.section, part.entry, joint.end_flag)

    cdef inline bint may_begin(self, const Derivation* part, const Joint* joint) noexcept:
        return joint == NULL or not joint.begin_flag or has_flag(part.section, part.entry, joint.begin_flag)

    cdef Py_ssize_t affixed_first(self, Run among, uint32_t place, bint before_hyphen) noexcept:
        cdef Position position = ANYWHERE if before_hyphen else NOT_LAST
        cdef Py_ssize_t found = self.deriver.first(among, PREFIXED, position, COMPOUNDFLAG)
        if found < 0:
            found = self.suffixed(among, position, COMPOUNDFLAG)
            if found >= 0 and not before_hyphen and self.tables.traits(self.at(found).inner) & (COMPOUNDFORBIDFLAG | COMPOUNDEND):
                found = -1
        if found < 0 and place:
            found = self.suffixed(among, position, place)
        if found < 0 and place:
            found = self.deriver.first(among, PREFIXED, position, place)
        return -1 if found >= 0 and not before_hyphen and self.has_barred_affix(self.at(found)) else found

    cdef Py_ssize_t suffixed(self, Run among, Position position, uint32_t needed) noexcept:
        cdef Py_ssize_t found = self.deriver.first(among, SUFFIXED, position, needed)
        if found < 0 and self.tables.more_suffixes:
            return self.deriver.first(among, TWICE_SUFFIXED, position, needed)
        return found

    cdef inline bint has_barred_affix(self, const Derivation* part) noexcept:
        return (self.tables.traits(part.prefix) | self.tables.traits(part.inner)) & COMPOUNDFORBIDFLAG

    cdef Py_ssize_t before_hyphen(self, Run among, Py_ssize_t found) noexcept:
        """Hunspell knows by name the flags of Hungarian's dictionary that allow a first part here."""
        cdef const Derivation* first
        if found >= 0:
            first = self.at(found)
            for flag in b"FGH":
                if first.shape != BARE or first.traits & COMPOUNDFLAG or has_flag(first.section, first.entry, flag):
                    return found
            return -1
        found = self.deriver.first_affixed(among, ALONE, 0)
        if found < 0 or self.at(found).shape == SUFFIXED:
            return -1
        return found if self.tables.continues(self.at(found).inner, c"x") or self.tables.continues(self.at(found).inner, c"%") else -1

    cdef Count counted(self, Count count, Cut cut) noexcept:
        """With the first part. A root that is a compound counts twice, as does a long prefix in Hungarian."""
        cdef const Derivation* first = self.at(cut.first)
        count.words += first.traits & COMPOUNDROOT != 0
        if self.tables.is_hungarian:
            count.syllables += self.tables.syllables(span(cut.text.data, cut.at))
            count.words += self.tables.syllables(self.tables.added(first.prefix)) > 1
        return count

    cdef bint ends_doubled(self, Span text, size_t end) noexcept:
        """In UTF-8 Hunspell compares bytes, so it sees only the repeats of ASCII."""
        cdef size_t last = letters_back(text, end, 1)
        cdef uint32_t letter = letter_at(text, last)
        return last and letter == letter_at(text, letters_back(text, last, 1)) and (letter < 128 or not self.tables.is_utf8)

    cdef bint is_bad_seam(self, Span text, size_t at) noexcept:
        cdef size_t next = after_letter(text, at)
        cdef uint32_t left = letter_at(text, letters_back(text, at, 1)), right = letter_at(text, at)
        if self.tables.check_triple and self.ends_doubled(text, next):
            if self.ends_doubled(text, at) or letter_at(text, next) == left:
                return True
        if not self.tables.check_case or left == c"-" or right == c"-":
            return False
        return not (is_small(left) and is_small(right)) if self.tables.is_utf8 else is_capital(left) or is_capital(right)

    cdef Outcome rest_by_flags(self, Cut cut, Count count) except *:
        cdef vector[uint32_t] no_steps
        cdef Run among = self.deriver.derive_part(rest_of(cut.text, cut.second))
        cdef Py_ssize_t last = -1
        cdef Outcome outcome = NONE
        cdef const Derivation* part
        cdef size_t at
        for at in range(among.start, among.end):
            part = self.at(at)
            if part.shape == BARE and part.traits & (COMPOUNDFLAG | COMPOUNDEND) and not part.traits & NEEDAFFIX:
                if self.may_begin(part, cut.joint):
                    outcome = self.as_last(cut, Part(at, among), count)
                    break
        if outcome == NONE:
            if cut.joint != NULL:
                among = self.deriver.derive(rest_of(cut.written, min(cut.second, cut.written.size)))
            last = self.deriver.first_affixed(among, LAST, COMPOUNDFLAG)
            last = self.deriver.first_affixed(among, LAST, COMPOUNDEND) if last < 0 else last
        if last >= 0 and self.may_begin(self.at(last), cut.joint) and not (cut.joint == NULL and self.is_barred_joint(cut, last)):
            # Hunspell overlooks this flag on a last part's only affix, if that is a suffix.
            if self.at(last).shape == SUFFIXED or not self.has_barred_affix(self.at(last)):
                outcome = self.as_last(cut, Part(last, among), count)
        return self.longer(cut, count, no_steps) if outcome == NONE else outcome

    cdef Outcome as_last(self, Cut cut, Part last, Count count) except *:
        cdef Dictionary tables = self.tables
        cdef const Derivation* part = self.at(last.derivation)
        cdef const Derivation* first = self.at(cut.first)
        if part.traits & FORCEUCASE and not self.has_capital:
            return NONE
        if part.traits & SPOILED:
            return FORBIDDEN
        count.words += part.traits & COMPOUNDROOT != 0
        if tables.is_hungarian:
            count.words += tables.syllables(tables.added(part.prefix)) > 1
            count.syllables += self.last_syllables(part, rest_of(cut.text, cut.second))
        elif part.shape == BARE:
            count.syllables += tables.syllables(self.deriver.stem(part))
        if count.words + 1 >= tables.most_words and not (0 != tables.most_syllables >= count.syllables):
            return NONE
        if tables.check_dup and part.homonym == first.homonym and same(self.deriver.stem(part), self.deriver.stem(first)):
            return NONE
        if part.shape == BARE and cut.joint == NULL and self.is_barred_joint(cut, last.derivation):
            return NONE
        if self.is_slip(cut.written):
            return FORBIDDEN
        return self.finished(cut, last)

    cdef Outcome finished(self, Cut cut, Part last) except *:
        self.parts.push_back(last)
        self.parts.push_back(Part(cut.first, NO_RULES))
        return FOUND

    cdef int last_syllables(self, const Derivation* part, Span text) noexcept:
        """Hungarian does not count an inflection. Hunspell knows the flags of its exceptions by name."""
        cdef Dictionary tables = self.tables
        cdef int count = tables.syllables(text)
        cdef Span inner = tables.added(part.inner), outer = tables.added(part.outer)
        cdef uint32_t flag = tables.flag(part.outer) if outer.size else tables.flag(part.inner) if inner.size else 0
        cdef bint has_j = has_flag(part.section, part.entry, c"J")
        if part.shape == BARE:
            return count - (has_flag(part.section, part.entry, c"I") and not has_j)
        if outer.size and not tables.traits(part.outer) & CONTINUES:
            count -= tables.syllables(outer)
        elif not tables.traits(part.inner) & CONTINUES:
            count -= tables.syllables(inner)
        if tables.traits(part.inner) & CONTINUES and inner.size and inner.data[inner.size - 1] == c"i":
            count -= inner.size == 1 or inner.data[inner.size - 2] not in b"yt"
        if tables.syllable_flags:
            count += 2 * (flag == c"c") + (flag == c"J" or (flag == c"I" and has_j))
        return count

    cdef Outcome longer(self, Cut cut, Count count, const vector[uint32_t]& steps) except *:
        """With a rest that is a compound too."""
        cdef size_t before = self.parts.size()
        cdef Outcome outcome = NONE
        count.words += 1
        if count.words + 1 < MOST_PARTS and self.split(rest_of(cut.text, cut.second), count, steps, False, False) == FOUND:
            outcome = self.with_rest(cut, self.parts.back().derivation)
        if outcome == FOUND:
            self.parts.push_back(Part(cut.first, NO_RULES))
        else:
            self.parts.resize(before)
        return outcome

    cdef Outcome with_rest(self, Cut cut, Py_ssize_t second) except *:
        cdef Span stem = self.deriver.stem(self.at(second))
        cdef Span both = span(cut.text.data, cut.second + stem.size)
        cdef bint is_plain = stands_at(cut.text, cut.second, stem)
        if self.is_barred_joint(cut, second) == (cut.joint == NULL):
            return NONE
        if self.is_slip(cut.written):
            return FORBIDDEN
        if not is_plain:
            return FOUND
        if self.is_slip(both):
            return NONE
        cdef Py_ssize_t whole = self.deriver.any_entry(cut.written)
        if whole >= 0 and self.at(whole).traits & FORBIDDENWORD and stands_at(self.deriver.stem(self.at(whole)), 0, both):
            return FORBIDDEN
        return FOUND

    cdef bint is_barred_joint(self, Cut cut, Py_ssize_t second) noexcept:
        """In a pattern, the end `0` is that of a stem with no affix, and a dot begins with anything."""
        cdef const Derivation* first = self.at(cut.first)
        cdef const Joint* joint
        cdef size_t number, at
        cdef Span end
        for number in range(self.tables.joints.size()):
            joint = &self.tables.joints[number]
            end = self.deriver.stem(first) if joint.end.size() and joint.end[0] == c"0" else of(joint.end)
            if end.size > cut.second or not stands_at(cut.written, cut.second - end.size, end):
                continue
            for at in range(joint.begin.size()):
                if joint.begin[at] != c"." and not stands_at(cut.written, cut.second + at, span(joint.begin.data() + at, 1)):
                    break
            else:
                if self.may_end(first, joint) and self.may_begin(self.at(second), joint):
                    return True
        return False

    cdef bint is_slip(self, Span text) except -1:
        """Whether it is a listed word with a typical mistake, or two words that lack their space."""
        cdef Dictionary tables = self.tables
        cdef Span keys = tables.stems.first
        cdef size_t at, number, state = 0
        cdef const vector[string]* slips
        for at in range(text.size):
            slips = &tables.slips[text.data[at]] if tables.slips.size() else NULL
            for number in range(0, slips.size() if slips else 0, 2):
                if stands_at(text, at, of(slips[0][number])):
                    if self.is_listed(text, at, slips[0][number].size(), of(slips[0][number + 1])):
                        return True
            if tables.has_spaces and at and text.data[at] & 0xC0 != 0x80:
                if (tables.has_users or (state < keys.size and follow(keys, state, c" ") < keys.size)):
                    if self.is_listed(text, at, 0, span(<const char*>b" ", 1)):
                        return True
            state = follow(keys, state, text.data[at]) if state < keys.size else state
        return False

    cdef bint is_listed(self, Span text, size_t at, size_t size, Span instead) except -1:
        cdef string changed = string(<const char*>text.data, at)
        extend(changed, instead)
        extend(changed, rest_of(text, at + size))
        return self.deriver.any_entry(of(changed)) >= 0

    cdef Outcome by_rule(self, Cut cut, Run among, Count count, const vector[uint32_t]& steps) except *:
        """Only the last part may have affixes."""
        cdef vector[uint32_t] reached
        cdef Outcome outcome
        cdef size_t at
        if self.is_barred(among):
            return NONE
        for at in range(among.start, among.end):
            if self.at(at).shape == BARE and not self.at(at).traits & NEEDAFFIX:
                self.advance(steps, self.at(at), reached)
                if reached.size():
                    cut.first = at
                    break
        if cut.first < 0 or self.at(cut.first).traits & SPOILED:
            return NONE
        outcome = self.rest_by_rule(cut, count, reached)
        if outcome == NONE and self.may_share_letter(cut):
            cut.second = letters_back(cut.text, cut.at, 1)
            outcome = self.rest_by_rule(cut, count, reached)
        return outcome

    cdef Outcome rest_by_rule(self, Cut cut, Count count, const vector[uint32_t]& reached) except *:
        cdef vector[uint32_t] last_reached
        cdef Run among = self.deriver.derive(rest_of(cut.text, cut.second))
        cdef size_t at
        for at in range(among.start, among.end):
            if self.at(at).shape == BARE and not self.at(at).traits & NEEDAFFIX:
                if self.advance(reached, self.at(at), last_reached):
                    if self.has_capital or not self.at(at).traits & FORCEUCASE:
                        return self.finished(cut, Part(at, NO_RULES))
                    break
        cdef Py_ssize_t last = self.deriver.first_affixed(among, LAST, 0)
        if last >= 0 and self.advance(reached, self.at(last), last_reached):
            return self.finished(cut, Part(last, NO_RULES))
        return self.longer(cut, self.counted(count, cut), reached)

    cdef bint advance(self, const vector[uint32_t]& steps, const Derivation* part, vector[uint32_t]& reached) except -1:
        """Set `reached` to the steps that may come after a part. Return whether a rule may end there."""
        cdef const RuleStep* rules = self.tables.steps.data()
        cdef size_t number, at, passed = 0, next
        cdef bint may_end = False
        reached.clear()
        for number in range(steps.size()):
            at = max(<size_t>steps[number], passed)
            while steps[number] >= passed and rules[at].flag:
                if has_flag(part.section, part.entry, rules[at].flag):
                    next = at + (not rules[at].repeats)
                    if reached.empty() or reached.back() != next:
                        reached.push_back(next)
                    while rules[next].optional:
                        next += 1
                    may_end |= not rules[next].flag
                at += 1
                if not rules[at - 1].optional:
                    break
            passed = at
        return may_end
