# A packed transducer, as transducer_packer.py writes it.
#
#     8 x u32    counts of symbols, pairs, masks, states, arcs and text bytes; start; features
#     masks      u64 each: the surface letters that can come next, a bit each
#     pairs      Pair each, by ascending lower symbol
#     symbols    Symbol each; the first three are epsilon, identity and unknown
#     text       the symbols' names
#     states     bit-packed: first arc, mask number; one more record ends the last state
#     arcs       bit-packed: pair number, target; in each state by ascending pair
#
# A packed field is as wide as the count of what it numbers. 8 zero bytes follow both tables.

cimport cython
from libc.stdint cimport int16_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, load64, span
from morpho.automaton._search cimport Answers, Run


cpdef enum Kind:
    # The first three kinds are also the numbers of their only symbols.
    EPSILON
    IDENTITY
    UNKNOWN
    LETTER
    TAG
    END  # an arc with this action makes its state final
    FLAG_P
    FLAG_N
    FLAG_R
    FLAG_D
    FLAG_C
    FLAG_U
    ANALYSIS_ONLY
    GENERATION_ONLY


cdef enum:
    END_BIT = 63
    DIRECT_LETTERS = 0x2000


cdef struct Symbol:
    uint32_t text
    uint16_t size
    uint8_t kind
    uint8_t bit
    uint16_t feature
    int16_t value


cdef struct Pair:
    uint32_t upper, lower
    uint32_t action  # 0, the END symbol or a flag; if not 0, both sides are epsilon
    float weight


cdef struct Arc:
    uint32_t pair, target


cdef struct Range:
    size_t first, end


cdef struct Letter:
    uint32_t symbol  # IDENTITY if the alphabet lacks it
    uint32_t offset
    uint64_t bit


cdef struct Input:
    # ANALYSE counts positions in `letters`, which has one more for the end. Other runs count
    # bytes, with two more positions past the end for what may follow a lemma.
    Run run
    Span text
    const Letter* letters
    size_t size


cdef struct Step:
    uint32_t pair, position  # the position before the step


@cython.final
cdef class Graph:
    cdef const uint8_t[::1] content
    cdef const uint64_t* masks
    cdef const Pair* pairs
    cdef const Symbol* symbols
    cdef const uint8_t* text
    cdef const uint8_t* states
    cdef const uint8_t* arcs
    cdef size_t symbol_count, pair_count, mask_count, state_count, arc_count, start, features
    cdef size_t pair_bits, arc_bits, first_bits, state_bits
    cdef vector[uint32_t] first_pair  # by lower symbol
    cdef uint32_t[DIRECT_LETTERS] direct_letters
    cdef unordered_map[uint32_t, uint32_t] other_letters

    cdef int index_alphabet(self, size_t text_size) except -1
    cdef uint32_t letter_at(self, Span text, size_t* offset) noexcept nogil
    cdef Py_ssize_t advance(self, const Input* source, size_t pair, size_t position) noexcept nogil
    cdef int spell(
        self, const Input* source, const Step* steps, size_t count, Answers answers
    ) except -1 nogil


cdef inline uint64_t field(const uint8_t* table, size_t index, size_t bits) noexcept nogil:
    return (load64(table + (index * bits >> 3)) >> (index * bits & 7)) & ((1ULL << bits) - 1)


cdef inline Range arcs_of(Graph graph, size_t state) noexcept nogil:
    cdef Range arcs
    cdef uint64_t low = (1ULL << graph.first_bits) - 1
    arcs.first = field(graph.states, state, graph.state_bits) & low
    arcs.end = field(graph.states, state + 1, graph.state_bits) & low
    return arcs


cdef inline uint64_t mask_of(Graph graph, size_t state) noexcept nogil:
    return graph.masks[field(graph.states, state, graph.state_bits) >> graph.first_bits]


cdef inline Arc arc_at(Graph graph, size_t index) noexcept nogil:
    cdef Arc arc
    cdef uint64_t packed = field(graph.arcs, index, graph.arc_bits)
    arc.pair = packed & ((1ULL << graph.pair_bits) - 1)
    arc.target = packed >> graph.pair_bits
    return arc


cdef inline bint ends(Graph graph, size_t pair) noexcept nogil:
    return graph.symbols[graph.pairs[pair].action].kind == Kind.END


cdef inline bint obey(const Symbol* flag, int16_t* values, Run run) noexcept nogil:
    """Test and apply a flag diacritic. A feature is 0 if unset, and negative after N."""
    cdef int16_t* held = values + flag.feature
    if flag.kind >= Kind.ANALYSIS_ONLY:
        return (flag.kind == Kind.ANALYSIS_ONLY) == (run == Run.ANALYSE)
    if flag.kind == Kind.FLAG_R:
        return held[0] == flag.value if flag.value else held[0] != 0
    if flag.kind == Kind.FLAG_D:
        return held[0] != flag.value if flag.value else held[0] == 0
    if flag.kind == Kind.FLAG_U and (
        (held[0] > 0 and held[0] != flag.value) or (held[0] < 0 and held[0] == -flag.value)
    ):
        return False
    held[0] = -flag.value if flag.kind == Kind.FLAG_N else 0 if flag.kind == Kind.FLAG_C else flag.value
    return True
