"""A model's lexicon as a whole: as one network, or as the entries of its lists."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from morpho import limits
from morpho.analysis import alphabet, lexicon
from morpho.analysis.analyser import Analyser
from morpho.analysis.dictionary_lexicon import DictionaryLexicon
from morpho.automaton._list import ListSearcher
from morpho.automaton._search import Run
from morpho.automaton._transducer import TransducerSearcher
from morpho.automaton.networks import list_network, union
from morpho.automaton.transducer_packer import unpack_transducer
from morpho.errors import ModelError, notice
from morpho.files.container import Container
from twolevel.network import Network, directed

if TYPE_CHECKING:
    from morpho.analysis.hunspell_lexicon import HunspellLexicon

_Word = tuple[str, str, list[tuple[str, float]]]
_SAMPLED_STEMS = 1_000


def export_network(analyser: Analyser, *, generating: bool = False) -> Network:
    """The whole lexicon, lists included, as the transducer that analyses or that generates."""
    return directed(whole_network(analyser), generating=generating)


def whole_network(analyser: Analyser) -> Network:
    """For both directions, with its marks."""
    analyser.require_lexicon()
    container = analyser.container
    if analyser.learnt:
        raise ModelError(
            f"{container.origin}: a learnt language works out its readings word by word, "
            "so it is no network; `morpho analyse --text --format apertium` writes a stream"
        )
    networks = []
    searcher = lexicon.open_searcher(container, lexicon.TRANSDUCER)
    if isinstance(searcher, TransducerSearcher):
        try:
            networks.append(unpack_transducer(searcher.graph))
        except ValueError:
            raise container.damaged(lexicon.TRANSDUCER) from None
    networks += (list_network(spelled_words(each)) for each in analyser.spellers)
    if not networks or container.get(lexicon.LIST) is not None:
        networks.append(list_network(listed_words(container)))
    network = union(networks)
    alphabet.restore(network, container)
    return network


def listed_words(container: Container) -> Iterator[_Word]:
    """Each lemma and form of the model's list or dictionary, with its tags and their weights."""
    listed = lexicon.open_lexicon(
        container.with_sections({lexicon.TRANSDUCER: None}), lexicon.maker_for(container)
    )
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


def spelled_words(speller: "HunspellLexicon") -> Iterator[_Word]:
    """Likewise for a Hunspell dictionary. One that has too many forms is refused by a sample."""
    stems, most = speller.stems(), limits.MAX_HUNSPELL_FORMS
    origin, options = speller.dictionary.container.origin, speller.dictionary.options
    refusal = ModelError(
        f"{origin}: the dictionary has more than {most:,} forms, too many for one network; "
        "analyse, generate, tag and suggest work without one"
    )
    step = len(stems) // _SAMPLED_STEMS + 1
    sample = (form for stem in stems[::step] for form in speller.candidates(stem))
    if next(islice(sample, 2 * most // step, None), None) is not None:
        raise refusal
    forms: set[str] = set()
    for stem in stems:
        forms.update(islice(speller.candidates(stem), 2 * most))
        if len(forms) > most:
            raise refusal
    if not options.keys().isdisjoint(("COMPOUNDFLAG", "COMPOUNDBEGIN", "COMPOUNDRULE")):
        notice(f"{origin}: the network has the stems and their affixes, but no compounds")
    for form in sorted(forms):
        tags = defaultdict(list)
        for reading in speller.analyse(form):
            if not reading.written:
                tags[reading.lemma].append((reading.tag, reading.weight))
        yield from ((lemma, form, weighted) for lemma, weighted in tags.items())
