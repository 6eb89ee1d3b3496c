# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""The two tables of the format that optimized.py describes. A fault is a ValueError."""

from cpython cimport array
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

cdef uint32_t NO_SYMBOL = 0xFFFF, NO_TARGET = 0xFFFFFFFFU, ROWS = 0x80000000U

cdef enum:
    INDEX_BYTES = 6
    # After so many places that do not fit, the search for one stops going back so far.
    PATIENCE = 400


cdef packed struct Entry:
    uint16_t symbol
    uint32_t target


cdef packed struct Row:
    uint16_t reads, writes
    uint32_t target
    float weight


cdef class Reader:
    """A state is a place in either table. It gets its number when something first names it."""

    cdef const uint8_t[::1] content
    cdef const uint32_t[::1] symbols
    cdef const uint8_t[::1] silent
    cdef size_t entries, rows, row_bytes, count
    cdef vector[uint32_t] numbers, places
    cdef uint32_t[::1] sources, targets, uppers, lowers
    cdef float[::1] weights

    def __init__(self, content, size_t entries, size_t rows, bint weighted, symbols, silent):
        """`silent` says of each symbol whether it is epsilon or a flag."""
        self.content, self.symbols, self.silent = content, symbols, silent
        self.entries, self.rows, self.row_bytes = entries, rows, 12 if weighted else 8

    cdef inline Entry entry(self, size_t place) noexcept:
        cdef Entry entry
        memcpy(&entry, &self.content[INDEX_BYTES * place], INDEX_BYTES)
        return entry

    cdef inline Row row(self, size_t place) noexcept:
        cdef Row row = Row(NO_SYMBOL, NO_SYMBOL, NO_TARGET, 0)
        if place < self.rows:
            memcpy(&row, &self.content[INDEX_BYTES * self.entries + self.row_bytes * place], self.row_bytes)
        return row

    cdef Py_ssize_t state(self, uint32_t target) except -1:
        cdef size_t place = self.entries + (target - ROWS) if target >= ROWS else target
        if place >= (self.entries + self.rows if target >= ROWS else self.entries):
            raise ValueError("an arc leads outside its tables")
        if not self.numbers[place]:
            self.places.push_back(place)
            self.numbers[place] = self.places.size()
        return self.numbers[place] - 1

    cdef int run(self, size_t source, size_t place, uint32_t symbol) except -1:
        """Add the rows from this one on that read `symbol` or, for NO_SYMBOL, anything."""
        cdef Row row = self.row(place)
        while row.reads != NO_SYMBOL:
            if max(row.reads, row.writes) >= self.symbols.shape[0]:
                raise ValueError("an arc has a symbol that is not in its alphabet")
            if symbol != NO_SYMBOL and row.reads != symbol and (symbol or not self.silent[row.reads]):
                break
            if self.count == self.rows:
                raise ValueError("its states share their arcs")
            self.sources[self.count], self.targets[self.count] = source, self.state(row.target)
            self.uppers[self.count] = self.symbols[row.reads]
            self.lowers[self.count] = self.symbols[row.writes]
            self.weights[self.count] = row.weight
            self.count += is_possible(row.weight)
            place += 1
            row = self.row(place)
        return 0

    def fill(self, network):
        cdef size_t place, state = 0
        cdef float weight
        cdef Entry entry
        cdef Row row
        columns = network.sources, network.targets, network.uppers, network.lowers, network.weights
        for column in columns:
            array.resize(column, self.rows)
        self.sources, self.targets, self.uppers, self.lowers, self.weights = columns
        self.numbers.resize(self.entries + self.rows)
        self.state(0)
        for place in range(self.entries):
            entry = self.entry(place)
            if entry.symbol < min(place, NO_SYMBOL) and entry.target != NO_TARGET:
                if entry.target < ROWS:
                    raise ValueError("its index leads to no arc")
                self.run(self.state(place - 1 - entry.symbol), entry.target - ROWS, entry.symbol)
        while state < self.places.size():
            place = self.places[state]
            if place >= self.entries:
                row = self.row(place - self.entries)
                if row.reads == row.writes == NO_SYMBOL and row.target == 1 and is_possible(row.weight):
                    network.finals[state] = row.weight
                self.run(state, place - self.entries + 1, NO_SYMBOL)
            else:
                entry, weight = self.entry(place), 0
                if entry.symbol == NO_SYMBOL and entry.target != NO_TARGET:
                    if self.row_bytes > 8:
                        memcpy(&weight, <const uint8_t*>&entry + 2, 4)
                    if is_possible(weight):
                        network.finals[state] = weight
            state += 1
        network.state_count = state
        self.sources = self.targets = self.uppers = self.lowers = self.weights = None
        for column in columns:
            array.resize(column, self.count)


