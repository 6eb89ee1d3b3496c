# distutils: language = c++
"""The search that cannot run away, for loops and explosive ambiguity.

1. Build the lattice of all reachable (state, input position, flag values), each once.
2. From the goal backward, find each node's cost to finish. Dead ends get none, so a word with
   2^40 hopeless beginnings is unknown at once.
3. List paths best first, lightest and then shortest, until they run out or a limit is reached.
   Paths that have written the same text by the same node are one.
"""

from libc.stdint cimport int16_t, int64_t, uint32_t, uint64_t
from libcpp.algorithm cimport reverse
from libcpp.queue cimport priority_queue
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport mix
from morpho.automaton._graph cimport (
    Arc, Kind, Pair, Range, Step, arc_at, arcs_of, ends, mask_of, obey,
)
from morpho.automaton._search cimport Run

cdef enum:
    # These bound one word's memory to some hundred megabytes, and its time to about a second.
    MOST_EDGES = 1 << 21
    MOST_PATHS = 1 << 21
    MOST_FLAG_BYTES = 1 << 26
    GOAL = 0
    START = 1
    NONE = -1


cdef struct Node:
    uint32_t state, position, flags
    int first_out, first_in
    int64_t to_goal


cdef struct Edge:
    uint32_t source, target, pair
    int next_out, next_in


cdef struct Path:
    int before, edge
    uint64_t upper, lower  # hashes of what each side has written
    int64_t cost
    float weight


cdef struct Lattice:
    vector[Node] nodes
    vector[Edge] edges


cdef int search_lattice(
    Graph graph, const Input* source, Answers answers, size_t last_answer, size_t last_byte
) except -1 nogil:
    cdef Lattice lattice
    if not explore(graph, source, &lattice):
        answers.cut = True
    measure(graph, &lattice)
    if lattice.nodes[START].to_goal != NONE:
        if not list_paths(graph, source, &lattice, answers, last_answer, last_byte):
            answers.cut = True
    return 0


cdef inline int64_t cost(const Pair* step) noexcept nogil:
    """Weight first, length second; in whole numbers, so that equal paths tie exactly."""
    return (<int64_t>(min(max(step.weight, 0), 1024) * 1024) << 20) + 1


cdef inline int add_node(
    Lattice* lattice, uint32_t state, uint32_t position, uint32_t flags
) except -1 nogil:
    cdef Node node
    node.state, node.position, node.flags = state, position, flags
    node.first_out = node.first_in = node.to_goal = NONE
    lattice.nodes.push_back(node)
    return lattice.nodes.size() - 1


cdef int explore(Graph graph, const Input* source, Lattice* lattice) except -1 nogil:
    """Return whether the lattice is whole."""
    cdef vector[string] flag_sets
    cdef unordered_map[string, uint32_t] flag_numbers
    cdef vector[unordered_map[uint64_t, uint32_t]] known  # by position, then state and flags
    cdef string values = string(graph.features * sizeof(int16_t), <char>0)
    cdef size_t current = START, index
    cdef uint32_t flags
    cdef uint32_t* number
    cdef Py_ssize_t after
    cdef Node node
    cdef Range arcs
    cdef Arc arc
    cdef Edge edge
    flag_sets.push_back(values)
    flag_numbers[values] = 1
    known.resize(source.size + 3)
    add_node(lattice, 0, 0, 0)
    known[0][graph.start] = add_node(lattice, graph.start, 0, 0)
    while current < lattice.nodes.size():
        if lattice.edges.size() > MOST_EDGES or flag_sets.size() * values.size() > MOST_FLAG_BYTES:
            return False
        node = lattice.nodes[current]
        arcs = arcs_of(graph, node.state)
        for index in range(arcs.first, arcs.end):
            arc = arc_at(graph, index)
            after = graph.advance(source, arc.pair, node.position)
            if after < 0:
                continue
            edge.source, edge.target, edge.pair = current, GOAL, arc.pair
            if not ends(graph, arc.pair):
                if source.run == Run.ANALYSE and not mask_of(graph, arc.target) & source.letters[after].bit:
                    continue
                flags = node.flags
                if graph.pairs[arc.pair].action:
                    values = flag_sets[flags]
                    if not obey(graph.symbols + graph.pairs[arc.pair].action, <int16_t*>&values[0], source.run):
                        continue
                    number = &flag_numbers[values]
                    if not number[0]:
                        flag_sets.push_back(values)
                        number[0] = flag_sets.size()
                    flags = number[0] - 1
                number = &known[after][<uint64_t>flags << 32 | arc.target]
                if not number[0]:
                    number[0] = add_node(lattice, arc.target, after, flags)
                edge.target = number[0]
            edge.next_out = lattice.nodes[current].first_out
            edge.next_in = lattice.nodes[edge.target].first_in
            lattice.nodes[current].first_out = lattice.edges.size()
            lattice.nodes[edge.target].first_in = lattice.edges.size()
            lattice.edges.push_back(edge)
        current += 1
    return True


