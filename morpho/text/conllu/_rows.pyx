# distutils: language = c++
# cython: wraparound=False
"""A tagger's kernel for reading and writing rows of CoNLL-U, without an object for each."""

cimport cython
from libc.string cimport memchr
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho._records cimport FORM, LEMMA, READINGS, TAG, TOKEN_WORDS, field
from morpho.automaton._bytes cimport Span, utf8

from morpho.analysis.reading import Reading
from morpho.limits import MAX_CONLLU_LINES
from morpho.text.conllu.columns import cell
from morpho.text.conllu.parser import parse
from morpho.text.token import Token

cdef struct Row:
    const char* cells[11]  # where each of the ten begins, and where an eleventh would


cdef inline int put(string& out, bytes text) except -1:
    out.append(<const char*>text, <size_t>len(text))
    return 0


cdef inline int put_text(string& out, str text) except -1:
    cdef Span encoded = utf8(text)
    out.append(<const char*>encoded.data, encoded.size)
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


def are_decided(tokens):
    """Whether these are true tokens, each of whose words has one reading."""
    for token in tokens:
        if not (isinstance(token, Token) and type(field(token, READINGS)) is tuple):
            return False
        if len(<tuple>field(token, READINGS)) != 1 or not isinstance(field(field(token, READINGS), 0), Reading):
            return False
        if field(token, TOKEN_WORDS) and not are_decided(field(token, TOKEN_WORDS)):
            return False
    return True


cdef int put_cells(string& out, token, tag_cells, const Row* row) except -1:
    """LEMMA to FEATS. What the tagger leaves alone comes from `row`, if there is one."""
    reading = field(field(token, READINGS), 0)
    cdef str lemma = <str?>field(reading, LEMMA)
    cdef bytes cells = tag_cells[field(reading, TAG)]
    cdef const char* start = cells
    cdef const char* last = start + len(cells)
    cdef const char* end
    cdef Py_UCS4 letter
    cdef int column
    for letter in lemma:
        if (letter <= 32 or letter > 127) and letter.isspace():
            lemma = cell(lemma)
            break
    put_text(out, lemma or "_")
    out.push_back(c"\t")
    for column in range(3, 6):
        end = <const char*>memchr(start, c"\t", last - start) + 1
        if end > start + 1:
            out.append(start, <size_t>(end - start))
        elif row == NULL:
            out.append(b"_\t", 2)
        else:
            out.append(row.cells[column], <size_t>(row.cells[column + 1] - row.cells[column]))
        start = end
    return 0


def new_rows(tokens, bytes spaces not None, tag_cells):
    """The rows of tokens that `are_decided`.

    `tag_cells[tag]` is UPOS to FEATS, each with its tab; an empty one is left alone.
    """
    cdef Py_ssize_t index, number = 0
    cdef string out
    out.reserve(96 * len(tokens))
    for index, token in enumerate(tokens):
        words = field(token, TOKEN_WORDS)
        if not words:
            number += 1
            put_word(out, number, token, tag_cells, spaces[index])
            continue
        put_number(out, number + 1)
        out.push_back(c"-")
        put_number(out, number + len(words))
        out.push_back(c"\t")
        put_text(out, <str?>field(token, FORM))
        put(out, b"\t_\t_\t_\t_\t_\t_\t_\t")
        put(out, b"_\n" if spaces[index] else b"SpaceAfter=No\n")
        for word in words:
            number += 1
            put_word(out, number, word, tag_cells, True)
    out.push_back(c"\n")
    return <bytes>out


cdef int put_word(string& out, size_t number, token, tag_cells, bint spaced) except -1:
    put_number(out, number)
    out.push_back(c"\t")
    put_text(out, <str?>field(token, FORM))
    out.push_back(c"\t")
    put_cells(out, token, tag_cells, NULL)
    return put(out, b"_\t_\t_\t_\n" if spaced else b"_\t_\t_\tSpaceAfter=No\n")


def tidy_sentences(bytes content not None):
    """The sentences of CoNLL-U; None if any is not plain and tidy, and so needs the parser."""
    cdef const char* at = content
    cdef const char* end = at + len(content)
    cdef TidySentence sentence
    cdef list sentences = []
    if not content.endswith(b"\n") or b"Undecided=" in content:
        return None
    while at < end:
        if at[0] == c"\n":
            at += 1
            continue
        sentence = TidySentence.__new__(TidySentence)
        sentence.content, sentence.start, sentence.words = content, at, []
        sentence.end = at = sentence.read(at, end)
        if at == NULL:
            return None
        sentences.append(sentence)
    return sentences


@cython.final
cdef class TidySentence:
    """Each of its `words` is a form, or that with its multiword token and its place there."""

    cdef readonly list words
    cdef bytes content
    cdef const char* start
    cdef const char* end
    cdef vector[Row] rows

    def parsed(self):
        return next(parse(self.start[: self.end - self.start].decode().split("\n")))

    @property
    def text(self):
        return self.parsed().text

    def filled(self, tokens, tag_cells):
        """The same rows with the columns of tokens that `are_decided`, one for each word."""
        cdef const char* at = self.start
        cdef string out
        cdef size_t index
        out.reserve(3 * (self.end - at))
        for index in range(self.rows.size()):
            out.append(at, <size_t>(self.rows[index].cells[2] - at))
            put_cells(out, tokens[index], tag_cells, &self.rows[index])
            at = self.rows[index].cells[6]
        out.append(at, <size_t>(self.end - at))
        out.push_back(c"\n")
        return <bytes>out

    cdef const char* read(self, const char* at, const char* end) except? NULL:
        """Collect the rows and forms of the words. Return the sentence's end, or NULL."""
        cdef const char* line_end
        cdef const char* digits
        cdef size_t number, first = 0, last = 0, lines = 0, most = MAX_CONLLU_LINES
        cdef str form, token = ""
        cdef Row row
        while at < end and at[0] != c"\n":
            line_end, digits = <const char*>memchr(at, 10, end - at), at
            lines += 1
            if lines > most or <unsigned char>(line_end - 1)[0] <= 32:
                return NULL
            if at[0] == c"#":
                if self.rows.size() or last:
                    return NULL
            elif not cut_row(&row, at, line_end):
                return NULL
            else:
                number = take_number(&digits)
                form = row.cells[1][: row.cells[2] - row.cells[1] - 1].decode()
                if digits[0] == c"\t" and number == self.rows.size() + 1:
                    self.words.append((form, token, number - first + 1) if number <= last else form)
                    self.rows.push_back(row)
                elif digits[0] == c"-" and number == self.rows.size() + 1 and number > last:
                    digits += 1
                    first, last, token = number, take_number(&digits), form
                    if last <= first or digits[0] != c"\t":
                        return NULL
                elif digits[0] == c"." and number and number == self.rows.size():
                    digits += 1
                    if not take_number(&digits) or digits[0] != c"\t":
                        return NULL
                else:
                    return NULL
            at = line_end + 1
        return at if self.rows.size() and last <= self.rows.size() else NULL
