"""From sources to a model's sections: lists to one automaton, grammars to one transducer."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

from morpho.analysis import alphabet, lexicon, settings
from morpho.automaton._list_packer import pack_list
from morpho.compiling.sources import Sources
from morpho.dictionary.entry import PackedRows, Row, reading_weights
from morpho.dictionary.options import ListOptions
from morpho.dictionary.sources import read_batches
from morpho.errors import MorphoError, SourceError, UsageError, warn
from morpho.files.container import Container, json_section
from morpho.files.streams import StrPath, display_name

if TYPE_CHECKING:
    from twolevel.network import Network

Progress = Callable[[str], None]


def build(
    sources: Sources,
    networks: Iterable["Network"],
    options: ListOptions,
    resolve: bool,
    guesser: bool,
    progress: Progress = lambda _: None,
) -> Container:
    """The model of `sources` together with `networks`, which are already compiled."""
    sections = {}
    check_tokeniser(sources.settings.get("tokeniser"), sources.settings_file)
    networks = list(networks)
    lists = {lexicon.LIST: pack_lists(sources.lists, options, progress)} if sources.lists else {}
    if lists and sources.choices.then:
        from morpho.automaton.networks import list_network
        from morpho.compiling.export import listed_words

        networks.append(list_network(listed_words(Container(lists))))
    else:
        sections.update(lists)
    if sources.hunspell:
        from morpho.compiling.hunspell import compile_hunspell

        progress("reading the Hunspell dictionary")
        spelling = compile_hunspell(sources.hunspell)
        if sources.choices.then:
            from morpho.analysis.analyser import Analyser
            from morpho.compiling.export import whole_network

            networks.append(whole_network(Analyser(Container(spelling, sources.hunspell[0]))))
        else:
            sections.update(spelling)
    if sources.has_grammar or sources.networks:
        from morpho.compiling.grammars import compile_networks

        progress("compiling the lexicon and the rules")
        networks = compile_networks(sources, resolve, options.encoding, networks)
    if networks:
        from morpho.automaton.networks import union
        from morpho.automaton.transducer_packer import pack_transducer

        progress("packing the transducer")
        sections[lexicon.TRANSDUCER] = pack_transducer(union(networks))
        sections.update(alphabet.sections(networks))
    if not sections:
        raise UsageError("there is nothing to compile")
    stored = dict(sources.settings)
    table = stored.pop("frequencies", None)
    if stored:
        sections[settings.SECTION] = json_section(stored)
    container = Container(sections)
    if table:
        from morpho.analysis import frequencies
        from morpho.analysis.analyser import Analyser
        from morpho.compiling.frequency_table import pack_frequencies

        progress("estimating frequencies")
        path = os.path.join(os.path.dirname(sources.settings_file), table)
        section = pack_frequencies(path, Analyser(container), options.encoding)
        container = container.with_sections({frequencies.SECTION: section})
    if guesser:
        from morpho.analysis.analyser import Analyser
        from morpho.compiling.guesser_training import train_guesser

        progress("learning the guesser")
        container = container.with_sections(train_guesser(Analyser(container)))
    return container


def pack_lists(
    paths: Iterable[StrPath], options: ListOptions, progress: Progress = lambda _: None
) -> bytes:
    return pack_list(chain.from_iterable(_rows(paths, options, progress)))


def _rows(
    paths: Iterable[StrPath], options: ListOptions, progress: Progress
) -> Iterator[Iterable[Row | tuple[str, str, str, float] | bytes]]:
    """Batches of rows. Rows with use counters come last, with the weights that those give."""
    counted: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for path in paths:
        total = 0
        for batch in read_batches(path, options):
            total += len(batch.rows)
            progress(f"reading {display_name(path)}: {total:,} rows")
            if batch.counts is None:
                yield [batch.rows.block] if isinstance(batch.rows, PackedRows) else batch.rows
                continue
            for (form, lemma, tag), count in zip(batch.rows, batch.counts, strict=True):
                counted[form][lemma, tag] += count
        if not total:
            warn(f"{display_name(path)}: the list has no entries")
    progress("building the automaton")
    for form, counts in counted.items():
        weights = reading_weights(list(counts.values()))
        yield [(form, *reading, weight) for reading, weight in zip(counts, weights, strict=True)]


def check_tokeniser(settings: dict[str, Any] | None, file: str) -> None:
    if settings is not None:
        from morpho.text.tokeniser import Tokeniser

        try:
            Tokeniser(settings)
        except MorphoError as error:
            raise SourceError(str(error), file) from None
