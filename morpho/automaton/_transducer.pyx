# distutils: language = c++
"""Searches a packed transducer depth first, which is quickest for every ordinary word.

A loop that reads nothing, or a word with countless paths, exhausts the depth or the steps allowed
here. The search then starts again in _lattice.pyx, which is slower but cannot run away.
"""

from libc.stdint cimport int16_t, uint64_t
from libc.string cimport memset
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, span
from morpho.automaton._graph cimport (
    END_BIT, Arc, Graph, Input, Kind, Letter, Range, Step, Symbol, arc_at, arcs_of, ends,
    mask_of, obey,
)
from morpho.automaton._lattice cimport search_lattice
from morpho.automaton._search cimport Answer, Answers, Run, Searcher

cdef enum:
    MOST_DEPTH = 250
    MOST_STEPS = 100_000
    MOST_FEATURES = 256


cdef struct Move:
    Arc arc
    Py_ssize_t after  # the position after the arc, or -1 for no move


cdef struct Walk:
    Input source
    Py_ssize_t steps_left
    size_t last_answer, last_byte
    Step[MOST_DEPTH] path
    int16_t[MOST_FEATURES] values


cdef class TransducerSearcher(Searcher):
    cdef readonly Graph graph
    cdef size_t most_answers, most_bytes

    def __init__(self, content, most_answers, most_bytes):
        self.graph = Graph(content)
        self.most_answers, self.most_bytes = most_answers, most_bytes

    @property
    def may_hold_spaces(self):
        return self.graph.direct_letters[32] != 0

    def begins(self, bytes text):
        """Flags are not obeyed, so the answer may be yes in vain."""
        cdef Graph graph = self.graph
        cdef vector[Letter] letters = vector[Letter](len(text) + 1)
        cdef size_t count = split_letters(graph, span(<const char*>text, len(text)), letters.data())
        cdef vector[uint64_t] pending = vector[uint64_t](1, graph.start)
        cdef unordered_set[uint64_t] seen
        cdef size_t position, state, index, read
        cdef uint64_t reached
        cdef Arc arc
        while not pending.empty():
            position, state = pending.back() >> 32, pending.back() & 0xFFFFFFFFU
            pending.pop_back()
            if position == count:
                return True
            if letters[position].symbol == Kind.IDENTITY and text[letters[position].offset] == 32:
                return False
            for index in range(arcs_of(graph, state).first, arcs_of(graph, state).end):
                arc = arc_at(graph, index)
                read = graph.pairs[arc.pair].lower
                read = Kind.IDENTITY if read == Kind.UNKNOWN else read
                if read == letters[position].symbol or (
                    read == Kind.EPSILON and mask_of(graph, arc.target) & letters[position].bit
                ):
                    reached = (position + (read != Kind.EPSILON)) << 32 | arc.target
                    if seen.insert(reached).second:
                        pending.push_back(reached)
        return False

    cdef int search(self, Run run, Span text, Answers answers) except -1 nogil:
        cdef Walk walk
        cdef Letter[MOST_DEPTH] few
        cdef vector[Letter] many
        cdef Letter* letters = few
        cdef size_t count = answers.count, size = answers.text.size
        walk.source.run, walk.source.text, walk.source.size = run, text, text.size
        if run == Run.ANALYSE:
            if text.size >= MOST_DEPTH:
                many.resize(text.size + 1)
                letters = many.data()
            walk.source.size = split_letters(self.graph, text, letters)
        walk.source.letters = letters
        walk.last_answer, walk.last_byte = count + self.most_answers, size + self.most_bytes
        if self.graph.features <= MOST_FEATURES:
            walk.steps_left = MOST_STEPS
            memset(walk.values, 0, self.graph.features * sizeof(int16_t))
            visit(self.graph, &walk, answers, self.graph.start, 0, 0)
            if walk.steps_left > 0:
                return 0
            answers.count, answers.text.size = count, size
            answers.records.size = count * sizeof(Answer)
        answers.slow = True
        return search_lattice(self.graph, &walk.source, answers, walk.last_answer, walk.last_byte)


cdef size_t split_letters(Graph graph, Span text, Letter* letters) noexcept nogil:
    cdef size_t count = 0, offset = 0
    while offset < text.size:
        letters[count].offset = offset
        letters[count].symbol = graph.letter_at(text, &offset)
        letters[count].bit = 1ULL << graph.symbols[letters[count].symbol].bit
        count += 1
    letters[count].offset, letters[count].symbol = offset, Kind.EPSILON
    letters[count].bit = 1ULL << END_BIT
    return count


