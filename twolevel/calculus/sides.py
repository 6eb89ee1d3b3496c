"""Turns another tool's network into a model's, and a model's into one for another tool."""

import re
from array import array
from dataclasses import replace
from itertools import zip_longest

from twolevel.formats.compiled import Side
from twolevel.network import IDENTITY, UNKNOWN, Network
from twolevel.symbols import FOMA_FLAG, SymbolTable

_TAG = re.compile(r"<.+>|\[.+\]|\+.+|.+\+")
# From the best sign of an analysis to the worst: tags, tags that are spelled out, and other symbols
# of several characters, apart from archiphonemes and letters such as `ch`.
_SIGNS = _TAG, re.compile(r"[+<\[]"), re.compile(r"(?![{^%])(?=.*[A-Z].*[A-Z]|.*[\d=_]).{2,}")
_BEFORE_PART = re.compile(r"(?<=[^+])(?=\+[^+])")


def tagless_side(network: Network) -> Side | None:
    """The side with far fewer kinds of tags, if there is one."""
    upper, lower = (_names(network, column) for column in (network.uppers, network.lowers))
    for sign in _SIGNS:
        above, below = (sum(bool(sign.fullmatch(n)) for n in side) for side in (upper, lower))
        if above > 2 * below or below > 2 * above:
            return "lower" if above > below else "upper"
    return None


def _names(network: Network, column: "array[int]") -> set[str]:
    names = {network.symbols[number] for number in set(column) - {0}}
    return {name for name in names - {IDENTITY, UNKNOWN} if not FOMA_FLAG.fullmatch(name)}


def for_model(network: Network, foma: bool = False, *, flags: bool = True) -> Network:
    """With each `<tag>` as one symbol, and with flags that hold as in the network's own tool.

    Without `flags`, a flag on either side holds in both directions.
    """
    names = network.symbols
    numbers = {number for number, name in enumerate(names) if FOMA_FLAG.fullmatch(name)}
    uppers, lowers = set(network.uppers), set(network.lowers)
    is_open = any(names[number] in (IDENTITY, UNKNOWN) for number in lowers)
    if not (
        {"<", ">"} <= {names[number] for number in uppers}
        or (foma and any(names[number][1] in "EN" for number in numbers))
        or (is_open and any(len(name) > 1 for name in _names(network, network.lowers)))
        or (flags and numbers and _has_one_sided(network, numbers))
    ):
        return network
    from twolevel.calculus.machine import Calculus
    from twolevel.calculus.networks import from_network, model_network, to_network, with_whole_tags

    machine = from_network(Calculus(hfst=not foma), network)
    result = model_network(machine) if flags else to_network(with_whole_tags(machine))
    return replace(result, letters=network.letters)


def _has_one_sided(network: Network, flags: set[int]) -> bool:
    pairs = set(zip(network.uppers, network.lowers, strict=True))
    return any(upper != lower and (upper in flags or lower in flags) for upper, lower in pairs)


def for_lookup(network: Network, *, spelled: bool) -> Network:
    """The minimal network in which a lookup that takes the longest symbol misses no path.

    A list's whole tag, `+N+Pl`, becomes its parts, and a symbol such as `ch` that is on only one
    side becomes its letters. If it is `spelled`, so does every symbol but tags and flags.
    """
    from twolevel.calculus.machine import Calculus
    from twolevel.calculus.networks import from_network, to_network

    table, names = SymbolTable(), network.symbols
    one_sided = _names(network, network.uppers) ^ _names(network, network.lowers)
    cuts = (_parts(name, spelled or (name.isalpha() and name in one_sided)) for name in names[1:])
    parts = [[0], *([table[part] for part in cut] for cut in cuts)]
    result = Network(table.names, network.state_count, network.start, network.finals)
    arcs = network.sources, network.targets, network.uppers, network.lowers, network.weights
    for source, target, upper, lower, weight in zip(*arcs, strict=True):
        *first, last = zip_longest(parts[upper], parts[lower], fillvalue=0)
        for symbols in first:
            result.add_arc(source, source := result.add_state(), *symbols)
        result.add_arc(source, target, *last, weight)
    return to_network(from_network(Calculus(hfst=True), result).tidied())


def _parts(name: str, spelled: bool) -> list[str]:
    if name in (IDENTITY, UNKNOWN) or FOMA_FLAG.fullmatch(name):
        return [name]
    if name.startswith("+"):
        return _BEFORE_PART.split(name)
    return list(name) if spelled and not _TAG.fullmatch(name) else [name]
