# Tags, and the score of one tag after others: parts of speech, features and agreement.

cdef enum:
    MAX_FEATURES = 14
    BROAD_PARTS = 256  # parts below this number are scored by the context, too
    MEMORIES = 3  # a path remembers its last verb, noun and adposition: roles 0 to 2
    BOUNDARY = 3  # the role that ends a clause, and clears those memories
    NEXT = MEMORIES  # kinds of link, after those from a memory
    SKIP = MEMORIES + 1
    CACHED_LINKS = 65536

cdef struct Tag:
    uint32_t name
    uint32_t pos
    int kin  # the first tag with this part of speech
    int role  # -1 for none
    int feature_count
    uint32_t names[MAX_FEATURES]
    uint32_t values[MAX_FEATURES]
    int part_count
    uint16_t parts[2 * MAX_FEATURES + 4]  # the part of speech first

cdef struct CachedLink:
    uint64_t tags
    uint32_t stamp
    float score


@cython.final
cdef class Links:
    cdef Weights weights
    cdef Scalars learnt  # in training only, on top of the weights
    cdef vector[Tag] tags  # number 0 stands for no tag
    cdef dict kin
    cdef vector[CachedLink] cache
    cdef uint32_t stamp  # changes when the cached scores are out of date
    cdef uint32_t keys[8 + 5 * MAX_FEATURES]

    def __cinit__(self, Weights weights not None):
        self.weights = weights
        self.kin = {}
        self.tags.resize(1)
        self.tags[0].role = -1
        self.cache.resize(CACHED_LINKS)
        self.stamp = 1

    def add_tag(self, str name, str pos, features, parts, int role):
        """Return the number of a new tag."""
        cdef Tag tag
        if not parts or self.tags.size() >= 1 << 20 or not -1 <= role <= BOUNDARY:
            raise ValueError("not a tag")
        tag.name, tag.pos, tag.role = hashed(name), hashed(pos), role
        tag.feature_count = tag.part_count = 0
        for feature, value in dict(features[:MAX_FEATURES]).items():
            tag.names[tag.feature_count] = hashed(feature)
            tag.values[tag.feature_count] = hashed(f"{feature}={value}")
            tag.feature_count += 1
        for part in parts[: 2 * MAX_FEATURES + 4]:
            if not 0 < part < MAX_PARTS:
                raise ValueError("not a part")
            tag.parts[tag.part_count] = part
            tag.part_count += 1
        tag.kin = self.kin.setdefault(pos, self.tags.size())
        self.tags.push_back(tag)
        return self.tags.size() - 1

    cdef int gather(self, int kind, int first, int between, int second) noexcept nogil:
        """Put the features of a link in `keys`, and return their number."""
        cdef Tag* a = &self.tags[first]
        cdef Tag* b = &self.tags[second]
        cdef uint32_t* keys = self.keys
        cdef uint32_t both = mix(mix(kind + 1000, a.pos), b.pos)
        cdef uint32_t three = mix(both, self.tags[between].pos)
        cdef int i, j, count = 2, agree, verdict = 0
        keys[0], keys[1] = both, three
        if kind == NEXT:
            keys[1], keys[2], keys[3] = mix(both, a.name), mix(both + 1, b.name), mix(a.name, b.name)
            count = 4
        for i in range(a.feature_count):
            keys[count] = mix(both + 2, a.values[i])
            count += 1
            for j in range(b.feature_count):
                if a.names[i] == b.names[j]:
                    agree = a.values[i] == b.values[j]
                    verdict = max(verdict, 2 - agree)
                    keys[count] = mix(three + 3 + agree, a.names[i])
                    keys[count + 1] = mix(mix(kind + 2000, agree), a.names[i])
                    keys[count + 2] = mix(mix(both + 5, a.values[i]), b.values[j])
                    count += 3
        for j in range(b.feature_count):
            keys[count] = mix(three + 6, b.values[j])
            count += 1
        keys[count] = mix(three + 7, verdict)
        return count + 1

    cdef inline float score(self, int kind, int first, int between, int second) noexcept nogil:
        cdef uint64_t tags = ((<uint64_t>kind << 20 | first) << 20 | between) << 20 | second
        cdef CachedLink* link = &self.cache[(tags * <uint64_t>0x9E3779B97F4A7C15) >> 48]
        if link.tags != tags or link.stamp != self.stamp:
            link.tags, link.stamp = tags, self.stamp
            link.score = self.total(self.gather(kind, first, between, second))
        return link.score

    cdef float total(self, int count) noexcept nogil:
        cdef float total = 0 if self.learnt is None else self.learnt.total(self.keys, count)
        cdef int i
        for i in range(count if self.weights.used else 0):
            total += self.weights.get(self.keys[i], 0)
        return total

    cdef int update(self, int kind, int first, int between, int second, int step, float share) except -1:
        cdef int count = self.gather(kind, first, between, second), i
        self.learnt.expect(self.keys, count)
        for i in range(count):
            self.learnt.update(self.keys[i], step, step * share)
        return 0
