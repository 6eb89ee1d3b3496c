"""From sources to a model's sections: lists to one automaton, grammars to one transducer."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from morpho.analysis import lexicon, settings
from morpho.analysis.sources import Sources
from morpho.automaton._list_packer import pack_list
from morpho.dictionary.entry import Row, reading_weights
from morpho.dictionary.options import ListOptions
from morpho.dictionary.sources import read_batches
from morpho.errors import MorphoError, UsageError, warn
from morpho.files.container import Container, json_section
from morpho.files.streams import StrPath, display_name, source_suffix

if TYPE_CHECKING:
    from twolevel.network import Network

Progress = Callable[[str], None]


def build(
    sources: Sources,
    networks: Iterable["Network"],
    options: ListOptions,
    resolve: bool,
    guesser: bool,
    progress: Progress,
) -> Container:
    """The model of `sources` together with `networks`, which are already compiled."""
    sections = {}
    networks = [*networks, *_compile_grammars(sources, options.encoding, resolve, progress)]
    if networks:
        from morpho.automaton.networks import union
        from morpho.automaton.transducer_packer import pack_transducer

        progress("packing the transducer")
        sections[lexicon.TRANSDUCER] = pack_transducer(union(networks))
    if sources.lists:
        sections[lexicon.LIST] = pack_lists(sources.lists, options, progress)
    if not sections:
        raise UsageError("there is nothing to compile")
    if sources.settings:
        sections[settings.SECTION] = json_section(sources.settings)
    container = Container(sections)
    if guesser:
        from morpho.analysis.analyser import Analyser
        from morpho.analysis.guesser_training import train_guesser

        progress("learning the guesser")
        container = container.with_sections(train_guesser(Analyser(container)))
    return container


def pack_lists(
    paths: Iterable[StrPath], options: ListOptions, progress: Progress = lambda _: None
) -> bytes:
    return pack_list(chain.from_iterable(_rows(paths, options, progress)))


def _rows(
    paths: Iterable[StrPath], options: ListOptions, progress: Progress
) -> Iterator[Iterable[Row | tuple[str, str, str, float]]]:
    """Batches of rows. Rows with use counters come last, with the weights that those give."""
    counted: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for path in paths:
        if source_suffix(path) == ".seg":
            from morpho.analysis.segmentation import read_entries

            yield read_entries(path, options.encoding)
            continue
        total = 0
        for batch in read_batches(path, options):
            total += len(batch.rows)
            progress(f"reading {display_name(path)}: {total:,} rows")
            if batch.counts is None:
                yield batch.rows
                continue
            for (form, lemma, tag), count in zip(batch.rows, batch.counts, strict=True):
                counted[form][lemma, tag] += count
        if not total:
            warn(f"{display_name(path)}: the list has no entries")
    progress("building the automaton")
    for form, counts in counted.items():
        weights = reading_weights(list(counts.values()))
        yield [(form, *reading, weight) for reading, weight in zip(counts, weights, strict=True)]


def _compile_grammars(
    sources: Sources, encoding: str | None, resolve: bool, progress: Progress
) -> list["Network"]:
    if sources.rules and not sources.lexicons:
        raise MorphoError(
            f"{sources.rules[0]}: rules need a .lexc lexicon to apply to; "
            "`morpho fst` runs them on their own"
        )
    if not (sources.lexicons or sources.networks):
        return []
    import twolevel
    from morpho.analysis.grammars import grammar_errors, read_sources, report

    with grammar_errors():
        networks = []
        for source in read_sources(sources.networks, encoding):
            if not source.text.strip():
                warn(f"{source.name}: the transducer has no states")
            networks.append(twolevel.read_att(source))
        if sources.lexicons:
            progress("compiling the lexicon and the rules")
            network = twolevel.compile_grammar(
                read_sources(sources.lexicons, encoding),
                read_sources(sources.rules, encoding),
                resolve=resolve or sources.settings.get("resolve", False),
                warn=report,
            )
            networks.append(network)
    return networks
