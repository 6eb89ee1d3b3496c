# Reads what packer.py writes. Every read is checked, and gives nothing outside its section.

cpdef enum Trait:
    # An entry or a continuation has the flag of the option with this name.
    NEEDAFFIX = 1 << 0
    FORBIDDENWORD = 1 << 1
    ONLYINCOMPOUND = 1 << 2
    CIRCUMFIX = 1 << 3
    KEEPCASE = 1 << 4
    NOSUGGEST = 1 << 5
    WARN = 1 << 6
    SUBSTANDARD = 1 << 7
    FORCEUCASE = 1 << 8
    COMPOUNDFLAG = 1 << 9
    COMPOUNDBEGIN = 1 << 10
    COMPOUNDMIDDLE = 1 << 11
    COMPOUNDEND = 1 << 12
    COMPOUNDPERMITFLAG = 1 << 13
    COMPOUNDFORBIDFLAG = 1 << 14
    COMPOUNDROOT = 1 << 15
    HIDDEN = 1 << 16
    USERS = 1 << 17
    # Its fields make the lemma differ from the stem.
    DERIVES = 1 << 18
    # A rule is a prefix, joins one of the other kind, has a continuation, or stands in one.
    PREFIX = 1 << 19
    CROSSES = 1 << 20
    CONTINUES = 1 << 21
    FOLLOWS = 1 << 22
    # It has flag 0, which `hunspell -s` takes for that of an option that is not set.
    ZERO = 1 << 23

cdef enum Field:
    TRAITS, FLAGS, TAG, LEMMA_OR_FLAG, LINE, CONDITION, STRIP, APPEND

cpdef enum:
    RULE_SIZE = 9

cdef struct Section:
    Span numbers, texts, first, second

cdef struct Run:
    size_t start, end


cdef Section open_section(Span whole) except *:
    cdef Span[4] parts
    cdef size_t at = 16, index
    for index in range(<size_t>4 if whole.size >= at else 0):
        parts[index] = span(whole.data + at, load32(whole.data + 4 * index))
        at += parts[index].size
    if at != whole.size or parts[2].size < 8 or parts[3].size < 8:
        raise ValueError("the parts do not fit")
    parts[0].size //= 4
    parts[2].size -= 8
    parts[3].size -= 8
    return Section(parts[0], parts[1], parts[2], parts[3])


cdef inline uint32_t number(const Section* section, size_t at) noexcept:
    return load32(section.numbers.data + 4 * at) if at < section.numbers.size else 0


cdef inline Run listed(const Section* section, Py_ssize_t at) noexcept:
    """The places of a list's numbers; none for a key that is missing."""
    if at <= 0:
        return Run(0, 0)
    return Run(at + 1, min(<size_t>at + 1 + number(section, at), section.numbers.size))


cdef inline Span text_in(const Section* section, size_t at) noexcept:
    """The text whose place is the number at `at`."""
    cdef size_t start = number(section, at), size = varint(section.texts, &start)
    return span(section.texts.data + start, size) if start + size <= section.texts.size else span(section.texts.data, 0)


cdef inline bint has_flag(const Section* section, size_t record, uint32_t flag) noexcept:
    """Of an entry, or of a rule's continuation."""
    cdef Run flags = listed(section, number(section, record + FLAGS))
    cdef size_t middle
    cdef uint32_t found
    while flags.start < flags.end:
        middle = (flags.start + flags.end) >> 1
        found = load32(section.numbers.data + 4 * middle)
        if found == flag:
            return True
        if found < flag:
            flags.start = middle + 1
        else:
            flags.end = middle
    return False


cdef bint meets_condition(Span word, Span condition, bint at_start) noexcept:
    """The condition is as in rules.py, with a tab after each place."""
    cdef size_t at = 0, end, edge = 0 if at_start else word.size, other
    cdef Span letter, letters
    while at < condition.size:
        if edge == (word.size if at_start else 0):
            return False
        other = after_letter(word, edge) if at_start else letters_back(word, edge, 1)
        letter, end = part_of(word, min(edge, other), max(edge, other)), at + 1
        while end < condition.size and condition.data[end] != c"\t":
            end += 1
        letters = part_of(condition, at + 1, end)
        if (place_of(letters, letter, 0) < letters.size) != (condition.data[at] == c"+"):
            return False
        if condition.data[at] == c"." and letter.size == 1 and other and word.data[other - 1] >= 0x80:
            other = letters_back(word, other, 1)
        edge, at = other, end + 1
    return True


cdef struct Joint:
    # A row of CHECKCOMPOUNDPATTERN: how one part ends and the next begins, and with which flags.
    string end, begin, instead
    uint32_t end_flag, begin_flag

cdef struct RuleStep:
    uint32_t flag  # 0 at the end of a rule
    bint optional, repeats


