"""The lexicons that a language was learnt with, whatever their tags."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import TYPE_CHECKING, NamedTuple, Protocol

from morpho import notation
from morpho.analysis.lexicon import EXPECTS_CUTS
from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.files.container import Container

if TYPE_CHECKING:
    from morpho.analysis._finder import Finder
    from morpho.analysis.hunspell_lexicon import HunspellLexicon

#: Those of one paradigm.
MOST_FORMS = 3_000
_MOST_UNPACKED, _MOST_ENTRIES, _MOST_FLAGS = 512, 200, 12
_FLAG = {"num": r"\d+", "long": "(?:%..|.){2}"}
_AFFIX = re.compile(r"\+?\b(?:pfx|sfx)=.*")


class Source(Protocol):
    """The analyser of a lexicon."""

    container: Container
    finder: "Finder"
    spellers: list["HunspellLexicon"]

    def generate(self, lemma: str) -> list[str]: ...


class Entry(NamedTuple):
    """A lexicon's reading. Its `kind` is the part of speech, or a spelling dictionary's flags.

    It `is_tagged` if its tag stands for one cell of a paradigm. Flags may stand for many.
    """

    lexicon: int
    stem: str
    tag: str
    kind: str
    #: The single things that its tag says.
    parts: tuple[str, ...]
    is_tagged: bool
    is_doubtful: bool
    #: `-re` if the form has a prefix that the stem lacks, and `+re` if the stem was given it.
    prefix: str = ""


class Sources:
    def __init__(self, lexicons: Sequence[Source]) -> None:
        self.lexicons = lexicons
        self._finders = [lexicon.finder.analyse for lexicon in lexicons]
        # For a spelling dictionary, the kind of its flags; for any other lexicon, None.
        self._flags = [
            str(each.spellers[0].dictionary.options.get("FLAG", "")) if each.spellers else None
            for each in lexicons
        ]
        #: The entries of a word in any case, and the kinds of those whose lemma is the very word.
        self.entries = Memo(self._entries, letters=len)
        self.kinds = Memo(self._kinds, 100_000, len)

    @property
    def known(self) -> Callable[[str], bool] | None:
        """For the tokeniser: whether a lexicon has a word. None without a lexicon."""
        return self._has_whole if self._finders else None

    def _has_whole(self, word: str) -> bool:
        """A spelling checker takes any two words with a hyphen between them."""
        readings = (each for analyse in self._finders for each in analyse(word, guess=False))
        return any("-" not in word or "#" not in reading.lemma for reading in readings)

    def _entries(self, form: str) -> list[Entry]:
        found = (
            entry
            for number, analyse in enumerate(self._finders)
            for reading in analyse(form, guess=False)[:_MOST_ENTRIES]
            for entry in self._converted(number, form, reading)
        )
        return list(dict.fromkeys(found))

    def _kinds(self, word: str) -> tuple[str, ...]:
        """A word that is listed only as a form of another has the kind `-`."""
        found = dict[str, None]()
        for analyse, flags in zip(self._finders, self._flags, strict=True):
            for reading in analyse(word, exact=True):
                found[_described(reading.tag, flags)[0] if reading.lemma == word else "-"] = None
        return tuple(found)

    def paradigm(self, stem: str) -> list[str]:
        """The forms that the lexicons may have for one of their lemmas, or the simplest."""
        found: dict[str, None] = {}
        restore = EXPECTS_CUTS.set(True)
        try:
            for lexicon in self.lexicons:
                forms = [speller.candidates(stem) for speller in lexicon.spellers]
                for each in forms or [iter(sorted(lexicon.generate(stem), key=len))]:
                    found |= dict.fromkeys(islice(each, 2 * MOST_FORMS))
        finally:
            EXPECTS_CUTS.reset(restore)
        return list(found)[:MOST_FORMS]

    def _converted(self, number: int, form: str, reading: Reading) -> Iterable[Entry]:
        flags, stem = self._flags[number], reading.lemma
        if is_compound := "#" in stem[1:-1]:
            stem = _compound_stem(form, stem.rpartition("#")[2])
        is_doubtful = is_compound or reading.weight > 0
        if flags is None:
            tags = unpacked(reading.tag)
            return (Entry(number, stem, tag, *_described(tag, None), is_doubtful) for tag in tags)
        entry = Entry(number, stem, reading.tag, *_described(reading.tag, flags), is_doubtful)
        # A spelling dictionary does not tell a prefix that inflects from one that makes a new word.
        if prefix := _prefix_of(form.lower(), stem.lower()):
            longer = entry._replace(stem=prefix + stem.lower(), prefix=f"+{prefix}")
            return entry._replace(prefix=f"-{prefix}"), longer
        return [entry]


@lru_cache(1 << 14)
def unpacked(tag: str) -> tuple[str, ...]:
    """Morfologik writes `subst:sg:nom.acc+subst:pl:gen` for three tags."""
    if ":" not in tag or not re.fullmatch(r"[\w:.+|-]+", tag):
        return (tag,)
    choices = ([part.split(".") for part in each.split(":")] for each in re.split(r"[+|]", tag))
    tags = (":".join(parts) for each in choices for parts in product(*each))
    return tuple(islice(filter(None, tags), _MOST_UNPACKED))


@lru_cache(1 << 14)
def tag_parts(tag: str) -> tuple[str, ...]:
    pos = notation.part_of_speech(tag)
    return pos, *(f"{name}={value}" if value else name for name, value in notation.features(tag))


@lru_cache(1 << 14)
def _described(tag: str, flags: str | None) -> tuple[str, tuple[str, ...], bool]:
    """An entry's `kind`, `parts` and `is_tagged`."""
    if not tag:
        return "", (), False
    if flags is None:
        pos, *others = tag_parts(tag)
        return pos, (pos, *others, *(f"{pos} {part}" for part in others)), True
    parts = list[str]()
    for part in tag.split("+"):
        if part.startswith("fl="):
            parts += re.findall(_FLAG.get(flags, "%..|."), part[3:])[:_MOST_FLAGS]
        else:
            parts.append(part)
    return _AFFIX.sub("", tag), tuple(parts), False


def _prefix_of(form: str, stem: str) -> str:
    start = stem[: max(min(len(stem) - 2, 4), 2)]
    return "" if form.startswith(start) else form[: max(form.find(start), 0)]


def _compound_stem(form: str, last: str) -> str:
    """The form up to its last part, and that part's lemma: `Haustür` for `Haustüren`."""
    small, last = form.lower(), last.lower()
    for size in range(len(last), 0, -1):
        if (at := small.rfind(last[:size])) > 0:
            return form[:at] + last
    return form
