"""A model's lexicon as a whole: as one network, or as a sample of its words."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from morpho.analysis import lexicon
from morpho.analysis.dictionary_lexicon import DictionaryLexicon
from morpho.analysis.reading import Reading
from morpho.automaton._list import ListSearcher
from morpho.automaton._sampling import sample_forms
from morpho.automaton._search import Run
from morpho.automaton._transducer import TransducerSearcher
from morpho.automaton.networks import list_network, union
from morpho.automaton.transducer_packer import unpack_transducer
from morpho.files.container import Container
from twolevel.network import Network

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_MOST_SAMPLED_PATHS = 600_000
_ANY_WEIGHT = 1e30


def export_network(container: Container) -> Network:
    networks = []
    searcher = lexicon.open_searcher(container, lexicon.TRANSDUCER)
    if isinstance(searcher, TransducerSearcher):
        try:
            networks.append(unpack_transducer(searcher.graph))
        except ValueError:
            raise container.damaged(lexicon.TRANSDUCER) from None
    if not networks or container.get(lexicon.LIST) is not None:
        networks.append(list_network(_listed_words(container)))
    return union(networks)


def sample_readings(analyser: "Analyser") -> Iterator[tuple[str, list[Reading]]]:
    """Forms with their plainest readings: single words, without the weight of a derivation."""
    boundary = analyser.settings.get("word_boundary", "")
    listed = {form for _, form, _ in _listed_words(analyser.container)}
    forms = set(listed)
    most_weight = 0.0
    searcher = lexicon.open_searcher(analyser.container, lexicon.TRANSDUCER)
    if isinstance(searcher, TransducerSearcher):
        for most_weight in (0.0, _ANY_WEIGHT):
            graph, barred = searcher.graph, boundary.encode()
            if sample := sample_forms(graph, _MOST_SAMPLED_PATHS, barred, most_weight):
                forms |= sample
                break
    for form in sorted(forms):
        readings = [
            reading
            for reading in analyser.lexicon.analyse(form)
            if (reading.weight <= most_weight or form in listed)
            and not (boundary and boundary in reading.tag)
        ]
        yield form, readings


def _listed_words(container: Container) -> Iterator[tuple[str, str, list[tuple[str, float]]]]:
    """Each lemma and form of the model's list or dictionary, with its tags and their weights."""
    listed = lexicon.open_lexicon(container.with_sections({lexicon.TRANSDUCER: None}))
    searcher = lexicon.open_searcher(container, lexicon.LIST)
    lemmas: list[str] = []
    if isinstance(listed, DictionaryLexicon):
        lemmas = sorted({entry.lemma for entry in listed.dictionary})
    elif isinstance(searcher, ListSearcher):
        try:
            lemmas = searcher.lemmas()
        except ValueError:
            raise container.damaged(lexicon.LIST) from None
    for lemma in lemmas:
        tags = defaultdict(list)
        for form, reading in listed.forms(Run.INFLECT, lemma):
            tags[form].append((reading.tag, reading.weight))
        for form, weighted in tags.items():
            yield lemma, form, weighted
