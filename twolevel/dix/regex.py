r"""lttoolbox's regular expressions: `( ) | * + ?`, classes with ranges, and `\` before a sign."""

from twolevel.automata import regular
from twolevel.automata.graph import Graph
from twolevel.diagnostics import GrammarError, Source
from twolevel.dix.syntax import Regex
from twolevel.lexicon.assembly import Labels
from twolevel.limits import MAX_NESTING, MAX_SYMBOLS

_RESERVED = "()[]*?+-^\\|"
_BOUNDS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


def compile_regex(regex: Regex, source: Source, labels: Labels) -> Graph:
    return _Compiler(regex, source, labels).choice(0)


class _Compiler:
    def __init__(self, regex: Regex, source: Source, labels: Labels) -> None:
        self._regex, self._source, self._labels = regex, source, labels
        self._calculus, self._at = labels.calculus, 0

    @property
    def _next(self) -> str:
        return self._regex.text[self._at : self._at + 1]

    def _take(self, sign: str) -> bool:
        found = self._next == sign
        self._at += found
        return found

    def _error(self, cause: str) -> GrammarError:
        return self._source.error(self._regex.offset + len("<re>") + self._at, cause)

    def choice(self, depth: int) -> Graph:
        if depth > MAX_NESTING:
            raise self._error(f"brackets are nested deeper than the limit of {MAX_NESTING}")
        options = [self._sequence(depth)]
        while self._take("|"):
            options.append(self._sequence(depth))
        if depth and not self._take(")"):
            raise self._error("a bracket of this regular expression has no closing ')'")
        return self._calculus.union(*options)

    def _sequence(self, depth: int) -> Graph:
        terms = [self._term(depth)]
        while self._next not in ("", "|", ")" * bool(depth)):
            terms.append(self._term(depth))
        return self._calculus.concatenation(*terms)

    def _term(self, depth: int) -> Graph:
        if self._take("("):
            graph = self.choice(depth + 1)
        else:
            graph = self._class() if self._take("[") else self._one_of([self._letter()])
        if bounds := _BOUNDS.get(self._next):
            self._at += 1
            return self._calculus.repetition(graph, *bounds)
        return graph

    def _letter(self) -> int:
        escaped, letter = self._take("\\"), self._next
        if not letter:
            raise self._error("this regular expression ends too early")
        if letter in _RESERVED and not escaped:
            raise self._error(f"stray '{letter}'; as a letter it is \\{letter}")
        self._at += 1
        return ord(letter)

    def _class(self) -> Graph:
        negated, codes = self._take("^"), set[int]()
        while not self._take("]"):
            first = self._letter()
            last = self._letter() if self._take("-") else first
            if not 0 <= last - first < MAX_SYMBOLS:
                raise self._error(f"{chr(first)}-{chr(last)} is not a range of letters")
            codes.update(code for code in range(first, last + 1) if not 0xD800 <= code < 0xE000)
        if not negated:
            return self._one_of(sorted(codes))
        # For lttoolbox the others are the first 256 codes, and the very first is the empty string.
        others = self._one_of([code for code in range(1, 256) if code not in codes])
        return self._calculus.repetition(others, 0, 1)

    def _one_of(self, codes: list[int]) -> Graph:
        return regular.one_of(self._labels.copied(map(chr, codes)))
