# JSON, spelled as Python's own encoder spells it.

cdef double* POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5]

cdef enum:
    AS_IT_IS = 0
    WEIGHT_DIGITS = 3
    SCORE_DIGITS = 4
    MOST_DIGITS = 5
    RECENT = 1 << 15
    LONGEST_RECENT = 512


cdef inline int write_string(Buffer* out, const char* before, Span text) except -1:
    write(out, before)
    write(out, b'"')
    if is_plain(text):
        write_span(out, text)
    else:
        write_quoted(out, text)
    return write(out, b'"')


cdef inline int write_text(Buffer* out, const char* before, text) except -1:
    return write_string(out, before, utf8(<str?>text))


cdef int write_quoted(Buffer* out, Span text) except -1:
    """JSON allows U+0085, U+2028 and U+2029 raw, but many readers of lines break at them."""
    cdef size_t index = 0, size
    cdef unsigned int code
    cdef const uint8_t* at
    while index < text.size:
        at, code, size = text.data + index, text.data[index], 1
        if code == 0xC2 and index + 1 < text.size and at[1] == 0x85:
            code, size = 0x85, 2
        elif code == 0xE2 and index + 2 < text.size and at[1] == 0x80 and at[2] | 1 == 0xA9:
            code, size = 0x2028 + (at[2] & 1), 3
        if code < 32 or size > 1 or code == c'"' or code == c"\\":
            escape = ESCAPES.get(code) or b"\\u%04x" % <object>code
            write_span(out, bytes_span(escape))
        else:
            append(out, at, 1)
        index += size
    return 0


cdef dict ESCAPES = {code: b"\\" + bytes([letter]) for code, letter in zip(b'"\\\b\f\n\r\t', b'"\\bfnrt')}


cdef int write_number(Buffer* out, const char* before, double value, int digits) except -1:
    """Rounded to so many `digits`. Python spells the few numbers for which it is not plain how."""
    cdef int places = digits or <int>MOST_DIGITS, start = 24, end = 24
    cdef double scaled = value * POWERS[places], whole = rint(scaled)
    cdef bint is_plain = fabs(scaled - whole) < 0.499 if digits else whole / POWERS[places] == value
    cdef char[24] text
    write(out, before)
    if not (is_plain and 0 <= value < 1e6 and 1 / value > 0 and (not whole or whole >= POWERS[places] / 1e4)):
        number = round(<object>value, digits) if digits else value
        spelled = repr(number).replace("inf", "Infinity").replace("nan", "NaN")
        return write_span(out, utf8(spelled))
    cdef uint64_t rest = <uint64_t>whole
    while rest or start > 22 - places:
        start -= 1
        if start == 23 - places:
            text[start] = c"."
        else:
            text[start], rest = 48 + rest % 10, rest // 10
    while end > 25 - places and text[end - 1] == c"0":
        end -= 1
    return append(out, &text[start], end - start)


cdef inline int write_compound(Buffer* out, Span lemma, Span tag, Span written) except -1:
    """A compound's tag is that of its last segment alone, so the whole analysis is shown too."""
    if not written.size or not memchr(lemma.data, c"#", lemma.size):
        return 0
    if written.size == lemma.size + tag.size and same(lemma, span(written.data, lemma.size)):
        if same(tag, span(written.data + lemma.size, tag.size)):
            return 0
    return write_string(out, b', "analysis": ', written)


cdef int write_reading(Buffer* out, reading, int digits) except -1:
    """Its members, without the braces."""
    if not isinstance(reading, tuple) or len(<tuple>reading) != 7:
        raise TypeError("not a reading")
    cdef Span lemma = utf8(<str?>field(reading, LEMMA)), tag = utf8(<str?>field(reading, TAG))
    cdef const char* before = b', "words": [{"form": '
    write_string(out, b'"lemma": ', lemma)
    write_string(out, b', "tag": ', tag)
    write_text(out, b', "pos": ', field(reading, POS))
    write_number(out, b', "weight": ', field(reading, WEIGHT), digits)
    write_text(out, b', "source": ', field(reading, SOURCE))
    write_compound(out, lemma, tag, utf8(<str?>field(reading, WRITTEN)))
    if not field(reading, WORDS):
        return 0
    for form, own_lemma, own_tag, pos in field(reading, WORDS):
        write_text(out, before, form)
        write_text(out, b', "lemma": ', own_lemma)
        write_text(out, b', "tag": ', own_tag)
        write_text(out, b', "pos": ', pos)
        before = b'}, {"form": '
    return write(out, b"}]")


