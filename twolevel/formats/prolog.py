"""Networks as Prolog facts, as xfst, foma and HFST write them.

    network(N).   symbol(N, "c").   arc(N, 0, 1, "a":"b").   arc(N, 1, 1, "?").   final(N, 1).

`"0"` is epsilon and `"?"` any other symbol; the symbols themselves are `"%0"` and `"%?"`.
"""

import re
from collections.abc import Iterator

from twolevel.diagnostics import Source
from twolevel.network import EPSILON, IDENTITY, UNKNOWN, Network
from twolevel.symbols import SymbolTable

_SYMBOL = r'"((?:[^"\\]|\\.)+|\\)"'
_WEIGHT = r"(?:,\s*([-+]?[0-9]{1,20}(?:\.[0-9]+)?))?"
_STATE = r",\s*([0-9]{1,18})"
_FACT = re.compile(
    rf"\s*(?:network\(.*\)|symbol\([^,]*,\s*{_SYMBOL}\)|final\([^,]*{_STATE}{_WEIGHT}\)"
    rf"|arc\([^,]*{_STATE}{_STATE},\s*{_SYMBOL}(?::{_SYMBOL})?{_WEIGHT}\))\.\s*"
)
_SPELLED = {EPSILON: "0", UNKNOWN: "?", IDENTITY: "?", "0": "%0", "?": "%?"}
_READ = {"0": EPSILON, "?": UNKNOWN, "%0": "0", "%?": "?"}


def read_prolog(source: Source) -> Network:
    table, states, offset, seen = SymbolTable(), {0: 0}, 0, False
    network = Network(table.names)

    def symbol(text: str) -> int:
        return table[_READ.get(text) or re.sub(r'\\(["\\])', r"\1", text)]

    def state(text: str) -> int:
        return states.setdefault(int(text), len(states))

    for line in source.text.split("\n"):
        if line.strip()[:1] not in ("", "#", "%"):
            fact = _FACT.fullmatch(line)
            if fact is None:
                raise source.error(offset, "expected network(…). symbol(…). arc(…). or final(…).")
            known, final, final_weight, first, second, upper, lower, weight = fact.groups()
            if upper:
                copy = table[IDENTITY] if upper == "?" and not lower else None
                sides = (copy, copy) if copy else (symbol(upper), symbol(lower or upper))
                network.add_arc(state(first), state(second), *sides, float(weight or 0))
            elif final:
                network.finals[state(final)] = float(final_weight or 0)
            elif known:
                symbol(known)
            elif seen:
                raise source.error(offset, "a second network starts here; only one can be read")
            seen = True
        offset += len(line) + 1
    network.state_count = len(states)
    return network


def prolog_lines(network: Network, name: str) -> Iterator[str]:
    """The network must start at state 0."""
    names = [
        '"' + _SPELLED.get(symbol, symbol.replace("\\", "\\\\").replace('"', '\\"')) + '"'
        for symbol in network.symbols
    ]
    yield f"network({name})."
    for unused in sorted(set(range(1, len(names))) - {*network.uppers, *network.lowers}):
        yield f"symbol({name}, {names[unused]})."
    arcs = network.sources, network.targets, network.uppers, network.lowers, network.weights
    for source, target, upper, lower, weight in zip(*arcs, strict=True):
        is_copy = upper == lower and network.symbols[upper] != UNKNOWN
        label = names[upper] if is_copy else f"{names[upper]}:{names[lower]}"
        yield f"arc({name}, {source}, {target}, {label}{f', {weight:f}' if weight else ''})."
    yield from (f"final({name}, {state})." for state in sorted(network.finals))
