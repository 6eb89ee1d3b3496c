"""The tokeniser's entry point: pieces of text in, spans out."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

from morpho.cache import Memo
from morpho.errors import warn
from morpho.files.decoding import StrPath, read_blocks
from morpho.text.tokeniser._runs import cut_runs, last_chunk_start
from morpho.text.tokeniser.chunks import Chunk, ChunkSplitter
from morpho.text.tokeniser.settings import Settings
from morpho.text.tokeniser.span import Span
from morpho.text.tokeniser.splitter import Splitter

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_FUNCTION_WORDS = frozenset({"ADP", "ADV", "AUX", "CCONJ", "DET", "PRON", "SCONJ"})
_RARE_WEIGHT = 2
_STEP = 1 << 16  # characters for one call of the kernel, which bounds memory and Ctrl-C's wait
_LONGEST_GAP = 1 << 12
_KEPT_WORDS = 40_000


def read_pieces(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """A file, or standard input for `-`, in pieces for `Tokeniser.sentences`."""
    return (block.decode() for block in read_blocks(path, encoding))


class Tokeniser:
    """Cuts text by a `[tokeniser]` table. `for_analyser` makes one that also asks a lexicon."""

    def __init__(
        self,
        settings: Mapping[str, object] | None = None,
        known: Callable[[str], bool] | None = None,
        begins_sentence: Callable[[str], bool] = lambda word: False,
    ) -> None:
        checked = Settings(settings or {})
        self._splitter: Callable[[bool], Splitter]
        if settings and checked.ruled:
            split, self._splitter = _by_patterns(settings, known)
        else:
            split = ChunkSplitter(checked, known).split
            self._splitter = partial(Splitter, begins_sentence, known=known)
        self._chunks = Memo(split, _KEPT_WORDS, len)

    @classmethod
    def for_analyser(cls, analyser: "Analyser") -> "Tokeniser":
        settings = analyser.settings.get("tokeniser")
        if analyser.learnt:
            # Its table was learnt beside the lexicons alone, which do not know the treebank.
            listed = analyser.learnt.analysis.sources.known
            return cls(settings, listed and Memo(listed, _KEPT_WORDS, len).__getitem__)

        def known(word: str) -> bool:
            return bool(analyser.analyse(word, guess=False))

        def begins_sentence(word: str) -> bool:
            if not word[:1].isupper() or len(word) > 32:
                return False
            parts = {reading.pos for reading in analyser.analyse(word, guess=False)}
            if parts.isdisjoint(_FUNCTION_WORDS):
                return False
            # A noun counts against that, unless it is as rare as German "das Er".
            nouns = (r for r in analyser.analyse(word, exact=True) if r.pos == "NOUN")
            return all(reading.weight >= _RARE_WEIGHT for reading in nouns)

        tests = (Memo(test, _KEPT_WORDS, len).__getitem__ for test in (known, begins_sentence))
        return cls(settings, *tests)

    def sentences(self, pieces: str | Iterable[str], lines: bool = False) -> Iterator[Span]:
        """The sentences of a text, given whole or in pieces that may be cut anywhere.

        A blank line ends a sentence. With `lines`, each line is one sentence.
        """
        for spans in self.batches(pieces, lines, prompt=False):
            yield from spans

    def batches(
        self, pieces: str | Iterable[str], lines: bool = False, prompt: bool = True
    ) -> Iterator[list[Span]]:
        """The spans that each piece settles; with `prompt`, parts of sentences too."""
        splitter = self._splitter(lines)
        breaking = 1 if lines else 2
        gap = tail = ""
        cut_blindly = False
        for piece in steps(pieces):
            text = tail + piece
            whole = last_chunk_start(text) if piece else len(text)
            if whole == 0 and len(text) > _STEP:
                if not cut_blindly:
                    warn(f"more than {_STEP:,} characters in a row have no space; they were cut")
                cut_blindly = True
                whole = len(text)
            runs, gap = cut_runs(gap + text[:whole], self._chunks, breaking)
            tail = text[whole:]
            for forms, gaps, last in runs:
                if gaps[0] != " " and (breaks := _line_breaks(gaps[0])) >= breaking:
                    splitter.finish(paragraph=breaks > 1)
                splitter.add(forms, gaps, last)
            breaks = _line_breaks(gap)
            if breaks >= breaking or not piece or len(gap) > _LONGEST_GAP:
                splitter.finish(paragraph=breaks > 1)
                splitter.skip(max(len(gap) - _LONGEST_GAP, 0))
                gap = gap[-_LONGEST_GAP:]
            elif prompt:
                splitter.give_settled()
            yield splitter.done
            splitter.done = []


def _by_patterns(
    table: Mapping[str, object], known: Callable[[str], bool] | None
) -> tuple[Callable[[str], Chunk], Callable[[bool], Splitter]]:
    # Imported late, so that a table without patterns does not wait for them.
    from morpho.text.tokeniser.ruled_chunks import RuledChunkSplitter
    from morpho.text.tokeniser.ruled_settings import RuledSettings
    from morpho.text.tokeniser.ruled_splitter import RuledSplitter

    settings = RuledSettings(table, known)
    names = Memo(settings.names, _KEPT_WORDS, len).__getitem__
    split = RuledChunkSplitter(settings, known, names).split
    return split, partial(RuledSplitter, settings, names, known=known)


def steps(pieces: str | Iterable[str]) -> Iterator[str]:
    """Pieces of a bounded size, and an empty one for the end."""
    for piece in [pieces] if isinstance(pieces, str) else pieces:
        for start in range(0, len(piece), _STEP):
            yield piece[start : start + _STEP]
    yield ""


def _line_breaks(gap: str) -> int:
    if gap == "\n":
        return 1
    return gap.count("\n") + gap.count("\r") - gap.count("\r\n") + 2 * gap.count("\u2029")
