# The letters of UTF-8 text, their case, and the tables that convert them.

cdef extern from "Python.h":
    uint32_t to_lower "Py_UNICODE_TOLOWER"(uint32_t)
    uint32_t to_upper "Py_UNICODE_TOUPPER"(uint32_t)

cdef enum Case:
    SMALL, CAPITALISED, CAPITALS, MIXED

cdef enum:
    SHARP_S = 0xDF
    DOTTED_I = 0x130
    DOTLESS_I = 0x131


cdef inline Span of(const string& text) noexcept:
    return span(text.data(), text.size())


cdef inline Span part_of(Span text, size_t start, size_t end) noexcept:
    return span(text.data + start, end - start)


cdef inline Span rest_of(Span text, size_t start) noexcept:
    return span(text.data + start, text.size - start)


cdef inline int extend(string& text, Span more) except -1:
    text.append(<const char*>more.data, more.size)
    return 0


cdef inline bint stands_at(Span text, size_t at, Span piece) noexcept:
    return at + piece.size <= text.size and same(span(text.data + at, piece.size), piece)


cdef inline size_t place_of(Span text, Span piece, size_t start) noexcept:
    """The size of the text if it lacks the piece."""
    while start < text.size and not (text.data[start] == piece.data[0] and stands_at(text, start, piece)):
        start += 1
    return min(start, text.size)


cdef inline size_t after_letter(Span text, size_t at) noexcept:
    at += 1
    while at < text.size and text.data[at] & 0xC0 == 0x80:
        at += 1
    return at


cdef inline uint32_t letter_at(Span text, size_t at) noexcept:
    """0 outside the text."""
    if at >= text.size:
        return 0
    cdef uint32_t letter = text.data[at]
    cdef size_t index, end
    if letter >= 0xC0:
        end = min(after_letter(text, at), at + 4)
        letter &= 0x7F >> (end - at)
        for index in range(at + 1, end):
            letter = letter << 6 | text.data[index] & 0x3F
    return min(letter, <uint32_t>0x10FFFF)


cdef inline size_t count_letters(Span text) noexcept:
    cdef size_t index, count = 0
    for index in range(text.size):
        count += text.data[index] & 0xC0 != 0x80
    return count


cdef int add_letter(string& text, uint32_t letter) except -1:
    cdef int more = (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000)
    text.push_back(<char>(0xFF80 >> more | letter >> 6 * more if more else letter))
    while more:
        more -= 1
        text.push_back(<char>(0x80 | letter >> 6 * more & 0x3F))
    return 0


cdef int add_backwards(string& text, Span more) except -1:
    cdef size_t end = more.size, start
    while end:
        start = letters_back(more, end, 1)
        extend(text, part_of(more, start, end))
        end = start
    return 0


cdef inline bint is_capital(uint32_t letter) noexcept:
    return c"A" <= letter <= c"Z" if letter < 128 else to_lower(letter) != letter


cdef inline bint is_small(uint32_t letter) noexcept:
    return c"a" <= letter <= c"z" if letter < 128 else letter != SHARP_S and to_upper(letter) != letter


cdef Case case_of(Span text) noexcept:
    cdef size_t at = 0, capitals = 0
    while at < text.size:
        capitals += is_capital(letter_at(text, at))
        at = after_letter(text, at)
    if capitals == 0:
        return SMALL
    if capitals == 1 and is_capital(letter_at(text, 0)):
        return CAPITALISED
    at = 0
    while at < text.size and not is_small(letter_at(text, at)):
        at = after_letter(text, at)
    return MIXED if at < text.size else CAPITALS


cdef string lowered(Span text, bint turkic, size_t kept, size_t also_kept) except *:
    """In small letters, but for those at two places."""
    cdef string result
    cdef size_t at = 0
    cdef uint32_t letter
    while at < text.size:
        letter = letter_at(text, at)
        if at != kept and at != also_kept:
            letter = DOTLESS_I if turkic and letter == c"I" else to_lower(letter)
        add_letter(result, letter)
        at = after_letter(text, at)
    return result


@cython.final
cdef class Conversion:
    """ICONV or OCONV. The longest pattern wins, and `_` at its end ties it to the word's edge."""

    cdef bytes content
    cdef Span keys
    cdef bint[256] may_start
    cdef list outputs  # for each pattern: anywhere, at the start, at the end, as the whole word

    def __init__(self, rows):
        from morpho.automaton._key_builder import build_keys

        patterns = {}
        for pattern, output in rows:
            edges = pattern.startswith("_") + 2 * pattern[1:].endswith("_")
            key = pattern[edges & 1:len(pattern) - (edges >> 1)].replace("_", " ").encode()
            patterns.setdefault(key, [None] * 4)[edges] = output.replace("_", " ").encode()
        keys = sorted(filter(None, patterns))
        for key in keys:
            self.may_start[key[0]] = True
        self.outputs = [patterns[key] for key in keys]
        self.content = build_keys(zip(keys, range(len(keys))))
        self.keys = span(<const char*>self.content, len(self.content) - 8)

    def __call__(self, str text not None):
        cdef string result
        self.convert(searchable(text), result)
        return (<bytes>result).decode("utf-8", "replace")

    cdef int convert(self, Span text, string& result) except -1:
        cdef size_t at = 0, end, state, longest
        cdef Py_ssize_t found
        while at < text.size:
            if not self.may_start[text.data[at]]:
                result.push_back(text.data[at])
                at += 1
                continue
            end, state, found, output = at, 0, -1, None
            while end < text.size and state < self.keys.size:
                state = follow(self.keys, state, text.data[end])
                end += 1
                if value_at(self.keys, state) >= 0:
                    found, longest = value_at(self.keys, state), end
            if found >= 0:
                anywhere, starting, ending, whole = <list>self.outputs[found]
                output = (at == 0 and longest == text.size and whole) or (longest == text.size and ending)
                output = output or (at == 0 and starting) or anywhere
            if output:
                result.append(<const char*><bytes>output, len(<bytes>output))
                at = longest
            else:
                result.push_back(text.data[at])
                at += 1
        return 0
