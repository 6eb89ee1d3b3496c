# Byte-level pieces that the kernels share. A read from a Span is checked against its end.

from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport realloc
from libc.string cimport memcpy


cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    #define morpho_trailing_zeros _tzcnt_u64
    #else
    #define morpho_trailing_zeros __builtin_ctzll
    #endif
    """
    int trailing_zeros "morpho_trailing_zeros"(uint64_t) nogil


cdef struct Span:
    const uint8_t* data
    size_t size


cdef struct Buffer:
    uint8_t* data
    size_t size
    size_t capacity


cdef inline Span span(const void* data, size_t size) noexcept nogil:
    cdef Span result
    result.data = <const uint8_t*>data
    result.size = size
    return result


cdef inline int reserve(Buffer* buffer, size_t more) except -1 nogil:
    cdef size_t capacity
    cdef void* grown
    if buffer.size + more >= buffer.capacity:
        capacity = 2 * (buffer.size + more) + 256
        grown = realloc(buffer.data, capacity)
        if grown == NULL:
            with gil:
                raise MemoryError
        buffer.data = <uint8_t*>grown
        buffer.capacity = capacity
    return 0


cdef inline void put(Buffer* buffer, const void* data, size_t size) noexcept nogil:
    """Append into room that `reserve` has made."""
    if size:
        memcpy(buffer.data + buffer.size, data, size)
        buffer.size += size


cdef inline int append(Buffer* buffer, const void* data, size_t size) except -1 nogil:
    reserve(buffer, size)
    put(buffer, data, size)
    return 0


cdef inline uint32_t load32(const uint8_t* at) noexcept nogil:
    cdef uint32_t value = 0
    memcpy(&value, at, 4)
    return value


cdef inline uint64_t load64(const uint8_t* at) noexcept nogil:
    cdef uint64_t value = 0
    memcpy(&value, at, 8)
    return value


cdef inline size_t first_match(const uint8_t* at, uint8_t wanted) noexcept nogil:
    """The index of `wanted` among eight bytes, compared all at once, or 8."""
    cdef uint64_t differs = load64(at) ^ (0x0101010101010101ULL * wanted)
    cdef uint64_t matches = (differs - 0x0101010101010101ULL) & ~differs & 0x8080808080808080ULL
    return trailing_zeros(matches) >> 3 if matches else 8


cdef inline size_t varint(Span source, size_t* position) noexcept nogil:
    """Read 7 bits a byte, low bits first. Past the end it gives 0, and `position` shows it."""
    cdef size_t value = 0
    cdef int shift = 0
    cdef uint8_t byte
    while position[0] < source.size and shift < 35:
        byte = source.data[position[0]]
        position[0] += 1
        value |= <size_t>(byte & 127) << shift
        if byte < 128:
            return value
        shift += 7
    position[0] = source.size + 1
    return 0


cdef inline bytes varint_bytes(size_t value):
    cdef uint8_t[10] encoded
    cdef int size = 0
    while value >= 128:
        encoded[size] = (value & 127) | 128
        value >>= 7
        size += 1
    encoded[size] = value
    return (<char*>encoded)[:size + 1]


cdef inline uint64_t mix(uint64_t seed, uint64_t value) noexcept nogil:
    """One step of a hash in which every bit of the input stirs every bit of the result."""
    seed = ((seed + 0x9E3779B97F4A7C15ULL) ^ value) * 0xD6E8FEB86659FD93ULL
    seed = (seed ^ (seed >> 32)) * 0xD6E8FEB86659FD93ULL
    return seed ^ (seed >> 32)


cdef inline Span view_span(const uint8_t[::1] view) noexcept:
    return span(&view[0] if view.shape[0] else NULL, view.shape[0])


cdef inline Span utf8(str text) except *:
    """The text's own encoding, which lasts as long as the text."""
    cdef Py_ssize_t size = 0
    cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
    return span(data, size)


cdef inline Span bytes_span(bytes text) noexcept:
    return span(<const char*>text, len(text))


cdef inline uint64_t hash_of(Span text) noexcept nogil:
    cdef uint64_t state = text.size
    cdef size_t index = 0
    while index + 8 < text.size:
        state = (state ^ state >> 29 ^ load64(text.data + index)) * 0x9E3779B97F4A7C15ULL
        index += 8
    if text.size >= 8:
        return mix(state, load64(text.data + text.size - 8))
    for index in range(text.size):
        state = state << 8 | text.data[index]
    return mix(state, 0)


cdef inline size_t letters_back(Span text, size_t end, size_t count) noexcept nogil:
    """Where the last `count` letters before `end` start."""
    while count and end:
        end -= 1
        count -= text.data[end] & 0xC0 != 0x80
    return end


cdef inline Span searchable(str text) except *:
    """As `utf8`; but text with a lone surrogate, which is in no table, is a byte that is in none."""
    try:
        return utf8(text)
    except UnicodeEncodeError:
        return span(<const char*>b"\xfe", 1)
