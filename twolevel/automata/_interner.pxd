from libcpp.vector cimport vector


cdef class Interner:
    cdef vector[int] values
    cdef vector[size_t] offsets
    cdef vector[unsigned long long] slots
    cdef int count

    cdef int number(self, const int* sequence, size_t length) except -1
    cdef int grow(self) except -1


cdef inline object int_array(vector[int]& values):
    from array import array

    result = array("i")
    if values.size():
        result.frombytes((<char*>values.data())[:values.size() * sizeof(int)])
    return result