@cython.final
cdef class Dictionary:
    """The sections and options of a dictionary. The user's stems, if any, stand in for its own."""

    cdef tuple views
    cdef Section affixes, stems, users
    cdef bint has_users, has_spaces, is_utf8, is_turkic, is_hungarian, is_mirrored, fullstrip
    cdef bint check_sharps, forbid_warn, compounds_by_flags, has_flags, more_suffixes
    cdef bint check_dup, check_case, check_triple, simplified_triple, syllable_flags
    cdef int least_letters, most_words, most_syllables
    cdef string ignored, vowels
    cdef vector[string] breaks
    cdef vector[vector[string]] slips  # by first byte: each pattern of REP, then its replacement
    cdef vector[Joint] joints
    cdef vector[RuleStep] steps  # those of all COMPOUNDRULEs in a row
    cdef vector[uint32_t] first_steps
    cdef readonly Conversion input, output

    def __init__(self, dict options not None, affixes, stems, users=None):
        self.views = tuple(map(memoryview, (affixes, stems, stems if users is None else users)))
        self.affixes = open_section(view_span(self.views[0]))
        self.stems = open_section(view_span(self.views[1]))
        self.users, self.has_users = open_section(view_span(self.views[2])), users is not None
        has = options.__contains__
        self.has_spaces, self.is_turkic = options["spaces"] or self.has_users, options["turkic"]
        self.is_utf8 = options.get("SET") == "utf-8"
        self.is_hungarian = options.get("LANG") in ("hu", "hu_HU")
        self.is_mirrored, self.fullstrip = has("COMPLEXPREFIXES"), has("FULLSTRIP")
        self.check_sharps, self.forbid_warn = has("CHECKSHARPS"), has("FORBIDWARN")
        self.compounds_by_flags = has("COMPOUNDFLAG") or has("COMPOUNDBEGIN")
        self.more_suffixes, self.syllable_flags = has("COMPOUNDMORESUFFIXES"), has("SYLLABLENUM")
        self.check_dup, self.check_case = has("CHECKCOMPOUNDDUP"), has("CHECKCOMPOUNDCASE")
        self.check_triple, self.simplified_triple = has("CHECKCOMPOUNDTRIPLE"), has("SIMPLIFIEDTRIPLE")
        self.least_letters = max(options.get("COMPOUNDMIN", 3), 1)
        self.most_words = options.get("COMPOUNDWORDMAX", 1000)
        self.most_syllables = options.get("COMPOUNDSYLLABLE", 0)
        self.ignored, self.vowels = options.get("IGNORE", "").encode(), options.get("vowels", "").encode()
        for text in filter(None, options.get("BREAK", ("-", "^-", "-$"))):
            self.breaks.push_back(text.encode())
        for wrong, right in options.get("REP", ()):
            self.slips.resize(256)
            for text in wrong, right:
                self.slips[wrong.replace("_", " ").encode()[0]].push_back(text.replace("_", " ").encode())
        for end, begin, instead, end_flag, begin_flag in options.get("CHECKCOMPOUNDPATTERN", ()):
            self.joints.push_back(Joint(end.encode(), begin.encode(), instead.encode(), end_flag, begin_flag))
        for rule in options.get("COMPOUNDRULE", ()):
            self.first_steps.push_back(self.steps.size())
            for flag, mark in rule:
                self.steps.push_back(RuleStep(flag or 0xFFFFFFFFU, bool(mark), mark == "*"))
            self.steps.push_back(RuleStep(0, False, False))
        self.input = Conversion(options["ICONV"]) if options.get("ICONV") else None
        self.output = Conversion(options["OCONV"]) if options.get("OCONV") else None

    cdef inline uint32_t traits(self, uint32_t rule) noexcept:
        return number(&self.affixes, rule + TRAITS) if rule else 0

    cdef inline uint32_t flag(self, uint32_t rule) noexcept:
        return number(&self.affixes, rule + LEMMA_OR_FLAG)

    cdef inline Span added(self, uint32_t rule) noexcept:
        return text_in(&self.affixes, rule + APPEND) if rule else span(NULL, 0)

    cdef inline bint continues(self, uint32_t rule, uint32_t flag) noexcept:
        return self.traits(rule) & CONTINUES and has_flag(&self.affixes, rule, flag)

    cdef inline bint fits(self, uint32_t rule, Span word) noexcept:
        return meets_condition(word, text_in(&self.affixes, rule + CONDITION), self.traits(rule) & PREFIX)

    cdef int syllables(self, Span text) noexcept:
        cdef size_t at = 0, end
        cdef int count = 0
        while at < text.size and self.most_syllables:
            end = after_letter(text, at)
            count += place_of(of(self.vowels), part_of(text, at, end), 0) < self.vowels.size()
            at = end
        return count
