"""Cuts a script into statements. A command may be abbreviated as foma allows."""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple

from twolevel.diagnostics import GrammarError, Source
from twolevel.errors import suggestion
from twolevel.expressions.tree import Place

_BLANK = re.compile(r"(?>\s++|[!#][^\n]*+)*+")
_SPACES = re.compile(r"[ \t]*")
_WORD = re.compile(r"[ \t]*+([^\W_][\w-]*+)")
_LINE = re.compile(r"[^\n]*")
_COMMENT = re.compile(r"(?:^|[ \t;])[ \t]*[!#](?:[ \t!#].*)?$|;?[ \t]*$")
_NO_ARGUMENT = re.compile(r"[ \t]*(?:;|(?=[!#\n]|$))")
_ASSIGNMENT = re.compile(r"([^\s!#=]+)[ \t]*=(?!>)")
_NAME = re.compile(r"([^\s(;]+)(?:\(([^)\n]*)\))?")
_PIECES = r"""\.\#|%.|[!\#][^\n]*+|\{{[^}}]*+\}}|{}|[^;{{"%!\#.]++|\."""
_EXPRESSION = {
    False: re.compile("(?>" + _PIECES.format(r'"[^"]*+"') + ")*+", re.DOTALL),
    True: re.compile(
        "(?>" + _PIECES.format(r'"(?>[^"\\\n]|\\.)*+"|"\\"|(?<=\w)\#') + ")*+", re.DOTALL
    ),
}
_OPENING = re.compile(r"(?:define|def|regex|read|source|set|load|echo|clear)\s")
_STATEMENT = re.compile(r"\n[ \t]*((?:define|def|regex|read)[ \t])")


# The words of a command, each with the fewest letters that it may have.
_Way = list[tuple[str, int]]


class Takes(Enum):
    NOTHING = auto()
    # The rest of the line without a comment, and the rest of the line as it is.
    WORDS = auto()
    TEXT = auto()
    # A string, or else the lines up to `END;`.
    STRINGS = auto()
    EXPRESSION = auto()
    DEFINITION = auto()


class Command(NamedTuple):
    """In a spelling, a word may be cut short after its `|`, and left out if it ends in `?`."""

    spellings: str
    takes: Takes
    run: Callable[[Any, "Statement"], None]
    summary: str
    operand: str = ""

    @property
    def name(self) -> str:
        return re.sub("[|?]", "", self.spellings.partition(",")[0])

    @property
    def ways(self) -> list[list[str]]:
        """The words of each way to write it in full."""
        return [[whole for whole, _ in way] for way in _spellings(self.spellings)]


class Statement(NamedTuple):
    """A definition has a `name`. `block` says that the argument is the lines after the command."""

    command: Command
    place: Place
    argument: Place
    name: Place | None = None
    parameters: tuple[str, ...] | None = None
    block: bool = False


class Unfinished(GrammarError):
    """The text ends inside a statement, so a shell should ask for more."""


def _spellings(text: str) -> list[_Way]:
    found = []
    for spelling in text.split(", "):
        ways: list[_Way] = [[]]
        for word in spelling.split():
            whole = re.sub("[|?]", "", word)
            longer = [
                [*way, (whole, word.index("|") if "|" in word else len(whole))] for way in ways
            ]
            ways = longer + ways * word.endswith("?")
        found += ways
    return found


@cache
def _by_start(commands: tuple[Command, ...]) -> dict[str, list[tuple[_Way, Command]]]:
    """The ways that start with each word, the longest first."""
    index: dict[str, list[tuple[_Way, Command]]] = {}
    ways = [(way, command) for command in commands for way in _spellings(command.spellings)]
    for way, command in sorted(ways, key=lambda item: -len(item[0])):
        whole, least = way[0]
        for length in range(least, len(whole) + 1):
            index.setdefault(whole[:length], []).append((way, command))
    return index


def has_commands(source: Source) -> bool:
    """Whether any line starts with a word that could only be a command."""
    return (
        re.search(rf"(?m)^[ \t]*(?:{_OPENING.pattern}|[a-z]+ [a-z]+ *$)", source.text) is not None
    )


