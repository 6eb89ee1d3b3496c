# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Composition. One transducer drives, arc by arc, and the other is looked up in an index.

The inner symbols are those on which the two meet. An arc with none moves alone, and to keep one
path for each pair, the upper transducer makes such moves before the lower one. In the tristate
order they make them together for as long as both can.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from twolevel.automata._arcs cimport LABEL, TARGET, add_arc, find_firsts, mark_finals
from twolevel.automata._interner cimport int_array
from twolevel.automata._labels cimport IDENTITY, SILENT, SYMBOL_BITS, SYMBOL_MASK, UNKNOWN
from twolevel.automata._numbering cimport Key, Numbering, number_of

cpdef enum Role:
    # The symbol is a flag that moves alone, like epsilon.
    SKIPPED = 1
    # The symbol is outside the alphabet of the indexed transducer, whose `?` matches it.
    FOREIGN = 2

cdef enum:
    BOTH_MAY_MOVE = 0
    UPPER_MOVED = 1
    LOWER_MOVED = 2

cdef struct Move:
    int inner
    int outer
    int target

cdef struct Place:
    # The moves that have an inner symbol start at `first`, the lone ones at `first_lone`.
    int first
    int first_lone
    bint final
    # A bit for each inner symbol, modulo 64, so that most misses need no search.
    Key symbols


