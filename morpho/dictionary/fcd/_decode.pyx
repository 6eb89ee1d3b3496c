# cython: language_level=3
"""Search and decode the blocks of a front-coded dictionary, under either coding.

Every byte comes through `next_byte`, which checks the end of its block, and every text through
`read_text`, which checks its buffer. Whatever makes no sense raises ValueError.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport uint16_t, uint64_t
from libc.string cimport memcmp, memcpy

from morpho.dictionary.fcd._fields cimport *

from morpho.limits import MAX_FCD_BLOCK_BYTES, MAX_WORD_BYTES

CODE_LENGTHS_SIZE = FIELDS * 256
cdef size_t LONGEST_TEXT = MAX_WORD_BYTES, LARGEST_BLOCK = MAX_FCD_BLOCK_BYTES

cdef struct Cursor:
    const unsigned char *at
    const unsigned char *end
    const uint16_t *table  # NULL without Huffman coding
    uint64_t bits
    int held

cdef struct Text:
    char *start
    size_t size


cdef inline int next_byte(Cursor *cursor, int field) except -1:
    cdef int found
    if cursor.table == NULL:
        if cursor.at == cursor.end:
            raise ValueError("a block ends too early")
        cursor.at += 1
        return cursor.at[-1]
    while cursor.held < LONGEST_CODE and cursor.at < cursor.end:
        cursor.bits |= <uint64_t>cursor.at[0] << 56 - cursor.held
        cursor.held += 8
        cursor.at += 1
    found = cursor.table[field << LONGEST_CODE | cursor.bits >> 64 - LONGEST_CODE]
    if not 0 < found >> 8 <= cursor.held:
        raise ValueError("a block holds bits that are no code")
    cursor.bits <<= found >> 8
    cursor.held -= found >> 8
    return found & 255


cdef inline long long read_number(Cursor *cursor, int field) except -1:
    cdef long long number = 0
    cdef int byte, shift
    for shift in range(0, 63, 7):
        byte = next_byte(cursor, field)
        number |= <long long>(byte & 127) << shift
        if byte < 128:
            return number
    raise ValueError("a number is too large")


cdef int read_text(Cursor *cursor, int size_field, int field, Text *text, size_t kept) except -1:
    """Keep the first bytes of `text`, and read the rest."""
    cdef uint64_t size = read_number(cursor, size_field)
    cdef size_t at
    cdef int byte
    if size > LONGEST_TEXT - kept or kept + size == 0:
        raise ValueError("a word is empty or too long")
    text.size = kept + size
    for at in range(kept, text.size):
        byte = next_byte(cursor, field)
        if byte in (0, 9, 10, 13):
            raise ValueError("a word holds a control character")
        text.start[at] = <char>byte


cdef int read_form(Cursor *cursor, Text *form) except -1:
    cdef uint64_t kept = read_number(cursor, KEPT)
    if kept > form.size:
        raise ValueError("a form keeps more than the one before it has")
    read_text(cursor, FORM_SIZE, FORM_TEXT, form, kept)


cdef int read_lemma(Cursor *cursor, uint64_t cut, Text *form, Text *lemma) except -1:
    if cut > form.size:
        raise ValueError("a lemma cuts more than its form has")
    memcpy(lemma.start, form.start, form.size - cut)
    read_text(cursor, LEMMA_SIZE, LEMMA_TEXT, lemma, form.size - cut)


cdef int compare(Text *text, bytes key) noexcept:
    cdef size_t size = len(key)
    cdef int order = memcmp(text.start, <const char *>key, min(text.size, size))
    return order if order else (text.size > size) - (text.size < size)


cdef class Blocks:
    cdef const unsigned char[::1] index, data
    cdef uint16_t table[FIELDS << LONGEST_CODE]
    cdef bint huffman, counted
    cdef list tags
    cdef Py_ssize_t forms, block_forms
    cdef readonly Py_ssize_t count

    def __init__(
        self, index, data, bytes code_lengths, list tags not None, Py_ssize_t forms,
        Py_ssize_t block_forms, bint counted,
    ):
        self.index, self.data, self.tags, self.counted = index, data, tags, counted
        self.forms, self.block_forms = forms, block_forms
        self.count = self.index.shape[0] // 4
        self.huffman = code_lengths is not None
        if self.huffman:
            if len(code_lengths) != FIELDS * 256:
                raise ValueError("the Huffman code is cut short")
            for field in range(<int>FIELDS):
                self.fill_table(field, code_lengths[field * 256 : field * 256 + 256])

    cdef int fill_table(self, int field, const unsigned char *lengths) except -1:
        """Map each value of the next LONGEST_CODE bits to a code's length and its byte."""
        cdef unsigned int codes[256]
        cdef unsigned int bits
        cdef int byte, spare
        assign_codes(lengths, codes)
        for byte in range(256):
            if lengths[byte]:
                spare = LONGEST_CODE - lengths[byte]
                for bits in range(codes[byte] << spare, codes[byte] + 1 << spare):
                    self.table[field << LONGEST_CODE | bits] = lengths[byte] << 8 | byte

    cdef Py_ssize_t start_of(self, Py_ssize_t block) except -1:
        cdef uint64_t start = 0
        cdef int byte
        if block == self.count:
            return self.data.shape[0]
        for byte in range(4):
            start |= <uint64_t>self.index[block * 4 + byte] << 8 * byte
        return min(start, <uint64_t>self.data.shape[0])

    cdef int open_block(self, Py_ssize_t block, Cursor *cursor) except -1:
        cdef Py_ssize_t start = self.start_of(block), end = self.start_of(block + 1)
        if start >= end:
            raise ValueError("the block index is out of order")
        cursor.at = &self.data[start]
        cursor.end = cursor.at + (end - start)
        cursor.table = &self.table[0] if self.huffman else NULL
        cursor.bits = cursor.held = 0

    def find(self, bytes key not None):
        cdef Py_ssize_t middle, low = 0, high = self.count
        cdef Cursor cursor
        cdef Text form = Text(allocate(LONGEST_TEXT), 0)
        try:
            while high - low > 1:
                middle = (low + high) // 2
                self.open_block(middle, &cursor)
                form.size = 0
                read_form(&cursor, &form)
                if compare(&form, key) <= 0:
                    low = middle
                else:
                    high = middle
            return low
        finally:
            PyMem_Free(form.start)

    def read(self, Py_ssize_t block, bytes form=None, bytes lemma=None, bint tags=True):
        cdef char *buffer = allocate(2 * LONGEST_TEXT)
        cdef Text form_text = Text(buffer, 0), lemma_text = Text(buffer + LONGEST_TEXT, 0)
        cdef list rows = [], counts = []
        try:
            PyErr_CheckSignals()
            if 0 <= block < self.count:
                self.walk(block, &form_text, &lemma_text, form, lemma, tags, rows, counts)
            return rows, counts
        finally:
            PyMem_Free(buffer)

    cdef int walk(
        self, Py_ssize_t block, Text *form, Text *lemma, bytes only_form, bytes only_lemma,
        bint with_tags, list rows, list counts,
    ) except -1:
        cdef Cursor cursor
        cdef uint64_t head, code, spelled = 0
        cdef long long uses, _tag
        cdef Py_ssize_t _form
        cdef int order = 0
        cdef bint wanted
        cdef str form_string, lemma_string = None
        self.open_block(block, &cursor)
        for _form in range(min(self.block_forms, self.forms - block * self.block_forms)):
            read_form(&cursor, form)
            spelled += form.size
            if only_form is not None:
                order = compare(form, only_form)
                if order > 0:
                    break
            form_string = None
            head = 1
            while head & 1:
                head = read_number(&cursor, LEMMA_CUT)
                if head >> 1:
                    read_lemma(&cursor, (head >> 1) - 1, form, lemma)
                    lemma_string = None
                spelled += lemma.size
                if lemma.size == 0 or spelled > LARGEST_BLOCK:
                    raise ValueError("a block lacks a lemma or is too large")
                wanted = order == 0 and (only_lemma is None or compare(lemma, only_lemma) == 0)
                if wanted and form_string is None:
                    form_string = PyUnicode_DecodeUTF8(form.start, form.size, NULL)
                if wanted and lemma_string is None:
                    lemma_string = PyUnicode_DecodeUTF8(lemma.start, lemma.size, NULL)
                    if not with_tags:
                        rows.append((form_string, lemma_string, ""))
                for _tag in range(read_number(&cursor, TAG_COUNT)):
                    code = next_byte(&cursor, TAG)
                    if code == ESCAPE:
                        code += read_number(&cursor, TAG)
                    if code >= <uint64_t>len(self.tags):
                        raise ValueError("a code is not in the translation table")
                    uses = read_number(&cursor, USES) if self.counted else 0
                    if wanted and with_tags:
                        rows.append((form_string, lemma_string, self.tags[code]))
                        counts.append(uses)


cdef char *allocate(size_t size) except NULL:
    cdef char *memory = <char *>PyMem_Malloc(size)
    if memory == NULL:
        raise MemoryError
    return memory
