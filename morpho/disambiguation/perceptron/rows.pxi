# The weights of features while they are learnt: whole steps, each beside its average over time.

cdef enum:
    LEAST_GROWN = 12  # a row with this many cells, and an eighth of all parts, becomes dense
    MOST_CHANGES = 4 * MAX_FEATURES + 8
    LANES = 16

cdef extern from *:
    """
    /* Loops of a fixed length, which compilers turn into vector instructions. */
    static inline void morpho_add_lanes(uint32_t* __restrict sums, const int16_t* __restrict steps) {
        for (int i = 0; i < 16; i++) sums[i] += steps[i];
    }
    """
    void add_lanes "morpho_add_lanes"(uint32_t* sums, const int16_t* steps) noexcept nogil

cdef struct Stepped:
    uint16_t part
    int16_t steps
    float average

cdef struct Growing:
    uint32_t key  # 0 in a free slot
    uint16_t size, capacity  # both 0 in a dense row
    void* data  # Stepped cells; or in a dense row the steps of all parts, then their averages

cdef struct Changes:
    int count
    uint16_t parts[MOST_CHANGES]
    int steps[MOST_CHANGES]


cdef inline int16_t stepped(int16_t steps, int step) noexcept nogil:
    return max(min(steps + step, 32767), -32767)


