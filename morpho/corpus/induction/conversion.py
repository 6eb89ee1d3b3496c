"""Makes function words heads, as the method's own treebank has them, in a UD tree.

Each content word stands for a phrase. A function word that is promoted takes the phrase as its
argument and its place in the tree: `libro` becomes `il libro`, then `di il libro`. A conjunction
takes the phrases on its two sides. The subject moves to the auxiliary or copula.
"""

from collections import defaultdict

from morpho.corpus.induction.reduction import Reduction, is_among
from morpho.corpus.induction.trees import Node

_SUBJECTS = ("nsubj", "csubj")


def promote_function_words(nodes: list[Node], reduction: Reduction) -> None:
    dependents: dict[Node | None, list[Node]] = defaultdict(list)
    for node in nodes:
        dependents[node.head].append(node)
    _link_relatives(nodes, reduction)
    order = list(dependents[None])
    for node in order:
        order += dependents[node]
    tops: dict[Node, Node] = {}
    for node in reversed(order):
        top = _wrap(node, dependents[node], tops, reduction)
        for conjunct in dependents[node]:
            if is_among(conjunct.row.deprel, reduction.conjuncts) and (
                joiner := _joiner(conjunct, dependents[conjunct], reduction)
            ):
                top = _raise(tops[joiner], top)
                tops[conjunct].head, tops[conjunct].argument = top, True
        tops[node] = top


def _wrap(node: Node, dependents: list[Node], tops: dict[Node, Node], reduction: Reduction) -> Node:
    """The head of the phrase, once the word's own function words are promoted."""
    top = verb = node
    nearest_first = sorted(dependents, key=lambda other: abs(other.position - node.position))
    for relation in reduction.promoted:
        for dependent in nearest_first:
            if dependent.row.deprel == relation and tops[dependent].head is node:
                top = _raise(tops[dependent], top)
                verb = top if dependent.category == "V" else verb
    for dependent in dependents:
        if verb is not node and is_among(dependent.row.deprel, _SUBJECTS):
            tops[dependent].head = verb
    return top


def _raise(word: Node, phrase: Node) -> Node:
    word.head, word.argument, word.ignored = phrase.head, phrase.argument, False
    phrase.head, phrase.argument = word, True
    return word


def _joiner(conjunct: Node, dependents: list[Node], reduction: Reduction) -> Node | None:
    before = [node for node in dependents if node.position < conjunct.position]
    candidates = [node for node in before if is_among(node.row.deprel, reduction.coordinators)]
    candidates += [node for node in before if node.row.form in reduction.separators]
    return candidates[0] if candidates else None


def _link_relatives(nodes: list[Node], reduction: Reduction) -> None:
    """Give a relative pronoun the word that its clause modifies as an argument."""
    for node in nodes:
        relative = any(feature in reduction.relatives for feature in node.row.feats.split("|"))
        if relative and node.head and is_among(node.head.row.deprel, ("acl",)):
            node.borrowed = node.head.head
