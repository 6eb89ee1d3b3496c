import itertools
import random
import warnings

import pytest

import morpho
from morpho import limits
from morpho.compiling.export import export_network
from twolevel.network import IDENTITY, Network

FLAGS = [
    "@P.F.x@",
    "@N.F.x@",
    "@R.F.x@",
    "@R.F@",
    "@D.F.y@",
    "@D.F@",
    "@C.F@",
    "@U.F.y@",
    "@U.F.x@",
]
SYMBOLS = ["@0@", "a", "b", "ż", "ab", "+T", *FLAGS]


def after_flag(flag, held):
    """`held` is None or (is positive, value). False means that the flag blocks the path."""
    kind, _, *value = flag.strip("@").split(".")
    wanted = (True, value[0]) if value else None
    if kind in "RD":
        matches = held == wanted if value else held is not None
        return held if matches == (kind == "R") else False
    if kind == "U":
        return wanted if held is None or held[0] == (held[1] == value[0]) else False
    return {"P": wanted, "N": value and (False, value[0]), "C": None}[kind]


def relation(network):
    """The slow, obvious oracle: the lightest weight of every pair of an acyclic network."""
    arcs = list(
        zip(
            network.sources,
            network.targets,
            network.uppers,
            network.lowers,
            network.weights,
            strict=True,
        )
    )
    found = {}
    pending = [(0, "", "", 0, None)]
    while pending:
        state, upper, lower, weight, held = pending.pop()
        if state in network.finals:
            total = weight + network.finals[state]
            found[upper, lower] = min(total, found.get((upper, lower), total))
        for source, target, up, down, cost in arcs:
            if source != state:
                continue
            if SYMBOLS[up] not in FLAGS:
                texts = (SYMBOLS[number] if number else "" for number in (up, down))
                pending.append(
                    (target, upper + next(texts), lower + next(texts), weight + cost, held)
                )
            elif (then := after_flag(SYMBOLS[up], held)) is not False:
                pending.append((target, upper, lower, weight + cost, then))
    return found


def random_network(rng):
    network = Network(list(SYMBOLS), 7, 0, {6: 0.0, rng.randrange(7): 0.5})
    for _ in range(rng.randint(5, 26)):
        source = rng.randrange(6)
        flag = rng.randrange(6, len(SYMBOLS))
        sides = (flag, flag) if rng.random() < 0.3 else (rng.randrange(6), rng.randrange(5))
        network.add_arc(
            source, rng.randint(source + 1, min(6, source + 2)), *sides, rng.choice((0, 0, 1))
        )
    return network


@pytest.mark.parametrize("detour", [0, 300], ids=["depth first", "lattice"])
@pytest.mark.parametrize("seed", range(40))
def test_lookup_agrees_with_the_oracle(seed, detour):
    network = random_network(random.Random(seed))
    expected = relation(network)
    for _ in range(detour):
        # A long run of empty arcs is too deep for the quick search.
        network.add_arc(network.add_state(), network.start, 0, 0)
        network.start = network.state_count - 1
    model = morpho.compile(network)
    again = morpho.compile(export_network(model.analyser))
    misses = {"".join(letters) for letters in itertools.product("abż", repeat=2)}
    for form in misses | {lower for _, lower in expected}:
        wanted = sorted((weight, up) for (up, lower), weight in expected.items() if lower == form)
        for each in (model, again):
            assert [(r.weight, r.analysis) for r in each.analyse(form, exact=True)] == wanted
    for query in misses | {upper for upper, _ in expected}:
        wanted = sorted(
            (weight, low) for (upper, low), weight in expected.items() if upper == query
        )
        assert model.generate(query, exact=True) == [form for _, form in wanted]


def compounds(first, second):
    network = Network(["@0@", "l", "a", "+A", "+B"], 4, 0, {3: 0.0})
    for arc in ((0, 1, 1, 1), (1, 2, 2, 2), (2, 3, first, 0), (2, 3, second, 0), (3, 0, 0, 0)):
        network.add_arc(*arc)
    return morpho.compile(network)


def test_explosive_ambiguity_is_cut_and_a_miss_is_unknown():
    model = compounds(3, 4)
    with pytest.warns(morpho.MorphoWarning, match="cut"):
        found = model.analyse("la" * 40)
    assert len(set(found)) == len(found) == limits.MAX_READINGS
    with warnings.catch_warnings(action="error"):
        assert model.analyse("la" * 40 + "z") == []
        assert len(model.analyse("la" * 10)) == 1024


def test_countless_paths_with_one_analysis_are_not_cut():
    with warnings.catch_warnings(action="error"):
        assert [each.analysis for each in compounds(3, 3).analyse("la" * 60)] == ["la+A" * 60]


def test_a_loop_that_reads_nothing_gives_the_shortest_first(cli, tmp_path):
    network = Network(["@0@", "o", "+X"], 2, 0, {1: 0.0})
    network.add_arc(0, 1, 1, 1)
    network.add_arc(1, 1, 2, 0)
    morpho.compile(network).save(tmp_path / "loop.morpho")
    out, err, status = cli(
        "analyse", "-m", tmp_path / "loop.morpho", "--exact", "--format", "xerox", stdin="o\nx\n"
    )
    assert out.startswith("o\to\no\to+X\no\to+X+X\n") and out.endswith("\n\nx\t+?\n\n")
    assert (status, err.count("\n")) == (0, 1) and "cut" in err


def test_any_other_symbol_is_copied_also_beside_another_network():
    wild = Network(["@0@", IDENTITY, "a", "+X"], 2, 0, {1: 0.0})
    wild.add_arc(0, 0, 1, 1)
    wild.add_arc(0, 1, 3, 0)
    other = Network(["@0@", "é"], 2, 0, {1: 0.0})
    other.add_arc(0, 1, 1, 1)
    model = morpho.compile([wild, other])
    assert [each.analysis for each in model.analyse("é中")] == ["é中+X"]
    assert model.generate("é中+X") == ["é中"]
    assert model.analyse("a", exact=True) == []
