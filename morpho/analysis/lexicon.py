"""The exact lookups of a model or a user list, whatever kind of automaton answers them."""

from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING, Protocol

from morpho import limits, notation
from morpho.analysis.reading import Reading
from morpho.automaton._lookup import Lookup, Maker
from morpho.automaton._search import Run, Searcher
from morpho.errors import ModelError, warn
from morpho.files.container import Container

if TYPE_CHECKING:
    from morpho.analysis.hunspell_lexicon import HunspellLexicon

LIST, TRANSDUCER, DICTIONARY = "list", "transducer", "dictionary"
HUNSPELL, USER_STEMS = "hunspell", "hunspell.user"
LEARNT = "learnt"
# Set by a caller that takes only some of the results anyway.
EXPECTS_CUTS = ContextVar("expects_cuts", default=False)


class Lexicon(Protocol):
    @property
    def may_hold_spaces(self) -> bool: ...

    def analyse(self, form: str, /) -> list[Reading]: ...

    def begins(self, text: str, /) -> bool:
        """False only if no form starts with this text."""

    def forms(self, run: Run, query: str, /) -> list[tuple[str, Reading]]: ...


def maker_for(container: Container, raw: bool = False) -> "Maker[Reading]":
    def damaged() -> ModelError:
        return ModelError(f"{container.origin}: damaged file: an entry cannot be read")

    return Maker(Reading, notation.first_part if raw else notation.part_of_speech, damaged)


def open_lexicon(
    container: Container,
    maker: "Maker[Reading]",
    source: str = "lexicon",
    boundary: str = "",
    raw: bool = False,
) -> Lexicon:
    """The lexicon in `container`; one that knows no word if there is none. See `Analyser.raw`."""
    pos = notation.first_part if raw else notation.part_of_speech
    if (section := container.get(DICTIONARY)) is not None:
        from morpho.analysis.dictionary_lexicon import DictionaryLexicon

        return DictionaryLexicon(bytes(section), container.origin, pos)
    searchers = [open_searcher(container, name) for name in (LIST, TRANSDUCER)]
    cut = None if raw else partial(notation.lemma_and_tag, boundary=boundary)
    return Lookup(filter(None, searchers), maker, cut, source, report_cut)


def open_hunspell(
    container: Container, maker: "Maker[Reading]", source: str = "lexicon"
) -> "HunspellLexicon | None":
    if container.get(HUNSPELL) is None:
        return None
    from morpho.analysis.hunspell_lexicon import HunspellLexicon

    return HunspellLexicon(container, maker, source, report_cut)


def open_searcher(container: Container, name: str) -> Searcher | None:
    section = container.get(name)
    if section is None:
        return None
    try:
        if name == LIST:
            from morpho.automaton._list import ListSearcher

            return ListSearcher(section)
        from morpho.automaton._transducer import TransducerSearcher

        return TransducerSearcher(section, limits.MAX_READINGS, limits.MAX_ANSWER_BYTES)
    except ValueError:
        raise container.damaged(name) from None


def report_cut(text: str) -> None:
    if EXPECTS_CUTS.get():
        return
    shown = text if len(text) <= 40 else f"{text[:40]}…"
    warn(f"{shown}: the list of results was cut at the limit; the lexicon has more")
