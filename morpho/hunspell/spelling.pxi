# From a word as it is written to its readings. It is right if one of the spellings that its case
# allows is, or else if it falls into right words where BREAK says. Its readings are then the stems
# that `hunspell -s` gives; those that would not make it right by themselves weigh more.

cdef enum:
    LONGEST_UTF8_WORD = 300
    LONGEST_OTHER_WORD = 100
    MOST_BREAKS = 10
    MOST_SHARP_S = 5
    NOWHERE = 0xFFFF

cdef double DOUBTFUL = 1

cdef struct Tried:
    string text
    Run derivations

cdef struct Text:
    string lemma, tag, written
    bint is_users


@cython.final
cdef class Search:
    """All that the lookup of one word changes."""

    cdef Dictionary tables
    cdef Deriver deriver
    cdef Compounder compounder
    cdef object derived_lemmas
    cdef Source source
    cdef vector[Tried] tried
    cdef size_t tried_count
    cdef Text text
    cdef string scratch
    # Of the last spelling that was checked: the derivation that decides, or the first of a compound.
    cdef Py_ssize_t decisive
    cdef bint is_compound, is_forbidden, has_capital
    # Of all that made the word right.
    cdef uint32_t traits

    def __cinit__(self, Dictionary tables, derived_lemmas, Source source):
        self.tables, self.derived_lemmas, self.source = tables, derived_lemmas, source
        self.deriver, self.compounder = Deriver(), Compounder()
        self.deriver.tables = self.compounder.tables = tables
        self.compounder.deriver = self.deriver

    cdef bint run(self, Span word, bint exact, Readings found) except -1:
        cdef string plain
        self.deriver.clear()
        self.traits = 0
        if self.spell(word, exact, found):
            return True
        # As in Hunspell's own program, a curly apostrophe may stand for a plain one.
        if exact or not memchr(word.data, 0x99, word.size):
            return False
        plain = word.data[:word.size].replace(b"\xe2\x80\x99", b"'")
        return plain.size() < word.size and self.spell(of(plain), False, found)

    cdef bint spell(self, Span word, bint exact, Readings found) except -1:
        cdef Dictionary tables = self.tables
        cdef string converted, cleaned
        cdef size_t dots = 0
        cdef Span text = word
        if (word.size if tables.is_utf8 else 3 * count_letters(word)) >= LONGEST_UTF8_WORD or not word.size:
            return False
        if tables.input is not None:
            tables.input.convert(text, converted)
            text = of(converted)
        if tables.ignored.size():
            self.without_ignored(text, cleaned)
            text = of(cleaned)
        while not exact and text.size and text.data[0] == c" ":
            text = rest_of(text, 1)
        while not exact and dots < text.size and text.data[text.size - 1 - dots] == c".":
            dots += 1
        text.size -= dots
        if not exact and (not text.size or is_number(text)):
            found.add(word if not text.size else text, span(NULL, 0), span(NULL, 0), 0, self.source)
            return True
        cdef Case case = case_of(text)
        self.tried_count, self.is_forbidden, self.has_capital = 0, False, case != SMALL
        if self.check(text, False, case == CAPITALISED) if exact else self.check_cases(text, case, dots > 0):
            if tables.forbid_warn and self.deriver.found[self.decisive].traits & WARN:
                return False
            return self.add_readings(text, MIXED if exact else case, dots > 0, exact, found)
        if exact or self.is_forbidden:
            return False
        if case == CAPITALS:
            cleaned = lowered(text, tables.is_turkic, 0, 0)
            text = of(cleaned)
        return self.spell_broken(text, found)

    cdef int without_ignored(self, Span text, string& result) except -1:
        cdef size_t at = 0, end
        while at < text.size:
            end = after_letter(text, at)
            if place_of(of(self.tables.ignored), part_of(text, at, end), 0) == self.tables.ignored.size():
                extend(result, part_of(text, at, end))
            at = end
        return 0

    cdef size_t try_spelling(self, Span text, bint dotted) except? 0:
        """Its place in `tried`."""
        cdef size_t at
        cdef string* held
        cdef string cleaned
        # A change of case may have made a letter one that is ignored.
        if self.tables.ignored.size():
            self.without_ignored(text, cleaned)
            text = of(cleaned)
        self.tried.resize(max(self.tried.size(), self.tried_count + 1))
        held = &self.tried[self.tried_count].text
        held.assign(<size_t>(dotted and self.tables.is_mirrored), <char>c".")
        add_backwards(held[0], text) if self.tables.is_mirrored else extend(held[0], text)
        held.append(<size_t>(dotted and not self.tables.is_mirrored), <char>c".")
        for at in range(self.tried_count):
            if self.tried[at].text == held[0]:
                return at
        self.tried[self.tried_count].derivations = self.deriver.derive(of(held[0]))
        self.tried_count += 1
        return self.tried_count - 1

    cdef bint check(self, Span text, bint dotted, bint is_capitalised) except -1:
        """Whether one spelling is right. A word that was written with one capital has no hidden entry."""
        cdef size_t spelling = self.try_spelling(text, dotted), at
        cdef Run among = self.tried[spelling].derivations
        cdef uint32_t unusable = ONLYINCOMPOUND | (HIDDEN if is_capitalised else 0)
        cdef const Derivation* each
        self.is_compound, self.decisive = False, -1
        for at in range(among.start, among.end):
            each = &self.deriver.found[at]
            if each.shape != BARE:
                break
            if at == among.start and each.traits & FORBIDDENWORD:
                self.is_forbidden = True
                return False
            if not each.traits & (NEEDAFFIX | unusable):
                self.decisive = at
                return True
        self.decisive = self.deriver.first_affixed(among, ALONE, 0)
        if self.decisive >= 0 and not self.deriver.found[self.decisive].traits & unusable:
            if self.deriver.found[self.decisive].traits & FORBIDDENWORD:
                self.is_forbidden = True
                return False
            return True
        if not self.compounder.find(of(self.tried[spelling].text), self.has_capital):
            return False
        self.is_compound, self.decisive = True, self.compounder.parts[self.compounder.ends[0] - 1].derivation
        return True

    cdef inline bint keeps_case(self) noexcept:
        return self.deriver.found[self.decisive].traits & KEEPCASE

    cdef bint check_cases(self, Span text, Case case, bint dotted) except -1:
        cdef bint turkic = self.tables.is_turkic, is_capitalised = case == CAPITALISED
        if not is_capitalised and (self.check(text, False, False) or (dotted and self.check(text, True, False))):
            return True
        if case == SMALL or case == MIXED:
            return False
        if case == CAPITALS and self.check_capitals(text, dotted):
            return True
        cdef string capitalised = lowered(text, turkic, 0, 0)
        cdef bint is_right = self.check(of(capitalised), False, is_capitalised)
        if self.is_forbidden:
            return False
        if is_right and (is_capitalised or not self.keeps_case()):
            return True
        if letter_at(text, 0) == DOTTED_I and not turkic:
            return False
        cdef string small = lowered(text, turkic, NOWHERE, NOWHERE)
        if self.check(of(small), False, False) or (dotted and self.check(of(small), True, False)):
            # With CHECKSHARPS, KEEPCASE on a word with ß only says that its capitals have SS.
            return not self.keeps_case() or (is_capitalised and self.tables.check_sharps and b"\xc3\x9f" in <bytes>small)
        return dotted and self.check(of(capitalised), True, is_capitalised) and (is_capitalised or not self.keeps_case())

    cdef bint check_capitals(self, Span text, bint dotted) except -1:
        """L'ELIA may be l'Elia, and STRASSE may be Straße."""
        cdef size_t name = place_of(text, span(<const char*>b"'", 1), 0) + 1
        cdef bint turkic = self.tables.is_turkic
        cdef int dot, small
        cdef string other
        for small in range(2 if name < text.size else 0):
            other = lowered(text, turkic, name, 0 if small else NOWHERE)
            if self.check(of(other), False, False):
                return True
        if self.tables.check_sharps and name > text.size and place_of(text, span(<const char*>b"SS", 2), 0) < text.size:
            for dot in range(1 + dotted):
                for small in range(2):
                    other = lowered(text, turkic, NOWHERE, 0 if small else NOWHERE)
                    if self.check_sharps(other, 0, 0, False, dot):
                        return True
        return False

    cdef bint check_sharps(self, string& text, size_t start, int count, bint has_sharp, bint dotted) except -1:
        """Both `ss` and `ß` take two bytes."""
        cdef size_t at = place_of(of(text), span(<const char*>b"ss", 2), start)
        if at == text.size() or count == MOST_SHARP_S:
            return has_sharp and self.check(of(text), dotted, False)
        memcpy(&text[at], <const char*>b"\xc3\x9f", 2)
        if self.check_sharps(text, at + 2, count + 1, True, dotted):
            return True
        memcpy(&text[at], <const char*>b"ss", 2)
        return self.check_sharps(text, at + 2, count + 1, has_sharp, dotted)

    cdef bint spell_broken(self, Span text, Readings found) except -1:
        cdef const vector[string]* breaks = &self.tables.breaks
        cdef size_t number, at, second, count = 0
        cdef int again
        cdef Span sign
        for number in range(breaks.size()):
            sign = of(breaks[0][number])
            at = place_of(text, sign, 0)
            while at < text.size:
                count += 1
                at = place_of(text, sign, at + sign.size)
        if count >= MOST_BREAKS or self.deriver.steps_left <= 0:
            return False
        for number in range(breaks.size()):
            sign = of(breaks[0][number])
            if 1 < sign.size <= text.size:
                if sign.data[0] == c"^" and stands_at(text, 0, rest_of(sign, 1)):
                    if self.spell(rest_of(text, sign.size - 1), False, found):
                        return True
                at = text.size + 1 - sign.size
                if sign.data[sign.size - 1] == c"$" and stands_at(text, at, span(sign.data, sign.size - 1)):
                    if self.spell(span(text.data, at), False, found):
                        return True
        # The second sign is tried before the first, which may belong to a listed word.
        for again in range(2 if count else 0):
            for number in range(breaks.size()):
                sign = of(breaks[0][number])
                at = place_of(text, sign, 0)
                second = place_of(text, sign, at + 1)
                if at == 0 or at + sign.size >= text.size or (again and second + sign.size >= text.size):
                    continue
                if self.spell_sides(text, second if not again and second + sign.size < text.size else at, sign, found):
                    return True
        return False

    cdef bint spell_sides(self, Span text, size_t at, Span sign, Readings found) except -1:
        """The readings of the right side, each after the best of the left."""
        cdef size_t start = found.items.size(), middle, index
        cdef uint32_t traits = self.traits
        cdef Found left, right
        if not self.spell(rest_of(text, at + sign.size), False, found):
            return False
        middle = found.items.size()
        if not (self.spell(span(text.data, at), False, found) or (
            self.tables.is_hungarian and same(sign, span(<const char*>b"-", 1)) and self.spell(span(text.data, at + 1), False, found)
        )):
            found.items.resize(start)
            self.traits = traits
            return False
        left = found.items[middle]
        for index in range(start, middle):
            right = found.items[index]
            self.clear_text()
            self.add_segment(text_at(found, left.lemma), text_at(found, left.tag), text_at(found, left.analysis))
            self.add_segment(text_at(found, right.lemma), text_at(found, right.tag), text_at(found, right.analysis))
            self.text.is_users = left.source == USER or right.source == USER
            self.add_text(right.weight, True, found)
            found.items[index] = found.items.back()
        found.items.resize(middle)
        return True

    cdef bint add_readings(self, Span text, Case case, bint dotted, bint exact, Readings found) except -1:
        cdef size_t start = found.items.size(), before_small = 0, spelling, at, own
        cdef bint turkic = self.tables.is_turkic
        cdef vector[string] others
        cdef int dot
        if self.is_compound:
            self.add_compounds(0, found)
        else:
            self.traits |= self.traits_of(&self.deriver.found[self.decisive])
        if case == CAPITALS:
            others.push_back(lowered(text, turkic, 0, 0))
        if case == CAPITALS or case == CAPITALISED:
            others.push_back(lowered(text, turkic, NOWHERE, NOWHERE))
        for spelling in range(others.size() + 1):
            before_small = found.items.size()
            for dot in range(1 + dotted):
                own = self.try_spelling(of(others[spelling - 1]) if spelling else text, dot)
                for at in range(self.tried[own].derivations.start, self.tried[own].derivations.end):
                    if self.deriver.is_stemmed(&self.deriver.found[at], exact):
                        self.add_derivation(at, spelling > 0, False, found)
        if found.items.size() == start:
            self.add_derivation(self.decisive, False, True, found)
        # A name may also be a compound in small letters.
        if others.size() and not self.is_compound and found.items.size() == before_small:
            if self.compounder.find(of(self.tried[self.try_spelling(of(others.back()), False)].text), False):
                self.add_compounds(DOUBTFUL, found)
        if found.items.size() > start + 1:
            found.merge(start)
        return True

    cdef inline uint32_t traits_of(self, const Derivation* each) noexcept:
        return each.traits | self.tables.traits(each.prefix) | self.tables.traits(each.inner) | self.tables.traits(each.outer)

    cdef int add_derivation(self, size_t at, bint is_recased, bint is_needed, Readings found) except -1:
        cdef const Derivation* each = &self.deriver.found[at]
        cdef bint is_sound = at == <size_t>self.decisive or (
            self.deriver.counts(each, ALONE, 0) and not each.traits & (SPOILED | ONLYINCOMPOUND | (KEEPCASE if is_recased else 0))
        )
        cdef double weight = 0 if is_sound and not each.traits & HIDDEN else DOUBTFUL
        self.clear_text()
        self.add_part(each)
        if self.traits_of(each) & DERIVES:
            lemmas = self.derived_lemmas(*self.described(each))
            for lemma in lemmas:
                self.text.lemma.clear()
                self.add_output(utf8(lemma), self.text.lemma)
                self.add_text(weight, False, found)
            if lemmas or not is_needed:
                return 0
        return self.add_text(weight, False, found)

    cdef tuple described(self, const Derivation* each):
        """The stem, whether its entry is among the user's, and the places of the entry and the rules."""
        cdef Span stem = self.deriver.stem(each)
        text = stem.data[:stem.size].decode("utf-8", "replace")
        return text, each.section == &self.tables.users, each.entry, each.prefix, each.inner, each.outer

    cdef int add_compounds(self, double weight, Readings found) except -1:
        """One with more parts than the fewest weighs more. Only the last part has several readings."""
        cdef const vector[size_t]* ends = &self.compounder.ends
        cdef size_t number, start, at, other, fewest = MOST_PARTS
        cdef const Derivation* each
        cdef Part last
        for number in range(ends.size()):
            fewest = min(fewest, ends[0][number] - (ends[0][number - 1] if number else 0))
        for number in range(ends.size()):
            start = ends[0][number - 1] if number else 0
            last = self.compounder.parts[start]
            for at in range(start, ends[0][number] if number == 0 and not weight else start):
                self.traits |= self.traits_of(self.compounder.at(self.compounder.parts[at].derivation))
            if last.alternatives.start == last.alternatives.end:
                last.alternatives = Run(last.derivation, last.derivation + 1)
            for other in range(last.alternatives.start, last.alternatives.end):
                each = self.compounder.at(other)
                if other != <size_t>last.derivation and (
                    each.traits & (SPOILED | (NEEDAFFIX if each.shape == BARE else 0))
                    or not self.deriver.counts(each, LAST, COMPOUNDFLAG | COMPOUNDEND)
                ):
                    continue
                self.clear_text()
                for at in range(ends[0][number] - start):
                    at = start + at if self.tables.is_mirrored else ends[0][number] - 1 - at
                    self.add_part(each if at == start else self.compounder.at(self.compounder.parts[at].derivation))
                self.add_text(weight + ends[0][number] - start - fewest, True, found)
        return 0

    cdef inline void clear_text(self) noexcept:
        self.text.lemma.clear()
        self.text.written.clear()
        self.text.is_users = False

    cdef int add_output(self, Span text, string& result) except -1:
        return extend(result, text) if self.tables.output is None else self.tables.output.convert(text, result)

    cdef int add_part(self, const Derivation* each) except -1:
        """Add a segment to `text`. The tag is that of the last."""
        cdef Span lemma = text_in(each.section, each.entry + LEMMA_OR_FLAG)
        cdef uint32_t[3] rules = [each.prefix, each.inner, each.outer]
        cdef string* tag = &self.text.tag
        cdef size_t start, at
        self.end_segment()
        start = self.text.lemma.size()
        if not lemma.size:
            lemma = self.deriver.stem(each)
            if self.tables.is_mirrored:
                self.scratch.clear()
                add_backwards(self.scratch, lemma)
                lemma = of(self.scratch)
        self.add_output(lemma, self.text.lemma)
        tag.clear()
        extend(tag[0], text_in(each.section, each.entry + TAG))
        for at in range(<size_t>3):
            if rules[at]:
                tag.append(<size_t>(tag.size() > 0), <char>c"+")
                extend(tag[0], text_in(&self.tables.affixes, rules[at] + TAG))
        extend(self.text.written, rest_of(of(self.text.lemma), start))
        self.text.written.append(<size_t>(tag.size() > 0), <char>c"+").append(tag[0])
        self.text.is_users |= each.traits & USERS != 0
        return 0

    cdef int add_segment(self, Span lemma, Span tag, Span written) except -1:
        self.end_segment()
        extend(self.text.lemma, lemma)
        self.text.tag.assign(<const char*>tag.data, tag.size)
        return extend(self.text.written, written)

    cdef inline int end_segment(self) except -1:
        if self.text.written.size():
            self.text.lemma.push_back(c"#")
            self.text.written.push_back(c"#")
        return 0

    cdef int add_text(self, double weight, bint has_segments, Readings found) except -1:
        found.add(of(self.text.lemma), span(NULL, 0), of(self.text.tag), weight, USER if self.text.is_users else self.source)
        if has_segments:
            found.items.back().plain, found.items.back().analysis = False, keep(&found.text, of(self.text.written))
        return 0


