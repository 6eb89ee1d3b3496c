# cython: language_level=3, boundscheck=False, wraparound=False
"""Split the plain rows of a table: those that need no unquoting, trimming or error message."""

from cpython.unicode cimport PyUnicode_DecodeUTF8, Py_UNICODE_ISSPACE
from libc.string cimport memchr, memcmp

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void *)

cdef enum:
    MAX_COLUMNS = 32
    MAX_DIGITS = 15
    TAG_SLOTS = 8192

cdef struct Cell:
    const char *start
    Py_ssize_t size


cdef inline bint same(Cell one, Cell other) noexcept:
    return one.size == other.size and memcmp(one.start, other.start, one.size) == 0


cdef inline size_t slot_of(Cell cell) noexcept:
    cdef size_t code = 0
    cdef Py_ssize_t at
    for at in range(cell.size):
        code = code * 33 + <unsigned char>cell.start[at]
    return (code ^ code >> 13) % TAG_SLOTS


cdef inline long long parse_count(Cell cell) noexcept:
    cdef long long count = 0
    cdef Py_ssize_t at
    if cell.size > MAX_DIGITS:
        return -1
    for at in range(cell.size):
        if not c'0' <= cell.start[at] <= c'9':
            return -1
        count = count * 10 + cell.start[at] - c'0'
    return count


cdef class RowSplitter:
    cdef char delimiter
    cdef bint guarded
    cdef int width, form_at, lemma_at, tag_at, count_at
    cdef Py_ssize_t longest
    cdef list tag_bytes, tag_texts

    def __init__(self, str delimiter, tuple columns, bint guarded, Py_ssize_t longest):
        self.delimiter = ord(delimiter)
        self.guarded = guarded
        self.longest = longest
        self.tag_bytes = [b""] * TAG_SLOTS
        self.tag_texts = [None] * TAG_SLOTS
        if len(columns) <= MAX_COLUMNS and "tag" in columns and "pos" not in columns:
            self.width = len(columns)
            self.form_at = columns.index("form")
            self.lemma_at = columns.index("lemma")
            self.tag_at = columns.index("tag")
            self.count_at = columns.index("count") if "count" in columns else -1

    cdef bint find_cells(self, const char *at, const char *end, Cell *cells) noexcept:
        cdef int column
        cdef const char *stop
        if self.delimiter != c'\t' and memchr(at, c'\t', end - at):
            return False
        for column in range(self.width):
            stop = <const char *>memchr(at, self.delimiter, end - at)
            if (stop == NULL) != (column == self.width - 1):
                return False
            if stop == NULL:
                stop = end
            if stop - at > self.longest:
                return False
            if at < stop and (at[0] == c'"' or at[0] == c' ' or self.guarded and at[0] == c"'"):
                return False
            cells[column] = Cell(at, stop - at)
            at = stop + 1
        return True

    cdef str text_of(self, Cell cell):
        """The cell's text; None if it is empty or has space around it."""
        if cell.size == 0:
            return None
        cdef str text = PyUnicode_DecodeUTF8(cell.start, cell.size, NULL)
        if Py_UNICODE_ISSPACE(text[0]) or Py_UNICODE_ISSPACE(text[len(text) - 1]):
            return None
        return text

    cdef str tag_of(self, Cell cell):
        """As text_of, but one string serves every row with that tag."""
        cdef size_t slot = slot_of(cell)
        cdef bytes known = self.tag_bytes[slot]
        if not same(cell, Cell(<const char *>known, len(known))):
            self.tag_texts[slot] = self.text_of(cell)
            self.tag_bytes[slot] = cell.start[:cell.size]
        return self.tag_texts[slot]

    def split(self, bytes block not None, Py_ssize_t start, list rows not None, list counts):
        cdef const char *first = block
        cdef const char *end = first + len(block)
        cdef const char *at = first + min(max(start, 0), len(block))
        cdef const char *line_end
        cdef Cell cells[MAX_COLUMNS]
        cdef Cell last_form = Cell(first, -1), last_lemma = Cell(first, -1)
        cdef long long count
        cdef str form = None, lemma = None, tag
        while at < end and self.width:
            line_end = <const char *>memchr(at, c'\n', end - at)
            if line_end == NULL or not self.find_cells(at, line_end, cells):
                break
            if not same(cells[self.form_at], last_form):
                last_form = cells[self.form_at]
                form = self.text_of(last_form)
            if not same(cells[self.lemma_at], last_lemma):
                last_lemma = cells[self.lemma_at]
                lemma = self.text_of(last_lemma)
            tag = self.tag_of(cells[self.tag_at])
            if form is None or lemma is None or tag is None:
                break
            if self.count_at >= 0:
                count = parse_count(cells[self.count_at])
                if count < 0:
                    break
                counts.append(count)
            row = (form, lemma, tag)
            # Strings make no cycles, and the collector would visit millions of these.
            PyObject_GC_UnTrack(<void *>row)
            rows.append(row)
            at = line_end + 1
        return at - first
