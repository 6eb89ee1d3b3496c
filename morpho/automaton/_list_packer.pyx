# distutils: language = c++
"""Packs (form, lemma, tag) rows into the section that _list.pyx reads.

`Bücher` is stored as "cut 6 bytes, append `uch`" with the set of its tags, and `Buch` likewise
leads to its forms. Words that inflect alike get the same group of edits and tag sets, so they
share the tail of the automaton. Forms and lemmas are keys of one automaton, so a stem is stored
once for both directions.
"""

import struct
from array import array
from itertools import accumulate

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport varint_bytes

from morpho.automaton._key_builder import build_keys
from morpho.automaton._list import LEMMA_MARK

cdef enum:
    # An edit may drop or insert this many bytes inside the word, such as German ge- and -zu-...
    LONGEST_INFIX = 4
    # ... if at least this many bytes then match again.
    SHORTEST_STEM = 3
    CASE_BIT = 0x20


cdef struct Row:
    uint32_t form, lemma, tag, weight  # in thousandths

ctypedef pair[uint64_t, uint64_t] SortedRow  # key and other word; tag and weight


def pack_list(rows):
    """The section for these rows, whatever their order and however often each occurs.

    A row may have a weight, not below zero, as a fourth item.
    """
    cdef Pool forms = Pool(), lemmas = Pool(), tags = Pool()
    cdef vector[Row] numbered
    cdef Row row
    for entry in rows:
        row.form, row.lemma, row.tag = forms.add(entry[0]), lemmas.add(entry[1]), tags.add(entry[2])
        row.weight = round(entry[3] * 1000) if len(entry) > 3 else 0
        numbered.push_back(row)
    form_texts, lemma_texts, tag_texts = forms.sort(), lemmas.sort(), tags.sort()

    cdef Groups groups = Groups()
    cdef vector[SortedRow] table
    cdef uint64_t form_rank, lemma_rank
    entries = []
    for from_form in (True, False):
        table.clear()
        table.reserve(numbered.size())
        for row in numbered:
            form_rank, lemma_rank = forms.places[row.form], lemmas.places[row.lemma]
            table.push_back(SortedRow(
                form_rank << 32 | lemma_rank if from_form else lemma_rank << 32 | form_rank,
                <uint64_t>tags.places[row.tag] << 32 | row.weight,
            ))
        with nogil:
            sort(table.begin(), table.end())
        keys, others = (form_texts, lemma_texts) if from_form else (lemma_texts, form_texts)
        marked = keys if from_form else [key + LEMMA_MARK for key in keys]
        entries += zip(marked, groups.of_table(table, keys, others))
    entries.sort()

    edits, tag_sets = groups.edits.lay_out(), groups.tag_sets.lay_out()
    group_bytes = groups.lay_out()
    words = build_keys([(key, groups.pool.places[number]) for key, number in entries])
    tag_ends = array("I", accumulate(map(len, tag_texts), initial=0)).tobytes()
    parts = [words, group_bytes, edits, tag_sets, tag_ends, b"".join(tag_texts)]
    return struct.pack("<6I", *map(len, parts)) + b"".join(parts)


cdef class Pool:
    """Numbers distinct items as they come, and later gives each its place in the file."""

    cdef dict numbers
    cdef vector[uint32_t] uses, places

    def __init__(self):
        self.numbers = {}

    cdef Py_ssize_t add(self, item) except -1:
        known = self.numbers.get(item)
        if known is None:
            known = self.numbers[item] = self.uses.size()
            self.uses.push_back(0)
            self.places.push_back(0)
        self.uses[<size_t>known] += 1
        return known

    cdef list sort(self):
        """The items, which are strings, in order and in UTF-8. A place is a rank."""
        ordered = sorted(self.numbers)
        for rank, item in enumerate(ordered):
            self.places[self.numbers[item]] = rank
        self.numbers = {}
        return [item.encode() for item in ordered]

    def lay_out(self, encode=bytes):
        """The items joined, the most used first for short varints. A place is an offset."""
        cdef list items = list(self.numbers), uses = self.uses
        content = bytearray()
        for number in sorted(range(len(items)), key=uses.__getitem__, reverse=True):
            self.places[number] = len(content)
            content += encode(items[number])
        return bytes(content)


cdef class Groups:
    """A group is all that one key leads to: pairs of an edit and a tag set."""

    cdef Pool pool, edits, tag_sets

    def __init__(self):
        self.pool, self.edits, self.tag_sets = Pool(), Pool(), Pool()

    cdef list of_table(self, vector[SortedRow]& table, list keys, list others):
        """The number of each key's group, from sorted (key and other word, tag) rows."""
        cdef size_t index = 0
        cdef uint64_t words, tag, weight
        cdef list numbers = [], members = [], tags
        while index < table.size():
            words = table[index].first
            tags = []
            while index < table.size() and table[index].first == words:
                tag, weight = table[index].second >> 32, <uint32_t>table[index].second
                if not tags or tag != table[index - 1].second >> 32:
                    tags.append(varint_bytes(2 * tag + 1) + varint_bytes(weight) if weight else varint_bytes(2 * tag))
                index += 1
            members.append(self.edits.add(edit(keys[words >> 32], others[<uint32_t>words])))
            members.append(self.tag_sets.add(varint_bytes(len(tags)) + b"".join(tags)))
            if index == table.size() or table[index].first >> 32 != words >> 32:
                numbers.append(self.pool.add(tuple(members)))
                members = []
                PyErr_CheckSignals()
        return numbers

    def lay_out(self):
        return self.pool.lay_out(self.encode)

    def encode(self, tuple members):
        return varint_bytes(len(members) // 2) + b"".join([
            varint_bytes((self.tag_sets if index % 2 else self.edits).places[number])
            for index, number in enumerate(members)
        ])


cdef size_t shared_length(const char* left, const char* right) noexcept:
    cdef size_t length = 0
    while left[length] and left[length] == right[length]:
        length += 1
    return length


cdef bytes edit(bytes source, bytes target):
    """The steps that turn `source` into `target`, encoded."""
    cdef size_t at = target[0] >= 0xC0
    cdef bint recased = source[:at] == target[:at] and source[at] == target[at] ^ CASE_BIT
    if recased:
        target = source[:at + 1] + target[at + 1:]
    cdef const char* old = source
    cdef const char* new = target
    cdef size_t old_size = len(source), new_size = len(target)
    cdef size_t kept = shared_length(old, new), dropped = 0, inserted = 0, stem = 0, size, length
    for size in range(1, <size_t>LONGEST_INFIX + 1):
        length = shared_length(old + kept + size, new + kept) if kept + size < old_size else 0
        if length >= SHORTEST_STEM and length > stem:
            dropped, inserted, stem = size, 0, length
        length = shared_length(old + kept, new + kept + size) if kept + size < new_size else 0
        if length >= SHORTEST_STEM and length > stem:
            dropped, inserted, stem = 0, size, length
    cdef bytes ending = target[kept + inserted + stem:]
    cdef bytes steps = varint_bytes(4 * (old_size - kept - dropped - stem) + 2 * recased + (stem > 0))
    if stem:
        # Counted from the end, the place is the same after any prefix.
        steps += varint_bytes(stem) + varint_bytes(dropped) + varint_bytes(inserted)
        steps += target[kept:kept + inserted]
    return steps + varint_bytes(len(ending)) + ending
