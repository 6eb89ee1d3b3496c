from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from cpython.module cimport PyImport_ImportModule
from libcpp.vector cimport vector


cdef class Interner:
    cdef vector[int] values
    cdef vector[size_t] offsets
    cdef vector[unsigned long long] slots
    cdef int count, hashed

    cdef int number(self, const int* sequence, size_t length) except -1
    cdef int append(self, const int* sequence, size_t length) except -1
    cdef int grow(self) except -1


cdef inline object int_array(vector[int]& values):
    result = PyImport_ImportModule("array").array("i")
    if values.size():
        result.frombytes(
            PyMemoryView_FromMemory(<char*>values.data(), values.size() * sizeof(int), PyBUF_READ)
        )
    return result
