# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Lists the entries of the automata that morfologik.py describes. A fault is a ValueError."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, varint, view_span

cdef enum:
    LONGEST_ENTRY = 4096
    EVERYTHING = 255
    BLOCK_BYTES = 1 << 20
    RESTS_BYTES = 1 << 26


cdef struct Arc:
    uint32_t target  # a node's offset, and later its number; 0 for none
    uint16_t rank
    uint8_t label
    uint8_t final


cdef struct Node:
    uint32_t first, end, depth
    uint32_t rest  # where `rests` has its only entry, plus one, once that has been asked for
    double entries, size


cdef bint by_rank(const Arc& left, const Arc& right) noexcept nogil:
    return left.rank < right.rank


cdef class Entries:
    """`codes` is how many bytes of the lemma's field say what to cut from the form."""

    cdef Span data, labels
    cdef object kept
    cdef size_t node_bytes, address_bytes, codes
    cdef bint is_compact, has_frequency, has_controls
    cdef uint8_t separator
    cdef vector[Arc] arcs
    cdef vector[Node] nodes
    cdef vector[int32_t] numbers
    cdef vector[uint32_t] at, ends
    cdef string entry, block, rests
    cdef readonly size_t skipped
    cdef size_t rows
    cdef readonly double count, size

    def __init__(
        self, const uint8_t[::1] data, const uint8_t[::1] labels, size_t node_bytes,
        size_t address_bytes, uint8_t separator, size_t codes, bint has_frequency,
    ):
        """CFSA2 has no `address_bytes`, and has `node_bytes` if a number starts each node."""
        cdef Arc arc
        cdef size_t offset = 0
        self.kept, self.data, self.labels = (data, labels), view_span(data), view_span(labels)
        self.node_bytes, self.address_bytes = node_bytes, address_bytes
        self.is_compact, self.separator = address_bytes == 0, separator
        self.codes, self.has_frequency = codes, has_frequency
        self.numbers.assign(self.data.size + 1, 0)
        self.nodes.push_back(Node(0, 0, 0, 0, 0, 0))
        if not self.is_compact:
            offset = node_bytes + 1
            if not self.byte(&offset) & 4:
                offset += address_bytes - 1
        self.read_node(offset)
        arc = self.arcs[0]
        self.arcs.clear()
        offset = self.number(arc.target, 0)
        self.count, self.size = self.nodes[offset].entries, self.nodes[offset].size
        self.at.push_back(self.nodes[offset].first)
        self.ends.push_back(self.nodes[offset].end)

    cdef uint8_t byte(self, size_t* offset) except? 255:
        if offset[0] >= self.data.size:
            raise ValueError("it ends too early")
        offset[0] += 1
        return self.data.data[offset[0] - 1]

    cdef Py_ssize_t read_node(self, size_t offset) except -1:
        """Add a node's arcs, and say where it ends."""
        cdef size_t first = self.arcs.size(), target, index
        cdef uint8_t flags
        cdef bint is_last = False, is_next
        cdef Arc arc
        if not self.is_compact:
            offset += self.node_bytes
        elif self.node_bytes:
            varint(self.data, &offset)
        while not is_last:
            if self.is_compact:
                flags = self.byte(&offset)
                if flags & 31 and <size_t>(flags & 31) >= self.labels.size:
                    raise ValueError("an arc has a label that is not in its table")
                arc.label = self.labels.data[flags & 31] if flags & 31 else self.byte(&offset)
                arc.final, is_last, is_next = flags & 32, flags & 64, flags & 128
                target = 0 if is_next else varint(self.data, &offset)
            else:
                arc.label = self.byte(&offset)
                target = flags = self.byte(&offset)
                arc.final, is_last, is_next = flags & 1, flags & 2, flags & 4
                for index in range(1, 1 if is_next else self.address_bytes):
                    target |= <size_t>self.byte(&offset) << 8 * index
                target = offset if is_next else target >> 3
            if max(offset, target) > self.data.size or self.arcs.size() - first == 256:
                raise ValueError("an arc leads nowhere")
            # The separator goes first, so that forms come in their order.
            arc.target, arc.rank = target, (arc.label + 1) * (arc.label != self.separator)
            arc.final = (arc.final != 0) | 2 * (is_next and self.is_compact)
            self.arcs.push_back(arc)
            self.has_controls |= arc.label < 14 and arc.label != self.separator
        for index in range(first, self.arcs.size()):
            if self.arcs[index].final & 2:
                self.arcs[index].target, self.arcs[index].final = offset, self.arcs[index].final & 1
        return offset

    cdef Py_ssize_t number(self, size_t offset, size_t depth) except -1:
        """Read all below a node once, and count its entries and their bytes."""
        cdef Node node = Node(self.arcs.size(), 0, 0, 0, 0, 0), below
        cdef size_t index, target
        if offset == 0 or self.numbers[offset] > 0:
            return self.numbers[offset]
        if self.numbers[offset] < 0 or depth > LONGEST_ENTRY:
            raise ValueError("an entry has no end")
        self.numbers[offset] = -1
        self.read_node(offset)
        node.end = self.arcs.size()
        if node.end > 2 * self.data.size:
            raise ValueError("its nodes overlap")
        sort(self.arcs.begin() + node.first, self.arcs.end(), &by_rank)
        for index in range(node.first, node.end):
            target = self.number(self.arcs[index].target, depth + 1)
            self.arcs[index].target, below = target, self.nodes[target]
            if not (below.entries or self.arcs[index].final):
                raise ValueError("an arc leads to no entry")
            node.entries += below.entries + self.arcs[index].final
            node.size += below.size + below.entries + self.arcs[index].final
            node.depth = max(node.depth, below.depth + 1)
        if node.depth > LONGEST_ENTRY:
            raise ValueError("an entry has no end")
        self.numbers[offset] = self.nodes.size()
        self.nodes.push_back(node)
        return self.numbers[offset]

    def __iter__(self):
        return self

    def __next__(self):
        """Some rows in the dictionary's encoding, with a zero after each field, and their number."""
        cdef Arc arc
        self.block.clear()
        self.rows = 0
        PyErr_CheckSignals()
        while self.at.size() and self.block.size() < BLOCK_BYTES:
            if self.at.back() == self.ends.back():
                self.at.pop_back()
                self.ends.pop_back()
                continue
            arc = self.arcs[self.at.back()]
            self.at[self.at.size() - 1] += 1
            self.entry.resize(self.at.size() - 1)
            self.entry.push_back(arc.label)
            if arc.final:
                self.take()
            if self.nodes[arc.target].entries == 1 and self.rests.size() < RESTS_BYTES:
                self.add_rest(&self.nodes[arc.target])
                self.take()
            elif arc.target:
                self.at.push_back(self.nodes[arc.target].first)
                self.ends.push_back(self.nodes[arc.target].end)
        if self.block.empty():
            raise StopIteration
        return <bytes>self.block, self.rows

    cdef int add_rest(self, Node* node) except -1:
        """Most of an entry is its tag, which is spelled once and then copied."""
        cdef const Node* below = node
        if not node.rest:
            node.rest = self.rests.size() + 1
            while below.entries:
                self.rests.push_back(self.arcs[below.first].label)
                below = &self.nodes[self.arcs[below.first].target]
        self.entry.append(self.rests.data() + node.rest - 1, node.depth)
        return 0

    cdef inline int take(self) except -1:
        if self.add_row():
            self.rows += 1
        else:
            self.skipped += 1
        return 0

    cdef inline size_t field_end(self, size_t start) noexcept:
        while start < self.entry.size() and <uint8_t>self.entry[start] != self.separator:
            start += 1
        return min(start, self.entry.size())

    cdef bint add_row(self) except -1:
        """The lemma is the form less a stretch inside it and one at its end, with a new ending."""
        cdef const char* text = self.entry.data()
        cdef size_t size = self.entry.size(), form = self.field_end(0), start = self.block.size()
        cdef size_t ending = form + 1 + self.codes, tag = self.field_end(ending), index
        cdef size_t place = 0, inside = 0, cut = 0
        if form + 1 + self.has_frequency >= size:
            # A spelling dictionary has only forms.
            ending = tag = size
        elif ending > size:
            return False
        elif self.codes:
            cut = <uint8_t>(text[ending - 1] - 65)
            inside = <uint8_t>(text[ending - 2] - 65) if self.codes > 1 else 0
            place = <uint8_t>(text[ending - 3] - 65) if self.codes > 2 else 0
            if cut == EVERYTHING or inside == EVERYTHING:
                place, inside, cut = 0, 0, form
        else:
            cut = form
        if not form or place + inside + cut > form or (inside + cut == form and ending == tag):
            return False
        self.block.append(text, form).push_back(0)
        self.block.append(text, place).append(text + place + inside, form - place - inside - cut)
        self.block.append(text + ending, tag - ending).push_back(0)
        if tag + 1 + self.has_frequency < size:
            self.block.append(text + tag + 1, size - tag - 1 - self.has_frequency)
        self.block.push_back(0)
        if not self.has_controls:
            return True
        size = 0
        for index in range(start, self.block.size()):
            if <uint8_t>self.block[index] < 14:
                size += self.block[index] in (0, 9, 10, 13)
        if size > 3:
            self.block.resize(start)
        return size == 3
