# The weights: for each feature, a sparse row over the parts that tags are made of.
#
# Stored as varints. For each row, in order of keys:
#     key - previous key, number of cells, then for each cell: part - previous part, zigzag value
# `Weights.load` reads what `dump_weights` writes.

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
    #include <vector>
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
    template <class T> static void morpho_fill_large(std::vector<T>& empty, size_t size) {
        empty.reserve(size);
        morpho_use_large_pages(empty.data(), size * sizeof(T));
        empty.resize(size);
    }
    """
    void fill_large "morpho_fill_large"[T](vector[T]& empty, size_t size) except +
    void use_large_pages "morpho_use_large_pages"(void* start, size_t size) noexcept nogil
    void prefetch "morpho_prefetch"(const void* address) noexcept nogil

cdef struct Cell:
    uint32_t part
    float value

cdef struct Weight:
    uint32_t key, part
    float value

cdef struct Row:
    uint32_t key  # 0 in a free slot
    uint32_t start
    uint16_t size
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


cdef inline bint stands_before(const Weight& a, const Weight& b) noexcept nogil:
    if a.key != b.key or a.part != b.part:
        return (<uint64_t>a.key << 32 | a.part) < (<uint64_t>b.key << 32 | b.part)
    return a.value < b.value


cdef bytes dump_weights(vector[Weight]& weights, float scale, float least):
    """Those of one key and part are added up."""
    cdef string out
    cdef vector[pair[uint32_t, int64_t]] kept
    cdef uint32_t last_key = 0, last_part, key, part
    cdef size_t i = 0
    cdef float value
    sort(weights.begin(), weights.end(), &stands_before)
    while i < weights.size():
        key = weights[i].key
        kept.clear()
        while i < weights.size() and weights[i].key == key:
            part, value = weights[i].part, 0
            while i < weights.size() and weights[i].key == key and weights[i].part == part:
                value += weights[i].value
                i += 1
            if fabs(value * scale) >= least:
                kept.push_back(pair[uint32_t, int64_t](part, lround(value * scale)))
        if kept.empty():
            continue
        put_varint(out, key - last_key)
        put_varint(out, kept.size())
        last_key, last_part = key, 0
        for cell in kept:
            put_varint(out, cell.first - last_part)
            put_varint(out, 2 * cell.second if cell.second >= 0 else -2 * cell.second - 1)
            last_part = cell.first
    return <bytes>out


@cython.final
cdef class Weights:
    cdef vector[Row] rows  # open addressing, at most half full
    cdef vector[Cell] cells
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

    cdef int collect(self, vector[Weight]& weights) except -1:
        """Add those that were loaded `to_learn`."""
        cdef size_t i
        for row in self.rows:
            for i in range(row.start, row.start + row.size):
                weights.push_back(Weight(row.key, self.cells[i].part, self.cells[i].value))
        return 0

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
            row = self.find(<uint32_t>key)
            row.key = key
            self.used += 1
            row.start, row.size, row.width = self.cells.size(), 0, 0
            part = 0
            for _ in range(size):
                part += get_varint(&at, end)
                value = get_varint(&at, end)
                if part >= MAX_PARTS:
                    raise ValueError("a broken cell")
                self.cells.push_back(Cell(part, ((value >> 1) ^ -(value & 1)) / scale))
                row.size += 1
            # Rows with a part 0 are read by `get`, and stay sparse.
            if not to_learn and size >= LEAST_DENSE and 6 * size > part and self.cells[row.start].part:
                self.make_dense(row, part + 1)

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
        fill_large(rows, 2 * count + 2)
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
