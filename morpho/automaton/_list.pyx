# distutils: language = c++
# cython: cdivision=True
"""Searches the section that _list_packer.pyx writes.

    7 x u32      the sizes of the parts that follow
    forms        key automaton: form -> offset of a group
    lemmas       key automaton: lemma -> offset of a group
    groups       count, then for each: offset of an edit, offset of a tag set
    edits        2 * cut + infix, [kept, dropped, size, inserted bytes], size, ending
    tag sets     count, then by ascending tag: 2 * tag + weighted, [weight in thousandths]
    tag ends     u32: 0, then where each tag ends
    tags         in ascending order, joined

Numbers in groups, edits and tag sets are varints.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport (
    Span, append, load32, load64, mix, put, reserve, span, varint, view_span,
)
from morpho.automaton._keys cimport find, follow, value_at
from morpho.automaton._search cimport Answer, Answers, Run, Searcher

from morpho.automaton._keys import Keys

cdef enum:
    PARTS = 7
    ANY_TAG = -1
    # Far more than any real word has; a damaged file could ask for terabytes.
    MOST_ANSWER_BYTES = 1 << 28


cdef struct Edited:
    Span head, infix, stem, ending


cdef class ListSearcher(Searcher):
    cdef const uint8_t[::1] content
    cdef Span forms, lemmas, groups, edits, tag_sets, tag_ends, tags
    cdef size_t tag_count
    cdef vector[uint32_t] tag_slots  # a hash table of tag numbers + 1

    def __init__(self, content):
        self.content = content
        cdef Span whole = view_span(self.content)
        cdef Span[PARTS] parts
        cdef size_t at = 4 * PARTS, index
        if whole.size < at:
            raise ValueError("no header")
        for index in range(PARTS):
            parts[index] = span(whole.data + at, load32(whole.data + 4 * index))
            at += parts[index].size
        if at != whole.size or parts[0].size < 8 or parts[1].size < 8 or parts[5].size < 4:
            raise ValueError("the parts do not fit")
        self.forms = span(parts[0].data, parts[0].size - 8)
        self.lemmas = span(parts[1].data, parts[1].size - 8)
        self.groups, self.edits, self.tag_sets = parts[2], parts[3], parts[4]
        self.tag_ends, self.tags = parts[5], parts[6]
        self.tag_count = self.tag_ends.size // 4 - 1
        self.tag_slots.resize(2 << int(self.tag_count).bit_length())
        for index in range(self.tag_count):
            at = load32(self.tag_ends.data + 4 * index)
            if not at <= load32(self.tag_ends.data + 4 * index + 4) <= self.tags.size:
                raise ValueError("a tag lies outside the table")
            self.tag_slots[self.tag_slot(self.tag(index))] = index + 1

    def lemma_keys(self):
        cdef size_t start = self.lemmas.data - &self.content[0]
        return Keys(self.content[start:start + self.lemmas.size + 8])

    cdef inline Span tag(self, size_t number) noexcept nogil:
        cdef size_t start = load32(self.tag_ends.data + 4 * number)
        return span(self.tags.data + start, load32(self.tag_ends.data + 4 * number + 4) - start)

    cdef size_t tag_slot(self, Span tag) noexcept nogil:
        """The slot that holds `tag`, or the empty one where it belongs."""
        cdef uint64_t slot = tag.size
        cdef size_t index = 0
        cdef Span held
        while index + 8 <= tag.size:
            slot = mix(slot, load64(tag.data + index))
            index += 8
        for index in range(index, tag.size):
            slot = slot * 257 + tag.data[index]
        slot = mix(slot, 0)
        while True:
            slot &= self.tag_slots.size() - 1
            if not self.tag_slots[slot]:
                return slot
            held = self.tag(self.tag_slots[slot] - 1)
            if held.size == tag.size and memcmp(held.data, tag.data, tag.size) == 0:
                return slot
            slot += 1

    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil:
        if run == Run.ANALYSE:
            return self.expand(find(self.forms, text), text, True, ANY_TAG, answers)
        if run != Run.GENERATE:
            answers.ordered = False
            return self.expand(find(self.lemmas, text), text, False, ANY_TAG, answers)
        # A lemma may hold a plus sign, so the tag may start after any of them.
        cdef size_t at = 0, index = 0, rest
        cdef Py_ssize_t group, tag
        while at < self.lemmas.size:
            if index == text.size or (text.data[index] == c"+" and index + 1 < text.size):
                group = value_at(self.lemmas, at)
                if group >= 0:
                    rest = min(index + 1, text.size)
                    tag = self.tag_slots[self.tag_slot(span(text.data + rest, text.size - rest))]
                    if tag:
                        self.expand(group, span(text.data, index), False, tag - 1, answers)
            if index == text.size:
                break
            at = follow(self.lemmas, at, text.data[index])
            index += 1
        return 0

    cdef int expand(
        self, Py_ssize_t group, Span key, bint key_is_form, Py_ssize_t wanted, Answers answers
    ) except -1 nogil:
        """Add the rows of a group, or only those with the wanted tag."""
        if group < 0:
            return 0
        if answers.count:
            answers.ordered = False
        cdef size_t at = group, members = varint(self.groups, &at), edit, tags, left, tag, weight
        cdef Edited other
        cdef bint edited
        while members and at < self.groups.size:
            members -= 1
            edit = varint(self.groups, &at)
            tags = varint(self.groups, &at)
            left = varint(self.tag_sets, &tags)
            edited = False
            while left and tags < self.tag_sets.size:
                left -= 1
                tag = varint(self.tag_sets, &tags)
                weight = varint(self.tag_sets, &tags) if tag & 1 else 0
                tag >>= 1
                if wanted != ANY_TAG and tag != <size_t>wanted:
                    if tag > <size_t>wanted:
                        break
                    continue
                edited = edited or self.apply(edit, key, &other)
                if not edited or tag >= self.tag_count:
                    with gil:
                        raise ValueError("an entry is malformed")
                if answers.text.size + answers.records.size > MOST_ANSWER_BYTES:
                    answers.cut = answers.slow = True
                    return 0
                self.add(key, &other, key_is_form, tag, weight, answers)
        return 0

    cdef inline bint apply(self, size_t at, Span key, Edited* result) noexcept nogil:
        """Cut `key` into the pieces of the other word; false if the edit does not fit."""
        cdef size_t first = varint(self.edits, &at), cut = first >> 1, kept = 0, dropped = 0, size
        result.infix = span(key.data, 0)
        if first & 1:
            kept = varint(self.edits, &at)
            dropped = varint(self.edits, &at)
            size = varint(self.edits, &at)
            result.infix = span(self.edits.data + at, size)
            at += size
        size = varint(self.edits, &at)
        result.ending = span(self.edits.data + at, size)
        result.head = span(key.data, kept)
        result.stem = span(key.data + kept + dropped, key.size - kept - dropped - cut)
        return at + size <= self.edits.size and kept + dropped + cut <= key.size

    cdef inline int add(
        self, Span key, const Edited* other, bint key_is_form, size_t number, size_t weight,
        Answers answers,
    ) except -1 nogil:
        cdef Span tag = self.tag(number)
        cdef Answer answer
        reserve(&answers.text, 2 * key.size + other.infix.size + other.ending.size + 1 + tag.size)
        answer.form = answer.analysis = answers.text.size
        put(&answers.text, other.head.data, other.head.size)
        put(&answers.text, other.infix.data, other.infix.size)
        put(&answers.text, other.stem.data, other.stem.size)
        put(&answers.text, other.ending.data, other.ending.size)
        if not key_is_form:
            answer.analysis = answers.text.size
            put(&answers.text, key.data, key.size)
        answer.lemma, answer.lemma_end = answer.analysis, answers.text.size
        if tag.size:
            put(&answers.text, b"+", 1)
            put(&answers.text, tag.data, tag.size)
        answer.end, answer.tag, answer.weight = answers.text.size, number, weight * 0.001
        if weight:
            answers.ordered = False
        append(&answers.records, &answer, sizeof(Answer))
        answers.count += 1
        return 0
