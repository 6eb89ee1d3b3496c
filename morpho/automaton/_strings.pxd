# Numbers byte strings in the order of their first appearance. Each is stored with a zero after it.

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcmp
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, hash_of, span


cdef struct Strings:
    string text
    vector[uint32_t] ends
    vector[uint64_t] slots  # half of a string's hash, and its number plus one


cdef inline Span string_at(const Strings& strings, size_t number) noexcept nogil:
    cdef size_t start = strings.ends[number - 1] if number else 0
    return span(strings.text.data() + start, strings.ends[number] - start - 1)


cdef inline bint equal(Span left, Span right) noexcept nogil:
    return left.size == right.size and (not left.size or memcmp(left.data, right.data, left.size) == 0)


cdef inline int grow_slots(Strings& strings) except -1:
    cdef vector[uint64_t] slots = vector[uint64_t](max(2 * strings.slots.size(), <size_t>64))
    cdef size_t index, at, mask = slots.size() - 1
    for index in range(strings.slots.size()):
        if strings.slots[index]:
            at = strings.slots[index] >> 32 & mask
            while slots[at]:
                at = (at + 1) & mask
            slots[at] = strings.slots[index]
    strings.slots.swap(slots)
    return 0


cdef inline Py_ssize_t append_string(Strings& strings, Span text) except -1:
    """For one that is known to be new. `string_number` finds it only after `index_strings`."""
    if strings.text.size() + text.size >= 0xFFFFFFFFU:
        raise MemoryError
    strings.text.append(<const char*>text.data, text.size)
    strings.text.push_back(0)
    strings.ends.push_back(strings.text.size())
    return strings.ends.size() - 1


cdef inline int index_strings(Strings& strings) except -1:
    cdef size_t number, at, size = 64
    cdef uint64_t code
    while size < 2 * strings.ends.size():
        size *= 2
    strings.slots.assign(size, 0)
    for number in range(strings.ends.size()):
        code = hash_of(string_at(strings, number)) >> 32
        at = code & (size - 1)
        while strings.slots[at]:
            at = (at + 1) & (size - 1)
        strings.slots[at] = code << 32 | (number + 1)
    return 0


cdef inline Py_ssize_t string_number(Strings& strings, Span text) except -1:
    cdef uint64_t code = hash_of(text) >> 32
    cdef size_t at, mask
    if 3 * strings.ends.size() >= 2 * strings.slots.size():
        grow_slots(strings)
    mask = strings.slots.size() - 1
    at = code & mask
    while strings.slots[at]:
        if strings.slots[at] >> 32 == code and equal(
            string_at(strings, <uint32_t>strings.slots[at] - 1), text
        ):
            return <uint32_t>strings.slots[at] - 1
        at = (at + 1) & mask
    strings.slots[at] = code << 32 | (strings.ends.size() + 1)
    return append_string(strings, text)


cdef inline int put_varint(string& text, size_t value) except -1:
    while value >= 128:
        text.push_back(<char>(value & 127 | 128))
        value >>= 7
    text.push_back(<char>value)
    return 0