cdef inline bint is_possible(float weight) except -1:
    if weight != INFINITY and not fabs(weight) < 1e29:
        raise ValueError("a weight is out of range")
    return weight != INFINITY


def write_tables(network, const uint32_t[::1] symbols, const uint8_t[::1] silent, bint weighted):
    """The index and the rows. `symbols` has the file's number for each of the network's."""
    cdef const uint32_t[::1] sources = network.sources, targets = network.targets
    cdef const uint32_t[::1] uppers = network.uppers, lowers = network.lowers
    cdef const float[::1] weights = network.weights
    cdef size_t states = network.state_count, start = network.start, count = sources.shape[0]
    cdef size_t row_bytes = 12 if weighted else 8, at, state, first, end = 0, floor = 0, place, key, tries
    cdef vector[pair[uint64_t, uint32_t]] order
    cdef vector[uint32_t] places = vector[uint32_t](states), keys, firsts
    cdef vector[Entry] index
    cdef vector[uint8_t] used
    cdef float weight
    cdef Row row
    for at in range(count):
        key = symbols[uppers[at]]
        order.push_back(pair[uint64_t, uint32_t](
            <uint64_t>sources[at] << 32 | (0 if silent[key] else key) << 16 | key, at
        ))
    sort(order.begin(), order.end())
    # The start has the index's first place.
    used.push_back(True)
    rows = bytearray(row_bytes * (states + count + 1))
    cdef uint8_t* written = rows
    finals = network.finals
    for state in range(states):
        first = end
        keys.clear()
        firsts.clear()
        while end < count and order[end].first >> 32 == state:
            key = order[end].first >> 16 & 0xFFFF
            if keys.empty() or keys.back() != key:
                keys.push_back(key)
                firsts.push_back(ROWS + end + state + 1)
            end += 1
        final = finals.get(state)
        weight = final or 0
        row = Row(NO_SYMBOL, NO_SYMBOL, NO_TARGET if final is None else 1, weight)
        memcpy(written + row_bytes * (first + state), &row, row_bytes)
        places[state] = ROWS + first + state
        if keys.size() < 2 and state != start:
            continue
        place, tries = 0 if state == start else max(floor, <size_t>silent.shape[0] + 1), 0
        while True:
            used.resize(max(used.size(), place + silent.shape[0] + 2))
            if state == start or fits(used.data() + place, keys):
                break
            place, tries = place + 1, tries + 1
        floor = place - PATIENCE if tries > PATIENCE else floor
        index.resize(used.size(), Entry(NO_SYMBOL, NO_TARGET))
        places[state], used[place] = place, True
        if final is not None:
            index[place].target = 1
            if weighted:
                memcpy(<uint8_t*>&index[place] + 2, &weight, 4)
        for at in range(keys.size()):
            used[place + 1 + keys[at]] = True
            index[place + 1 + keys[at]] = Entry(keys[at], firsts[at])
        PyErr_CheckSignals()
    for at in range(count):
        place = order[at].second
        row = Row(symbols[uppers[place]], symbols[lowers[place]], places[targets[place]], weights[place])
        memcpy(written + row_bytes * (at + sources[place] + 1), &row, row_bytes)
    row = Row(NO_SYMBOL, NO_SYMBOL, NO_TARGET, 0)
    memcpy(written + row_bytes * (states + count), &row, row_bytes)
    return (<char*>index.data())[:INDEX_BYTES * index.size()], rows


cdef inline bint fits(const uint8_t* used, const vector[uint32_t]& keys) noexcept:
    cdef size_t at
    for at in range(keys.size()):
        if used[1 + keys[at]]:
            return False
    return not used[0]
