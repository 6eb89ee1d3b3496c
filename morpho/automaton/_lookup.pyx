# distutils: language = c++
"""Runs a model's searchers together, and turns their answers into Python values."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF, PyTypeObject
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.math cimport rint
from libc.string cimport memchr, memcmp

from morpho.automaton._bytes cimport append, span
from morpho.automaton._search cimport Answer, Searcher, answer_at


cdef extern from *:
    """
    /* An unfilled tuple that the cycle collector does not track: it is to hold only atoms. */
    static PyObject* morpho_new_record(PyTypeObject* type, Py_ssize_t size) {
        PyTupleObject* record = PyObject_GC_NewVar(PyTupleObject, type, size);
    #if PY_VERSION_HEX >= 0x030E0000
        if (record) record->ob_hash = -1;
    #endif
        return (PyObject*)record;
    }
    """
    object new_record "morpho_new_record"(PyTypeObject* type, Py_ssize_t size)


cdef enum:
    MOST_KEPT_TAGS = 100_000

cdef object NO_WEIGHT = 0.0
cdef tuple NO_WORDS = ()


@cython.final
cdef class Lookup:
    """`reading_type` is a tuple of lemma, tag, pos, weight, source, words and written analysis.

    `lemma_and_tag`, if given, finds those of a path that has a tag before its first letters or a
    `#` after them; it takes what is before those letters, the letters, and what is after.
    `report_cut` is called with an input whose answers were cut short. `damaged` makes the error
    for a fault that shows only during a search. At most one searcher may be a list.
    """

    def __init__(self, searchers, reading_type, part_of_speech, lemma_and_tag, source, report_cut, damaged):
        cdef Searcher searcher
        if not issubclass(reading_type, tuple) or reading_type.__dictoffset__:
            raise TypeError("a reading must be a plain named tuple")
        self.searchers = tuple(searchers)
        for searcher in self.searchers:
            self.unlocked.push_back(<void*>searcher)
        self.reading_type, self.part_of_speech, self.source = reading_type, part_of_speech, source
        self.lemma_and_tag, self.report_cut, self.damaged = lemma_and_tag, report_cut, damaged
        self.list_tags, self.other_tags = [], {}

    @property
    def may_hold_spaces(self):
        return any([searcher.may_hold_spaces for searcher in self.searchers])

    def begins(self, str text):
        encoded = text.encode(errors="replace")
        return any([searcher.begins(encoded) for searcher in self.searchers])

    cpdef list analyse(self, str form):
        return find(self, Run.ANALYSE, form)

    def forms(self, Run run, str query not None):
        """(form, reading) pairs, for any run but ANALYSE."""
        return find(self, run, query)

    def analyse_many(self, forms):
        """The readings of each form. Other threads run during the search."""
        cdef list texts = list(forms), found = []
        cdef vector[Span] spans
        cdef Answers answers = Answers(), kept = Answers()
        cdef vector[size_t] record_ends, text_ends, cuts
        cdef size_t done = 0, index, first_record, first_byte
        for text in texts:
            spans.push_back(utf8(text))
        while done < spans.size():
            kept.clear()
            record_ends.clear()
            text_ends.clear()
            cuts.clear()
            try:
                with nogil:
                    for index in range(done, spans.size()):
                        self.search(Run.ANALYSE, spans[index], answers)
                        append(&kept.records, answers.records.data, answers.records.size)
                        append(&kept.text, answers.text.data, answers.text.size)
                        record_ends.push_back(kept.records.size)
                        text_ends.push_back(kept.text.size)
                        cuts.push_back(answers.cut)
                        if answers.slow or kept.text.size > 1 << 20:
                            break
                first_record = first_byte = 0
                for index in range(cuts.size()):
                    answers.clear()
                    append(&answers.records, kept.records.data + first_record, record_ends[index] - first_record)
                    append(&answers.text, kept.text.data + first_byte, text_ends[index] - first_byte)
                    answers.count, answers.cut = answers.records.size // sizeof(Answer), cuts[index]
                    found.append(self.results(Run.ANALYSE, texts[done + index], answers))
                    first_record, first_byte = record_ends[index], text_ends[index]
            except ValueError:
                raise self.damaged() from None
            done += cuts.size()
            PyErr_CheckSignals()
        return found

    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil:
        cdef size_t index
        answers.clear()
        for index in range(self.unlocked.size()):
            (<Searcher>self.unlocked[index]).search(run, text, answers)
        if not answers.ordered:
            answers.put_in_order()
        return 0

    cdef list results(self, Run run, str text, Answers answers):
        cdef list found = [None] * answers.count
        cdef const char* data = <const char*>answers.text.data
        cdef const Answer* answer
        cdef size_t index, size, tag_start, last_lemma = 0, last_size = 0
        cdef bint plain
        cdef tuple tag
        cdef bytes joined
        cdef str source = self.source
        lemma = None
        for index in range(answers.count):
            answer = answer_at(answers, index)
            form = text if run == Run.ANALYSE else decode(data, answer.form, answer.analysis)
            size = answer.lemma_end - answer.lemma
            if not size:
                lemma = form if answer.end > answer.analysis else ""
            elif size != last_size or memcmp(data + answer.lemma, data + last_lemma, size):
                lemma = decode(data, answer.lemma, answer.lemma_end)
            last_lemma, last_size = answer.lemma, size
            tag_start = answer.lemma_end + (answer.lemma_end + 1 < answer.end and data[answer.lemma_end] == c"+")
            whole_lemma = lemma
            if answer.tag < 0 and size and self.lemma_and_tag is not None and is_scattered(answer, data):
                whole_lemma, own = self.lemma_and_tag(
                    decode(data, answer.analysis, answer.lemma), lemma, decode(data, answer.lemma_end, answer.end)
                )
                tag, plain = (own, self.part_of_speech(own)), False
            elif answer.lemma == answer.analysis:
                tag = self.tag_and_pos(answer.tag, data + tag_start, answer.end - tag_start)
                plain = size and (tag_start > answer.lemma_end or tag_start == answer.end)
            else:
                joined = data[answer.analysis:answer.lemma] + data[answer.lemma_end:answer.end]
                tag, plain = self.tag_and_pos(-1, joined, len(joined)), False
            written = "" if plain else decode(data, answer.analysis, answer.end)
            weight = rint(answer.weight * 1e5) / 1e5 if answer.weight else NO_WEIGHT
            tag_text, pos = tag
            reading = new_record(<PyTypeObject*>self.reading_type, 7)
            set_item(reading, 0, whole_lemma)
            set_item(reading, 1, tag_text)
            set_item(reading, 2, pos)
            set_item(reading, 3, weight)
            set_item(reading, 4, source)
            set_item(reading, 5, NO_WORDS)
            set_item(reading, 6, written)
            found[index] = reading if run == Run.ANALYSE else (form, reading)
        if answers.cut:
            self.report_cut(text)
        return found

    cdef tuple tag_and_pos(self, int number, const char* text, size_t size):
        if 0 <= number < len(self.list_tags) and self.list_tags[number] is not None:
            return self.list_tags[number]
        tag = decode(text, 0, size)
        known = self.other_tags.get(tag)
        if known is None:
            if len(self.other_tags) > MOST_KEPT_TAGS:
                self.other_tags = {}
            known = self.other_tags[tag] = (tag, self.part_of_speech(tag))
        if number >= 0:
            self.list_tags.extend([None] * (number + 1 - len(self.list_tags)))
            self.list_tags[number] = known
        return known


cdef list find(Lookup lookup, Run run, str text):
    # The spare is taken out while in use: making readings can let another thread in.
    cdef Answers answers = Answers() if lookup.spare is None else lookup.spare
    lookup.spare = None
    try:
        lookup.search(run, utf8(text), answers)
        found = lookup.results(run, text, answers)
    except ValueError:
        raise lookup.damaged() from None
    lookup.spare = answers
    return found


cdef inline bint is_scattered(const Answer* answer, const char* data) noexcept:
    return answer.lemma != answer.analysis or (
        answer.tag == -2 and memchr(data + answer.lemma_end, c"#", answer.end - answer.lemma_end) != NULL
    )


cdef inline Span utf8(str text) except *:
    cdef Py_ssize_t size = 0
    cdef const char* data
    try:
        data = PyUnicode_AsUTF8AndSize(text, &size)
    except UnicodeEncodeError:
        # A lone surrogate is in no lexicon; nor is this byte.
        return span(<const char*>b"\xfe", 1)
    return span(data, size)


cdef inline str decode(const char* data, size_t start, size_t end):
    return PyUnicode_DecodeUTF8(data + start, end - start, NULL)


cdef inline void set_item(reading, Py_ssize_t index, value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(reading, index, value)
