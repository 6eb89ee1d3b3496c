# distutils: language = c++
# cython: boundscheck=False, wraparound=False
"""Packs (form, lemma, tag) rows into the section that _list.pyx reads.

`Bücher` is stored as "cut 6 bytes, append `uch`" with the set of its tags, and `Buch` likewise
leads to its forms. Words that inflect alike get the same group of edits and tag sets, so they
share the tail of the automaton. Forms and lemmas are keys of one automaton, so a stem is stored
once for both directions.
"""

import struct
from array import array

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, strlen
from libcpp.algorithm cimport is_sorted, sort
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, load32, span
from morpho.automaton._key_builder cimport Builder
from morpho.automaton._strings cimport (
    Strings, append_string, equal, index_strings, put_varint, string_at, string_number,
)

cdef enum:
    # An edit may drop or insert this many bytes inside the word, such as German ge- and -zu-...
    LONGEST_INFIX = 4
    # ... if at least this many bytes then match again.
    SHORTEST_STEM = 3
    CASE_BIT = 0x20
    LEMMA_MARK = 0xFF


cdef struct Row:
    uint32_t key, other, tag, weight  # first a form and its lemma; the weight is in thousandths


cdef struct Text:
    const uint8_t* data
    uint32_t size, number


def pack_list(rows):
    """The section for these rows, whatever their order and however often each occurs.

    A row may have a weight, not below zero, as a fourth item. In the place of a row may stand the
    bytes of many, with a zero after each field.
    """
    cdef Pool forms = Pool(), lemmas = Pool(), tags = Pool()
    cdef vector[Row] table
    cdef vector[uint32_t] form_groups, lemma_groups
    cdef Groups groups = Groups()
    cdef const char* text
    cdef const char* end
    cdef size_t index
    cdef Row row
    for entry in rows:
        if type(entry) is bytes:
            text, row.weight = entry, 0
            end = text + len(entry)
            while text < end:
                row.key = forms.add_field(&text, end)
                row.other = lemmas.add_field(&text, end)
                row.tag = tags.add_field(&text, end)
                table.push_back(row)
        else:
            row.key, row.other = forms.add_text(entry[0]), lemmas.add_text(entry[1])
            row.tag, row.weight = tags.add_text(entry[2]), round(entry[3] * 1000) if len(entry) > 3 else 0
            table.push_back(row)
    forms.rank()
    lemmas.rank()
    tags.rank()
    for index in range(table.size()):
        row = table[index]
        table[index] = Row(forms.places[row.key], lemmas.places[row.other], tags.places[row.tag], row.weight)
    groups.of_table(table, forms, lemmas, form_groups)
    for index in range(table.size()):
        table[index].key, table[index].other = table[index].other, table[index].key
    groups.of_table(table, lemmas, forms, lemma_groups)
    vector[Row]().swap(table)

    edits, tag_sets = groups.edits.lay_out(None), groups.tag_sets.lay_out(None)
    group_bytes = groups.pool.lay_out(groups)
    words = key_automaton(forms, lemmas, form_groups, lemma_groups, groups.pool)
    tag_ends, tag_texts = array("I", [0]), bytearray()
    for index in range(tags.ranked.size()):
        tag_texts += tags.ranked[index].data[:tags.ranked[index].size]
        tag_ends.append(len(tag_texts))
    parts = [words, group_bytes, edits, tag_sets, tag_ends.tobytes(), tag_texts]
    return struct.pack("<6I", *map(len, parts)) + b"".join(parts)


cdef bytes key_automaton(
    Pool forms, Pool lemmas, vector[uint32_t]& form_groups, vector[uint32_t]& lemma_groups, Pool groups
):
    """The mark after a lemma changes its place among the other keys."""
    cdef Builder builder = Builder()
    cdef Pool marked = Pool()
    cdef string key
    cdef size_t form = 0, lemma = 0
    cdef Text text
    cdef uint32_t group
    for lemma in range(lemmas.ranked.size()):
        key.assign(<const char*>lemmas.ranked[lemma].data, lemmas.ranked[lemma].size)
        key.push_back(<char>LEMMA_MARK)
        marked.add(span(key.data(), key.size()))
    marked.rank()
    lemma = 0
    while form < forms.ranked.size() or lemma < marked.ranked.size():
        if lemma == marked.ranked.size() or (
            form < forms.ranked.size() and by_text(forms.ranked[form], marked.ranked[lemma])
        ):
            text, group = forms.ranked[form], form_groups[form]
            form += 1
        else:
            text = marked.ranked[lemma]
            group = lemma_groups[text.number]
            lemma += 1
        builder.add(span(text.data, text.size), groups.places[group])
        if (form + lemma) % 4096 == 0:
            PyErr_CheckSignals()
    return builder.finish()


