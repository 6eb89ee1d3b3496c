# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Walks a lexicon and all the rules together, so that only states that words reach exist.

The rules form a tree. A leaf is one rule's table; a state of an inner node is a numbered tuple
of its children's states. Each inner node caches its recent steps, so a step seldom reaches a leaf.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, SOURCE, TARGET, add_arc, group_arcs
from twolevel.automata._interner cimport Interner, int_array

cdef enum:
    DEAD = -1
    FAN = 6

cdef struct Step:
    int state
    int column
    int target


@cython.final
cdef class _Machine:
    cdef vector[int] columns, moves, scratch
    cdef vector[char] finals
    cdef int width
    cdef list children
    cdef Interner tuples
    cdef vector[Step] cache

    cdef int step(self, int state, int pair) except -2:
        cdef int column = self.columns[pair], target = 0, i
        cdef size_t count = self.scratch.size()
        if count == 0:
            return self.moves[<size_t>state * self.width + column]
        cdef unsigned int key = <unsigned int>state * self.width + column
        cdef size_t slot = key & (self.cache.size() - 1)
        if self.cache[slot].state == state and self.cache[slot].column == column:
            return self.cache[slot].target
        for i in range(<int>count):
            target = (<_Machine>self.children[i]).step(self.tuples.values[state * count + i], pair)
            if target == DEAD:
                break
            self.scratch[i] = target
        if target != DEAD:
            target = self.enter()
        self.cache[key & (self.cache.size() - 1)] = Step(state, column, target)
        return target

    cdef int enter(self) except -1:
        """The state for the tuple in `scratch`."""
        cdef int state = self.tuples.number(self.scratch.data(), self.scratch.size())
        cdef size_t i, size = max(self.cache.size(), 256)
        cdef char final = 1
        if state == <int>self.finals.size():
            for i in range(self.scratch.size()):
                final &= (<_Machine>self.children[i]).finals[self.scratch[i]]
            self.finals.push_back(final)
            if size < (1 << 20) and size < <size_t>state * self.width:
                size *= 4
            if size != self.cache.size():
                self.cache.assign(size, Step(DEAD, 0, 0))
        return state


cdef _Machine _leaf(table):
    cdef _Machine machine = _Machine()
    cdef const int[::1] moves = table.moves
    machine.columns = table.columns
    machine.width = table.width
    machine.finals = list(table.finals)
    machine.moves.assign(&moves[0], &moves[0] + moves.shape[0])
    return machine


cdef _Machine _node(list children):
    cdef _Machine machine = _Machine()
    cdef Interner classes = Interner()
    cdef size_t pair, i
    machine.children = children
    machine.tuples = Interner()
    machine.scratch.resize(len(children))
    for pair in range((<_Machine>children[0]).columns.size()):
        for i in range(machine.scratch.size()):
            machine.scratch[i] = (<_Machine>children[i]).columns[pair]
        machine.columns.push_back(classes.number(machine.scratch.data(), machine.scratch.size()))
    machine.width = classes.count
    machine.scratch.assign(len(children), 0)
    machine.enter()
    return machine


def product(graph, list choices, list insertions, list tables, long long limit):
    """The lexicon `graph` under the rules, or None past `limit` states.

    `choices[label]` lists the (pair, new label) that realise a label of the lexicon, where
    a negative pair passes unseen by the rules. `insertions` are those that read nothing from it.
    """
    cdef const int[::1] arcs = graph[1]
    cdef vector[vector[int]] options = [[n for c in listed for n in c] for listed in choices]
    cdef vector[int] inserted = [n for choice in insertions for n in choice]
    cdef vector[int] first, order, result, result_finals
    cdef vector[char] final
    cdef vector[int]* option
    cdef Interner states = Interner()
    cdef int key[3]
    cdef int current = 0, place, state, after_insertion, i
    cdef size_t j, arc

    machines = [_leaf(table) for table in tables]
    while len(machines) > 1:
        machines = [_node(machines[i:i + FAN]) for i in range(0, len(machines), FAN)]
    cdef _Machine rules = machines[0]
    group_arcs(arcs, SOURCE, graph[0], first, order)
    final.assign(<size_t>graph[0], 0)
    for place in graph[2]:
        final[place] = 1

    key[0] = key[1] = key[2] = 0
    states.number(key, 3)
    while current < states.count:
        if current % 256 == 0:
            PyErr_CheckSignals()
            if states.count > limit or <long long>result.size() > 15 * limit:
                return None
        j = 3 * <size_t>current
        place, state, after_insertion = states.values[j], states.values[j + 1], states.values[j + 2]
        if final[place] and rules.finals[state]:
            result_finals.push_back(current)
        for i in range(first[place], first[place + 1]):
            arc = 3 * <size_t>order[i]
            option = &options[arcs[arc + LABEL]]
            key[0], key[2] = arcs[arc + TARGET], 0
            for j in range(0, option.size(), 2):
                if option[0][j] >= 0:
                    key[1] = rules.step(state, option[0][j])
                else:
                    # Unseen arcs go before insertions: the other order is the same word again.
                    key[1] = DEAD if after_insertion and option[0][j] == -1 else state
                if key[1] != DEAD:
                    add_arc(result, current, option[0][j + 1], states.number(key, 3))
        for j in range(0, inserted.size(), 2):
            key[0], key[1], key[2] = place, rules.step(state, inserted[j]), 1
            if key[1] != DEAD:
                add_arc(result, current, inserted[j + 1], states.number(key, 3))
        current += 1
    return states.count, int_array(result), int_array(result_finals)
