"""Reads lexd line by line: headings, entries and patterns."""

import re
from collections.abc import Sequence
from itertools import product
from math import prod

from twolevel.diagnostics import Source, Warn, check_characters
from twolevel.errors import suggestion
from twolevel.lexd.scanner import NOT_IN_NAMES, Scanner
from twolevel.lexd.syntax import ROOT, Filter, Lexd, Line, Row, Side, Symbols, Tags, Token
from twolevel.lexicon import direction_marks
from twolevel.limits import MAX_NESTING, MAX_PATTERN_TOKENS, MAX_RULE_CASES

_HEADING = re.compile(r"PATTERNS ?$|(?:PATTERN|LEXICON|ALIAS) ")
_NUMBER_ENDS = frozenset(") ")


def parse_lexd(sources: Sequence[Source], warn: Warn, directions: bool) -> Lexd:
    """The sources are one grammar, as if joined."""
    parser = _Parser()
    for source in sources:
        check_characters(source, warn, "#", "\\")
        offset = 0
        for line in source.text.split("\n"):
            scanner = Scanner(source, offset, line, parser.result.clusters)
            if scanner.text:
                parser.read(scanner, direction_marks(line) if directions else ())
            offset += len(line) + 1
    parser.close_lexicon()
    if ROOT not in parser.result.patterns:
        raise sources[0].error(0, "there is no PATTERNS section, so there are no words")
    return parser.result


