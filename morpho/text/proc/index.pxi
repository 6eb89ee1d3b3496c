# A network by what its arcs read. Only the states that the text reaches are ever put in order.
#
# A code is a character if it is above 0, and else the negative number of a longer symbol.

cpdef enum Role:
    PLAIN
    ANY  # reads a character that is not in the alphabet
    COPY  # the same, and writes it
    FLAG
    SECTION
    BARRED  # a mark of the other direction
    FIRST_PART  # the tags with which lttoolbox allows compounds
    LAST_PART
    JOIN  # for HFST, the end of a compound's part

cdef enum:
    OTHER = 0x110000  # the code that ANY and COPY read
    MOST_DEPTH = 200

cdef uint64_t ENDS = 1ULL << 63, EVERYTHING = ~0ULL


cdef struct Arc:
    int32_t reads
    uint32_t writes, target
    float weight


cdef struct Meaning:
    int32_t code
    uint8_t role, section
    Symbol flag


cdef struct Node:
    uint64_t mask  # a bit for what can be read next, after any arcs that read nothing; 0 until known
    uint32_t first, reading, end  # its arcs; those before `reading` read nothing
    int32_t final  # the number of its weight, from 1


cdef inline uint64_t bit_of(int32_t code) noexcept:
    return 1ULL << (<uint32_t>code % 62)


cdef bint by_code(const Arc& left, const Arc& right) noexcept nogil:
    return <uint32_t>left.reads < <uint32_t>right.reads


@cython.final
cdef class Index:
    cdef vector[Node] nodes
    cdef vector[Arc] arcs
    cdef vector[Meaning] meanings
    cdef vector[string] texts
    cdef vector[double] final_weights
    cdef size_t start, features
    cdef bint is_open

    def __init__(self, network, const uint32_t[::1] reads, const uint32_t[::1] writes, symbols):
        """`symbols` has a `Symbol` of alphabet.py for each of the network's."""
        cdef const uint32_t[::1] sources = network.sources, targets = network.targets
        cdef const float[::1] weights = network.weights
        cdef vector[vector[int32_t]] spellings
        cdef vector[uint32_t] counts
        cdef Meaning meaning
        cdef size_t index, at, states = network.state_count, total = 0, source, size
        cdef Arc arc
        self.start, self.features = network.start, 1
        for symbol in symbols:
            meaning.code, meaning.role, meaning.section = symbol.code, symbol.role, symbol.section
            meaning.flag.kind, meaning.flag.feature, meaning.flag.value = symbol.flag
            self.features = max(self.features, meaning.flag.feature + <size_t>1)
            self.is_open |= meaning.role in (Role.ANY, Role.COPY)
            self.meanings.push_back(meaning)
            self.texts.push_back(symbol.text)
            spelling = symbol.read or [OTHER if meaning.role in (Role.ANY, Role.COPY) else 0]
            spellings.push_back(spelling)
        self.nodes.resize(states)
        for index in range(<size_t>sources.shape[0]):
            self.nodes[sources[index]].end += 1
        for index in range(states):
            size = self.nodes[index].end
            self.nodes[index].first = self.nodes[index].end = total
            total += size
        self.arcs.resize(total)
        for index in range(<size_t>sources.shape[0]):
            if self.meanings[reads[index]].role == Role.BARRED:
                continue
            # A symbol that is read letter by letter gets a state after each but the last.
            arc.target = targets[index]
            for at in range(spellings[reads[index]].size() - 1, 0, -1):
                self.nodes.push_back(Node(0, self.arcs.size(), 0, self.arcs.size() + 1, 0))
                self.arcs.push_back(Arc(spellings[reads[index]][at], 0, arc.target, 0))
                arc.target = self.nodes.size() - 1
            arc.reads, arc.writes, arc.weight = spellings[reads[index]][0], writes[index], weights[index]
            source = sources[index]
            self.arcs[self.nodes[source].end] = arc
            self.nodes[source].end += 1
        self.final_weights.push_back(0)
        for source, weight in network.finals.items():
            self.nodes[source].final = self.final_weights.size()
            self.final_weights.push_back(weight)

    cdef inline uint64_t mask(self, size_t state) noexcept:
        return self.nodes[state].mask or self.prepare(state, 0)

    cdef uint64_t prepare(self, size_t state, size_t depth) noexcept:
        """Arcs keep their order among those that read the same, as it is that of the readings."""
        cdef Node* node = &self.nodes[state]
        cdef Arc* arcs = self.arcs.data()
        # Bit 62 only says that the mask is known.
        cdef uint64_t mask = 1ULL << 62 | (ENDS if node.final else 0)
        cdef size_t index, target
        for index in range(node.first + 1, node.end):
            if by_code(arcs[index], arcs[index - 1]):
                stable_sort(arcs + node.first, arcs + node.end, &by_code)
                break
        node.reading, node.mask = node.first, EVERYTHING
        for index in range(node.first, node.end):
            if arcs[index].reads:
                mask |= ~ENDS if arcs[index].reads == OTHER else bit_of(arcs[index].reads)
                continue
            node.reading, target = index + 1, arcs[index].target
            if depth < MOST_DEPTH:
                mask |= self.nodes[target].mask or self.prepare(target, depth + 1)
            else:
                mask = EVERYTHING
        node.mask = mask
        return mask

    cdef inline size_t find(self, const Node* node, int32_t code) noexcept:
        """The first arc that reads this code or a later one."""
        cdef size_t index = node.reading, left = node.end - index, half
        while left > 4:
            half = left >> 1
            index += half * (<uint32_t>self.arcs[index + half - 1].reads < <uint32_t>code)
            left -= half
        while index < node.end and <uint32_t>self.arcs[index].reads < <uint32_t>code:
            index += 1
        return index
