# distutils: language = c++
"""Opens a packed transducer, and says what one arc reads and what a path writes.

Every index is checked once, on opening, so that the searches need no checks of their own.
"""

cimport cython
from cpython cimport array
from cython.operator cimport dereference
from libc.math cimport fabs
from libc.string cimport memcmp, memcpy

from morpho.automaton._bytes cimport Buffer, append, load32, reserve, view_span
from morpho.automaton._search cimport Answer

cdef enum:
    HEADER_BYTES = 32


@cython.final
cdef class Graph:
    def __init__(self, content):
        self.content = content
        cdef Span whole = view_span(self.content)
        cdef size_t index, text_size
        cdef Arc arc
        if whole.size < HEADER_BYTES:
            raise ValueError("no header")
        header = [load32(whole.data + 4 * index) for index in range(8)]
        self.symbol_count, self.pair_count, self.mask_count, self.state_count = header[:4]
        self.arc_count, text_size, self.start, self.features = header[4:]
        self.pair_bits, self.first_bits = header[1].bit_length(), header[4].bit_length()
        self.arc_bits = self.pair_bits + header[3].bit_length()
        self.state_bits = self.first_bits + header[2].bit_length()
        self.masks = <const uint64_t*>(whole.data + HEADER_BYTES)
        self.pairs = <const Pair*>(self.masks + self.mask_count)
        self.symbols = <const Symbol*>(self.pairs + self.pair_count)
        self.text = <const uint8_t*>(self.symbols + self.symbol_count)
        self.states = self.text + text_size
        self.arcs = self.states + ((self.state_count + 1) * self.state_bits + 7 >> 3) + 8
        if (
            self.arcs + (self.arc_count * self.arc_bits + 7 >> 3) + 8 != whole.data + whole.size
            or max(self.arc_bits, self.state_bits) > 57
            or self.start >= self.state_count
            or self.symbol_count < 3
            or not 0 < self.features <= 1 << 16
        ):
            raise ValueError("the parts do not fit")
        self.index_alphabet(text_size)
        for index in range(self.state_count):
            if not arcs_of(self, index).first <= arcs_of(self, index).end <= self.arc_count or (
                field(self.states, index, self.state_bits) >> self.first_bits >= self.mask_count
            ):
                raise ValueError("a state is malformed")
        for index in range(self.arc_count):
            arc = arc_at(self, index)
            if arc.pair >= self.pair_count or arc.target >= self.state_count:
                raise ValueError("an arc is malformed")

    cdef int index_alphabet(self, size_t text_size) except -1:
        cdef size_t index, offset
        cdef const Symbol* symbol
        cdef const Pair* pair
        cdef uint32_t code
        for index in range(self.symbol_count):
            symbol = self.symbols + index
            if (
                <size_t>symbol.text + symbol.size > text_size
                or symbol.bit > END_BIT
                or symbol.feature >= self.features
                or (symbol.kind != index if index < 3 else symbol.kind < 3 or not symbol.size)
            ):
                raise ValueError("a symbol is malformed")
            if symbol.kind == Kind.LETTER:
                offset = 0
                code = code_point(span(self.text + symbol.text, symbol.size), &offset)
                if offset == symbol.size and code < DIRECT_LETTERS:
                    self.direct_letters[code] = index
                elif offset == symbol.size:
                    self.other_letters[code] = index
        for index in range(self.pair_count):
            pair = self.pairs + index
            if (
                max(pair.upper, pair.lower, pair.action) >= self.symbol_count
                or (index and pair.lower < self.pairs[index - 1].lower)
                or not fabs(pair.weight) < 1e30
            ):
                raise ValueError("a pair is malformed")
            self.first_pair.resize(pair.lower + 1, index)
        self.first_pair.resize(self.symbol_count + 1, self.pair_count)
        return 0

    cdef uint32_t letter_at(self, Span text, size_t* offset) noexcept nogil:
        """Read one character, and return its symbol."""
        cdef uint32_t code = code_point(text, offset)
        if code < DIRECT_LETTERS:
            return self.direct_letters[code] or Kind.IDENTITY
        found = self.other_letters.find(code)
        return Kind.IDENTITY if found == self.other_letters.end() else dereference(found).second

    cdef Py_ssize_t advance(self, const Input* source, size_t pair, size_t position) noexcept nogil:
        """The position after an arc has read its side of the input, or -1 if it cannot."""
        cdef size_t read = self.pairs[pair].lower if source.run == Run.ANALYSE else self.pairs[pair].upper
        cdef const Symbol* symbol = self.symbols + read
        if read == Kind.EPSILON:
            return -1 if position < source.size and ends(self, pair) else position
        if source.run == Run.ANALYSE:
            if read == Kind.UNKNOWN:
                read = Kind.IDENTITY
            return position + 1 if source.letters[position].symbol == read else -1
        if position < source.size:
            if read <= Kind.UNKNOWN:
                return position if self.letter_at(source.text, &position) == Kind.IDENTITY else -1
            if (
                source.text.data[position] == self.text[symbol.text]
                and position + symbol.size <= source.size
                and memcmp(source.text.data + position, self.text + symbol.text, symbol.size) == 0
            ):
                return position + symbol.size
            if source.run == Run.GENERATE or symbol.kind != Kind.TAG:
                return -1
            # Tags may stand before a lemma and before each # in it, which the last may end in.
            if position and source.text.data[position] == c"#":
                return position + (self.text[symbol.text + symbol.size - 1] == c"#")
            return -1 if position else 0
        if source.run == Run.GENERATE or read <= Kind.UNKNOWN:
            return -1
        # Past the lemma: only tags at size + 1, anything at size + 2.
        if position == source.size + 2:
            return position
        if symbol.kind == Kind.TAG:
            return source.size + 1 + (source.run == Run.EXTEND)
        # A lexicon that declares no tags spells them out after a plus sign.
        return source.size + 2 if position == source.size and self.text[symbol.text] == c"+" else -1

    cdef int spell(
        self, const Input* source, const Step* steps, size_t count, Answers answers
    ) except -1 nogil:
        """Add the answer of a whole path. Its lemma is the first run of symbols that are no tags."""
        cdef Answer answer
        cdef Buffer* out = &answers.text
        cdef const Pair* pair
        cdef const Symbol* symbol
        cdef size_t index
        cdef bint tagged = False, begun = False, closed = False
        reserve(out, 1)
        answer.form, answer.tag, answer.weight = out.size, -1, 0
        if source.run != Run.ANALYSE:
            for index in range(count):
                write(self, source, self.pairs[steps[index].pair].lower, steps[index].position, out)
        answer.analysis = answer.lemma = answer.lemma_end = out.size
        for index in range(count):
            pair = self.pairs + steps[index].pair
            answer.weight += pair.weight
            if pair.upper == Kind.EPSILON:
                continue
            if self.symbols[pair.upper].kind == Kind.TAG:
                tagged, closed = True, begun
            elif not begun:
                begun, answer.lemma = True, out.size
            elif closed:
                answer.tag = -2
            symbol = self.symbols + pair.upper
            if pair.upper > Kind.UNKNOWN and symbol.size <= 16 and out.size + 16 < out.capacity:
                # A copy of fixed size needs no call; at least 16 bytes follow the text.
                memcpy(out.data + out.size, self.text + symbol.text, 16)
                out.size += symbol.size
            else:
                write(self, source, pair.upper, steps[index].position, out)
            if begun and not closed:
                answer.lemma_end = out.size
        answer.end = out.size
        if not tagged:
            answer.tag = -2
            for index in range(answer.lemma + 1, answer.end - (answer.end > 0)):
                if out.data[index] == c"+" and out.data[index + 1] != c"+":
                    answer.lemma_end = index
                    break
        append(&answers.records, &answer, sizeof(Answer))
        answers.count += 1
        answers.ordered = False
        return 0

    def outline(self):
        """The number of states, the start, and the names of the symbols."""
        names = [
            self.text[self.symbols[index].text:self.symbols[index].text + self.symbols[index].size]
            for index in range(self.symbol_count)
        ]
        return self.state_count, self.start, [name.decode() for name in names]

    def fill(self, network, const uint32_t[::1] numbers):
        """Give an empty network the arcs and the final states. `numbers` are its symbols."""
        cdef size_t state, index, count = 0
        cdef const Pair* pair
        cdef Range arcs
        cdef Arc arc
        columns = network.sources, network.targets, network.uppers, network.lowers, network.weights
        for column in columns:
            array.resize(column, self.arc_count)
        cdef uint32_t[::1] sources = columns[0], targets = columns[1]
        cdef uint32_t[::1] uppers = columns[2], lowers = columns[3]
        cdef float[::1] weights = columns[4]
        for state in range(self.state_count):
            arcs = arcs_of(self, state)
            for index in range(arcs.first, arcs.end):
                arc = arc_at(self, index)
                pair = self.pairs + arc.pair
                if ends(self, arc.pair):
                    network.finals[state] = pair.weight
                    continue
                sources[count], targets[count], weights[count] = state, arc.target, pair.weight
                uppers[count] = numbers[pair.action or pair.upper]
                lowers[count] = numbers[pair.action or pair.lower]
                count += 1
        for column in columns:
            array.resize(column, count)


cdef inline uint32_t code_point(Span text, size_t* offset) noexcept nogil:
    cdef uint32_t code = text.data[offset[0]]
    offset[0] += 1
    if code >= 0xC0:
        code &= 0x1F if code < 0xE0 else 0x0F if code < 0xF0 else 0x07
        while offset[0] < text.size and (text.data[offset[0]] & 0xC0) == 0x80:
            code = code << 6 | (text.data[offset[0]] & 0x3F)
            offset[0] += 1
    return code


cdef inline int write(
    Graph graph, const Input* source, size_t symbol, size_t position, Buffer* out
) except -1 nogil:
    cdef size_t end
    cdef const Symbol* entry = graph.symbols + symbol
    if symbol == Kind.EPSILON:
        return 0
    if symbol == Kind.IDENTITY and position < source.size:
        end = position = source.letters[position].offset if source.run == Run.ANALYSE else position
        code_point(source.text, &end)
        return append(out, source.text.data + position, end - position)
    if symbol <= Kind.UNKNOWN:
        return append(out, b"?", 1)
    return append(out, graph.text + entry.text, entry.size)