cdef inline bint by_text(const Text& left, const Text& right) noexcept nogil:
    cdef int order = memcmp(left.data, right.data, min(left.size, right.size))
    return order < 0 if order else left.size < right.size


cdef inline bint by_fields(const Row& left, const Row& right) noexcept nogil:
    if left.key != right.key:
        return left.key < right.key
    if left.other != right.other:
        return left.other < right.other
    return left.tag < right.tag if left.tag != right.tag else left.weight < right.weight


@cython.final
cdef class Pool:
    """Numbers distinct items as they come, and later gives each its place in the file."""

    cdef Strings items
    cdef vector[uint32_t] uses, places
    cdef vector[Text] ranked
    cdef size_t last

    cdef Py_ssize_t add(self, Span item) except -1:
        cdef Span last = string_at(self.items, self.last) if self.uses.size() else span(NULL, 0)
        if self.uses.empty() or not equal(item, last):
            # While items ascend, none can be an earlier one, and no table is needed.
            if self.items.slots.empty() and (
                self.uses.empty() or by_text(Text(last.data, last.size, 0), Text(item.data, item.size, 0))
            ):
                self.last = append_string(self.items, item)
            else:
                if self.items.slots.empty():
                    index_strings(self.items)
                self.last = string_number(self.items, item)
            if self.last == self.uses.size():
                self.uses.push_back(0)
        self.uses[self.last] += 1
        return self.last

    cdef Py_ssize_t add_text(self, str text) except -1:
        cdef Py_ssize_t size
        cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
        return self.add(span(data, size))

    cdef Py_ssize_t add_field(self, const char** text, const char* end) except -1:
        if text[0] >= end:
            raise ValueError("a row lacks a field")
        cdef Span field = span(text[0], strlen(text[0]))
        text[0] += field.size + 1
        return self.add(field)

    cdef int rank(self) except -1:
        """Put the items in order. A place is then a rank."""
        cdef size_t index
        cdef Span item
        vector[uint64_t]().swap(self.items.slots)
        self.places.resize(self.uses.size())
        self.ranked.reserve(self.uses.size())
        for index in range(self.uses.size()):
            item = string_at(self.items, index)
            self.ranked.push_back(Text(item.data, item.size, index))
        if not is_sorted(self.ranked.begin(), self.ranked.end(), &by_text):
            sort(self.ranked.begin(), self.ranked.end(), &by_text)
        for index in range(self.ranked.size()):
            self.places[self.ranked[index].number] = index
        return 0

    cdef bytes lay_out(self, Groups groups):
        """The items joined, the most used first for short varints. A place is then an offset."""
        cdef vector[uint64_t] order
        cdef string content
        cdef size_t index
        cdef Span item
        self.places.resize(self.uses.size())
        for index in range(self.uses.size()):
            order.push_back(<uint64_t>~self.uses[index] << 32 | index)
        sort(order.begin(), order.end())
        for index in range(order.size()):
            self.places[<uint32_t>order[index]] = content.size()
            item = string_at(self.items, <uint32_t>order[index])
            if groups is None:
                content.append(<const char*>item.data, item.size)
            else:
                groups.encode(item, content)
        return content