cdef int visit(
    Graph graph, Walk* walk, Answers answers, size_t state, size_t position, size_t depth
) except -1 nogil:
    """Follow every arc that fits the input; the last of them without a call, as most are alone."""
    cdef Range arcs
    cdef Move move
    while True:
        walk.steps_left = 0 if depth == MOST_DEPTH else walk.steps_left - 1
        if walk.steps_left <= 0:
            return 0
        arcs = arcs_of(graph, state)
        move.after = -1
        if walk.source.run == Run.ANALYSE:
            read_surface(graph, walk, answers, arcs, position, depth, &move)
        else:
            read_analysis(graph, walk, answers, arcs, position, depth, &move)
        if move.after < 0:
            return 0
        if graph.pairs[move.arc.pair].action:
            return take(graph, walk, answers, move.arc, position, move.after, depth)
        walk.path[depth].pair, walk.path[depth].position = move.arc.pair, position
        state, position, depth = move.arc.target, move.after, depth + 1


cdef inline int offer(
    Graph graph, Walk* walk, Answers answers, Arc arc, size_t position, size_t after, size_t depth,
    Move* held,
) except -1 nogil:
    """Hold this move back, and take the one that was held."""
    if held.after >= 0:
        take(graph, walk, answers, held.arc, position, held.after, depth)
    held.arc, held.after = arc, after
    return 0


cdef inline int read_analysis(
    Graph graph, Walk* walk, Answers answers, Range arcs, size_t position, size_t depth, Move* held
) except -1 nogil:
    cdef size_t index
    cdef Py_ssize_t after
    cdef Arc arc
    for index in range(arcs.first, arcs.end):
        arc = arc_at(graph, index)
        after = graph.advance(&walk.source, arc.pair, position)
        if after >= 0:
            offer(graph, walk, answers, arc, position, after, depth, held)
    return 0


cdef inline int read_surface(
    Graph graph, Walk* walk, Answers answers, Range arcs, size_t position, size_t depth, Move* held
) except -1 nogil:
    # Arcs that read nothing come first. A mask tells whether one can lead to the next letter.
    cdef const Letter* letter = walk.source.letters + position
    cdef size_t index = arcs.first, first, last = graph.first_pair[Kind.EPSILON + 1], left, half
    cdef Arc arc
    while index < arcs.end:
        arc = arc_at(graph, index)
        if arc.pair >= last:
            break
        if mask_of(graph, arc.target) & letter.bit:
            if position == walk.source.size or not ends(graph, arc.pair):
                offer(graph, walk, answers, arc, position, position, depth, held)
        index += 1
    if position == walk.source.size:
        return 0

    first = graph.first_pair[letter.symbol]
    last = graph.first_pair[max(letter.symbol, <size_t>Kind.UNKNOWN) + 1]
    left = arcs.end - index
    while left > 1:
        # Arithmetic in place of a branch that could never be predicted.
        half = left >> 1
        index += half * (arc_at(graph, index + half - 1).pair < first)
        left -= half
    for index in range(index, arcs.end):
        arc = arc_at(graph, index)
        if arc.pair >= last:
            break
        if arc.pair >= first and mask_of(graph, arc.target) & letter[1].bit:
            offer(graph, walk, answers, arc, position, position + 1, depth, held)
    return 0


cdef int take(
    Graph graph, Walk* walk, Answers answers, Arc arc, size_t position, size_t after, size_t depth
) except -1 nogil:
    cdef const Symbol* action
    cdef int16_t before
    walk.path[depth].pair, walk.path[depth].position = arc.pair, position
    if not graph.pairs[arc.pair].action:
        return visit(graph, walk, answers, arc.target, after, depth + 1)
    action = graph.symbols + graph.pairs[arc.pair].action
    if action.kind != Kind.END:
        before = walk.values[action.feature]
        if obey(action, walk.values, walk.source.run):
            visit(graph, walk, answers, arc.target, after, depth + 1)
            walk.values[action.feature] = before
    elif answers.count >= walk.last_answer or answers.text.size >= walk.last_byte:
        walk.steps_left = 0
    else:
        graph.spell(&walk.source, walk.path, depth + 1, answers)
    return 0