@cython.final
cdef class Rows:
    """A row over the parts below `width` for each feature. Broad parts are below `broad`."""

    cdef vector[Growing] slots  # open addressing, at most half full
    cdef vector[uint8_t] places  # of each part among the changes that are being made, from 1
    cdef size_t used, width, broad

    def __cinit__(self, size_t width, size_t broad):
        self.width, self.broad = (width + LANES - 1) // LANES * LANES, broad
        self.slots.resize(1024)
        self.places.resize(MAX_PARTS)

    def __dealloc__(self):
        for row in self.slots:
            free(row.data)

    cdef inline Growing* find(self, uint32_t key) noexcept:
        cdef size_t mask = self.slots.size() - 1, slot = key & mask
        while self.slots[slot].key != key and self.slots[slot].key:
            slot = (slot + 1) & mask
        return &self.slots[slot]

    cdef inline float* averages(self, const Growing* row) noexcept:
        return <float*>(<int16_t*>row.data + self.width)

    cdef inline void expect(self, const uint32_t* keys, size_t count) noexcept:
        cdef size_t i
        for i in range(count):
            prefetch(&self.slots[keys[i] & (self.slots.size() - 1)])

    cdef void add(self, const uint32_t* keys, size_t count, uint32_t* sums,
                  vector[uint16_t]& narrow) noexcept:
        """Only the sums of the broad parts and of `narrow` are wanted. The others may wrap around."""
        cdef Growing[BURST] sparse, dense
        cdef Growing* row
        cdef const Stepped* cells
        cdef const int16_t* steps
        cdef size_t i, j, size, sparse_count, dense_count
        while count:
            size, sparse_count, dense_count = min(count, <size_t>BURST), 0, 0
            for i in range(size):
                row = self.find(keys[i])
                prefetch(row.data)
                prefetch(<char*>row.data + 64)
                sparse[sparse_count] = dense[dense_count] = row[0]
                sparse_count += row.size != 0
                dense_count += (row.size == 0) & (row.data != NULL)
            for i in range(dense_count):
                steps = <int16_t*>dense[i].data
                for j in range((self.broad + LANES - 1) // LANES):
                    add_lanes(sums + LANES * j, steps + LANES * j)
                for j in range(narrow.size() if self.width > BROAD_PARTS else 0):
                    sums[narrow[j]] += steps[narrow[j]]
            for i in range(sparse_count):
                cells = <Stepped*>sparse[i].data
                for j in range(sparse[i].size):
                    sums[cells[j].part] += cells[j].steps
            keys += size
            count -= size

    cdef int update(self, const uint32_t* keys, size_t count, const Changes* changes, float share,
                    Census census) except -1:
        """`share` is how much of the run is still to come, and so will see this step."""
        cdef Growing* row
        cdef int16_t* steps
        cdef size_t i
        cdef int j
        for j in range(changes.count):
            self.places[changes.parts[j]] = j + 1
        for i in range(count if changes.count else 0):
            row = self.find(keys[i])
            if not row.key:
                if census.is_rare(keys[i]):
                    continue
                row = self.claim(keys[i])
            if row.capacity or row.data == NULL:
                self.update_sparse(row, changes, share)
                continue
            steps = <int16_t*>row.data
            for j in range(changes.count):
                steps[changes.parts[j]] = stepped(steps[changes.parts[j]], changes.steps[j])
                self.averages(row)[changes.parts[j]] += changes.steps[j] * share
        for j in range(changes.count):
            self.places[changes.parts[j]] = 0
        return 0

    cdef int update_sparse(self, Growing* row, const Changes* changes, float share) except -1:
        cdef Stepped* cells = <Stepped*>row.data
        cdef const uint8_t* places = self.places.data()
        cdef int[MOST_CHANGES + 1] found
        cdef int i, at
        for i in range(changes.count):
            found[i + 1] = -1
        for i in range(row.size):
            found[places[cells[i].part]] = i
        for i in range(changes.count):
            at = found[i + 1]
            if at < 0:
                if row.size == row.capacity:
                    at = row.size + row.size // 4 + changes.count - i
                    cells = <Stepped*>realloc(cells, at * sizeof(Stepped))
                    if cells == NULL:
                        raise MemoryError()
                    row.data, row.capacity = cells, at
                at = row.size
                row.size += 1
                cells[at] = Stepped(changes.parts[i], 0, 0)
            cells[at].steps = stepped(cells[at].steps, changes.steps[i])
            cells[at].average += changes.steps[i] * share
        if row.size >= LEAST_GROWN + self.width // 8:
            self.make_dense(row)
        return 0

    cdef int make_dense(self, Growing* row) except -1:
        cdef Stepped* cells = <Stepped*>row.data
        cdef int16_t* steps = <int16_t*>calloc(self.width, sizeof(int16_t) + sizeof(float))
        cdef int i
        if steps == NULL:
            raise MemoryError()
        row.data = steps
        for i in range(row.size):
            steps[cells[i].part] = cells[i].steps
            self.averages(row)[cells[i].part] = cells[i].average
        row.size = row.capacity = 0
        free(cells)
        return 0

    cdef Growing* claim(self, uint32_t key) except NULL:
        cdef vector[Growing] old
        self.used += 1
        if 2 * self.used > self.slots.size():
            fill_large(old, 2 * self.slots.size())
            old.swap(self.slots)
            for moved in old:
                if moved.key:
                    self.find(moved.key)[0] = moved
        cdef Growing* row = self.find(key)
        row.key = key
        return row

    cdef void restart(self) noexcept:
        cdef int i
        for row in self.slots:
            for i in range(row.size):
                (<Stepped*>row.data)[i].steps = 0
            if row.key and not row.size and row.data != NULL:
                memset(row.data, 0, self.width * sizeof(int16_t))

    cdef int collect(self, vector[Weight]& weights, float least) except -1:
        """Add the averages of at least this size."""
        cdef Stepped cell
        cdef size_t i
        for row in self.slots:
            for i in range(row.size):
                cell = (<Stepped*>row.data)[i]
                if fabs(cell.average) >= least:
                    weights.push_back(Weight(row.key, cell.part, cell.average))
            for i in range(self.width if not row.size and row.data != NULL else 0):
                if fabs(self.averages(&row)[i]) >= least:
                    weights.push_back(Weight(row.key, i, self.averages(&row)[i]))
        return 0


@cython.final
cdef class Census:
    """Tells the features that occur under `least` times. It may take one of them for commoner."""

    cdef vector[uint8_t] counts
    cdef int least

    def __cinit__(self, size_t words, int least):
        fill_large(self.counts, 64 * words + 1)
        self.least = least

    cdef inline uint8_t* place(self, uint32_t key) noexcept:
        return &self.counts[<uint64_t>key * self.counts.size() >> 32]

    cdef inline void count(self, uint32_t key) noexcept:
        cdef uint8_t* count = self.place(key)
        count[0] += count[0] < 255

    cdef inline bint is_rare(self, uint32_t key) noexcept:
        return self.place(key)[0] < self.least
