# distutils: language = c++
"""The loops over every arc that transducer_packer.py needs."""

from array import array

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport load64

ctypedef pair[uint64_t, uint32_t] SortedArc  # source and pair; target


def number_labels(const uint32_t[::1] uppers, const uint32_t[::1] lowers, const float[::1] weights):
    """The distinct (upper, lower, weight) labels, and the number of each arc's label."""
    cdef unordered_map[uint64_t, uint32_t] unweighted
    cdef dict numbers = {}
    cdef size_t index
    cdef uint64_t key
    numbered = array("I", bytes(4 * uppers.shape[0]))
    cdef uint32_t[::1] view = numbered
    for index in range(uppers.shape[0]):
        key = <uint64_t>uppers[index] << 32 | lowers[index]
        if weights[index] == 0 and unweighted.count(key):
            view[index] = unweighted[key]
            continue
        view[index] = numbers.setdefault((uppers[index], lowers[index], weights[index]), len(numbers))
        if weights[index] == 0:
            unweighted[key] = view[index]
    return list(numbers), numbered


def renumber(uint32_t[::1] numbers, const uint32_t[::1] table, const uint8_t[::1] noted):
    """Put each number through the table, in place.

    Returns how often each number occurred, and the places and numbers of those that are `noted`.
    """
    cdef vector[size_t] counts = vector[size_t](table.shape[0])
    cdef size_t index
    places = []
    for index in range(numbers.shape[0]):
        if noted[numbers[index]]:
            places.append((index, numbers[index]))
        counts[numbers[index]] += 1
        numbers[index] = table[numbers[index]]
    return counts, places


def pack_arcs(
    size_t state_count, const uint32_t[::1] sources, const uint32_t[::1] pairs,
    const uint32_t[::1] targets, const uint64_t[::1] first_letters,
):
    """The masks, states and arcs of _graph.pxd.

    `first_letters` has the mask bit of each pair, or 0 for one that reads nothing.
    """
    cdef vector[SortedArc] arcs
    cdef size_t index, state, first = 0
    for index in range(sources.shape[0]):
        if max(sources[index], targets[index]) >= state_count:
            raise ValueError("an arc names a state that does not exist")
        arcs.push_back(SortedArc(<uint64_t>sources[index] << 32 | pairs[index], targets[index]))
    sort(arcs.begin(), arcs.end())

    cdef vector[uint64_t] masks = next_letters(state_count, arcs, first_letters), records
    cdef dict mask_numbers = {}
    cdef size_t first_bits = int(arcs.size()).bit_length()
    cdef size_t pair_bits = int(first_letters.shape[0]).bit_length()
    for state in range(state_count):
        records.push_back(<uint64_t>mask_numbers.setdefault(masks[state], len(mask_numbers)) << first_bits | first)
        while first < arcs.size() and arcs[first].first >> 32 == state:
            first += 1
    records.push_back(first)
    packed_states = pack_bits(records, first_bits + int(len(mask_numbers)).bit_length())
    records.clear()
    for index in range(arcs.size()):
        records.push_back(<uint64_t>arcs[index].second << pair_bits | <uint32_t>arcs[index].first)
    packed_arcs = pack_bits(records, pair_bits + int(state_count).bit_length())
    return array("Q", mask_numbers), packed_states, packed_arcs


cdef vector[uint64_t] next_letters(
    size_t state_count, const vector[SortedArc]& arcs, const uint64_t[::1] first_letters
) except *:
    """What each state can read next, directly or after arcs that read nothing."""
    cdef vector[uint64_t] masks = vector[uint64_t](state_count)
    cdef vector[vector[uint32_t]] silent_sources = vector[vector[uint32_t]](state_count)
    cdef vector[uint32_t] changed
    cdef size_t index, state, source
    for index in range(arcs.size()):
        source = arcs[index].first >> 32
        masks[source] |= first_letters[<uint32_t>arcs[index].first]
        if not first_letters[<uint32_t>arcs[index].first]:
            silent_sources[arcs[index].second].push_back(source)
    for state in range(state_count):
        changed.push_back(state)
    while not changed.empty():
        state = changed.back()
        changed.pop_back()
        for source in silent_sources[state]:
            if masks[state] & ~masks[source]:
                masks[source] |= masks[state]
                changed.push_back(source)
    return masks


cdef bytes pack_bits(const vector[uint64_t]& records, size_t bits):
    if bits > 57:
        raise ValueError("the transducer is too large to pack")
    cdef bytearray table = bytearray((records.size() * bits + 7 >> 3) + 8)
    cdef uint8_t* data = table
    cdef uint64_t word
    cdef size_t index
    for index in range(records.size()):
        word = load64(data + (index * bits >> 3)) | records[index] << (index * bits & 7)
        memcpy(data + (index * bits >> 3), &word, 8)
    return bytes(table)
