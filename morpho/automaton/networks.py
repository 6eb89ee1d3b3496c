"""Networks that need no pynini: a form list as a transducer, and a union."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from twolevel.network import EPSILON, IDENTITY, UNKNOWN, Network

_Arc = tuple[int, int, float, int]
# The final weight, if any, and the arcs as (upper, lower, weight, target).
_State = tuple[float | None, tuple[_Arc, ...]]


class _Alphabet(dict[str, int]):
    def __missing__(self, name: str) -> int:
        self[name] = len(self)
        return self[name]


def list_network(words: Iterable[tuple[str, str, list[tuple[str, float]]]]) -> Network:
    """The minimal network of (lemma, form, weighted tags). Each `+tag` is one symbol."""
    alphabet = _Alphabet({EPSILON: 0})
    states: dict[_State, int] = {}

    def number(state: _State) -> int:
        return states.setdefault(state, len(states))

    end = number((0.0, ()))
    entries = sorted(
        (
            "".join(map("".join, zip_longest(lemma, form, fillvalue="\0"))),
            number(
                (
                    next((weight for tag, weight in tags if not tag), None),
                    tuple((alphabet[f"+{tag}"], 0, weight, end) for tag, weight in tags if tag),
                )
            ),
        )
        for lemma, form, tags in words
    )
    tails = list(states)
    # The open states along the latest entry, as in _key_builder.pyx; an entry alternates the
    # letters of its lemma and its form.
    path: list[_State] = [(None, ())]
    last = ""

    def close_below(depth: int) -> None:
        while len(path) > depth + 1:
            target = number(path.pop())
            letters = last[2 * len(path) - 2 : 2 * len(path)]
            upper, lower = (0 if letter == "\0" else alphabet[letter] for letter in letters)
            path[-1] = (path[-1][0], (*path[-1][1], (upper, lower, 0.0, target)))

    for letters, tail in entries:
        shared = 0
        while 2 * shared < len(last) and letters.startswith(
            last[2 * shared : 2 * shared + 2], 2 * shared
        ):
            shared += 1
        close_below(shared)
        path += [(None, ())] * (len(letters) // 2 - shared - 1) + [tails[tail]]
        last = letters
    close_below(0)
    return _reachable(number(path[0]), list(states), list(alphabet))


def _reachable(start: int, states: list[_State], symbols: list[str]) -> Network:
    network = Network(symbols)
    numbers = {start: 0}
    pending = [start]
    for source, state in enumerate(pending):
        weight, arcs = states[state]
        if weight is not None:
            network.finals[source] = weight
        for upper, lower, weight, target in arcs:
            if target not in numbers:
                numbers[target] = network.add_state()
                pending.append(target)
            network.add_arc(source, numbers[target], upper, lower, weight)
    return network


def union(networks: Sequence[Network]) -> Network:
    """The paths of all `networks`. A lone network is returned as it is."""
    if len(networks) == 1:
        return networks[0]
    alphabet = _Alphabet({EPSILON: 0})
    numberings = [[0, *(alphabet[name] for name in each.symbols[1:])] for each in networks]
    whole = Network(list(alphabet))
    special = {alphabet.get(IDENTITY), alphabet.get(UNKNOWN)}
    for network, numbers in zip(networks, numberings, strict=True):
        first = whole.state_count
        whole.state_count += network.state_count
        whole.add_arc(0, first + network.start, 0, 0)
        whole.finals.update({first + state: weight for state, weight in network.finals.items()})
        # "Any other symbol" must go on matching the letters that only the others know.
        foreign = set(range(len(alphabet))) - set(numbers) - special
        letters = sorted(number for number in foreign if len(whole.symbols[number]) == 1)
        arcs = (network.sources, network.targets, network.uppers, network.lowers, network.weights)
        for source, target, upper, lower, weight in zip(*arcs, strict=True):
            labels = [(numbers[upper], numbers[lower])]
            if network.symbols[upper] == IDENTITY:
                labels += [(letter, letter) for letter in letters]
            if network.symbols[upper] == UNKNOWN:
                labels += [(letter, numbers[lower]) for letter in letters]
            if network.symbols[lower] == UNKNOWN:
                labels += [(numbers[upper], letter) for letter in letters]
            for label in labels:
                whole.add_arc(first + source, first + target, *label, weight)
    return whole
