# distutils: language = c++
# cython: language_level=3, wraparound=False, auto_pickle=False
"""Runs a position automaton over sentences, from the last word to the first.

For each state, a cell says where a hit that is in this state at this word can end, and which
words took the labels on the way. Of cells that no condition could tell apart only the best is
kept, so the time is linear in the words however many gaps the pattern has.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t
from libcpp.algorithm cimport stable_sort, unique
from libcpp.vector cimport vector

from morpho.corpus.query._arrays cimport Array, Lookup, Numbers, Path, at, value

cdef enum:
    LABELS = 8
    PASS = -1  # where a test ends
    FAIL = -2
    OPENING = -3  # the tests of <s> and </s>
    CLOSING = -4
    MATCH = -1  # the labels of a hit's first and last word
    MATCHEND = -2
    BATCH = 4096

cdef struct Branch:
    Array codes
    bint by_sentence
    const uint8_t* verdicts  # by row: a table small enough to stay in the cache
    int passed
    int failed

cdef struct Condition:
    Path left
    Path right
    int left_label
    int right_label
    bint equal

cdef struct Cell:
    int key[LABELS + 1]  # what tells cells apart: the tested labels, then the end if it matters
    int rank
    int end
    int labels[LABELS]


cdef bint before(const Cell& a, const Cell& b) noexcept:
    cdef int i
    for i in range(LABELS + 1):
        if a.key[i] != b.key[i]:
            return a.key[i] < b.key[i]
    return a.rank < b.rank


cdef bint alike(const Cell& a, const Cell& b) noexcept:
    cdef int i
    for i in range(LABELS + 1):
        if a.key[i] != b.key[i]:
            return False
    return True


cdef inline int keep_best(vector[Cell]& cells) except -1:
    if cells.size() > 1:
        stable_sort(cells.begin(), cells.end(), &before)
        cells.erase(unique(cells.begin(), cells.end(), &alike), cells.end())
    return 0


cdef inline int labelled(const Cell& hit, int label, int start) noexcept:
    return start if label == MATCH else hit.end - 1 if label == MATCHEND else hit.labels[label]


@cython.final
cdef class Scanner:
    cdef readonly int sentence
    cdef Numbers bounds
    cdef object plan  # this and the next keep the arrays alive
    cdef list tables
    cdef vector[Branch] branches
    cdef vector[Condition] conditions
    cdef vector[int] tests, marks, required
    cdef vector[int] initial, final
    cdef vector[vector[size_t]] follow
    cdef vector[vector[Cell]] here, later
    cdef vector[Cell] found  # hits of this sentence, with the start as their key
    cdef int tested, label_count
    cdef bint end_matters, every, longest
    cdef size_t most, work

    def __cinit__(self, Numbers bounds, plan, bint every, bint longest, size_t most):
        if not bounds.rises_from_zero() or plan.label_count > LABELS:
            raise ValueError("the sentences are out of order")
        self.bounds, self.plan, self.required = bounds, plan, plan.required
        self.every, self.longest, self.most = every, longest, most
        self.label_count = plan.label_count
        self.end_matters = every
        self.tables = []
        cdef Lookup left, right
        cdef Path path
        cdef const uint8_t* verdicts
        for left, passed, failed in plan.branches:
            path = left.over(bounds)
            self.tables.append(left.by_row())
            verdicts = self.tables[len(self.tables) - 1]
            self.branches.push_back(Branch(path.codes, path.by_sentence, verdicts, passed, failed))
        for left, a, right, b, equal in plan.conditions:
            self.conditions.push_back(Condition(left.over(bounds), right.over(bounds), a, b, equal))
            self.tested |= sum({1 << label for label in (a, b) if label >= 0})
            self.end_matters |= MATCHEND in (a, b)
        for test, marks, is_first, is_last, targets in plan.states:
            self.tests.push_back(test)
            self.marks.push_back(marks)
            self.initial.push_back(bool(is_first and test != CLOSING))
            self.final.push_back(bool(is_last and test != OPENING))
            self.follow.push_back(targets)
        self.here.resize(self.tests.size())
        self.later.resize(self.tests.size())

    def batch(self):
        cdef vector[int] rows
        cdef int first, stop
        while self.sentence + 1 < self.bounds.size and rows.size() < BATCH:
            first = at(self.bounds.array, self.sentence)
            stop = at(self.bounds.array, self.sentence + 1)
            self.spend(stop - first)
            if self.promising(first, stop):
                self.scan(first, stop)
                self.select(rows)
            self.sentence += 1
        return (<char*>rows.data())[:rows.size() * sizeof(int)] if rows.size() else b""

    cdef inline int spend(self, size_t work) except -1:
        self.work += work
        if self.work > 100_000:
            self.work = 0
            PyErr_CheckSignals()
        return 0

    cdef inline bint passes(self, int test, int word) noexcept:
        cdef const Branch* branch
        cdef uint32_t row
        while test >= 0:
            branch = &self.branches[test]
            row = at(branch.codes, self.sentence if branch.by_sentence else word)
            test = branch.passed if branch.verdicts[row] else branch.failed
        return test == PASS

    cdef bint promising(self, int first, int stop) noexcept:
        cdef int test, word
        cdef size_t i
        for i in range(self.required.size()):
            test = self.required[i]
            for word in range(first, stop):
                if self.passes(test, word):
                    break
            else:
                # The test that fails most often drifts to the front.
                if i:
                    self.required[i], self.required[i - 1] = self.required[i - 1], test
                return False
        return True

    cdef int scan(self, int first, int stop) except -1:
        cdef size_t state, held, tried = 0
        cdef int word, test, label
        cdef Cell ending
        for label in range(LABELS):
            ending.labels[label] = ending.key[label] = -1
        self.found.clear()
        for state in range(self.tests.size()):
            self.later[state].clear()
        for word in range(stop, first - 2, -1):
            ending.end = min(word + 1, stop)
            ending.rank = -ending.end if self.longest else ending.end
            ending.key[LABELS] = ending.end if self.end_matters else 0
            held = 0
            for state in range(self.tests.size()):
                self.here[state].clear()
                test = self.tests[state]
                if first <= word < stop:
                    if not self.passes(test, word):
                        continue
                elif test != (CLOSING if word == stop else OPENING):
                    continue
                self.enter(state, word, ending)
                if self.initial[state]:
                    self.report(self.here[state], max(word, first))
                held += self.here[state].size()
                tried += self.here[state].size() if self.here[state].size() > 1 else 0
                # The first bounds the memory and the second the time.
                if held + self.found.size() > self.most or tried > 10 * self.most:
                    raise OverflowError
            self.here.swap(self.later)
            self.spend(self.tests.size())
        return 0

    cdef int enter(self, size_t state, int word, const Cell& ending) except -1:
        cdef vector[Cell]* cells = &self.here[state]
        cdef vector[Cell]* offered
        cdef size_t i, target
        cdef int label
        if self.final[state]:
            cells.push_back(ending)
        for target in self.follow[state]:
            offered = &self.later[target]
            self.spend(1 + offered.size())
            for i in range(offered.size()):
                if self.tested or self.end_matters or cells.empty():
                    cells.push_back(offered[0][i])
                elif offered[0][i].rank < cells[0][0].rank:
                    cells[0][0] = offered[0][i]
        for i in range(cells.size() if self.marks[state] else 0):
            for label in range(self.label_count):
                # A label inside a repetition stays on the last word that took it.
                if self.marks[state] >> label & 1 and cells[0][i].labels[label] < 0:
                    cells[0][i].labels[label] = word
                    if self.tested >> label & 1:
                        cells[0][i].key[label] = word
        return keep_best(cells[0])

    cdef int report(self, const vector[Cell]& cells, int start) except -1:
        cdef Cell hit
        cdef size_t i
        cdef int label
        for i in range(cells.size()):
            hit = cells[i]
            if not self.meets_conditions(hit, start):
                continue
            for label in range(LABELS):
                hit.key[label] = start
            hit.key[LABELS] = hit.end if self.every else 0
            if self.found.empty() or not alike(self.found.back(), hit):
                self.found.push_back(hit)
            elif hit.rank < self.found.back().rank:
                self.found[self.found.size() - 1] = hit
        return 0

    cdef bint meets_conditions(self, const Cell& hit, int start) noexcept:
        cdef const Condition* condition
        cdef size_t i
        cdef int a, b
        for i in range(self.conditions.size()):
            condition = &self.conditions[i]
            a = labelled(hit, condition.left_label, start)
            b = labelled(hit, condition.right_label, start)
            if a < 0 or b < 0 or condition.equal != (
                value(condition.left, a, self.sentence) == value(condition.right, b, self.sentence)
            ):
                return False
        return True

    cdef int select(self, vector[int]& rows) except -1:
        cdef int covered = 0, label
        cdef Cell hit
        keep_best(self.found)
        for hit in self.found:
            if self.every or hit.end > covered:
                covered = hit.end
                rows.push_back(self.sentence)
                rows.push_back(hit.key[0])
                rows.push_back(hit.end)
                for label in range(self.label_count):
                    rows.push_back(hit.labels[label])
        return 0
