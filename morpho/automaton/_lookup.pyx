# distutils: language = c++
"""Runs a model's searchers together, and takes their answers apart into lemma and tag."""

cimport cython
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.math cimport rint
from libc.stdlib cimport free
from libc.string cimport memchr
from libcpp.algorithm cimport is_sorted, stable_sort

from morpho._records cimport LEMMA, new_reading, text_field
from morpho.automaton._bytes cimport hash_of, put, reserve, searchable, utf8
from morpho.automaton._search cimport Answer, Searcher, answer_at

include "readings.pxi"

cdef enum:
    BATCH_BYTES = 1 << 20


@cython.final
cdef class Lookup:
    """`lemma_and_tag`, if given, finds those of a path that has a tag before its first letters or a
    `#` after them; it takes what is before those letters, the letters, and what is after.
    `report_cut` is called with an input whose answers were cut short. At most one searcher may be
    a list.
    """

    def __init__(self, searchers, Maker maker not None, lemma_and_tag, source, report_cut):
        cdef Searcher searcher
        self.searchers = tuple(searchers)
        for searcher in self.searchers:
            self.unlocked.push_back(<void*>searcher)
        self.maker, self.source = maker, USER if source == "user" else LEXICON
        self.lemma_and_tag, self.report_cut = lemma_and_tag, report_cut

    @property
    def may_hold_spaces(self):
        return any([searcher.may_hold_spaces for searcher in self.searchers])

    def begins(self, str text):
        encoded = text.encode(errors="replace")
        return any([searcher.begins(encoded) for searcher in self.searchers])

    def analyse(self, str form not None):
        return self.forms(Run.ANALYSE, form)

    def forms(self, Run run, str query not None):
        """(form, reading) pairs, for any run but ANALYSE."""
        # The spare is taken out while in use: making readings can let another thread in.
        cdef Readings found = Readings.__new__(Readings, self.maker) if self.spare is None else self.spare
        self.spare = None
        found.clear()
        self.find(run, searchable(query), found)
        cdef list results = found.objects(run != Run.ANALYSE)
        self.spare = found
        return results

    cdef int find(self, Run run, Span text, Readings found) except -1:
        """Add to the readings that are there."""
        try:
            self.search(run, text, found.answers)
        except ValueError:
            raise self.maker.damaged() from None
        return self.take(run, text, found)

    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil:
        cdef size_t index
        answers.clear()
        for index in range(self.unlocked.size()):
            (<Searcher>self.unlocked[index]).search(run, text, answers)
        if not answers.ordered:
            answers.put_in_order()
        return 0

    cdef int take(self, Run run, Span text, Readings found) except -1:
        """Make readings of `found.answers`, which are those for `text`."""
        cdef Answers answers = found.answers
        cdef const char* data = <const char*>answers.text.data
        cdef size_t index, base = found.text.size, start
        cdef const Answer* answer
        cdef Found item
        append(&found.text, data, answers.text.size)
        item.source, item.original = self.source, -1
        for index in range(answers.count):
            answer = answer_at(answers, index)
            item.form = Piece(base + answer.form, answer.analysis - answer.form)
            item.analysis = Piece(base + answer.analysis, answer.end - answer.analysis)
            item.lemma = Piece(base + answer.lemma, answer.lemma_end - answer.lemma)
            start = answer.lemma_end + (answer.lemma_end + 1 < answer.end and data[answer.lemma_end] == c"+")
            item.tag = Piece(base + start, answer.end - start)
            item.plain = item.lemma.size and (start > answer.lemma_end or start == answer.end)
            item.weight = rint(answer.weight * 1e5) / 1e5 if answer.weight else 0
            if answer.tag < 0 and item.lemma.size and is_scattered(answer, data) and self.lemma_and_tag is not None:
                self.take_scattered(&item, found)
            elif answer.lemma != answer.analysis:
                item.tag = keep(&found.text, span(data + answer.analysis, answer.lemma - answer.analysis))
                item.tag.size += keep(&found.text, span(data + answer.lemma_end, answer.end - answer.lemma_end)).size
                item.plain = False
            if answer.lemma == answer.lemma_end and item.analysis.size:
                item.lemma = keep(&found.text, text) if run == Run.ANALYSE else item.form
            found.items.push_back(item)
        found.slow |= answers.slow
        if answers.cut:
            found.cut = True
            self.report_cut(text.data[:text.size].decode("utf-8", "replace"))
        return 0

    cdef int take_scattered(self, Found* item, Readings found) except -1:
        cdef uint32_t start = item.analysis.start, after = item.lemma.start + item.lemma.size
        lemma, tag = self.lemma_and_tag(
            self.maker.decode(text_at(found, Piece(start, item.lemma.start - start))),
            self.maker.decode(text_at(found, item.lemma)),
            self.maker.decode(text_at(found, Piece(after, start + item.analysis.size - after))),
        )
        item.lemma, item.tag, item.plain = keep(&found.text, utf8(lemma)), keep(&found.text, utf8(tag)), False
        return 0


cdef class Speller:
    """A lexicon that has its own rules for case and other spellings."""

    cdef int spell(self, Span word, bint exact, Readings found) except -1:
        """Add the readings of a word, or of just this spelling. Return 1 if the search gave up."""
        raise NotImplementedError

    def readings(self, str word not None, bint exact, Maker maker not None):
        cdef Readings found = Readings.__new__(Readings, maker)
        self.spell(searchable(word), exact, found)
        return found.objects(False)


@cython.final
cdef class Batch:
    """The answers for many forms, found while other threads run."""

    def __cinit__(self):
        self.all, self.one = Answers(), Answers()

    cdef size_t search(self, Lookup lookup, const Span* texts, size_t count) except 0:
        """Return how many of the texts were done, at least one."""
        cdef size_t index
        self.all.clear()
        self.record_ends.assign(1, 0)
        self.text_ends.assign(1, 0)
        self.cuts.clear()
        try:
            with nogil:
                for index in range(count):
                    lookup.search(Run.ANALYSE, texts[index], self.one)
                    append(&self.all.records, self.one.records.data, self.one.records.size)
                    append(&self.all.text, self.one.text.data, self.one.text.size)
                    self.record_ends.push_back(self.all.records.size)
                    self.text_ends.push_back(self.all.text.size)
                    self.cuts.push_back(self.one.cut)
                    if self.one.slow or self.all.text.size > BATCH_BYTES:
                        break
        except ValueError:
            raise lookup.maker.damaged() from None
        return self.cuts.size()

    cdef int restore(self, size_t index, Answers answers) except -1:
        cdef size_t record = self.record_ends[index], byte = self.text_ends[index]
        answers.clear()
        append(&answers.records, self.all.records.data + record, self.record_ends[index + 1] - record)
        append(&answers.text, self.all.text.data + byte, self.text_ends[index + 1] - byte)
        answers.count, answers.cut = answers.records.size // sizeof(Answer), self.cuts[index]
        return 0


cdef inline bint is_scattered(const Answer* answer, const char* data) noexcept:
    return answer.lemma != answer.analysis or (
        answer.tag == -2 and memchr(data + answer.lemma_end, c"#", answer.end - answer.lemma_end) != NULL
    )
