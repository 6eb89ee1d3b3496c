# A text as a stem with up to one prefix and two suffixes. First every derivation is listed whose
# flags and conditions fit together. Where the text stands then decides which of them count.

cdef enum:
    LONGEST_TEXT = 1024
    # One word may take so many texts to be derived, and have so many derivations in all.
    MOST_STEPS = 30_000
    MOST_DERIVATIONS = 200_000
    KEPT_BARREN = 1 << 17

cdef enum Shape:
    # In the order in which Hunspell tries them.
    BARE, PREFIXED, SUFFIXED, TWICE_SUFFIXED, PREFIXED_AND_TWICE

cdef enum Position:
    ALONE, NOT_LAST, LAST, ANYWHERE

cdef struct Derivation:
    const Section* section
    uint32_t entry, traits, homonym
    uint32_t prefix, inner, outer  # 0 where there is no such rule
    uint32_t stem, stem_size  # in `Deriver.stems`
    Shape shape
    bint apart  # the outer suffix calls for the prefix, so the rest need not

cdef struct Stripped:
    # The prefixes that have been taken off a text, and the outer suffixes; with the text as it
    # was before those were added, for their conditions.
    Run prefixes, outers
    Span before_outer

cdef Run NO_RULES = Run(0, 0)


@cython.final
cdef class Deriver:
    cdef Dictionary tables
    cdef vector[Derivation] found
    cdef string stems
    cdef uint8_t[LONGEST_TEXT] buffer
    cdef vector[uint32_t] prefixes
    cdef int steps_left
    cdef vector[uint64_t] barren  # the hashes of some texts that have no derivation

    cdef void clear(self) noexcept:
        self.found.clear()
        self.stems.clear()
        self.steps_left = MOST_STEPS

    cdef inline Span stem(self, const Derivation* found) noexcept:
        return span(self.stems.data() + found.stem, found.stem_size)

    cdef Run derive_part(self, Span text) except *:
        """The same for a piece of a word. Most pieces are no words, and many words share them."""
        cdef uint64_t key = hash_of(text) | 1
        self.barren.resize(KEPT_BARREN)
        cdef uint64_t* slot = &self.barren[(key >> 1) % <size_t>KEPT_BARREN]
        if slot[0] == key:
            self.steps_left -= 1
            return Run(self.found.size(), self.found.size())
        cdef Run among = self.derive(text)
        if among.start == among.end and self.steps_left >= 0:
            slot[0] = key
        return among

    cdef Run derive(self, Span text) except *:
        """The places in `found` of the text's derivations."""
        cdef const Section* affixes = &self.tables.affixes
        cdef size_t start = self.found.size(), size = 0, state = 0, at, rule, number
        cdef uint8_t[LONGEST_TEXT] buffer
        cdef Run strips, rules
        cdef Span base
        cdef bint is_empty
        self.steps_left -= 1
        if self.steps_left < 0 or not 0 < text.size < LONGEST_TEXT:
            return Run(start, start)
        self.strip_suffixes(text, Stripped(NO_RULES, NO_RULES, text))
        while state < affixes.first.size and size < text.size + self.tables.fullstrip:
            strips = listed(affixes, value_at(affixes.first, state))
            for at in range(strips.start, strips.end, 4):
                base = joined(buffer, text_in(affixes, at), rest_of(text, size))
                rules = rules_at(affixes, at)
                self.prefixes.clear()
                # With FULLSTRIP, a suffix may have left nothing for the prefix to stand before.
                is_empty = size == text.size and not text_in(affixes, at).size
                for number in range(count_of(rules) if base.size or is_empty else 0):
                    rule = rules.start + RULE_SIZE * number
                    if self.tables.fits(rule, base):
                        self.prefixes.push_back(rule)
                if self.prefixes.size():
                    self.strip_suffixes(base, Stripped(Run(0, self.prefixes.size()), NO_RULES, base))
            state = follow(affixes.first, state, text.data[size]) if size < text.size else affixes.first.size
            size += 1
        return Run(start, self.found.size())

    cdef int strip_suffixes(self, Span text, Stripped done) except -1:
        cdef const Section* affixes = &self.tables.affixes
        cdef Span keys = self.tables.stems.first, strip
        cdef uint32_t[LONGEST_TEXT] states  # among the stems, after each byte that some stem has
        cdef size_t kept = text.size, state = 0, at
        cdef Run strips
        if self.steps_left < 0:
            return 0
        states[0] = 0
        cdef size_t alive = walked(keys, states, 1, text) if keys.size else 0
        if kept < alive or self.tables.has_users:
            self.add(value_at(keys, states[kept]) if kept < alive else -1, text, NO_RULES, done)
        while state < affixes.second.size and (kept or self.tables.fullstrip):
            strips = listed(affixes, value_at(affixes.second, state))
            for at in range(strips.start, strips.end, 4):
                if kept < alive or self.tables.has_users:
                    self.add_stripped(span(text.data, kept), states, alive, at, done)
                if number(affixes, at + 3) & FOLLOWS:
                    self.strip_inner(span(text.data, kept), states, min(alive, kept + 1), at, done.prefixes)
            if not kept:
                break
            kept -= 1
            state = follow(affixes.second, state, text.data[kept])
        return 0

    cdef int strip_inner(self, Span rest, const uint32_t* known, size_t alive, size_t outers, Run prefixes) except -1:
        """Go on with what some outer suffixes leave. The states along the `rest` are `known`."""
        cdef const Section* affixes = &self.tables.affixes
        cdef uint32_t[LONGEST_TEXT] states
        cdef uint8_t[LONGEST_TEXT] buffer
        cdef Span text = rest, strip = text_in(affixes, outers)
        cdef size_t state = 0, at
        cdef Run strips
        self.steps_left -= 1
        if strip.size:
            text = joined(buffer, rest, strip)
            if alive > rest.size and text.size:
                memcpy(states, known, alive * sizeof(uint32_t))
                alive, known = walked(self.tables.stems.first, states, alive, text), states
        cdef Stripped done = Stripped(prefixes, rules_at(affixes, outers), text)
        cdef size_t kept = text.size
        while state < affixes.second.size and (kept or self.tables.fullstrip) and self.steps_left >= 0:
            if kept < alive or self.tables.has_users:
                strips = listed(affixes, value_at(affixes.second, state))
                for at in range(strips.start, strips.end, 4):
                    if number(affixes, at + 3) & CONTINUES:
                        self.add_stripped(span(text.data, kept), known, alive, at, done)
            if not kept:
                break
            kept -= 1
            state = follow(affixes.second, state, text.data[kept])
        return 0

    cdef inline int add_stripped(self, Span rest, const uint32_t* states, size_t alive, size_t at, Stripped done) except -1:
        """The derivations from the stem that is the `rest` with what the suffixes `at` have stripped."""
        cdef Span keys = self.tables.stems.first, strip = text_in(&self.tables.affixes, at)
        cdef Py_ssize_t entries = value_at(keys, walk(keys, states[rest.size], strip)) if rest.size < alive else -1
        if entries > 0 or self.tables.has_users:
            self.add(entries, joined(self.buffer, rest, strip), rules_at(&self.tables.affixes, at), done)
        return 0

    cdef int add(self, Py_ssize_t entries, Span stem, Run suffixes, Stripped done) except -1:
        """The derivations from a stem with any of these suffixes, or with none if there are none."""
        cdef Dictionary tables = self.tables
        cdef Derivation found
        cdef size_t at, index, before = self.found.size()
        cdef uint32_t flag
        cdef Py_ssize_t own = -1
        if tables.has_users:
            own = value_at(tables.users.first, walk(tables.users.first, 0, stem))
        found.section = &tables.users if own > 0 else &tables.stems
        cdef Run homonyms = listed(found.section, own if own > 0 else entries)
        found.stem, found.stem_size, found.inner, found.outer = self.stems.size(), stem.size, 0, 0
        for at in range(homonyms.start, homonyms.end if stem.size else 0):
            if self.found.size() > MOST_DERIVATIONS or self.steps_left < 0:
                self.steps_left = -1
                break
            found.entry, found.homonym = number(found.section, at), at - homonyms.start
            found.traits = number(found.section, found.entry + TRAITS)
            self.steps_left -= found.homonym > 16
            if not suffixes.end:
                self.add_prefixed(found, done)
            for index in range(count_of(suffixes)):
                found.inner = suffixes.start + RULE_SIZE * index
                if done.outers.end and not tables.traits(found.inner) & CONTINUES:
                    continue
                flag = tables.flag(found.inner)
                if not (has_flag(found.section, found.entry, flag) or (done.prefixes.end and self.prefix_calls(flag))):
                    continue
                if done.outers.end:
                    self.add_outers(found, stem, done)
                elif tables.fits(found.inner, stem):
                    self.add_prefixed(found, done)
        return extend(self.stems, stem) if self.found.size() > before else 0

    cdef bint prefix_calls(self, uint32_t flag) noexcept:
        for prefix in self.prefixes:
            if self.tables.continues(prefix, flag):
                return True
        return False

    cdef int add_outers(self, Derivation found, Span stem, Stripped done) except -1:
        cdef Dictionary tables = self.tables
        cdef size_t index
        for index in range(count_of(done.outers)):
            found.outer = done.outers.start + RULE_SIZE * index
            if tables.continues(found.inner, tables.flag(found.outer)) and tables.fits(found.outer, done.before_outer):
                if not tables.fits(found.inner, stem):
                    break
                self.add_prefixed(found, done)
        return 0

    cdef int add_prefixed(self, Derivation found, Stripped done) except -1:
        """A prefix and a suffix may each be called for by the stem, or by the other."""
        cdef Dictionary tables = self.tables
        cdef size_t at
        cdef uint32_t flag
        cdef bint has_suffix
        found.prefix, found.apart = 0, False
        found.shape = TWICE_SUFFIXED if found.outer else SUFFIXED if found.inner else BARE
        if self.found.size() > MOST_DERIVATIONS:
            return 0
        if not done.prefixes.end:
            self.found.push_back(found)
            return 0
        found.shape = PREFIXED_AND_TWICE if found.outer else PREFIXED
        has_suffix = found.inner and has_flag(found.section, found.entry, tables.flag(found.inner))
        for at in range(done.prefixes.end):
            found.prefix = self.prefixes[at]
            flag = tables.flag(found.prefix)
            if found.inner and not tables.traits(found.prefix) & tables.traits(found.outer or found.inner) & CROSSES:
                continue
            found.apart = tables.continues(found.outer, flag)
            if found.apart:
                if not has_suffix:
                    continue
            elif not (has_flag(found.section, found.entry, flag) or tables.continues(found.inner, flag)):
                continue
            elif found.inner and not (
                tables.traits(found.inner) & CROSSES
                and (has_suffix or tables.continues(found.prefix, tables.flag(found.inner)))
            ):
                continue
            self.found.push_back(found)
        return 0

    cdef bint counts(self, const Derivation* found, Position position, uint32_t needed) noexcept:
        """Whether its affixes may stand here. It or its nearest affix must have the `needed` trait."""
        cdef uint32_t prefix = self.tables.traits(found.prefix), suffix = self.tables.traits(found.inner)
        cdef bint has_prefix = found.prefix and not found.apart
        if needed and not (found.traits | (suffix if found.inner else prefix)) & needed:
            return False
        if found.outer:
            position, prefix = ALONE, prefix if has_prefix else 0
        elif found.prefix and (
            (position == ALONE and prefix & ONLYINCOMPOUND)
            or (position == LAST and not prefix & COMPOUNDPERMITFLAG)
        ):
            return False
        if not found.inner:
            return not prefix & NEEDAFFIX
        return not (
            (prefix ^ suffix) & CIRCUMFIX
            or (position == NOT_LAST and not suffix & COMPOUNDPERMITFLAG)
            or (position == ALONE and (suffix | found.traits) & ONLYINCOMPOUND)
            or (position == LAST and not has_prefix and suffix & ONLYINCOMPOUND and self.tables.added(found.inner).size)
            or (suffix & NEEDAFFIX and not found.outer and (not has_prefix or prefix & NEEDAFFIX))
        )

    cdef bint is_stemmed(self, const Derivation* found, bint exact) noexcept:
        """Whether `hunspell -s` lists it. That minds a stem's own flags only if it has no affix."""
        cdef Derivation plain = found[0]
        if found.shape == BARE:
            return not found.traits & (FORBIDDENWORD | NEEDAFFIX | ONLYINCOMPOUND | (0 if exact else ZERO))
        if self.tables.traits(found.inner) & NEEDAFFIX and not found.outer and self.tables.added(found.inner).size:
            return False
        plain.traits = 0
        if found.shape == PREFIXED and not self.tables.added(found.prefix).size:
            return self.counts(&plain, ANYWHERE, 0) and not self.tables.traits(found.inner) & ONLYINCOMPOUND
        return self.counts(&plain, ALONE, 0)

    cdef Py_ssize_t first(self, Run among, Shape shape, Position position, uint32_t needed) noexcept:
        """The derivation of this shape that Hunspell would meet first, or -1."""
        cdef Py_ssize_t best = -1
        cdef size_t at
        for at in range(among.start, among.end):
            if self.found[at].shape == shape and self.counts(&self.found[at], position, needed):
                if best < 0 or self.is_earlier(&self.found[at], &self.found[best]):
                    best = at
        return best

    cdef Py_ssize_t first_affixed(self, Run among, Position position, uint32_t needed) noexcept:
        cdef Py_ssize_t found = -1
        cdef int shape = PREFIXED
        while found < 0 and shape <= PREFIXED_AND_TWICE and among.start < among.end:
            found = self.first(among, <Shape>shape, position, needed)
            shape += 1
        return found

    cdef bint is_earlier(self, const Derivation* one, const Derivation* other) noexcept:
        """The shorter affix comes first, and then that which stands later in its file."""
        cdef uint32_t first = one.inner, second = other.inner
        if one.prefix != other.prefix:
            first, second = one.prefix, other.prefix
        elif one.outer != other.outer:
            first, second = one.outer, other.outer
        if not (first and second):
            return not first and second
        if self.tables.added(first).size != self.tables.added(second).size:
            return self.tables.added(first).size < self.tables.added(second).size
        return number(&self.tables.affixes, first + LINE) > number(&self.tables.affixes, second + LINE)

    cdef Py_ssize_t any_entry(self, Span text) except -2:
        """The first entry of the text as a stem, whatever its flags; or else with affixes; or -1."""
        cdef Run among = self.derive(text)
        if among.start < among.end and self.found[among.start].shape == BARE:
            return among.start
        return self.first_affixed(among, ALONE, 0)


cdef inline Run rules_at(const Section* affixes, size_t strip) noexcept:
    cdef size_t first = number(affixes, strip + 1)
    return Run(first, min(first + <size_t>RULE_SIZE * number(affixes, strip + 2), affixes.numbers.size))


cdef inline size_t count_of(Run rules) noexcept:
    return (rules.end - rules.start + RULE_SIZE - 1) // RULE_SIZE if rules.end > rules.start else 0


cdef inline size_t walked(Span keys, uint32_t* states, size_t alive, Span text) noexcept:
    """Add to the first `alive` states along a text, for as long as a key goes on. Return their number."""
    cdef size_t state
    while alive <= text.size:
        state = follow(keys, states[alive - 1], text.data[alive - 1])
        if state >= keys.size:
            break
        states[alive] = state
        alive += 1
    return alive


cdef inline Span joined(uint8_t* buffer, Span first, Span second) noexcept:
    """Empty if the two are too long."""
    if first.size + second.size >= LONGEST_TEXT:
        return span(buffer, 0)
    memcpy(buffer, first.data, first.size)
    memcpy(buffer + first.size, second.data, second.size)
    return span(buffer, first.size + second.size)
