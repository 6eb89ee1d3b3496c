# Reads what _key_builder.pyx writes: a minimal acyclic automaton from byte strings to numbers.
#
#     state = label                                  below 0xE0: one arc, to the next byte
#           | head [count] label... target... [value]
#     head  = 1 1 1 F W W C C      F: final, so `value` (a varint) follows
#                                  W: bytes in each target, less one
#                                  C: 0, 1 or 2 arcs; 3: `count` follows
#     target = 2n: n bytes after this state's targets; 2n + 1: n bytes before the end
#
# The start state is first, and arcs lead forward. Eight readable bytes must follow the end.

from libc.stdint cimport uint8_t
from libc.string cimport memchr

from morpho.automaton._bytes cimport Span, first_match, load32, varint


cdef enum:
    HEAD = 0xE0
    FINAL = 0x10


cdef struct State:
    size_t labels
    size_t count
    size_t width
    size_t end


cdef inline State branching_state(Span keys, size_t at) noexcept nogil:
    cdef State state
    cdef uint8_t head = keys.data[at]
    cdef bint counted = (head & 3) == 3
    cdef size_t listed = keys.data[at + 1]
    state.count = listed if counted else head & 3
    state.labels = at + 1 + counted
    state.width = (head >> 2 & 3) + 1
    state.end = state.labels + state.count * (state.width + 1)
    return state


cdef inline size_t arc_target(Span keys, State state, size_t index) noexcept nogil:
    cdef size_t target = load32(keys.data + state.labels + state.count + index * state.width)
    target &= 0xFFFFFFFFU >> (32 - 8 * state.width)
    return keys.size - (target >> 1) if target & 1 else state.end + (target >> 1)


cdef inline size_t follow(Span keys, size_t at, uint8_t label) noexcept nogil:
    """The state after `label`. Anything from `keys.size` up means that there is none."""
    cdef State state
    cdef const uint8_t* found
    cdef size_t index
    if keys.data[at] < HEAD:
        return at + 1 if keys.data[at] == label else keys.size
    state = branching_state(keys, at)
    if state.end > keys.size:
        return keys.size
    if state.count <= 8:
        index = first_match(keys.data + state.labels, label)
    else:
        found = <const uint8_t*>memchr(keys.data + state.labels, label, state.count)
        index = found - keys.data - state.labels if found else state.count
    return arc_target(keys, state, index) if index < state.count else keys.size


cdef inline Py_ssize_t value_at(Span keys, size_t at) noexcept nogil:
    """The number of the key that ends in this state, or -1."""
    if at >= keys.size or keys.data[at] < HEAD | FINAL:
        return -1
    at = branching_state(keys, at).end
    return varint(keys, &at)


cdef inline size_t walk(Span keys, size_t at, Span key) noexcept nogil:
    cdef size_t index = 0
    while index < key.size and at < keys.size:
        at = follow(keys, at, key.data[index])
        index += 1
    return at


cdef inline bint has_label(Span keys, uint8_t label) noexcept nogil:
    cdef size_t at = 0
    cdef State state
    while at < keys.size:
        if keys.data[at] < HEAD:
            if keys.data[at] == label:
                return True
            at += 1
            continue
        state = branching_state(keys, at)
        if state.end > keys.size or memchr(keys.data + state.labels, label, state.count):
            return True
        if keys.data[at] & FINAL:
            varint(keys, &state.end)
        at = state.end
    return False
