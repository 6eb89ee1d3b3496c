"""Dependency trees, and the syntactic type that a tree gives each of its words.

A type projects a word's links onto a formula around `lex`, the word itself. Its arguments stand
next to it, `N>lex<N`. If it is an adjunct, its head stands outside them: `N<<lex` for a head on
the left, `lex>>N` for one on the right. So in `una casa vuota`, where the article is the head,
`una` is `lex<N`, `casa` is `lex` and `vuota` is `N<<lex`.
"""

from dataclasses import dataclass, field

from morpho.corpus.induction.reduction import Reduction, is_among
from morpho.errors import SourceError
from morpho.text.conllu.sentence import Row, Sentence


@dataclass(eq=False, slots=True)
class Node:
    row: Row
    position: int
    category: str
    argument: bool
    ignored: bool
    head: "Node | None" = None
    # An argument that the tree cannot show: the antecedent of a relative pronoun.
    borrowed: "Node | None" = field(default=None, repr=False)


def read_tree(sentence: Sentence, reduction: Reduction, file: str) -> list[Node]:
    nodes = [
        Node(
            row,
            position,
            reduction.category(row.upos, row.xpos),
            is_among(row.deprel, reduction.arguments),
            is_among(row.deprel, reduction.ignored),
        )
        for position, row in enumerate(sentence.words)
    ]
    by_id = {node.row.id: node for node in nodes}
    for node in nodes:
        head = node.row.head
        if head == "_":
            cause = "this word has no HEAD; a tagset is induced from a dependency treebank"
            raise SourceError(cause, file, node.row.line, text=str(node.row))
        if head != "0" and head not in by_id:
            cause = f"HEAD {head[:20]} is no word of this sentence"
            raise SourceError(cause, file, node.row.line, text=str(node.row))
        node.head = by_id.get(head)
    _refuse_cycles(nodes, file)
    return nodes


def _refuse_cycles(nodes: list[Node], file: str) -> None:
    reached_from: dict[Node, Node] = {}
    for start in nodes:
        node: Node | None = start
        while node and node not in reached_from:
            reached_from[node] = start
            node = node.head
        if node and reached_from[node] is start:
            cause = "following HEAD from this word leads back to it"
            raise SourceError(cause, file, node.row.line, text=str(node.row))


def syntactic_types(nodes: list[Node]) -> list[str | None]:
    """The type of each word; None for one that is ignored."""
    arguments = {node: [node.borrowed] if node.borrowed else [] for node in nodes}
    for node in nodes:
        if node.head and node.argument and not node.ignored:
            arguments[node.head].append(node)
    return [None if node.ignored else _formula(node, arguments[node]) for node in nodes]


def _formula(node: Node, arguments: list[Node]) -> str:
    left = "".join(f"{a.category}>" for a in arguments if a.position < node.position)
    right = "".join(f"<{a.category}" for a in arguments if a.position > node.position)
    formula = f"{left}lex{right}"
    if node.head is None or node.argument:
        return formula
    if node.head.position < node.position:
        return f"{node.head.category}<<{formula}"
    return f"{formula}>>{node.head.category}"
