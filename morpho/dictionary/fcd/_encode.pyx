# distutils: language = c++
# cython: language_level=3
"""Front-code sorted rows into blocks of records, and optionally Huffman-code the blocks."""

from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_AsUTF8String
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.dictionary.fcd._fields cimport *

CODE_LENGTH_LIMIT = LONGEST_CODE


cdef size_t shared(const string &one, const string &other) noexcept:
    cdef size_t size = 0
    while size < one.size() and size < other.size() and one[size] == other[size]:
        size += 1
    return size


cdef class Encoder:
    cdef string data, fields
    cdef vector[size_t] starts
    cdef readonly Py_ssize_t forms
    cdef readonly size_t largest_block

    def __init__(self, list rows not None, list counts, dict codes not None, int block_forms):
        cdef string previous, form
        cdef Py_ssize_t at = 0, end
        cdef size_t kept, spelled = 0
        cdef object lemma = None
        while at < len(rows):
            if self.forms % block_forms == 0:
                PyErr_CheckSignals()
                self.starts.push_back(self.data.size())
                previous.clear()
                lemma = None
                spelled = 0
            text = (<tuple?>rows[at])[0]
            form = PyUnicode_AsUTF8String(text)
            kept = shared(previous, form)
            self.put_number(KEPT, kept)
            self.put_text(FORM_SIZE, FORM_TEXT, form, kept)
            spelled += form.size()
            end = run_end(rows, at, len(rows), 0)
            while at < end:
                at = self.put_lemma(rows, counts, codes, at, end, form, lemma)
                lemma = (<tuple>rows[at - 1])[1]
                spelled += len(PyUnicode_AsUTF8String(lemma))
            self.largest_block = max(self.largest_block, spelled)
            previous = form
            self.forms += 1
        self.starts.push_back(self.data.size())

    cdef Py_ssize_t put_lemma(
        self, list rows, list counts, dict codes, Py_ssize_t start, Py_ssize_t form_end,
        const string &form, object last_lemma,
    ) except -1:
        """Write the run of rows that share the lemma at `start`; return where it ends."""
        cdef Py_ssize_t at, end = run_end(rows, start, form_end, 1)
        cdef uint64_t code, more = end < form_end
        cdef string lemma
        cdef size_t kept
        text = (<tuple>rows[start])[1]
        if text == last_lemma:
            self.put_number(LEMMA_CUT, more)
        else:
            lemma = PyUnicode_AsUTF8String(text)
            kept = shared(form, lemma)
            self.put_number(LEMMA_CUT, (form.size() - kept + 1) * 2 + more)
            self.put_text(LEMMA_SIZE, LEMMA_TEXT, lemma, kept)
        self.put_number(TAG_COUNT, end - start)
        for at in range(start, end):
            code = codes[(<tuple>rows[at])[2]]
            if code < ESCAPE:
                self.put(TAG, code)
            else:
                self.put(TAG, ESCAPE)
                self.put_number(TAG, code - ESCAPE)
            if counts is not None:
                self.put_number(USES, counts[at])
        return end

    cdef int put(self, int field, unsigned char byte) except -1:
        self.data.push_back(<char>byte)
        self.fields.push_back(<char>field)

    cdef int put_number(self, int field, uint64_t number) except -1:
        while number >= 128:
            self.put(field, number & 127 | 128)
            number >>= 7
        self.put(field, number)

    cdef int put_text(self, int size_field, int field, const string &text, size_t start) except -1:
        cdef size_t at
        self.put_number(size_field, text.size() - start)
        for at in range(start, text.size()):
            self.put(field, <unsigned char>text[at])

    def plain(self):
        return <bytes>self.data, list(self.starts)[:-1]

    def frequencies(self):
        cdef vector[size_t] seen = vector[size_t](FIELDS * 256)
        cdef size_t at
        for at in range(self.data.size()):
            seen[self.fields[at] * 256 + <unsigned char>self.data[at]] += 1
        flat = list(seen)
        return [flat[field * 256 : field * 256 + 256] for field in range(<int>FIELDS)]

    def huffman(self, bytes code_lengths not None):
        cdef const unsigned char *lengths = code_lengths
        cdef unsigned int codes[FIELDS * 256]
        cdef string coded
        cdef uint64_t bits = 0
        cdef int field, symbol, pending
        cdef size_t block, at
        if len(code_lengths) != FIELDS * 256:
            raise ValueError("each byte of each field needs a code length")
        for field in range(FIELDS):
            assign_codes(lengths + field * 256, &codes[field * 256])
        starts = []
        for block in range(1, self.starts.size()):
            starts.append(coded.size())
            pending = 0
            for at in range(self.starts[block - 1], self.starts[block]):
                symbol = self.fields[at] * 256 + <unsigned char>self.data[at]
                bits = bits << lengths[symbol] | codes[symbol]
                pending += lengths[symbol]
                while pending >= 8:
                    pending -= 8
                    coded.push_back(<char>(bits >> pending))
            if pending:
                coded.push_back(<char>(bits << 8 - pending))
        return <bytes>coded, starts


cdef Py_ssize_t run_end(list rows, Py_ssize_t at, Py_ssize_t limit, int column) except -1:
    """Where the run of rows that agree with row `at` in one column ends."""
    value = (<tuple?>rows[at])[column]
    while at < limit and (<tuple?>rows[at])[column] == value:
        at += 1
    return at