cdef int write_found(Buffer* out, Readings found, const Found* item) except -1:
    """The same for a reading that is no object."""
    cdef Span lemma = text_at(found, item.lemma), tag = text_at(found, item.tag)
    cdef Py_ssize_t number = found.maker.number(tag)
    cdef KnownTag known = found.maker.tags[number]
    write_string(out, b'"lemma": ', lemma)
    write_string(out, b', "tag": ', tag)
    write_string(out, b', "pos": ', span(found.maker.text.data + known.pos.start, known.pos.size))
    write_number(out, b', "weight": ', item.weight, AS_IT_IS)
    write(out, b', "source": ')
    write(out, b'"guess"' if item.source == GUESS else b'"user"' if item.source == USER else b'"corpus"' if item.source == CORPUS else b'"lexicon"')
    return 0 if item.plain else write_compound(out, lemma, tag, text_at(found, item.analysis))


@cython.final
cdef class Recent:
    """The output for readings of late, by their addresses. A text has the same ones over again."""

    cdef list readings
    cdef vector[string] texts

    def __cinit__(self):
        self.readings = [None] * RECENT
        self.texts.resize(RECENT)

    cdef inline int write(self, Buffer* out, reading) except -1:
        cdef size_t slot = mix(<size_t><void*>reading, 0) % RECENT, start = out.size
        if self.readings[slot] is reading and reading is not None:
            return append(out, self.texts[slot].data(), self.texts[slot].size())
        write_reading(out, reading, WEIGHT_DIGITS)
        if out.size - start < LONGEST_RECENT:
            self.texts[slot].assign(<const char*>out.data + start, out.size - start)
            self.readings[slot] = reading
        return 0


cdef inline object score_of(scores, reading):
    cdef PyObject* key
    cdef PyObject* value
    cdef Py_ssize_t at = 0
    # Looking for the very object is quicker than hashing a reading.
    if type(scores) is dict and len(<dict>scores) < 32:
        while PyDict_Next(scores, &at, &key, &value):
            if key == <PyObject*>reading:
                return <object>value
    return scores.get(reading)


cdef int write_scored(Buffer* out, const char* before, readings, scores, Recent recent) except -1:
    cdef const char* between = b"{"
    write(out, before)
    for reading in tuple(readings):
        write(out, between)
        recent.write(out, reading)
        score = score_of(scores, reading)
        if score is not None:
            write_number(out, b', "score": ', score, SCORE_DIGITS)
        write(out, b"}")
        between = b", {"
    return write(out, b"]")


cdef int write_tokens(Buffer* out, const char* before, tokens, Recent recent) except -1:
    cdef const char* between = b'{"form": '
    cdef const char* comma
    write(out, before)
    for token in tokens:
        if type(token) is DeferredToken:
            token = field(token, REJECTED)(field(token, SCORES))
        elif type(token) is not Token:
            token = Token(*token)
        write_text(out, between, field(token, FORM))
        write_scored(out, b', "readings": [', field(token, READINGS), field(token, SCORES), recent)
        write_scored(out, b', "rejected": [', field(token, REJECTED), field(token, SCORES), recent)
        write(out, b', "trace": [')
        comma = b""
        for note in tuple(field(token, TRACE)):
            write_text(out, comma, note)
            comma = b", "
        write(out, b"]")
        if field(token, TOKEN_WORDS):
            write_tokens(out, b', "words": [', field(token, TOKEN_WORDS), recent)
        write(out, b"}")
        between = b', {"form": '
    return write(out, b"]")


cdef class Jsonl(Format):
    cdef Recent recent

    cdef int write(self, Buffer* out, Span given, Readings found, bint is_query) except -1:
        cdef const Found* item
        cdef size_t index
        write_string(out, b'{"form": ', given)
        write(out, b', "readings": [')
        for index in range(found.items.size()):
            item = &found.items[index]
            write(out, b", {" if index else b"{")
            if is_query:
                write_string(out, b'"form": ', text_at(found, item.form))
                write(out, b", ")
            if item.original >= 0:
                write_reading(out, found.originals[item.original], AS_IT_IS)
            else:
                write_found(out, found, item)
            write(out, b"}")
        return write(out, b"]}\n")

    def sentence(self, str text not None, tokens):
        """Each token with the readings that remain, those that were rejected, and any words."""
        cdef Text line = Text()
        if self.recent is None:
            self.recent = Recent()
        reserve(&line.buffer, 512 * len(tokens))
        write_text(&line.buffer, b'{"text": ', text)
        write_tokens(&line.buffer, b', "tokens": [', tokens, self.recent)
        write(&line.buffer, b"}\n")
        return line.content()
