"""Split a chunk, the text between two spaces, into tokens, and say how it ends.

Patterns run on the chunk's `skeleton`, so that any script and any normal form work alike.
"""

import re
import unicodedata
from collections.abc import Callable

from morpho.folding import fold
from morpho.text import patterns
from morpho.text.tokeniser.settings import Settings
from morpho.text.tokeniser.skeleton import SKELETON


class End:
    """What a chunk's end says about the sentence's. Plain numbers: an Enum is slow to read."""

    NOTHING = 0
    TITLE = 1  # sig.  G.     never ends it
    FULL_STOP = 2  # casa.
    SOFT_STOP = 3  # casa!  casa...  casa."     ends it unless a small letter follows
    ABBREVIATION = 4  # ecc.     ends it before a capitalised function word
    ORDINAL = 5  # 3.     the same, and then loses its stop
    BEFORE_NUMBER = 6  # art.     a full stop unless a number follows
    DOUBTFUL = 7  # xyz.     a full stop unless a small letter follows
    CLOSER = 8  # »  )  :-)     belongs to the sentence before


class Chunk:
    """A chunk's tokens. `quoted` is how it reads while a single quotation mark is open."""

    __slots__ = ("end", "forms", "plain", "quoted")

    def __init__(self, forms: tuple[str, ...], end: int, quoted: "Chunk | None" = None) -> None:
        self.forms = forms
        self.end = end
        self.quoted = quoted
        self.plain = end in (End.NOTHING, End.TITLE) and quoted is None


_LETTER = r"[^\W\d_]"
_PART = r"\w[\w\u0300]*"
_ADDRESS = re.compile(f"{patterns.EMAIL}|{patterns.URL}")
_SIGN = re.compile(
    rf"(?<!\w)(?:{patterns.HANDLE})|(?<![\w)\"'])(?:{patterns.EMOTICON})|&[a-z]{{2,6}};"
    r"|'\d\d(?![\w'])|\.{2,}|[!?]+|-{2,}|``|''|<<|>>|([^\w'\"()\[\]\u0300])(?:\u0300|\1)*|.\u0300*"
)
_NUMBER = re.compile(rf"{patterns.NUMBER}(?:\.?[ºª°](?![CF]\b)|[\w\u0300]*)")
_ORDINAL = re.compile(r"(?:\d{1,3}|\d\d?\.\d\d?|[IVX]{2,5})\.(?![\d.])")
_DOTTED = re.compile(rf"(?:{_LETTER}[\w\u0300]{{0,15}}\.-?){{1,8}}")
_INITIALS = re.compile(
    rf"(?:{_LETTER}{{1,2}}\.){{2,}}(?:[A-Z]{{1,2}}\b)?|[A-Z]{{1,2}}\.[A-Z]{{1,2}}\b"
)
_DOUBLED = re.compile(r"(?:(?!II|XX)([A-Z])\1\.)+(?!\w)")
_WORD = re.compile(rf"{_PART}(?:['·]{_PART}|(?<=[A-Z])&[A-Z]\w*){{0,8}}")
_HYPHENATED = re.compile(rf"-{_PART}(?:[-']{_PART}){{0,32}}")
_WITH_SIGNS = re.compile(rf"{_PART}(?:[/+#&]{{1,2}}\w{{0,32}}){{1,3}}")
_FINAL_APOSTROPHE = re.compile(r"['\u2019](?!\w)")
_VOWEL = re.compile(r"[aeiouhy\d]")
_CLOSERS = frozenset([*")]}»«”“\"'\u2019\u203a", "''", ">>"])
_LONE_CLOSERS = _CLOSERS - {"«", "“"}
_SINGLE_QUOTES = frozenset("'\u2018\u2019")
_FACE = re.compile(patterns.EMOTICON)
_INVISIBLE = "\u00ad\u200b\u2060\ufeff"
_LONGEST_ABBREVIATION = 6
_LONGEST_LOOKED_UP = 64


def quote_is_open(forms: list[str]) -> bool:
    return sum(map(forms.count, _SINGLE_QUOTES)) % 2 == 1


