# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Trimming, and the subset construction with epsilon (label 0) closed over on the way."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, SOURCE, TARGET, add_arc, group_arcs, mark_finals
from twolevel.automata._interner cimport Interner, int_array
from twolevel.automata._numbering cimport Key, Numbering, number_of

cdef struct Move:
    int label
    int target


def trim(int size, const int[::1] arcs, const int[::1] finals):
    """Drop the states that reach no final state. State 0 stays state 0."""
    cdef vector[int] first, members, queue, numbers, kept, kept_finals
    cdef Py_ssize_t i, done = 0
    cdef int state, source, count = 1
    group_arcs(arcs, TARGET, size, first, members)
    numbers.assign(size, -1)
    for i in range(finals.shape[0]):
        if numbers[finals[i]] < 0:
            numbers[finals[i]] = 0
            queue.push_back(finals[i])
    while done < <Py_ssize_t>queue.size():
        state = queue[done]
        done += 1
        for i in range(first[state], first[state + 1]):
            source = arcs[3 * <Py_ssize_t>members[i] + SOURCE]
            if numbers[source] < 0:
                numbers[source] = 0
                queue.push_back(source)
    if queue.size() == <size_t>size:
        return size, arcs.base, finals.base
    if numbers[0] == 0:
        kept.reserve(arcs.shape[0])
        for state in range(1, size):
            if numbers[state] == 0:
                numbers[state] = count
                count += 1
        for i in range(0, arcs.shape[0], 3):
            if numbers[arcs[i + TARGET]] >= 0:
                add_arc(kept, numbers[arcs[i]], arcs[i + LABEL], numbers[arcs[i + TARGET]])
        for i in range(finals.shape[0]):
            kept_finals.push_back(numbers[finals[i]])
    return count, int_array(kept), int_array(kept_finals)


@cython.final
cdef class _Subsets:
    """Sets of states. A state with nothing but epsilon arcs is left out, so more sets coincide."""

    cdef vector[int] first, epsilon_first, epsilons, members, stack
    cdef vector[Move] moves
    cdef Numbering labels
    cdef vector[long long] visited
    cdef vector[char] final
    cdef long long visit
    cdef size_t work
    cdef vector[int] alone, singletons
    cdef Interner sets

    def __cinit__(self, int size, const int[::1] arcs, const int[::1] finals):
        cdef vector[int] first, order
        cdef Py_ssize_t i, arc
        cdef int state, label
        self.sets = Interner()
        self.visited.assign(size, 0)
        self.alone.assign(size, -1)
        self.singletons.assign(size, -1)
        self.moves.reserve(arcs.shape[0] // 3)
        mark_finals(finals, size, self.final)
        group_arcs(arcs, SOURCE, size, first, order)
        for state in range(size + 1):
            self.first.push_back(<int>self.moves.size())
            self.epsilon_first.push_back(<int>self.epsilons.size())
            for i in range(first[state], first[state + 1] if state < size else 0):
                arc = 3 * <Py_ssize_t>order[i]
                if arcs[arc + LABEL]:
                    label = number_of(self.labels, arcs[arc + LABEL])
                    self.moves.push_back(Move(label, arcs[arc + TARGET]))
                else:
                    self.epsilons.push_back(arcs[arc + TARGET])

    cdef int close(self) except -1:
        """The number of the set that the states on `stack` reach by epsilon."""
        cdef int state, i, single = self.stack[0] if self.stack.size() == 1 else -1
        if single >= 0 and self.alone[single] >= 0:
            self.stack.clear()
            return self.alone[single]
        self.visit += 1
        self.members.clear()
        while not self.stack.empty():
            state = self.stack.back()
            self.stack.pop_back()
            self.work += 1
            if self.visited[state] != self.visit:
                self.visited[state] = self.visit
                if self.final[state] or self.first[state] < self.first[state + 1]:
                    self.members.push_back(state)
                for i in range(self.epsilon_first[state], self.epsilon_first[state + 1]):
                    self.stack.push_back(self.epsilons[i])
        if self.members.size() == 1:
            # Most sets have one member, and need no hashing.
            state = self.members[0]
            if self.singletons[state] < 0:
                self.singletons[state] = self.sets.append(&state, 1)
            i = self.singletons[state]
        else:
            sort(self.members.begin(), self.members.end())
            i = self.sets.number(self.members.data(), self.members.size())
        if single >= 0:
            self.alone[single] = i
        return i


def determinize(
    int size, const int[::1] arcs, const int[::1] finals, long long limit, size_t room, size_t work
):
    """Arcs come out sorted by source and label. None if the result outgrows `limit` states.

    Wide sets and dense states fill memory long before their number says so: `room` is the most
    integers that they may take, and `work` the most steps.
    """
    cdef _Subsets subsets = _Subsets(size, arcs, finals)
    cdef Interner sets = subsets.sets
    cdef vector[int] result, result_finals
    cdef vector[vector[int]] targets
    cdef vector[Key] used
    cdef Key key
    cdef Move move
    cdef int current = 0, state, j
    cdef size_t i
    cdef bint final
    targets.resize(subsets.labels.keys.size())
    result.reserve(arcs.shape[0])
    subsets.stack.push_back(0)
    subsets.close()
    while current < sets.count:
        if current % 256 == 0 or sets.offsets[current + 1] - sets.offsets[current] > 1000:
            PyErr_CheckSignals()
        if sets.count > limit or sets.values.size() + result.size() > room or subsets.work > work:
            return None
        final = False
        for i in range(sets.offsets[current], sets.offsets[current + 1]):
            state = sets.values[i]
            final |= subsets.final[state]
            for j in range(subsets.first[state], subsets.first[state + 1]):
                move = subsets.moves[j]
                if targets[move.label].empty():
                    used.push_back(subsets.labels.keys[move.label] << 32 | <Key>move.label)
                targets[move.label].push_back(move.target)
        if final:
            result_finals.push_back(current)
        sort(used.begin(), used.end())
        for key in used:
            subsets.stack.swap(targets[key & 0x7FFFFFFF])
            add_arc(result, current, <int>(key >> 32), subsets.close())
        used.clear()
        current += 1
    return sets.count, int_array(result), int_array(result_finals)
