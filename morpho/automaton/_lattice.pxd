from morpho.automaton._graph cimport Graph, Input
from morpho.automaton._search cimport Answers


cdef int search_lattice(
    Graph graph, const Input* source, Answers answers, size_t last_answer, size_t last_byte
) except -1 nogil