class ChunkSplitter:
    """Splits chunks by a language's settings and, if there is one, by what its lexicon knows."""

    def __init__(self, settings: Settings, known: Callable[[str], bool] | None) -> None:
        self._settings = settings
        self._lexicon = known
        self._listed = (
            settings.titles | settings.abbreviations | settings.before_numbers | settings.words
        )
        words = "|".join(map(re.escape, sorted(settings.words, key=lambda w: (-len(w), w))))
        self._listed_word = re.compile(rf"(?:{words})(?!(?<=\w)\w)" if words else "(?!)", re.I)

    def split(self, text: str) -> Chunk:
        word, sign = text[:-1], text[-1]
        if word.isalpha():  # by far the commonest cases
            if sign in ",;:)":
                return Chunk((word, sign), End.NOTHING)
            if sign == "." and len(word) > _LONGEST_ABBREVIATION and fold(text) not in self._listed:
                return Chunk((word, sign), End.FULL_STOP)
        first, apostrophe, rest = text.partition("'" if "'" in text else "\u2019")
        if first.isalpha() and rest.isalpha() and self._is_plain_elision(first + apostrophe, rest):
            return Chunk((first + apostrophe, rest), End.NOTHING)
        if len(visible := text.lstrip(_INVISIBLE)) not in (0, len(text)):
            return _after(text[: -len(visible)], self.split(visible))
        chunk = self._split(text, quoted=False)
        if _FINAL_APOSTROPHE.search(text):
            quoted = self._split(text, quoted=True)
            if quoted.forms != chunk.forms:
                return Chunk(chunk.forms, chunk.end, quoted)
        return chunk

    def _is_plain_elision(self, first: str, rest: str) -> bool:
        """As in `l'uomo`, where no listed word or clitic has a say."""
        if self._settings.clitics or self._listed_word.match(f"{first[:-1]}'{rest}"):
            return False
        return not self._listed_word.match(rest) and self._is_elided(first, rest)

    def _known(self, word: str) -> bool:
        return self._lexicon is not None and len(word) <= _LONGEST_LOOKED_UP and self._lexicon(word)

    def _split(self, text: str, quoted: bool) -> Chunk:
        shape = text if text.isascii() else text.translate(SKELETON)
        forms: list[str] = []
        start = 0
        while start < len(text):
            stop, end = self._token(text, shape, start, quoted)
            forms.append(text[start:stop])
            quoted ^= forms[-1] in _SINGLE_QUOTES
            start = stop
        if end in (End.BEFORE_NUMBER, End.DOUBTFUL):
            forms[-1:] = forms[-1][:-1], "."
        return Chunk(tuple(forms), _punctuation_end(forms) if end == End.NOTHING else end)

    def _token(self, text: str, shape: str, start: int, quoted: bool) -> tuple[int, int]:
        """Where the token that begins at `start` stops, and how it would end a chunk."""
        if listed := self._listed_word.match(shape, start):
            return listed.end(), End.NOTHING
        if not shape[start].isalnum():
            return self._sign_stop(text, shape, start), End.NOTHING
        if "." in shape[start : start + 256]:
            if address := _ADDRESS.match(shape, start):
                return address.end(), End.NOTHING
            if dotted := self._abbreviation(text, shape, start):
                return dotted
        if (joined := _WITH_SIGNS.match(shape, start)) and self._known(text[start : joined.end()]):
            return joined.end(), End.NOTHING
        if number := _NUMBER.match(shape, start):
            return self._hyphenated_stop(text, shape, start, number.end()), End.NOTHING
        return self._word_stop(text, shape, start, quoted), End.NOTHING

    def _sign_stop(self, text: str, shape: str, start: int) -> int:
        if shape[start] in "'\u2018" and (word := _WORD.match(shape, start + 1)):
            whole = "'" + text[start + 1 : word.end()]
            listed = (
                fold(whole) in self._settings.aphaeresis or fold(whole) in self._settings.clitics
            )
            if listed or (shape[word.end() : word.end() + 1] != "'" and self._known(whole)):
                return word.end()
        if shape[start] == "-" and start and shape[start - 1].isalpha():
            for clitic in self._settings.hyphenated_clitics:
                stop = start + len(clitic)
                if shape[start:stop].lower() == clitic and not shape[stop : stop + 1].isalnum():
                    return stop
        sign = _WORD.match(shape, start) or _SIGN.match(shape, start)
        return sign.end() if sign else start + 1

    def _abbreviation(self, text: str, shape: str, start: int) -> tuple[int, int] | None:
        settings = self._settings
        if settings.ordinals and (ordinal := _ORDINAL.match(shape, start)):
            return ordinal.end(), End.ORDINAL
        dotted = _DOTTED.match(shape, start)
        if dotted is None or shape.startswith("..", dotted.end()):
            return None
        initials = _INITIALS.match(shape, start)
        if doubled := _DOUBLED.match(shape, start):
            return doubled.end(), End.ABBREVIATION
        stop = dotted.end()
        while (stop := shape.rfind(".", start, stop) + 1) > (initials.end() - 1 if initials else 0):
            word = fold(text[start:stop])
            if word in settings.titles:
                return stop, End.TITLE
            if word in settings.abbreviations:
                return stop, End.ABBREVIATION
            is_initial = len(word) == 2 and text[start].isupper()
            if word in settings.before_numbers and not is_initial:
                numbered = stop == len(text) or shape[stop].isdigit()
                return (stop, End.BEFORE_NUMBER) if numbered else None
            stop -= 1
        if initials:
            return initials.end(), End.ABBREVIATION if initials[0][-1] == "." else End.NOTHING
        return self._unlisted_abbreviation(text, start, shape.index(".", start) + 1)

    def _unlisted_abbreviation(self, text: str, start: int, stop: int) -> tuple[int, int] | None:
        word, after = text[start : stop - 1], text[stop : stop + 1]
        if after == "." or len(word) > _LONGEST_ABBREVIATION:
            return None
        if len(word) == 1 and (word.isascii() or (word.isupper() and not self._known(word))):
            return stop, End.TITLE if word.isupper() else End.ABBREVIATION
        in_lexicon = self._known(word + ".")
        ordinary = self._known(word)
        if (in_lexicon and not ordinary) or (after in (",", ";") and (in_lexicon or not ordinary)):
            return stop, End.ABBREVIATION
        unknown = not ordinary and (self._lexicon is not None or len(word) <= 3)
        return (stop, End.DOUBTFUL) if not after and (in_lexicon or unknown) else None

    def _word_stop(self, text: str, shape: str, start: int, quoted: bool) -> int:
        settings = self._settings
        word = _WORD.match(shape, start)
        stop = word.end() if word else start + 1
        for ending in settings.endings:
            if shape.startswith(ending, stop) and not shape[stop + len(ending) :][:1].isalnum():
                return stop + len(ending)
        for clitic in settings.clitics:
            if stop - len(clitic) > start and fold(text[stop - len(clitic) : stop]) == clitic:
                return stop if self._known(text[start:stop]) else stop - len(clitic)
        inner = shape.find("'", start, stop) + 1
        if inner and self._is_elided(text[start:inner], text[inner:stop]):
            return inner
        stop = self._hyphenated_stop(text, shape, start, stop)
        if settings.hyphenated_clitics and (host := self._host_stop(shape, start, stop)) < stop:
            return host
        if shape[stop : stop + 1] == "'" and shape[stop + 1 : stop + 2] != "'":
            clipped = text[start : stop + 1]
            listed = fold(clipped) in settings.apocope or fold(clipped) in settings.elision
            before_quote = settings.always_elision and shape[stop + 1 : stop + 2] in ('"', "«", "“")
            if listed or before_quote or self._known(clipped):
                return stop + 1
            return stop + (settings.always_apocope and not quoted)
        return stop

    def _host_stop(self, shape: str, start: int, stop: int) -> int:
        """Where a word stops without its hyphenated clitics: `donne` of `donne-le-moi`."""
        while "-" in (word := shape[start:stop].lower()):
            clitic = next(filter(word.endswith, self._settings.hyphenated_clitics), None)
            if not clitic or stop - len(clitic) <= start:
                break
            stop -= len(clitic)
        return stop

    def _is_elided(self, first: str, rest: str) -> bool:
        settings = self._settings
        if fold(first) in settings.elision:
            return True
        if settings.always_elision:
            vowel = _VOWEL.match(unicodedata.normalize("NFD", rest[0].lower()))
            return (vowel is not None and first[:-1] != "O") or self._known(first)
        return self._known(first) and not self._known(first + rest)

    def _hyphenated_stop(self, text: str, shape: str, start: int, stop: int) -> int:
        if self._settings.hyphens == "split" or not (rest := _HYPHENATED.match(shape, stop)):
            return stop
        whole = self._settings.hyphens == "keep" or self._known(text[start : rest.end()])
        return rest.end() if whole else stop


def _after(invisible: str, chunk: Chunk) -> Chunk:
    """A soft hyphen before a word is no token of its own."""
    quoted = chunk.quoted and _after(invisible, chunk.quoted)
    return Chunk((invisible + chunk.forms[0], *chunk.forms[1:]), chunk.end, quoted)


def _punctuation_end(forms: list[str]) -> int:
    if forms[-1] == ".":
        return End.FULL_STOP
    if forms[-1].isalpha() or forms[-1] == ",":
        return End.NOTHING
    if all(form in _LONE_CLOSERS or _FACE.fullmatch(form) for form in forms):
        return End.CLOSER
    last = next((form for form in reversed(forms) if form not in _CLOSERS), "")
    stops = last[:1] in tuple(".!?…。؟।\uff01\uff1f") or _FACE.fullmatch(last)
    return End.SOFT_STOP if stops else End.NOTHING
