# All the paths that fit the text so far, extended together a character at a time.
#
# lt-proc searches in the same order, so readings come out as they do there. Unlike there, paths
# share what they have written, and one that cannot read the next character is never made.

cdef enum:
    MOST_PATHS = 1 << 16
    # Past this many, paths are compared, since a loop of flags would make the same one for ever.
    MANY_PATHS = 1 << 11
    MOST_CELLS = 1 << 24

cdef enum:
    RECASED = 1  # it read a capital as a small letter
    HAS_FIRST = 2  # it wrote FIRST_PART
    IS_FIRST = 4  # it did so in its last part
    IS_LAST = 8


cdef struct Path:
    uint32_t state, written, values
    uint8_t section, traits, joins
    double weight


cdef struct Cell:
    uint32_t before
    int32_t code


@cython.final
cdef class Paths:
    cdef Index index
    cdef vector[Path] live, spare
    cdef vector[Cell] cells
    cdef vector[int16_t] values
    cdef bint cut, survived

    cdef int begin(self, uint64_t wanted) except -1:
        self.cells.resize(1)
        self.values.assign(self.index.features, 0)
        self.live.clear()
        self.cut = False
        self.live.push_back(Path(self.index.start, 0, 0, 0, 0, 0, 0))
        self.index.mask(self.index.start)
        return self.close(0, wanted)

    cdef int step(self, int32_t code, int32_t small, bint foreign, uint64_t wanted) except -1:
        """Read `code`, or `small` in its place. `wanted` has the bits of what may come next."""
        cdef size_t at
        self.live.swap(self.spare)
        self.live.clear()
        self.survived = False
        for at in range(self.spare.size()):
            # Where a word of a special section ends, those of the others end too.
            if self.spare[at].section:
                wanted |= ENDS
        for at in range(self.spare.size()):
            self.read(&self.spare[at], code, code, 0, wanted)
            if small != code:
                self.read(&self.spare[at], small, small, RECASED, wanted)
            if foreign:
                self.read(&self.spare[at], OTHER, code, 0, wanted)
        return self.close(0, wanted)

    cdef inline int read(
        self, const Path* path, int32_t code, int32_t copied, uint8_t traits, uint64_t wanted
    ) except -1:
        cdef const Node* node = &self.index.nodes[path.state]
        cdef size_t at = self.index.find(node, code)
        while at < node.end and self.index.arcs[at].reads == code:
            self.survived = True
            if self.index.mask(self.index.arcs[at].target) & wanted:
                self.take(path[0], &self.index.arcs[at], copied, traits)
            at += 1
        return 0

    cdef int close(self, size_t at, uint64_t wanted) except -1:
        """Add all that arcs which read nothing make of the paths from `at` on."""
        cdef unordered_set[uint64_t] seen
        cdef const Node* node
        cdef size_t arc
        cdef Path path
        while at < self.live.size():
            path = self.live[at]
            at += 1
            node = &self.index.nodes[path.state]
            if node.reading == node.first:
                continue
            if at > MANY_PATHS and not seen.insert(
                mix(mix(<uint64_t>path.state << 32 | path.written, path.values), path.traits)
            ).second:
                continue
            for arc in range(node.first, node.reading):
                if self.index.mask(self.index.arcs[arc].target) & wanted:
                    self.take(path, &self.index.arcs[arc], 0, 0)
        return 0

    cdef inline int take(self, Path path, const Arc* arc, int32_t copied, uint8_t traits) except -1:
        cdef const Meaning* meaning = &self.index.meanings[arc.writes]
        cdef int32_t code = meaning.code
        if self.live.size() >= MOST_PATHS or self.cells.size() + self.values.size() > MOST_CELLS:
            self.cut = True
            return 0
        path.state = arc.target
        path.weight += arc.weight
        path.traits |= traits
        if meaning.role == Role.PLAIN:
            pass
        elif meaning.role == Role.FLAG:
            if not self.holds(&path, &meaning.flag):
                return 0
        elif meaning.role == Role.SECTION:
            path.section = meaning.section
        elif meaning.role == Role.COPY:
            code = copied
        elif meaning.role == Role.JOIN:
            join(&path)
        elif meaning.role == Role.FIRST_PART:
            path.traits |= HAS_FIRST | IS_FIRST
        elif meaning.role == Role.LAST_PART:
            path.traits |= IS_LAST
        if code:
            self.write(&path, code)
        self.live.push_back(path)
        return 0

    cdef inline int write(self, Path* path, int32_t code) except -1:
        self.cells.push_back(Cell(path.written, code))
        path.written = self.cells.size() - 1
        return 0

    cdef int holds(self, Path* path, const Symbol* flag) except -1:
        """Paths share their values until a flag changes one."""
        cdef int16_t* held = &self.values[path.values + flag.feature]
        cdef int16_t before = held[0], after
        cdef bint result = obey(flag, &self.values[path.values], Run.ANALYSE)
        cdef size_t at, first = self.values.size()
        after, held[0] = held[0], before
        if result and after != before:
            self.values.resize(first + self.index.features)
            for at in range(self.index.features):
                self.values[first + at] = self.values[path.values + at]
            self.values[first + flag.feature], path.values = after, first
        return result

    cdef inline bint is_final(self, const Path* path) noexcept:
        return self.index.nodes[path.state].final != 0

    cdef int gather(self, vector[Path]* finished) except -1:
        cdef size_t at
        finished.clear()
        for at in range(self.live.size()):
            if self.is_final(&self.live[at]):
                finished.push_back(self.live[at])
                finished.back().weight += self.index.final_weights[
                    self.index.nodes[self.live[at].state].final
                ]
        return 0

    cdef int next_part(self) except -1:
        """Each word that may be the first part of a compound goes on from the start."""
        cdef size_t at, count = self.live.size()
        cdef Path path
        for at in range(count):
            path = self.live[at]
            if path.traits & IS_FIRST and self.is_final(&path):
                path.state = self.index.start
                join(&path)
                self.write(&path, c"+")
                self.live.push_back(path)
        return self.close(count, EVERYTHING)

    cdef void drop_first_parts(self) noexcept:
        cdef size_t at, kept = 0
        for at in range(self.live.size()):
            if not self.live[at].traits & HAS_FIRST:
                self.live[kept] = self.live[at]
                kept += 1
        self.live.resize(kept)


cdef inline void join(Path* path) noexcept:
    path.joins += path.joins < 255
    path.traits &= ~(IS_FIRST | IS_LAST)


cdef void keep_fewest_joins(vector[Path]* paths, uint8_t most, uint8_t traits) noexcept:
    """Among those that have these traits."""
    cdef size_t at, kept = 0
    for at in range(paths.size()):
        if paths[0][at].traits & traits == traits:
            most = min(most, paths[0][at].joins)
    for at in range(paths.size()):
        if paths[0][at].traits & traits == traits and paths[0][at].joins == most:
            paths[0][kept] = paths[0][at]
            kept += 1
    paths.resize(kept)