class _Parser:
    def __init__(self) -> None:
        self.result = Lexd()
        self._pattern = self._lexicon = ""
        self._rows: list[Row] = []
        self._width, self._defaults = 1, Tags()

    def read(self, scanner: Scanner, marks: Symbols) -> None:
        self._scanner, self._marks = scanner, marks
        if _HEADING.match(scanner.text):
            self.close_lexicon()
            self._heading(scanner.until(NOT_IN_NAMES))
        elif self._pattern:
            self._line(self._pattern, 0)
        elif self._lexicon:
            self._entry()
        else:
            raise scanner.error("expected PATTERNS, PATTERN Name or LEXICON Name")
        scanner.take(" ")
        if scanner.next:
            raise scanner.error(f"stray '{scanner.next}'")

    def close_lexicon(self) -> None:
        if name := self._lexicon:
            if not self._rows:
                raise self._heading_place.error(f"lexicon {name} has no entries")
            # As in lexd, a later block comes first. That matters where two lexicons are paired.
            self.result.lexicons[name] = self._rows + self.result.lexicons.get(name, [])
        self._pattern, self._lexicon, self._rows = "", "", []

    def _heading(self, keyword: str) -> None:
        scanner, result = self._scanner, self.result
        name = ROOT if keyword == ROOT else self._name()
        if keyword == "ALIAS":
            if name not in result.lexicons:
                hint = suggestion(name, result.lexicons, 0.7)
                raise scanner.error(f"lexicon {name} is not defined above this line{hint}", 6)
            original, name = name, self._name()
            result.lexicons[name], result.aliases[name] = result.lexicons[original], original
        elif keyword == "LEXICON":
            self._lexicon, self._heading_place = name, scanner.place
            self._width = self._number() if scanner.take("(") else 1
            scanner.take(" ")
            self._defaults = scanner.tags() if scanner.next == "[" else Tags()
            if scanner.take(":") and scanner.next == "[":
                self._defaults |= scanner.tags()
            earlier = result.lexicons.get(name)
            if earlier and (width := len(earlier[0].segments)) != self._width:
                line = result.places[name].line
                raise scanner.error(f"on line {line}, {name} has {_segments(width)}", 0)
        else:
            self._pattern = name
            result.patterns.setdefault(name, [])
        result.places.setdefault(name, scanner.place)

    def _name(self) -> str:
        scanner = self._scanner
        scanner.take(" ")
        if name := scanner.until(NOT_IN_NAMES):
            return name
        raise scanner.error("expected the name of a lexicon or pattern")

    def _number(self) -> int:
        scanner, start = self._scanner, self._scanner.at
        digits = scanner.until(_NUMBER_ENDS)
        if not (re.fullmatch("0*[1-9][0-9]{0,2}", digits) and scanner.take(")")):
            raise scanner.error("expected the number of a segment, as in Root(2)", start)
        return int(digits)

    def _entry(self) -> None:
        scanner, segments = self._scanner, []
        for count in range(self._width):
            if (segment := scanner.segment(self._defaults)) is None:
                wanted = _segments(self._width)
                raise scanner.error(f"an entry of {self._lexicon} has {wanted}, not {count}")
            segments.append(segment)
        scanner.take(" ")
        if scanner.next not in ("", "]"):
            message = f"an entry of {self._lexicon} has only {_segments(self._width)}"
            raise scanner.error(f"{message}; a space inside one needs a backslash before it")
        self._rows.append(Row(tuple(segments), scanner.place, self._marks))

    def _line(self, name: str, depth: int) -> None:
        scanner = self._scanner
        if depth > MAX_NESTING:
            raise scanner.error(f"brackets are nested deeper than the limit of {MAX_NESTING}")
        slots: list[list[Token]] = []
        operator, forward = "start", False
        while scanner.take(" ") or scanner.next not in ("", ")"):
            start = scanner.at
            if scanner.next in ("", ")", " "):
                continue
            if sign := scanner.take("|", "<", ">"):
                if operator:
                    raise scanner.error(f"{sign} needs a lexicon or pattern before it", start)
                if sign == "<" and forward:
                    raise scanner.error("a sieve < cannot follow a sieve >", start)
                operator, forward = sign, forward or sign == ">"
                slots += [[Token(None, None, mode=sign)]] * (sign != "|")
                continue
            slots += [[]] * (operator != "|")
            slots[-1] += self._tokens(depth)
            operator = ""
        if operator not in ("", "start"):
            raise scanner.error(f"{operator} needs a lexicon or pattern after it")
        if len(slots) > MAX_PATTERN_TOKENS:
            raise scanner.error(f"a line may name {MAX_PATTERN_TOKENS} lexicons and patterns", 0)
        # As in lexd, a slot whose filters contradict each other is left out.
        slots = [slot for slot in slots if slot]
        if prod(map(len, slots)) > MAX_RULE_CASES:
            message = f"the choices of this line make over {MAX_RULE_CASES:,} patterns"
            raise scanner.error(f"{message}; put some of them in brackets", 0)
        marks = () if depth else self._marks
        lines = (Line(tokens, scanner.place, marks) for tokens in product(*slots))
        self.result.patterns.setdefault(name, []).extend(lines)

    def _tokens(self, depth: int) -> list[Token]:
        """One for each filter that its tags stand for."""
        scanner, filters = self._scanner, [Filter()]
        left: Side | None
        right: Side | None
        if scanner.next in ("[", "("):
            is_pattern = scanner.next == "("
            left = right = Side(self._anonymous(depth))
            filters = scanner.filters() if is_pattern and scanner.next == "[" else filters
        else:
            left = right = None if scanner.next == ":" else self._side()
            filters = scanner.filters() if scanner.next == "[" else filters
            if scanner.take(":"):
                is_bare = left and (not scanner.next or scanner.next in NOT_IN_NAMES)
                right = None if is_bare else self._side()
            if scanner.next == "[":
                filters = [one | other for other in scanner.filters() for one in filters]
        mode = scanner.take("?", "*", "+")
        return [Token(left, right, each, mode) for each in filters]

    def _anonymous(self, depth: int) -> str:
        scanner, start = self._scanner, self._scanner.at
        name = f" {len(self.result.places)}"
        self.result.places[name] = scanner.place
        if scanner.take("("):
            self._line(name, depth + 1)
            if not scanner.take(")"):
                raise scanner.error("this bracket has no closing ')'", start)
        else:
            scanner.take("[")
            segment = scanner.segment(Tags())
            scanner.take(" ")
            if not (segment and scanner.take("]")):
                raise scanner.error("this entry has no closing ']'", start)
            self.result.lexicons[name] = [Row((segment,), scanner.place_from(start), ())]
        self.result.places[name] = scanner.place_from(start)
        return name

    def _side(self) -> Side:
        scanner = self._scanner
        if not (name := scanner.until(NOT_IN_NAMES)):
            found = f", not '{scanner.next}'" * bool(scanner.next)
            raise scanner.error(f"expected the name of a lexicon or pattern{found}")
        optional = bool(scanner.take("?"))
        if scanner.take("("):
            return Side(name, self._number(), optional)
        scanner.at -= optional
        return Side(name)


def _segments(count: int) -> str:
    return f"{count} segment{'s' * (count != 1)}"