cdef int measure(Graph graph, Lattice* lattice) except -1 nogil:
    """Dijkstra's algorithm from the goal; the queue holds negated costs."""
    cdef priority_queue[pair[int64_t, uint32_t]] queue
    cdef pair[int64_t, uint32_t] nearest
    cdef const Edge* edge
    cdef int index
    queue.push(pair[int64_t, uint32_t](0, GOAL))
    while not queue.empty():
        nearest = queue.top()
        queue.pop()
        if lattice.nodes[nearest.second].to_goal != NONE:
            continue
        lattice.nodes[nearest.second].to_goal = -nearest.first
        index = lattice.nodes[nearest.second].first_in
        while index != NONE:
            edge = &lattice.edges[index]
            queue.push(pair[int64_t, uint32_t](nearest.first - cost(graph.pairs + edge.pair), edge.source))
            index = edge.next_in
    return 0


cdef inline uint64_t written(uint64_t before, uint64_t symbol, uint64_t position) noexcept nogil:
    if symbol == Kind.EPSILON:
        return before
    return mix(before, position << 32 | symbol if symbol == Kind.IDENTITY else symbol)


cdef int list_paths(
    Graph graph, const Input* source, const Lattice* lattice, Answers answers,
    size_t last_answer, size_t last_byte,
) except -1 nogil:
    """Return whether every path was listed. Of paths that tie, the newest goes on first."""
    cdef vector[Path] paths
    cdef priority_queue[pair[int64_t, int]] queue
    cdef unordered_map[uint64_t, float] lightest
    cdef vector[Step] steps
    cdef Step step
    cdef Path path, longer
    cdef const Edge* edge
    cdef const Pair* label
    cdef int current, index
    cdef size_t node
    cdef uint64_t key
    path.before = path.edge = NONE
    path.upper, path.lower, path.cost, path.weight = mix(0, 1), mix(0, 2), 0, 0
    paths.push_back(path)
    queue.push(pair[int64_t, int](0, 0))
    while not queue.empty():
        current = queue.top().second
        queue.pop()
        path = paths[current]
        node = START if path.edge == NONE else lattice.edges[path.edge].target
        key = mix(mix(mix(node, 0), path.upper), path.lower)
        if lightest.count(key) and lightest[key] <= path.weight:
            continue
        lightest[key] = path.weight
        if paths.size() > MOST_PATHS or answers.count >= last_answer or answers.text.size >= last_byte:
            return False
        if node == GOAL:
            steps.clear()
            while paths[current].edge != NONE:
                edge = &lattice.edges[paths[current].edge]
                step.pair, step.position = edge.pair, lattice.nodes[edge.source].position
                steps.push_back(step)
                current = paths[current].before
            reverse(steps.begin(), steps.end())
            graph.spell(source, steps.data(), steps.size(), answers)
            continue
        index = lattice.nodes[node].first_out
        while index != NONE:
            edge = &lattice.edges[index]
            if lattice.nodes[edge.target].to_goal != NONE:
                label = graph.pairs + edge.pair
                longer.before, longer.edge = current, index
                longer.upper = written(path.upper, label.upper, lattice.nodes[node].position)
                longer.lower = written(path.lower, label.lower, lattice.nodes[node].position)
                longer.cost, longer.weight = path.cost + cost(label), path.weight + label.weight
                queue.push(pair[int64_t, int](-longer.cost - lattice.nodes[edge.target].to_goal, paths.size()))
                paths.push_back(longer)
            index = edge.next_out
    return True
