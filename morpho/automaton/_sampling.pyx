# distutils: language = c++
"""An even sample of a transducer's words, for learning from a lexicon that is too big to list.

With loops opened, the paths can be counted and so numbered. The sample is the paths at evenly
spaced numbers: all of them when they are few enough.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport floor, fmod
from libc.stdint cimport int16_t, uint8_t
from libcpp.string cimport string
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from morpho.automaton._search cimport Run
from morpho.automaton._graph cimport (
    Arc, Graph, Kind, Pair, Range, Symbol, arc_at, arcs_of, ends, obey,
)

cdef enum:
    UNSEEN, OPEN, DONE

cdef double GOLDEN_RATIO = 0.6180339887498949
# Counts stop growing here, far below the largest double.
cdef double MOST_PATHS = 1e100


def sample_forms(Graph graph, size_t most, bytes barred_tag, float most_weight):
    """Forms of paths that avoid `barred_tag` and every arc heavier than `most_weight`."""
    cdef vector[double] through = paths_through_arcs(graph, barred_tag, most_weight)
    cdef Range arcs = arcs_of(graph, graph.start)
    cdef double total = 0, number
    cdef size_t index
    cdef string form
    cdef set forms = set()
    for index in range(arcs.first, arcs.end):
        total += through[index]
    for index in range(<size_t>min(total, <double>most)):
        number = index
        if total > most:
            # An uneven stride, so that it does not keep meeting the same cell of a paradigm.
            number = floor((index + fmod(index * GOLDEN_RATIO, 1)) * total / most)
        if spell_path(graph, through, number, form):
            forms.add(form.decode("utf-8"))
        PyErr_CheckSignals()
    return forms


cdef vector[double] paths_through_arcs(Graph graph, bytes barred_tag, float most_weight) except *:
    cdef vector[double] through = vector[double](graph.arc_count)
    cdef vector[double] from_state = vector[double](graph.state_count)
    cdef vector[uint8_t] mark = vector[uint8_t](graph.state_count), allowed
    cdef vector[pair[size_t, size_t]] stack
    cdef size_t state, index
    cdef const Pair* label
    cdef const Symbol* upper
    cdef Arc arc
    cdef bint is_allowed
    for index in range(graph.pair_count):
        label = graph.pairs + index
        upper = graph.symbols + label.upper
        is_allowed = (
            label.weight <= most_weight
            and label.lower != Kind.IDENTITY
            and label.lower != Kind.UNKNOWN
            and not (barred_tag and graph.text[upper.text:upper.text + upper.size] == barred_tag)
        )
        allowed.push_back(is_allowed)
    mark[graph.start] = OPEN
    stack.push_back(pair[size_t, size_t](graph.start, arcs_of(graph, graph.start).first))
    while not stack.empty():
        state, index = stack.back().first, stack.back().second
        if index == arcs_of(graph, state).end:
            mark[state] = DONE
            stack.pop_back()
            continue
        arc = arc_at(graph, index)
        if allowed[arc.pair]:
            if ends(graph, arc.pair):
                through[index] = 1
            elif mark[arc.target] == DONE:
                through[index] = from_state[arc.target]
            elif mark[arc.target] == UNSEEN:
                mark[arc.target] = OPEN
                stack.push_back(pair[size_t, size_t](arc.target, arcs_of(graph, arc.target).first))
                continue
        from_state[state] = min(from_state[state] + through[index], MOST_PATHS)
        stack[stack.size() - 1].second += 1
    return through


cdef bint spell_path(Graph graph, const vector[double]& through, double number, string& form) except -1:
    """Write the form of the path with this number; false if its flags forbid it."""
    cdef vector[int16_t] values = vector[int16_t](graph.features)
    cdef size_t state = graph.start, index, chosen = 0
    cdef const Pair* label
    cdef Range arcs
    form.clear()
    while True:
        arcs = arcs_of(graph, state)
        for index in range(arcs.first, arcs.end):
            if through[index]:
                chosen = index
                if number < through[index]:
                    break
                number -= through[index]
        if ends(graph, arc_at(graph, chosen).pair):
            return True
        label = graph.pairs + arc_at(graph, chosen).pair
        if label.action and not obey(graph.symbols + label.action, values.data(), Run.ANALYSE):
            return False
        if label.lower:
            form.append(<const char*>graph.text + graph.symbols[label.lower].text, graph.symbols[label.lower].size)
        state = arc_at(graph, chosen).target
