# The weights: for each feature, a sparse row over the parts that tags are made of.
#
# Stored as varints. For each row, in order of keys:
#     key - previous key, number of cells, then for each cell: part - previous part, zigzag value
# `Weights.load` reads what `Weights.dump` writes.

cdef enum:
    MAX_PARTS = 16384
    BURST = 64
    LEAST_DENSE = 8

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define morpho_prefetch(address) __builtin_prefetch(address)
    #else
    #define morpho_prefetch(address)
    #endif
    #ifdef __linux__
    #include <sys/mman.h>
    #endif
    /* A table that is read at random is much quicker in large pages. */
    static inline void morpho_use_large_pages(void* start, size_t size) {
    #ifdef MADV_HUGEPAGE
        size_t skipped = -(size_t)start & 4095;
        if (size > skipped) madvise((char*)start + skipped, (size - skipped) & ~4095, MADV_HUGEPAGE);
    #endif
    }
    """
    void use_large_pages "morpho_use_large_pages"(void* start, size_t size) noexcept nogil
    void prefetch "morpho_prefetch"(const void* address) noexcept nogil

cdef struct Cell:
    uint32_t part
    float value

cdef struct Row:
    uint32_t key  # 0 in a free slot
    uint32_t start
    uint16_t size
    uint16_t capacity
    uint32_t width  # not 0 for a dense row: then `start` is in `dense`, and `size` is 0


cdef int put_varint(string& out, uint64_t number) except -1:
    while number >= 0x80:
        out.push_back(<char>(number | 0x80))
        number >>= 7
    out.push_back(<char>number)
    return 0


cdef inline int64_t get_varint(const uint8_t** at, const uint8_t* end) except -1:
    cdef int64_t number = 0
    cdef int shift = 0
    while at[0] < end and shift < 35:
        number |= <int64_t>(at[0][0] & 0x7F) << shift
        at[0] += 1
        if (at[0] - 1)[0] < 0x80:
            return number
        shift += 7
    raise ValueError("a broken number")


@cython.final
cdef class Weights:
    cdef vector[Row] rows  # open addressing, at most half full
    cdef vector[Cell] cells
    cdef vector[float] averages  # beside the cells, in training only
    cdef vector[float] dense  # full rows of loaded weights, which add up faster
    cdef size_t used

    def __cinit__(self):
        self.rows.resize(1024)

    cdef inline size_t home(self, uint32_t key) noexcept nogil:
        """Rises with the key, so that loading fills the table from one end to the other."""
        return <uint64_t>key * self.rows.size() >> 32

    cdef inline Row* find(self, uint32_t key) noexcept nogil:
        """The key's row, or the free slot for it, whose size is 0."""
        cdef size_t slot = self.home(key)
        while self.rows[slot].key != key and self.rows[slot].key:
            slot = slot + 1 if slot + 1 < self.rows.size() else 0
        return &self.rows[slot]

    cdef void add_rows(self, const uint32_t* keys, size_t count, float* sums, const uint16_t* parts,
                       size_t part_count) noexcept nogil:
        """Only the sums of `parts` are wanted. In three passes, so that the waits for memory overlap."""
        cdef Row[BURST] rows
        cdef Cell* cells
        cdef const float* values
        cdef size_t i, j, size
        while count:
            size = min(count, <size_t>BURST)
            for i in range(size):
                prefetch(&self.rows[self.home(keys[i])])
            for i in range(size):
                rows[i] = self.find(keys[i])[0]
                if rows[i].width:
                    prefetch(self.dense.data() + rows[i].start)
                    prefetch(self.dense.data() + rows[i].start + 16)
                else:
                    prefetch(self.cells.data() + rows[i].start)
            for i in range(size):
                if rows[i].width:
                    values = self.dense.data() + rows[i].start
                    for j in range(part_count):
                        # The last value of a dense row is 0.
                        sums[parts[j]] += values[min(<uint32_t>parts[j], rows[i].width)]
                    continue
                cells = self.cells.data() + rows[i].start
                for j in range(rows[i].size):
                    sums[cells[j].part] += cells[j].value
            keys += size
            count -= size

    cdef inline float get(self, uint32_t key, uint32_t part) noexcept nogil:
        """The weight of a key for any tag (part 0), plus that for this part."""
        cdef Row* row = self.find(key)
        cdef Cell* cells = self.cells.data() + (0 if row.width else row.start)
        cdef float total = 0
        cdef int i
        for i in range(row.size):
            if cells[i].part == part or cells[i].part == 0:
                total += cells[i].value
        return total

    cdef Row* claim(self, uint32_t key) except NULL:
        cdef vector[Row] old
        cdef Row* row = self.find(key)
        if row.key:
            return row
        self.used += 1
        if 2 * self.used > self.rows.size():
            old.resize(2 * self.rows.size())
            old.swap(self.rows)
            for moved in old:
                if moved.key:
                    self.find(moved.key)[0] = moved
            row = self.find(key)
        row.key = key
        return row

    cdef int update(self, uint32_t key, uint32_t part, float step, float share) except -1:
        """`share` is how much of the training is still to come, and so will see this step."""
        cdef Row* row = self.claim(key)
        cdef size_t i = row.start, start
        while i < row.start + row.size and self.cells[i].part != part:
            i += 1
        if i == row.start + row.size:
            if row.size == row.capacity:
                start = self.cells.size()
                row.capacity = min(2 * row.capacity + 1, <int>MAX_PARTS)
                self.cells.resize(start + row.capacity)
                self.averages.resize(start + row.capacity)
                for i in range(row.size):
                    self.cells[start + i] = self.cells[row.start + i]
                    self.averages[start + i] = self.averages[row.start + i]
                row.start = start
            i = row.start + row.size
            row.size += 1
            self.cells[i].part = part
        self.cells[i].value += step
        self.averages[i] += step * share
        return 0

    def restart(self):
        """Begin another run from zero. Its average is added to those of the runs before."""
        cdef size_t i
        for i in range(self.cells.size()):
            self.cells[i].value = 0

    def dump(self, float scale, float least):
        """The averages times `scale`, as whole numbers, without those below `least`."""
        cdef string out
        cdef vector[uint32_t] keys
        cdef vector[pair[uint32_t, int64_t]] kept
        cdef uint32_t last_key = 0, last_part
        cdef int64_t value
        cdef size_t i
        cdef Row* row
        for slot in self.rows:
            if slot.key:
                keys.push_back(slot.key)
        sort(keys.begin(), keys.end())
        for key in keys:
            row = self.find(key)
            kept.clear()
            for i in range(row.start, row.start + row.size):
                if fabs(self.averages[i] * scale) >= least:
                    value = lround(self.averages[i] * scale)
                    kept.push_back(pair[uint32_t, int64_t](self.cells[i].part, value))
            if kept.empty():
                continue
            sort(kept.begin(), kept.end())
            put_varint(out, key - last_key)
            put_varint(out, kept.size())
            last_key, last_part = key, 0
            for cell in kept:
                put_varint(out, cell.first - last_part)
                put_varint(out, 2 * cell.second if cell.second >= 0 else -2 * cell.second - 1)
                last_part = cell.first
        return <bytes>out

    def load(self, bytes stored, float scale, bint to_learn=False):
        """With `to_learn`, training goes on from these weights."""
        cdef const uint8_t* at = stored
        cdef const uint8_t* end = at + len(stored)
        cdef int64_t key = 0, step, size, part, value
        cdef Row* row
        self.make_room(at, end)
        while at < end:
            step = get_varint(&at, end)
            size = get_varint(&at, end)
            key += step
            if not step or key >> 32 or size > MAX_PARTS:
                raise ValueError("a broken row")
            row = self.claim(<uint32_t>key)
            row.start, row.size, row.width = self.cells.size(), 0, 0
            part = 0
            for _ in range(size):
                part += get_varint(&at, end)
                value = get_varint(&at, end)
                if part >= MAX_PARTS:
                    raise ValueError("a broken cell")
                self.cells.push_back(Cell(part, ((value >> 1) ^ -(value & 1)) / scale))
                row.size += 1
            row.capacity = row.size
            # Rows with a part 0 are read by `get`, and stay sparse.
            if not to_learn and size >= LEAST_DENSE and 6 * size > part and self.cells[row.start].part:
                self.make_dense(row, part + 1)
        if to_learn:
            self.averages.clear()
            for cell in self.cells:
                self.averages.push_back(cell.value)

    cdef int make_room(self, const uint8_t* at, const uint8_t* end) except -1:
        cdef vector[Row] rows
        cdef size_t count = 0, cells = 0, left
        while at < end:
            get_varint(&at, end)
            left = 2 * get_varint(&at, end)
            count += 1
            while left and at < end:
                left, cells = left - (at[0] < 0x80), cells + (at[0] < 0x80)
                at += 1
        rows.reserve(2 * count + 2)
        use_large_pages(rows.data(), rows.capacity() * sizeof(Row))
        rows.resize(2 * count + 2)
        self.rows.swap(rows)
        self.cells.reserve(cells // 2)
        use_large_pages(self.cells.data(), self.cells.capacity() * sizeof(Cell))
        self.dense.reserve(cells)
        self.used = 0
        return 0

    cdef int make_dense(self, Row* row, size_t width) except -1:
        """Move the row that was loaded last."""
        cdef size_t start = self.dense.size(), i
        self.dense.resize(start + width + 1)
        for i in range(row.start, self.cells.size()):
            part = self.cells[i].part
            self.dense[start + part] = self.cells[i].value
        self.cells.resize(row.start)
        row.start, row.size, row.width = start, 0, width
        return 0
