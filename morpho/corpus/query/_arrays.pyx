# distutils: language = c++
# cython: language_level=3, wraparound=False, auto_pickle=False
"""The arrays of a stored corpus. Each is checked once, when it is wrapped, and then read unchecked."""

cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

ctypedef fused unsigned_t:
    uint8_t
    uint16_t
    uint32_t


cdef long long bound_of(const unsigned_t* data, Py_ssize_t size) noexcept:
    cdef unsigned_t most = 0
    cdef Py_ssize_t i
    for i in range(size):
        most = data[i] if data[i] > most else most
    return most + 1LL if size else 0


def line_starts(bytes text):
    cdef vector[uint64_t] starts = [0]
    cdef const char* data = text
    cdef Py_ssize_t i
    for i in range(len(text)):
        if data[i] == 10:
            starts.push_back(i + 1)
    return (<char*>starts.data())[:starts.size() * sizeof(uint64_t)]


@cython.final
cdef class Numbers:
    def __cinit__(self, content):
        self.view = memoryview(content)
        if self.view.format not in ("B", "H", "I"):
            raise ValueError("not an array of unsigned numbers")
        self.size = len(self.view)
        self.array.width = self.view.itemsize
        if self.size:
            self.pinned = self.view.cast("B")
            self.array.data = &self.pinned[0]
        if self.array.width == 4:
            self.bound = bound_of(<const uint32_t*>self.array.data, self.size)
        elif self.array.width == 2:
            self.bound = bound_of(<const uint16_t*>self.array.data, self.size)
        else:
            self.bound = bound_of(<const uint8_t*>self.array.data, self.size)

    def rises_from_zero(self):
        cdef Py_ssize_t i
        for i in range(1, self.size):
            if at(self.array, i) <= at(self.array, i - 1):
                return False
        return self.size > 0 and at(self.array, 0) == 0 and self.bound < 2**31 - 2


@cython.final
cdef class Lookup:
    def __cinit__(self, Numbers codes, Numbers rows, Numbers table, bint by_sentence):
        if codes.bound > rows.size or rows.bound > table.size:
            raise ValueError("a number points outside its table")
        self.codes, self.rows, self.table = codes, rows, table
        self.path = Path(codes.array, rows.array, table.array, by_sentence)

    cdef Path over(self, Numbers bounds) except *:
        if self.codes.size != (bounds.size - 1 if self.path.by_sentence else bounds.bound - 1):
            raise ValueError("a column has the wrong length")
        return self.path

    cdef bytes by_row(self):
        cdef vector[uint8_t] verdicts = vector[uint8_t](self.rows.size + 1)
        cdef Py_ssize_t row
        for row in range(self.rows.size):
            verdicts[row] = at(self.path.table, at(self.path.rows, row)) != 0
        return (<char*>verdicts.data())[:verdicts.size()]

    def read(self, const int[:] places, const int[:] ends=None):
        cdef Py_ssize_t hit
        cdef int i, end
        spans = []
        for hit in range(places.shape[0]):
            end = places[hit] + 1 if ends is None else ends[hit]
            if end > self.codes.size:
                raise IndexError("no such word")
            spans.append(
                tuple([value(self.path, i, i) for i in range(max(places[hit], 0), end)])
            )
        return spans
