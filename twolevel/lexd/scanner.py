"""Reads the parts of one line of lexd: symbols, tag lists, segments and regular expressions.

As in lexd, the unit is the grapheme cluster. So a combining mark belongs to whatever stands
before it, even to a colon or a bracket.
"""

import re
from collections.abc import Callable
from functools import cache

from twolevel.diagnostics import GrammarError, Source
from twolevel.expressions.tree import Place
from twolevel.lexd.syntax import Filter, Group, Run, Segment, Symbols, Tags
from twolevel.limits import MAX_NESTING, MAX_RULE_CASES, MAX_SYMBOLS

# No character of these blocks joins another.
_MAY_JOIN = re.compile("[^\x00-\u02ff\u0370-\u0482\u048a-\u0590\u1e00-\u200b]")
_SPACE = " \t\x0b\x0c\x1c-\x1f\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000"
_SPACES = re.compile(rf"(\\.)|[{_SPACE}]+")
_CODE = re.compile(rf"[{_SPACE}]*((?>[^\\#]+|\\.)*+\\?)")
_CLOSERS = {"<": ">", "{": "}"}
_SPECIAL = frozenset("\\<{[]: ")
NOT_IN_NAMES = frozenset(" :?|()<>[]*+")


@cache
def _clusters() -> Callable[[str], list[str]]:
    import regex

    return regex.compile(r"\X").findall


