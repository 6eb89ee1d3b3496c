# distutils: language = c++
"""Lists the lemmas of a packed transducer: the letters on its upper side, up to the first tag."""

from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.automaton._graph cimport Arc, Graph, Kind, Pair, Range, Symbol, arc_at, arcs_of

cdef enum:
    MOST_DEPTH = 60
    MOST_LETTERS = 18  # beyond which the numerals of some languages run into millions
    MOST_STEPS = 20_000_000
    MOST_LEMMAS = 1_000_000
    WILDCARD = 15
    # What a symbol does to a lemma.
    SILENT = 0
    SPELLS = 1
    ENDS = 2
    SPOILS = 3


def list_lemmas(Graph graph not None, float heaviest):
    """Those of up to 18 letters, on paths lighter than `heaviest` that pass no state twice.

    Flags are not obeyed, so a few may have no form.
    """
    walk = Walk(graph, heaviest)
    walk.visit(graph.start, 0, 0, 0)
    return {lemma.decode("utf-8", "replace") for lemma in walk.found}


cdef class Walk:
    cdef Graph graph
    cdef float heaviest
    cdef vector[char] roles, on_path
    cdef string lemma
    cdef set found
    cdef Py_ssize_t steps_left

    def __init__(self, Graph graph, float heaviest):
        cdef const Symbol* symbol
        cdef size_t number
        self.graph, self.heaviest, self.found, self.steps_left = graph, heaviest, set(), MOST_STEPS
        self.on_path.resize(graph.state_count + 1)
        for number in range(graph.symbol_count):
            symbol = graph.symbols + number
            name = (<const char*>graph.text)[symbol.text:symbol.text + symbol.size].decode("utf-8", "replace")
            if number == Kind.EPSILON:
                self.roles.push_back(SILENT)
            elif symbol.kind == Kind.TAG or name in ("+", "<", "["):
                self.roles.push_back(ENDS)
            else:
                self.roles.push_back(SPELLS if symbol.kind == Kind.LETTER and name.isalpha() else SPOILS)

    cdef bint is_wildcard(self, Range arcs, size_t target) noexcept:
        """A pattern for any name or code has many letters lead to one state. It lists no lemmas."""
        cdef size_t index, count = 0
        for index in range(arcs.first, arcs.end):
            count += arc_at(self.graph, index).target == target
        return count > WILDCARD

    cdef int visit(self, size_t state, float weight, int depth, int letters) except -1:
        cdef Range arcs = arcs_of(self.graph, state)
        cdef size_t index, size = self.lemma.size()
        cdef bint is_whole = False
        cdef const Pair* pair
        cdef const Symbol* symbol
        cdef Arc arc
        self.steps_left -= 1
        if self.on_path[state] or depth > MOST_DEPTH or self.steps_left < 0 or len(self.found) > MOST_LEMMAS:
            return 0
        self.on_path[state] = True
        for index in range(arcs.first, arcs.end):
            arc = arc_at(self.graph, index)
            pair = self.graph.pairs + arc.pair
            symbol = self.graph.symbols + pair.upper
            if weight + pair.weight >= self.heaviest or self.roles[pair.upper] == SPOILS:
                continue
            if self.graph.symbols[pair.action].kind == Kind.END or (size and self.roles[pair.upper] == ENDS):
                is_whole = True
                continue
            if self.roles[pair.upper] == SPELLS:
                if letters == MOST_LETTERS or (arcs.end - arcs.first > WILDCARD and self.is_wildcard(arcs, arc.target)):
                    continue
                self.lemma.append(<const char*>self.graph.text + symbol.text, symbol.size)
            self.visit(arc.target, weight + pair.weight, depth + 1, letters + (self.roles[pair.upper] == SPELLS))
            self.lemma.resize(size)
        self.on_path[state] = False
        if is_whole and size:
            self.found.add(<bytes>self.lemma)
        return 0
