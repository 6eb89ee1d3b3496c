# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Merges the equivalent states of a trimmed deterministic automaton.

Hopcroft's refinement for partial automata: when a block splits, only its smaller half is used
to split others, with the arcs that enter it taken label by label.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, SOURCE, TARGET, add_arc, group_arcs, mark_finals
from twolevel.automata._interner cimport Interner, int_array
from twolevel.automata._numbering cimport Numbering, number_of

cdef struct Block:
    int first
    int unmarked
    int past

cdef struct Place:
    int block
    int index

cdef struct Entry:
    int label
    int source


@cython.final
cdef class _Partition:
    """Each block is a range of `states`, with its marked states at the front."""

    cdef vector[int] states, touched
    cdef vector[Place] places
    cdef vector[Block] blocks

    cdef int begin(self, vector[int]& kinds, int count) except -1:
        cdef int state, kind, total = 0
        self.blocks.assign(count, Block(0, 0, 0))
        for kind in kinds:
            self.blocks[kind].past += 1
        for kind in range(count):
            state = self.blocks[kind].past
            self.blocks[kind] = Block(total, total, total)
            total += state
        self.states.resize(total)
        for state in range(total):
            kind = kinds[state]
            self.states[self.blocks[kind].past] = state
            self.places.push_back(Place(kind, self.blocks[kind].past))
            self.blocks[kind].past += 1
        return 0

    cdef inline int mark(self, int state) except -1:
        cdef Place place = self.places[state]
        cdef Block* block = &self.blocks[place.block]
        cdef int other = self.states[block.unmarked]
        if block.past - block.first == 1:
            return 0
        if block.unmarked == block.first:
            self.touched.push_back(place.block)
        self.states[place.index] = other
        self.places[other].index = place.index
        self.states[block.unmarked] = state
        self.places[state].index = block.unmarked
        block.unmarked += 1
        return 0

    cdef int split(self) except -1:
        """The smaller of the marked and unmarked parts of each block becomes a new block."""
        cdef Block old, new
        cdef int number, i
        for number in self.touched:
            old = self.blocks[number]
            if old.unmarked < old.past:
                if old.unmarked - old.first <= old.past - old.unmarked:
                    new = Block(old.first, old.first, old.unmarked)
                    old.first = old.unmarked
                else:
                    new = Block(old.unmarked, old.unmarked, old.past)
                    old.past = old.unmarked
                for i in range(new.first, new.past):
                    self.places[self.states[i]].block = <int>self.blocks.size()
                self.blocks.push_back(new)
            old.unmarked = old.first
            self.blocks[number] = old
        self.touched.clear()
        return 0


cdef int _refine(_Partition partition, int size, const int[::1] arcs) except -1:
    cdef vector[int] first, order, used, pending
    cdef Numbering labels
    cdef vector[Entry] entries
    cdef vector[vector[int]] sources
    cdef int i, j, state, label, block, known = 0
    group_arcs(arcs, TARGET, size, first, order)
    entries.reserve(order.size())
    for i in order:
        label = number_of(labels, arcs[3 * <Py_ssize_t>i + LABEL])
        entries.push_back(Entry(label, arcs[3 * <Py_ssize_t>i + SOURCE]))
    sources.resize(labels.keys.size())
    while True:
        while known < <int>partition.blocks.size():
            pending.push_back(known)
            known += 1
        if pending.empty():
            return 0
        block = pending.back()
        pending.pop_back()
        if block % 256 == 0:
            PyErr_CheckSignals()
        for i in range(partition.blocks[block].first, partition.blocks[block].past):
            state = partition.states[i]
            for j in range(first[state], first[state + 1]):
                label = entries[j].label
                if sources[label].empty():
                    used.push_back(label)
                sources[label].push_back(entries[j].source)
        for label in used:
            for state in sources[label]:
                partition.mark(state)
            partition.split()
            sources[label].clear()
        used.clear()


def merge(int size, const int[::1] arcs, const int[::1] finals):
    """Arcs must be sorted by source and label, and stay so. States are numbered breadth first."""
    cdef _Partition partition = _Partition()
    cdef Interner shapes = Interner()
    cdef vector[int] first, kinds, shape, numbers, queue, result, result_finals
    cdef vector[char] final
    cdef Py_ssize_t i = 0
    cdef int state, block, done = 0
    mark_finals(finals, size, final)
    for state in range(size):
        first.push_back(<int>(i // 3))
        shape.assign(1, final[state])
        while i < arcs.shape[0] and arcs[i + SOURCE] == state:
            shape.push_back(arcs[i + LABEL])
            i += 3
        kinds.push_back(shapes.number(shape.data(), shape.size()))
    first.push_back(<int>(i // 3))
    partition.begin(kinds, shapes.count)
    _refine(partition, size, arcs)

    result.reserve(arcs.shape[0])
    numbers.assign(partition.blocks.size(), -1)
    numbers[partition.places[0].block] = 0
    queue.push_back(0)
    while done < <int>queue.size():
        state = queue[done]
        if final[state]:
            result_finals.push_back(done)
        for i in range(first[state], first[state + 1]):
            block = partition.places[arcs[3 * i + TARGET]].block
            if numbers[block] < 0:
                numbers[block] = <int>queue.size()
                queue.push_back(arcs[3 * i + TARGET])
            add_arc(result, done, arcs[3 * i + LABEL], numbers[block])
        done += 1
    return done, int_array(result), int_array(result_finals)