@cython.final
cdef class Groups:
    """A group is all that one key leads to: pairs of an edit and a tag set."""

    cdef Pool pool, edits, tag_sets

    def __init__(self):
        self.pool, self.edits, self.tag_sets = Pool(), Pool(), Pool()

    cdef int of_table(self, vector[Row]& table, Pool keys, Pool others, vector[uint32_t]& numbers) except -1:
        """Sort the rows, and give `numbers` that of each key's group."""
        cdef size_t index = 0, count
        cdef vector[uint32_t] members
        cdef string tags, encoded, scratch
        cdef Row first, row
        sort_by_key(table, keys.ranked.size())
        while index < table.size():
            first, count = table[index], 0
            tags.clear()
            while index < table.size() and table[index].key == first.key and table[index].other == first.other:
                row = table[index]
                if not count or row.tag != table[index - 1].tag:
                    put_varint(tags, 2 * row.tag + (row.weight > 0))
                    if row.weight:
                        put_varint(tags, row.weight)
                    count += 1
                index += 1
            edit(keys.ranked[first.key], others.ranked[first.other], encoded, scratch)
            members.push_back(self.edits.add(span(encoded.data(), encoded.size())))
            encoded.clear()
            put_varint(encoded, count)
            encoded.append(tags)
            members.push_back(self.tag_sets.add(span(encoded.data(), encoded.size())))
            if index == table.size() or table[index].key != first.key:
                numbers.push_back(self.pool.add(span(members.data(), 4 * members.size())))
                members.clear()
                if numbers.size() % 4096 == 0:
                    PyErr_CheckSignals()
        return 0

    cdef int encode(self, Span members, string& content) except -1:
        cdef size_t at
        put_varint(content, members.size // 8)
        for at in range(0, members.size, 8):
            put_varint(content, self.edits.places[load32(members.data + at)])
            put_varint(content, self.tag_sets.places[load32(members.data + at + 4)])
        return 0


cdef int sort_by_key(vector[Row]& table, size_t keys) except -1:
    """Rows are counted into the places of their keys, so that only short runs need comparing."""
    cdef vector[uint32_t] ends = vector[uint32_t](keys + 1)
    cdef vector[Row] placed = vector[Row](table.size())
    cdef size_t index, start = 0
    for index in range(table.size()):
        ends[table[index].key + 1] += 1
    for index in range(keys):
        ends[index + 1] += ends[index]
    for index in range(table.size()):
        placed[ends[table[index].key]] = table[index]
        ends[table[index].key] += 1
    for index in range(keys):
        if ends[index] - start > 1:
            sort(placed.begin() + start, placed.begin() + ends[index], &by_fields)
        start = ends[index]
    table.swap(placed)
    return 0


cdef size_t shared_length(const char* left, const char* right) noexcept:
    cdef size_t length = 0
    while left[length] and left[length] == right[length]:
        length += 1
    return length


cdef int edit(Text source, Text target, string& steps, string& scratch) except -1:
    """Encode the steps that turn `source` into `target`."""
    cdef const char* old = <const char*>source.data
    cdef const char* new = <const char*>target.data
    cdef size_t old_size = source.size, new_size = target.size, at = target.data[0] >= 0xC0
    cdef bint recased = (
        at < min(old_size, new_size) and (not at or old[0] == new[0]) and old[at] == new[at] ^ CASE_BIT
    )
    if recased:
        scratch.assign(new, new_size)
        scratch[at] = old[at]
        new = scratch.c_str()
    cdef size_t kept = shared_length(old, new), dropped = 0, inserted = 0, stem = 0, size, length
    for size in range(1, <size_t>LONGEST_INFIX + 1):
        length = shared_length(old + kept + size, new + kept) if kept + size < old_size else 0
        if length >= SHORTEST_STEM and length > stem:
            dropped, inserted, stem = size, 0, length
        length = shared_length(old + kept, new + kept + size) if kept + size < new_size else 0
        if length >= SHORTEST_STEM and length > stem:
            dropped, inserted, stem = 0, size, length
    steps.clear()
    put_varint(steps, 4 * (old_size - kept - dropped - stem) + 2 * recased + (stem > 0))
    if stem:
        # Counted from the end, the place is the same after any prefix.
        put_varint(steps, stem)
        put_varint(steps, dropped)
        put_varint(steps, inserted)
        steps.append(new + kept, inserted)
    at = kept + inserted + stem
    put_varint(steps, new_size - at)
    steps.append(new + at, new_size - at)
    return 0
