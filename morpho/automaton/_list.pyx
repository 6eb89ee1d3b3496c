# distutils: language = c++
# cython: cdivision=True
"""Searches the section that _list_packer.pyx writes.

    6 x u32      the sizes of the parts that follow
    words        key automaton: form, or lemma and LEMMA_MARK -> offset of a group
    groups       count, then for each: offset of an edit, offset of a tag set
    edits        4 * cut + 2 * recased + infix, [stem, dropped, size, inserted bytes], size, ending
    tag sets     count, then by ascending tag: 2 * tag + weighted, [weight in thousandths]
    tag ends     u32: 0, then where each tag ends
    tags         in ascending order, joined

Numbers in groups, edits and tag sets are varints. `recased` flips the bit that tells capitals
from small letters, in the result's first byte, or in its second if the first letter has several.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport (
    Span, append, hash_of, load32, load64, put, reserve, span, trailing_zeros, varint, view_span,
)
from morpho.automaton._keys cimport follow, has_label, value_at, walk
from morpho.automaton._search cimport Answer, Answers, Run, Searcher

from morpho.automaton._keys import Keys

cdef enum:
    PARTS = 6
    MARK = 0xFF  # UTF-8 never has this byte
    ANY_TAG = -1
    # Far more than any real word has; a damaged file could ask for terabytes.
    MOST_ANSWER_BYTES = 1 << 28

LEMMA_MARK = bytes([MARK])


cdef struct Edited:
    Span head, infix, stem, ending
    bint recased


cdef class ListSearcher(Searcher):
    cdef const uint8_t[::1] content
    cdef Span words, groups, edits, tag_sets, tag_ends, tags
    cdef size_t tag_count
    cdef vector[uint32_t] after_two  # the state after each two first bytes, which have most arcs
    cdef uint32_t[256] rows  # by first byte: where its 256 entries in `after_two` start
    cdef vector[uint32_t] tag_slots  # a hash table of tag numbers + 1
    cdef vector[uint64_t] digests  # by a tag set's offset: bit (tag mod 64) of each of its tags

    def __init__(self, content):
        self.content = content
        cdef Span whole = view_span(self.content)
        cdef Span[PARTS] parts
        cdef size_t at = 4 * PARTS, index, left, tag, second
        if whole.size < at:
            raise ValueError("no header")
        for index in range(<size_t>PARTS):
            parts[index] = span(whole.data + at, load32(whole.data + 4 * index))
            at += parts[index].size
        if at != whole.size or parts[0].size < 8 or parts[4].size < 4:
            raise ValueError("the parts do not fit")
        self.words = span(parts[0].data, parts[0].size - 8)
        self.groups, self.edits, self.tag_sets = parts[1], parts[2], parts[3]
        self.tag_ends, self.tags = parts[4], parts[5]
        self.tag_count = self.tag_ends.size // 4 - 1
        self.tag_slots.resize(2 << int(self.tag_count).bit_length())
        for index in range(self.tag_count):
            at = load32(self.tag_ends.data + 4 * index)
            if not at <= load32(self.tag_ends.data + 4 * index + 4) <= self.tags.size:
                raise ValueError("a tag lies outside the table")
            self.tag_slots[self.tag_slot(self.tag(index))] = index + 1
        self.after_two.assign(256, self.words.size)
        for index in range(<size_t>256 if self.words.size else 0):
            at = follow(self.words, 0, index)
            if at < self.words.size:
                self.rows[index] = self.after_two.size()
                for second in range(<size_t>256):
                    self.after_two.push_back(min(follow(self.words, at, second), self.words.size))
        self.digests.resize(self.tag_sets.size)
        at = 0
        while at < self.tag_sets.size:
            index = at
            left = varint(self.tag_sets, &at)
            while left and at < self.tag_sets.size:
                left -= 1
                tag = varint(self.tag_sets, &at)
                self.digests[index] |= 1ULL << (tag >> 1 & 63)
                if tag & 1:
                    varint(self.tag_sets, &at)

    @property
    def keys(self):
        return self.content[4 * PARTS:4 * PARTS + self.words.size + 8]

    def lemmas(self):
        return [key[:-1].decode() for key in Keys(self.keys) if key.endswith(LEMMA_MARK)]

    @property
    def may_hold_spaces(self):
        return has_label(self.words, c" ")

    def begins(self, bytes text):
        return self.state_after(span(<const char*>text, len(text))) < self.words.size

    cdef inline size_t state_after(self, Span key) noexcept nogil:
        if key.size < 2:
            return walk(self.words, 0, key)
        cdef size_t at = self.after_two[self.rows[key.data[0]] + key.data[1]]
        return walk(self.words, at, span(key.data + 2, key.size - 2))

    cdef inline Py_ssize_t lemma_group(self, size_t at) noexcept nogil:
        return value_at(self.words, follow(self.words, at, MARK)) if at < self.words.size else -1

    cdef inline Span tag(self, size_t number) noexcept nogil:
        cdef size_t start = load32(self.tag_ends.data + 4 * number)
        return span(self.tags.data + start, load32(self.tag_ends.data + 4 * number + 4) - start)

    cdef size_t tag_slot(self, Span tag) noexcept nogil:
        """The slot that holds `tag`, or the empty one where it belongs."""
        cdef uint64_t slot = hash_of(tag)
        cdef Span held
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
            return self.expand(value_at(self.words, self.state_after(text)), text, True, ANY_TAG, answers)
        if run != Run.GENERATE:
            answers.ordered = False
            return self.expand(self.lemma_group(self.state_after(text)), text, False, ANY_TAG, answers)
        # A lemma may hold a plus sign, so the tag may start after any of them.
        cdef size_t at = 0, index = 0, rest
        cdef Py_ssize_t group, tag
        while at < self.words.size:
            if index == text.size or (text.data[index] == c"+" and index + 1 < text.size):
                group = self.lemma_group(at)
                if group >= 0:
                    rest = min(index + 1, text.size)
                    tag = self.tag_slots[self.tag_slot(span(text.data + rest, text.size - rest))]
                    if tag:
                        self.expand(group, span(text.data, index), False, tag - 1, answers)
            if index == text.size:
                break
            at = follow(self.words, at, text.data[index])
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
            if wanted != ANY_TAG:
                at = self.skip_members(at, &members, wanted)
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

    cdef inline size_t skip_members(self, size_t at, size_t* members, size_t tag) noexcept nogil:
        """Pass the members that cannot have `tag`, but not the last, without a branch per byte."""
        cdef uint64_t both, stops
        cdef size_t first_end, second_end, tags
        while members[0] > 1 and at + 8 <= self.groups.size:
            both = load64(self.groups.data + at)
            stops = ~both & 0x8080808080808080ULL
            if not stops & (stops - 1):
                break
            first_end, second_end = trailing_zeros(stops) + 1, trailing_zeros(stops & (stops - 1)) + 1
            both = (both & (~0ULL >> (64 - second_end))) >> first_end
            tags = (both & 0x7F) | (both >> 1 & 0x3F80) | (both >> 2 & 0x1FC000) | both >> 24 << 21
            if tags >= self.digests.size() or self.digests[tags] >> (tag & 63) & 1:
                break
            at += second_end >> 3
            members[0] -= 1
        return at

    cdef inline bint apply(self, size_t at, Span key, Edited* result) noexcept nogil:
        """Cut `key` into the pieces of the other word; false if the edit does not fit."""
        cdef size_t first = varint(self.edits, &at), cut = first >> 2, stem = 0, dropped = 0, size
        result.infix, result.recased = span(key.data, 0), first & 2
        if first & 1:
            stem = varint(self.edits, &at)
            dropped = varint(self.edits, &at)
            size = varint(self.edits, &at)
            result.infix = span(self.edits.data + at, size)
            at += size
        size = varint(self.edits, &at)
        result.ending = span(self.edits.data + at, size)
        result.head = span(key.data, key.size - cut - stem - dropped)
        result.stem = span(key.data + key.size - cut - stem, stem)
        return at + size <= self.edits.size and dropped + stem + cut <= key.size

    cdef inline int add(
        self, Span key, const Edited* other, bint key_is_form, size_t number, size_t weight,
        Answers answers,
    ) except -1 nogil:
        cdef Span tag = self.tag(number)
        cdef Answer answer
        cdef uint8_t* first
        reserve(&answers.text, 2 * key.size + other.infix.size + other.ending.size + 1 + tag.size)
        answer.form = answer.analysis = answers.text.size
        put(&answers.text, other.head.data, other.head.size)
        put(&answers.text, other.infix.data, other.infix.size)
        put(&answers.text, other.stem.data, other.stem.size)
        put(&answers.text, other.ending.data, other.ending.size)
        if other.recased and answers.text.size > answer.form:
            first = answers.text.data + answer.form
            first[first[0] >= 0xC0] ^= 0x20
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