@cython.final
cdef class Index:
    """A transducer's arcs by inner symbol. It is the upper of the two if `is_upper`."""

    cdef vector[Place] places
    cdef vector[Move] moves, lone
    cdef bint is_upper

    def __cinit__(self, graph, bint is_upper, const unsigned char[::1] roles):
        cdef const int[::1] arcs = graph[1]
        cdef vector[int] first
        cdef vector[char] final
        cdef vector[Key] order
        cdef Py_ssize_t i
        cdef int state, label, inner, size = graph[0], shift = 0 if is_upper else SYMBOL_BITS
        cdef Key key, symbols
        self.is_upper = is_upper
        find_firsts(arcs, size + 1, first)
        mark_finals(graph[2], size + 1, final)
        self.moves.reserve(arcs.shape[0] // 3)
        for state in range(size + 1):
            self.places.push_back(Place(self.moves.size(), self.lone.size(), final[state], 0))
            order.clear()
            symbols = 0
            for i in range(first[state], first[state + 1]):
                label = arcs[3 * i + LABEL]
                inner = label >> shift & SYMBOL_MASK if label < SILENT else 0
                if inner == 0 or roles[inner] & SKIPPED:
                    self.lone.push_back(Move(inner, label, arcs[3 * i + TARGET]))
                if inner:
                    order.push_back(<Key>inner << 32 | <Key>i)
                    symbols |= 1ULL << (inner & 63)
            self.places[state].symbols = symbols
            if is_upper:
                sort(order.begin(), order.end())
            for key in order:
                i = key & 0x7FFFFFFF
                label = arcs[3 * i + LABEL] >> SYMBOL_BITS - shift & SYMBOL_MASK
                self.moves.push_back(Move(key >> 32, label, arcs[3 * i + TARGET]))

    cdef inline int seek(self, int state, int inner) noexcept:
        cdef int low = self.places[state].first, left = self.places[state + 1].first - low, half
        while left > 1:
            half = left >> 1
            low += half * (self.moves[low + half - 1].inner < inner)
            left -= half
        return low + (left and self.moves[low].inner < inner)


@cython.final
cdef class _Composer:
    cdef Index index
    cdef const int[::1] driving
    cdef const unsigned char[::1] roles
    cdef vector[int] first, arcs, finals
    cdef vector[char] final, has_lone
    # What each state of the driver can read next, as in `Place`, or all bits if it need not read.
    cdef vector[Key] wanted
    cdef Numbering states
    cdef int current, shift
    cdef bint tristate, rejoining

    cdef int prepare(self, graph) except -1:
        cdef Py_ssize_t i
        cdef int state, inner, size = graph[0]
        self.driving = graph[1]
        self.shift = SYMBOL_BITS if self.index.is_upper else 0
        find_firsts(self.driving, size, self.first)
        mark_finals(graph[2], size, self.final)
        self.has_lone.assign(size, 0)
        self.wanted.assign(size, 0)
        for state in range(size):
            for i in range(self.first[state], self.first[state + 1]):
                inner = self.inner(self.driving[3 * i + LABEL])
                self.has_lone[state] |= inner == 0 or self.roles[inner] & SKIPPED
                self.wanted[state] |= 1ULL << (inner & 63)
                if inner <= IDENTITY or self.roles[inner] & FOREIGN:
                    self.wanted[state] |= 1 << UNKNOWN | 1 << IDENTITY
            if self.has_lone[state] or self.final[state]:
                self.wanted[state] = 0
        return 0

    cdef inline int inner(self, int label) noexcept:
        return label >> self.shift & SYMBOL_MASK if label < SILENT else 0

    cdef inline int pair(self, int driven, int indexed) noexcept:
        """The label with these outer symbols."""
        return driven << SYMBOL_BITS - self.shift | indexed << self.shift

    cdef inline int add(self, int label, int p, int q, int mode) except -1:
        cdef const Place* place = &self.index.places[q]
        cdef bint q_has_lone = place[1].first_lone > place.first_lone
        # Most guesses of a rule about what follows die at the very next symbol.
        if self.wanted[p] and not q_has_lone and not self.wanted[p] & place.symbols:
            return 0
        # A mode that forbids nothing here would only make a second copy of the state.
        if mode and not (q_has_lone if (mode == LOWER_MOVED) == self.index.is_upper else self.has_lone[p]):
            mode = BOTH_MAY_MOVE
        return add_arc(
            self.arcs, self.current, label,
            number_of(self.states, <Key>p << 33 | <Key>q << 2 | <Key>mode),
        )

    cdef inline int match(self, int outer, int inner, int key, int p, int q) except -1:
        """Pair a driving arc with the indexed ones whose inner symbol is `key`."""
        cdef int j, driven, indexed
        cdef const Move* move
        if not self.index.places[q].symbols >> (key & 63) & 1:
            return 0
        for j in range(self.index.seek(q, key), self.index.places[q + 1].first):
            move = &self.index.moves[j]
            if move.inner != key:
                break
            driven, indexed = outer, move.outer
            if key == IDENTITY:
                indexed = inner
            elif inner == IDENTITY:
                driven = UNKNOWN
            elif self.rejoining and driven == indexed == UNKNOWN:
                self.add(self.pair(IDENTITY, IDENTITY), p, move.target, BOTH_MAY_MOVE)
            self.add(self.pair(driven, indexed), p, move.target, BOTH_MAY_MOVE)
        return 0

    cdef inline int alone(self, bint is_upper, bint is_epsilon, int mode) noexcept:
        """The mode after a lone move, or -1 if it must not be made."""
        if self.tristate:
            if mode == (LOWER_MOVED if is_upper else UPPER_MOVED):
                return -1
            return mode if not is_epsilon else UPPER_MOVED if is_upper else LOWER_MOVED
        return LOWER_MOVED if not is_upper else -1 if mode else BOTH_MAY_MOVE

    cdef int expand(self) except -1:
        cdef Key key = self.states.keys[self.current]
        cdef int p = key >> 33, q = key >> 2 & 0x7FFFFFFF, mode = key & 3
        cdef int j, label, inner, outer, target, after
        cdef Py_ssize_t i
        cdef const Place* place = &self.index.places[q]
        cdef const Move* move
        if self.final[p] and place.final:
            self.finals.push_back(self.current)
        for i in range(self.first[p], self.first[p + 1]):
            label, target = self.driving[3 * i + LABEL], self.driving[3 * i + TARGET]
            inner, outer = self.inner(label), label >> SYMBOL_BITS - self.shift & SYMBOL_MASK
            if inner == 0 or self.roles[inner] & SKIPPED:
                after = self.alone(not self.index.is_upper, inner == 0 and label < SILENT, mode)
                if after >= 0:
                    self.add(label, target, q, after)
            if inner > IDENTITY:
                self.match(outer, inner, inner, target, q)
            if 0 < inner <= IDENTITY or self.roles[inner] & FOREIGN:
                self.match(outer, inner, IDENTITY, target, q)
                self.match(outer, inner, UNKNOWN, target, q)
            elif self.tristate and mode == BOTH_MAY_MOVE and inner == 0 and label < SILENT:
                for j in range(place.first_lone, place[1].first_lone):
                    move = &self.index.lone[j]
                    if move.inner == 0 and move.outer < SILENT:
                        self.add(label | move.outer, target, move.target, BOTH_MAY_MOVE)
        for j in range(place.first_lone, place[1].first_lone):
            move = &self.index.lone[j]
            after = self.alone(self.index.is_upper, move.inner == 0 and move.outer < SILENT, mode)
            if after >= 0:
                self.add(move.outer, p, move.target, after)
        return 0


def compose(
    driver, Index index, const unsigned char[::1] roles, bint tristate, bint rejoining, size_t limit
):
    """`roles` has an entry for every symbol. None when the result outgrows `limit` arcs.

    With `rejoining`, two steps that change an unknown symbol may end at the same one again.
    """
    cdef _Composer composer = _Composer()
    composer.index, composer.roles = index, roles
    composer.tristate, composer.rejoining = tristate, rejoining
    composer.prepare(driver)
    composer.arcs.reserve(composer.driving.shape[0] * 3 // 2)
    number_of(composer.states, 0)
    while <size_t>composer.current < composer.states.keys.size():
        if composer.current % 1024 == 0:
            PyErr_CheckSignals()
        if composer.arcs.size() > 3 * limit:
            return None
        composer.expand()
        composer.current += 1
    return composer.current, int_array(composer.arcs), int_array(composer.finals)