cdef bint is_number(Span text) noexcept:
    """Digits, with single dots, commas and hyphens between them."""
    cdef size_t at
    cdef bint after_digit = False
    for at in range(text.size):
        if not (c"0" <= text.data[at] <= c"9" or (after_digit and text.data[at] in b".,-")):
            return False
        after_digit = text.data[at] >= c"0"
    return after_digit


@cython.final
cdef class Checker(Speller):
    """`derived_lemmas` takes what `derivations` gives, where fields make the lemma another word."""

    cdef Dictionary tables
    cdef object derived_lemmas
    cdef Source source
    cdef Search spare

    def __init__(self, Dictionary tables not None, derived_lemmas, source):
        self.tables, self.derived_lemmas = tables, derived_lemmas
        self.source = USER if source == "user" else LEXICON

    cdef Search take(self):
        # The spare is taken out while in use: a call into Python can let another thread in.
        cdef Search search = self.spare
        self.spare = None
        return Search(self.tables, self.derived_lemmas, self.source) if search is None else search

    cdef int spell(self, Span word, bint exact, Readings found) except -1:
        cdef Search search = self.take()
        search.run(word, exact, found)
        self.spare = search
        if search.deriver.steps_left < MOST_STEPS - 1000:
            PyErr_CheckSignals()
        return search.deriver.steps_left <= 0

    def verdict(self, str word not None, bint exact):
        """None for a wrong word. Else the traits of what makes it right, and whether it is a compound."""
        cdef Search search = self.take()
        cdef bint is_right = search.run(searchable(word), exact, Readings.__new__(Readings, None))
        self.spare = search
        return (search.traits, search.is_compound) if is_right else None

    def derivations(self, str text not None):
        """Those of a text as it is held, each with whether its affixes may stand by themselves."""
        cdef Search search = self.take()
        search.deriver.clear()
        cdef Run among = search.deriver.derive(searchable(text))
        found = [
            (search.described(&search.deriver.found[at]), search.deriver.counts(&search.deriver.found[at], ALONE, 0))
            for at in range(among.start, among.end)
        ]
        self.spare = search
        return found