class Scanner:
    """`text` is the line without its comment, with each run of whitespace as one space."""

    def __init__(self, source: Source, offset: int, line: str, clusters: dict[str, Place]) -> None:
        code = _CODE.match(line)
        assert code
        self._written, self._clusters = code[1], clusters
        start = offset + code.start(1)
        self.place = Place(source, start, start + len(code[1].rstrip()))
        self.text = code[1] and _SPACES.sub(lambda match: match[1] or " ", code[1])
        joining = _MAY_JOIN.search(self.text)
        # The empty string stands for the end.
        self._units = [*(_clusters()(self.text) if joining else self.text), ""]
        self.at = 0

    @property
    def next(self) -> str:
        return self._units[self.at]

    def take(self, *expected: str) -> str:
        """The next unit, if it is any of these."""
        if (unit := self._units[self.at]) in expected:
            self.at += 1
            return unit
        return ""

    def until(self, stops: frozenset[str]) -> str:
        start = self.at
        while self.next and self.next not in stops:
            self.at += 1
        return "".join(self._units[start : self.at])

    def place_from(self, start: int) -> Place:
        return Place(self.place.source, self._offset(start), self._offset(self.at))

    def error(self, message: str, at: int | None = None) -> GrammarError:
        return self.place.source.error(self._offset(self.at if at is None else at), message)

    def _offset(self, at: int) -> int:
        offset = len("".join(self._units[:at]))
        for match in _SPACES.finditer(self._written):
            if match.start() < offset and not match[1]:
                offset += len(match[0]) - 1
        return self.place.start + offset

    def symbol(self) -> str:
        start, unit = self.at, self.next
        if unit in _CLOSERS:
            name = self.until(frozenset(_CLOSERS[unit]))
            if not self.take(_CLOSERS[unit]):
                message = (
                    f"this symbol has no closing '{_CLOSERS[unit]}'; as a letter it is \\{unit}"
                )
                raise self.error(message, start)
            return name + _CLOSERS[unit]
        self.at += unit == "\\"
        if not (unit := self.next):
            raise self.error("a backslash at the end of a line escapes nothing", start)
        self.at += 1
        if len(unit) > 1:
            self._clusters.setdefault(unit, self.place)
        return unit

    def filters(self) -> list[Filter]:
        """`[a,-b,|[c,d],^[e,f]]` as the filters of which any one must hold."""
        start, plain, choices = self.at, Filter(), []
        self.at += 1
        while True:
            if operator := self.take("|", "^"):
                if self.next != "[":
                    raise self.error(f"{operator} needs a list of tags, as in {operator}[a,b]")
                tags = self.tags()
                others = tags if operator == "^" else Tags()
                choices.append([Filter(Tags([tag]), others - {tag}) for tag in sorted(tags)])
            else:
                plain |= self._tag()
            if self.take("]"):
                break
            if not self.take(",", " "):
                raise self.error("this list of tags has no closing ']'", start)
            self.take(" ")
        if both := plain.wanted & plain.unwanted:
            raise self.error(f"this list both asks for the tag {min(both)} and forbids it", start)
        found = [plain]
        for options in choices:
            found = [each | option for each in found for option in options]
            found = [each for each in found if each.wanted.isdisjoint(each.unwanted)]
            if len(found) > MAX_RULE_CASES:
                raise self.error(f"this stands for more than {MAX_RULE_CASES:,} filters", start)
        return found

    def _tag(self) -> Filter:
        unwanted = self.take("-")
        name = self.until(NOT_IN_NAMES | {","})
        if self.next in NOT_IN_NAMES - {" ", "]"}:
            raise self.error(f"a tag cannot hold '{self.next}'; a bracket as a letter is \\[")
        if not name and self.next:
            raise self.error("expected a tag")
        return Filter(Tags(), Tags([name])) if unwanted else Filter(Tags([name]))

    def tags(self) -> Tags:
        start, found = self.at, Filter()
        while self.take("[" if self.at == start else ",", " "):
            self.take(" ")
            found |= self._tag()
        if not self.take("]"):
            raise self.error("this list of tags has no closing ']'", start)
        if found.unwanted:
            raise self.error("a tag in this list cannot be negative", start)
        return found.wanted

    def segment(self, defaults: Tags) -> Segment | None:
        """None at the end of the line."""
        sides: list[list[str]] = [[]]
        if self.next.startswith(" "):
            # A space before a combining mark lets the mark begin a segment.
            sides[0] += filter(None, [self.next[1:]])
            self.at += 1
        regex = self._group(0) if self.next == "/" and not sides[0] else None
        if not (self.next or regex or sides[0]):
            return None
        units, tags, start = self._units, defaults, self.at
        while (unit := units[self.at]) and unit[0] != " " and unit != "]":
            if unit not in _SPECIAL and len(unit) == 1:
                sides[-1].append(unit)
                self.at += 1
            elif unit == "[":
                tags = self._own_tags(defaults)
            elif unit != ":":
                sides[-1].append(self.symbol())
            elif len(sides) == 1:
                sides.append([])
                self.at += 1
            else:
                raise self.error("a second colon in one entry; as a letter it is \\:")
        if regex and any(sides):
            raise self.error("text cannot follow a regular expression", start)
        return Segment(tuple(sides[0]), tuple(sides[-1]), tags, regex)

    def _own_tags(self, defaults: Tags) -> Tags:
        start, found = self.at, self.filters()
        if len(found) != 1:
            raise self.error("the operators | and ^ belong in patterns, not in entries", start)
        if absent := found[0].unwanted - defaults:
            raise self.error(f"the lexicon has no default tag {min(absent)} to take away", start)
        return (defaults - found[0].unwanted) | found[0].wanted

    def _group(self, depth: int) -> Group:
        start = self.at
        if depth > MAX_NESTING:
            raise self.error(f"brackets are nested deeper than the limit of {MAX_NESTING}")
        self.at += 1
        options: list[list[Run | Group]] = [[]]
        while not self.take(")" if depth else "/"):
            if self.next == ")":
                raise self.error("this ')' closes nothing; as a letter it is \\)")
            if self.next in ("", "/"):
                wanted = "bracket has no closing ')'" if depth else "expression has no closing '/'"
                raise self.error(f"this {wanted}; as a letter it needs a backslash", start)
            if self.take("|"):
                options.append([])
            else:
                options[-1].append(self._group(depth + 1) if self.next == "(" else self._run())
        return Group(tuple(map(tuple, options)), self.take("?", "*", "+") if depth else "")

    def _run(self) -> Run:
        sides: list[list[Symbols]] = [[]]
        while (unit := self.next) not in ("", "(", ")", "|", "/"):
            if unit in ("?", "*", "+"):
                raise self.error(f"{unit} can only follow a group in brackets, as in (a){unit}")
            if unit == "]" or (unit == ":" and len(sides) == 2):
                raise self.error(f"stray '{unit}'; as a letter it is \\{unit}")
            if self.take(":"):
                sides.append([])
            else:
                sides[-1].append(self._class() if unit == "[" else (self.symbol(),))
        return Run(tuple(sides[0]), tuple(sides[1]) if len(sides) == 2 else None)

    def _class(self) -> Symbols:
        start, members = self.at, list[str]()
        self.at += 1
        while not self.take("]"):
            if not self.next:
                raise self.error("this class has no closing ']'", start)
            if members and self._units[self.at + 1] not in ("]", "") and self.take("-"):
                first, last = members[-1], self.symbol()
                if len(first) > 1 or len(last) > 1 or not 0 <= ord(last) - ord(first) < MAX_SYMBOLS:
                    raise self.error(f"{first}-{last} is not a range of letters", start)
                codes = range(ord(first) + 1, ord(last) + 1)
                members += (chr(code) for code in codes if not 0xD800 <= code < 0xE000)
            else:
                members.append(self.symbol())
        return tuple(dict.fromkeys(members))
