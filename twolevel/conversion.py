"""To and from `pynini.Fst`. The input side is the upper one, the analysis."""

from array import array
from typing import Literal

from twolevel.automata.graph import Graph, LabelTable, Transducer
from twolevel.automata.openfst import Fst, from_fst, pynini, to_fst
from twolevel.formats.compiled import reading
from twolevel.formats.labels import named
from twolevel.network import Network


def to_pynini(network: Network) -> Fst:
    """A machine with the network's alphabet as both symbol tables. Flags are plain symbols."""
    labels, arcs, end = LabelTable(), array("i"), network.state_count
    for source, label, target in zip(
        network.sources, network.labels(), network.targets, strict=True
    ):
        arcs.extend((source, labels[label], target))
    fst = to_fst(Transducer(Graph(end, arcs, array("i")), list(labels)))
    fst.set_start(network.start)
    for state, weight in network.finals.items():
        fst.set_final(state, weight)
    table = pynini().SymbolTable()
    for number, name in enumerate(network.symbols):
        table.add_symbol(name, number)
    return fst.set_input_symbols(table).set_output_symbols(table)


def from_pynini(fst: Fst, token_type: Literal["byte", "utf8"] | None = None) -> Network:
    """The minimal network of a machine, ready for `morpho.compile`.

    A side with a symbol table is named by it. Other labels are bytes of UTF-8, as pynini makes
    them by default, or code points if some label is too large for a byte or `token_type` says so.
    """
    tables = [
        None if table is None else dict(table)
        for table in (fst.input_symbols(), fst.output_symbols())
    ]
    plain = fst.copy().set_input_symbols(None).set_output_symbols(None)
    if plain.arc_type() != "standard":
        plain = pynini().arcmap(plain, map_type="to_std")
    with reading("", "pynini"):
        generated = dict(pynini().generated_symbols())
        return named(from_fst(plain), tables, generated, token_type, in_memory=True)