class Reader:
    def __init__(self, source: Source, commands: Sequence[Command], hfst: bool) -> None:
        self._source, self._text, self._commands, self._hfst = source, source.text, commands, hfst
        self._index = _by_start(tuple(commands))

    def statements(self, *, bare: bool = False) -> Iterator[Statement]:
        """With `bare`, a text that does not start with a command is a list of expressions."""
        offset = self._skip(0)
        is_script = not bare or _OPENING.match(self._text, offset)
        return self._all(self._statement) if is_script else self.expressions()

    def expressions(self) -> Iterator[Statement]:
        return self._all(self._bare)

    def _all(self, read: Callable[[int], Statement]) -> Iterator[Statement]:
        offset = self._skip(0)
        while offset < len(self._text):
            statement = read(offset)
            yield statement
            offset = self._skip(statement.place.end)

    def _skip(self, offset: int, pattern: re.Pattern[str] = _BLANK) -> int:
        match = pattern.match(self._text, offset)
        return match.end() if match else offset

    def _taking(self, takes: Takes) -> Command:
        return next(command for command in self._commands if command.takes is takes)

    def _place(self, start: int, end: int) -> Place:
        return Place(self._source, start, min(end, len(self._text)))

    def _command(self, offset: int) -> tuple[Command, int] | None:
        """The command that takes the most words, and where they end."""
        words: list[re.Match[str]] = []
        while len(words) < 3 and (word := _WORD.match(self._text, offset)):
            words.append(word)
            offset = word.end()
        for way, command in self._index.get(words[0][1] if words else "", ()):
            if len(way) <= len(words) and all(
                whole.startswith(word[1]) and len(word[1]) >= least
                for (whole, least), word in zip(way, words, strict=False)
            ):
                return command, words[len(way) - 1].end()
        return None

    def _bare(self, start: int) -> Statement:
        end = self._skip(start, _EXPRESSION[self._hfst])
        argument = (
            self._place(start, end) if end == len(self._text) else self._expression(start, start)
        )
        return Statement(self._taking(Takes.EXPRESSION), self._place(start, end + 1), argument)

    def _statement(self, start: int) -> Statement:
        found, assignment = self._command(start), _ASSIGNMENT.match(self._text, start)
        if assignment and not (found and found[0].takes in (Takes.TEXT, Takes.STRINGS)):
            argument = self._expression(start, assignment.end())
            name, place = self._place(*assignment.span(1)), self._place(start, argument.end + 1)
            return Statement(self._taking(Takes.DEFINITION), place, argument, name)
        if found is None:
            raise self._unknown(start)
        command, after = found
        first, line_end = self._skip(after, _SPACES), self._skip(after, _LINE)
        if command.takes is Takes.DEFINITION:
            return self._definition(command, start, first)
        if command.takes is Takes.EXPRESSION and not self._text.startswith("<", first):
            argument = self._expression(start, after)
            return Statement(command, self._place(start, argument.end + 1), argument)
        if command.takes is Takes.NOTHING:
            rest = _NO_ARGUMENT.match(self._text, after)
            if rest is None:
                extra = self._text[first:line_end].strip()[:40]
                raise self._source.error(
                    first, f"`{command.name}` takes nothing, but found '{extra}'"
                )
            return Statement(command, self._place(start, rest.end()), self._place(after, after))
        if command.takes is Takes.STRINGS and first == line_end:
            closing = re.compile(r"^[ \t]*END;?[ \t]*$|\Z", re.MULTILINE).search(
                self._text, line_end
            )
            stop, end = closing.span() if closing else (line_end, line_end)
            return Statement(
                command, self._place(start, end), self._place(line_end, stop), block=True
            )
        end = line_end
        if command.takes not in (Takes.TEXT, Takes.STRINGS):
            comment = _COMMENT.search(self._text[first:line_end])
            end = first + comment.start() if comment else line_end
        return Statement(command, self._place(start, line_end), self._place(first, end))

    def _expression(self, start: int, first: int) -> Place:
        end = self._skip(first, _EXPRESSION[self._hfst])
        following = self._text[end : end + 1]
        if following == ";":
            return self._place(first, end)
        if following in ("{", '"'):
            message = f"this {following} is never closed; as a symbol it is %{following}"
            raise Unfinished(self._source.diagnostic(end, message))
        raise Unfinished(self._source.diagnostic(start, "this expression has no ';' at its end"))

    def _definition(self, command: Command, start: int, first: int) -> Statement:
        head = _NAME.match(self._text, first)
        if head is None:
            return Statement(command, self._place(start, first), self._place(first, first))
        name, after = self._place(*head.span(1)), head.end()
        parameters = None if head[2] is None else tuple(p.strip() for p in head[2].split(","))
        if parameters is None and self._is_from_stack(after):
            place = self._place(start, self._skip(after, _NO_ARGUMENT))
            return Statement(command, place, self._place(after, after), name)
        argument = self._expression(start, after)
        return Statement(command, self._place(start, argument.end + 1), argument, name, parameters)

    def _is_from_stack(self, after: int) -> bool:
        """`define X;` takes the top of the stack, and so does `define X` before a command."""
        rest = _NO_ARGUMENT.match(self._text, after)
        if rest is None or rest[0].endswith(";"):
            return rest is not None
        following = self._skip(after)
        if following == len(self._text) or _STATEMENT.match(
            "\n" + self._text[following : following + 9]
        ):
            return True
        return not rest[0] and not self._hfst and self._command(following) is not None

    def _unknown(self, start: int) -> GrammarError:
        words = self._text[start : self._skip(start, _LINE)].split()
        names = [command.name for command in self._commands]
        is_known = any(name.split()[0] == words[0] for name in names)
        written = " ".join(words[: 1 + is_known])[:40]
        hint = suggestion(written, names, 0.7) or suggestion(
            written, {name.split()[0] for name in names}, 0.7
        )
        return self._source.error(start, f"unknown command `{written}`{hint}")


def swallowed_statement(expression: Place) -> int | None:
    """Where a line of an expression starts like a statement, as it does after a missing `;`."""
    match = _STATEMENT.search(expression.source.text, expression.start, expression.end)
    return match.start(1) if match else None
