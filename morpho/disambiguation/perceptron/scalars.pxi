# The weights of links while they are learnt: one number for each key, read without a branch.

cdef enum:
    WAYS = 4

cdef extern from *:
    """
    /* In one cache line, except where an old macOS could not allocate it so. */
    #ifdef __APPLE__
    struct morpho_bucket { uint32_t keys[4]; int32_t steps[4]; };
    #else
    struct alignas(32) morpho_bucket { uint32_t keys[4]; int32_t steps[4]; };
    #endif
    static inline int32_t morpho_matching(const morpho_bucket* bucket, uint32_t key) {
        int32_t sum = 0;
        for (int i = 0; i < 4; i++) sum += bucket->steps[i] & -(int32_t)(bucket->keys[i] == key);
        return sum;
    }
    """
    ctypedef struct Bucket "morpho_bucket":
        uint32_t keys[4]  # 0 in a free place
        int32_t steps[4]
    int32_t matching "morpho_matching"(const Bucket* bucket, uint32_t key) noexcept nogil


@cython.final
cdef class Scalars:
    cdef vector[Bucket] buckets  # at most a quarter full; a full one overflows into the next
    cdef vector[float] averages
    cdef size_t used

    def __cinit__(self):
        self.buckets.resize(1024)
        self.averages.resize(1024 * WAYS)

    cdef int total(self, const uint32_t* keys, int count) noexcept nogil:
        cdef const Bucket* buckets = self.buckets.data()
        cdef size_t mask = self.buckets.size() - 1, at
        cdef int i, total = 0
        self.expect(keys, count)
        for i in range(count):
            at = keys[i] & mask
            total += matching(&buckets[at], keys[i])
            while buckets[at].keys[WAYS - 1]:
                at = (at + 1) & mask
                total += matching(&buckets[at], keys[i])
        return total

    cdef inline void expect(self, const uint32_t* keys, int count) noexcept nogil:
        cdef size_t mask = self.buckets.size() - 1
        cdef int i
        for i in range(count):
            prefetch(&self.buckets[keys[i] & mask])

    cdef inline int update(self, uint32_t key, int step, float average) except -1:
        cdef size_t mask = self.buckets.size() - 1, at = key & mask
        cdef const uint32_t* keys
        cdef int way
        while True:
            keys = self.buckets[at].keys
            way = (keys[1] == key) + 2 * (keys[2] == key) + 3 * (keys[3] == key)
            if keys[way] == key or not keys[WAYS - 1]:
                break
            at = (at + 1) & mask
        if keys[way] != key:
            way = (keys[0] != 0) + (keys[1] != 0) + (keys[2] != 0)
            self.buckets[at].keys[way] = key
            self.used += 1
        self.buckets[at].steps[way] += step
        self.averages[WAYS * at + way] += average
        return self.grow() if self.used > mask else 0

    cdef int grow(self) except -1:
        cdef vector[Bucket] buckets
        cdef vector[float] averages
        cdef size_t i
        fill_large(buckets, 2 * self.buckets.size())
        fill_large(averages, 2 * self.averages.size())
        buckets.swap(self.buckets)
        averages.swap(self.averages)
        self.used = 0
        for i in range(averages.size()):
            if buckets[i // WAYS].keys[i % WAYS]:
                self.update(buckets[i // WAYS].keys[i % WAYS], buckets[i // WAYS].steps[i % WAYS], averages[i])
        return 0

    cdef void restart(self) noexcept:
        cdef size_t i
        for i in range(self.buckets.size()):
            memset(self.buckets[i].steps, 0, sizeof(self.buckets[i].steps))

    cdef int collect(self, vector[Weight]& weights, float least) except -1:
        cdef size_t i
        for i in range(self.averages.size()):
            if fabs(self.averages[i]) >= least:
                weights.push_back(Weight(self.buckets[i // WAYS].keys[i % WAYS], 0, self.averages[i]))
        return 0
