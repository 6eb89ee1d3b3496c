# distutils: language = c++
# cython: wraparound=False
"""A tagger's kernel for reading and writing rows of CoNLL-U, without an object for each."""

cimport cython
from cpython.dict cimport PyDict_GetItem
from cpython.object cimport PyObject
from libc.string cimport memchr, memcmp
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.limits import MAX_CONLLU_LINES

cdef enum:
    RECENT = 16384
    SHORT_FORM = 32

cdef struct Row:
    const char* cells[11]  # where each of the ten begins, and where an eleventh would


@cython.final
@cython.no_gc
cdef class Form:
    """A word that is ready for the decoder, and the columns for the candidates chosen so far."""

    cdef string text
    cdef public object word, occurrence, evidence
    cdef vector[string] cells

    def __cinit__(self, bytes text not None, word, occurrence, evidence):
        self.text, self.word, self.occurrence, self.evidence = text, word, occurrence, evidence


cdef inline object recall(memo, key):
    cdef PyObject* found = PyDict_GetItem(memo, key)
    return <object>found if found != NULL else memo[key]


cdef inline int put(string& out, bytes text) except -1:
    out.append(<const char*>text, <size_t>len(text))
    return 0


cdef int put_number(string& out, size_t number) except -1:
    if number >= 10:
        put_number(out, number // 10)
    out.push_back(<char>(48 + number % 10))
    return 0


cdef inline size_t take_number(const char** at) noexcept:
    """A number from 1 on, in its plain spelling; else 0. Some line end follows it."""
    cdef size_t number = 0
    while c"0" <= at[0][0] <= c"9" and number < 10_000_000 and (number or at[0][0] != c"0"):
        number = 10 * number + at[0][0] - 48
        at[0] += 1
    return number


cdef bint cut_row(Row* row, const char* at, const char* end) noexcept:
    """Find the cells of a line, if it has ten, none empty and none with a blank at an edge."""
    cdef const char* tab
    cdef int i
    for i in range(10):
        row.cells[i] = tab = at
        while tab < end and tab[0] != c"\t":
            tab += 1
        if (tab == end) != (i == 9) or tab == at or at[0] == c" " or (tab - 1)[0] == c" ":
            return False
        at = tab + 1
    row.cells[10] = at
    return True


@cython.final
cdef class Lines:
    """`choose(words)` decodes a sentence.

    `make_cells(form, choice)` gives LEMMA to FEATS, each with its tab; an empty one is left alone.
    """

    cdef object choose, make_cells
    cdef list recent  # forms by the hash of their text: quicker than making a key for each row

    def __cinit__(self, choose, make_cells):
        self.choose, self.make_cells = choose, make_cells
        self.recent = [None] * RECENT

    cdef Form lone_word(self, const char* text, size_t size, words):
        cdef size_t slot = 0, i
        cdef Form form
        for i in range(size):
            slot = 31 * slot + <unsigned char>text[i]
        slot %= RECENT
        form = <Form>self.recent[slot]
        if form is None or form.text.size() != size or memcmp(form.text.data(), text, size):
            form = <Form?>recall(words, text[:size])
            if size <= SHORT_FORM:
                self.recent[slot] = form
        return form

    cdef int put_cells(self, string& out, Form form, size_t choice, Row* row) except -1:
        """LEMMA to FEATS. What the tagger leaves alone comes from `row`, if there is one."""
        cdef size_t start = 0, end
        cdef string* cells
        cdef bytes made
        cdef int column
        if form.cells.size() <= choice or form.cells[choice].empty():
            made = self.make_cells(form, choice)
            form.cells.resize(max(form.cells.size(), choice + 1))
            form.cells[choice] = made
        cells = &form.cells[choice]
        for column in range(2, 6):
            end = cells.find(c"\t", start) + 1
            if end > start + 1:
                out.append(cells.data() + start, end - start)
            elif row == NULL:
                out.append(b"_\t", 2)
            else:
                out.append(row.cells[column], <size_t>(row.cells[column + 1] - row.cells[column]))
            start = end
        return 0

    def raw(self, list tokens not None, bytes spaces not None, known, split):
        """The rows of a sentence.

        `known[token]` is a `Form`, a list of them, or else what `split` needs to give one of those.
        """
        cdef list chosen = [], words = [], choices
        cdef Py_ssize_t i, number = 0
        cdef string out
        cdef Form form
        for i in range(len(tokens)):
            item = recall(known, tokens[i])
            if type(item) is not Form and type(item) is not list:
                item = split(item, tokens, i)
            chosen.append(item)
            if type(item) is Form:
                words.append((<Form>item).word)
            else:
                words += [form.word for form in item]
        choices = self.choose(words)
        out.reserve(96 * len(words))
        for i in range(len(tokens)):
            item = chosen[i]
            if type(item) is Form:
                number += 1
                self.put_word(out, number, <Form>item, choices[number - 1], spaces[i])
                continue
            put_number(out, number + 1)
            out.push_back(c"-")
            put_number(out, number + len(item))
            put(out, b"\t%b\t_\t_\t_\t_\t_\t_\t_\t" % (<str?>tokens[i]).encode())
            put(out, b"_\n" if spaces[i] else b"SpaceAfter=No\n")
            for form in item:
                number += 1
                self.put_word(out, number, form, choices[number - 1], True)
        out.push_back(c"\n")
        return <bytes>out

    cdef int put_word(self, string& out, size_t number, Form form, size_t choice,
                      bint spaced) except -1:
        put_number(out, number)
        out.push_back(c"\t")
        out.append(form.text)
        out.push_back(c"\t")
        self.put_cells(out, form, choice, NULL)
        return put(out, b"_\t_\t_\t_\n" if spaced else b"_\t_\t_\tSpaceAfter=No\n")

    def given(self, bytes content not None, words):
        """The same sentences with their columns filled; None if any is not plain and tidy."""
        cdef const char* at = content
        cdef const char* end = at + len(content)
        cdef const char* start
        cdef vector[Row] rows
        cdef string out
        cdef list forms
        if not content.endswith(b"\n"):
            return None
        out.reserve(3 * len(content))
        while at < end:
            if at[0] == c"\n":
                at += 1
                continue
            start, forms = at, []
            at = self.read_sentence(at, end, rows, forms, words)
            if at == NULL:
                return None
            self.write_sentence(out, start, at, rows, forms)
        return <bytes>out

    cdef const char* read_sentence(self, const char* at, const char* end, vector[Row]& rows,
                                   list forms, words) except? NULL:
        """Collect the rows and forms of the words. Return the sentence's end, or NULL."""
        cdef const char* line_end
        cdef const char* digits
        cdef size_t size, number, first = 0, last = 0, lines = 0, most = MAX_CONLLU_LINES
        cdef bytes token = b""
        cdef Row row
        rows.clear()
        while at < end and at[0] != c"\n":
            line_end, digits = <const char*>memchr(at, 10, end - at), at
            lines += 1
            if lines > most or <unsigned char>(line_end - 1)[0] <= 32:
                return NULL
            if at[0] == c"#":
                if rows.size() or last:
                    return NULL
            elif not cut_row(&row, at, line_end):
                return NULL
            else:
                number = take_number(&digits)
                size = row.cells[2] - row.cells[1] - 1
                if digits[0] == c"\t" and number == rows.size() + 1:
                    if number <= last:
                        key = (row.cells[1][:size], token, number - first + 1)
                        forms.append(<Form?>recall(words, key))
                    else:
                        forms.append(self.lone_word(row.cells[1], size, words))
                    rows.push_back(row)
                elif digits[0] == c"-" and number == rows.size() + 1 and number > last:
                    digits += 1
                    first, last, token = number, take_number(&digits), row.cells[1][:size]
                    if last <= first or digits[0] != c"\t":
                        return NULL
                elif digits[0] == c"." and number and number == rows.size():
                    digits += 1
                    if not take_number(&digits) or digits[0] != c"\t":
                        return NULL
                else:
                    return NULL
            at = line_end + 1
        return at if rows.size() and last <= rows.size() else NULL

    cdef int write_sentence(self, string& out, const char* at, const char* end, vector[Row]& rows,
                            list forms) except -1:
        cdef Form form
        cdef list choices = self.choose([form.word for form in forms])
        cdef size_t i
        for i in range(rows.size()):
            out.append(at, <size_t>(rows[i].cells[2] - at))
            self.put_cells(out, forms[i], choices[i], &rows[i])
            at = rows[i].cells[6]
        out.append(at, <size_t>(end - at))
        out.push_back(c"\n")
        return 0
