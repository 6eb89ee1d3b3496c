"""The interactive calculus: a prompt with history and completion over a script interpreter."""

import glob
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from morpho.compiling.grammars import as_error, report
from morpho.errors import MorphoError
from morpho.files.decoding import read_lines
from twolevel import GrammarError, Source
from twolevel.diagnostics import check_characters
from twolevel.script.interpreter import Interpreter, Quit
from twolevel.script.printing import size_of
from twolevel.script.statements import Statement, Takes, Unfinished

_HISTORY_LINES = 1000
_NAME = "<stdin>"
_GREETING = "Type `help` for the commands, and `quit` or Ctrl-D to leave."


class Shell:
    """Without a terminal it shows no prompts and no sizes, and a fault makes the status 1."""

    def __init__(self, interpreter: Interpreter, encoding: str | None) -> None:
        self._interpreter = interpreter
        self._interactive = sys.stdin.isatty()
        self._piped = iter(()) if self._interactive else read_lines("-", encoding)
        self._failed = False
        self._lines_read = 0
        # The command that each line is given to, after `apply up` with no string.
        self._applying = ""
        interpreter.folder.base = ""

    def run(self) -> int:
        with self._editing(), suppress(Quit, EOFError):
            while True:
                try:
                    self._turn()
                except KeyboardInterrupt:
                    if not self._interactive:
                        raise
                    print("\ninterrupted", file=sys.stderr)
                except GrammarError as error:
                    self._complain(as_error(error.diagnostic))
                except (MorphoError, OSError) as error:
                    if isinstance(error, BrokenPipeError):
                        raise
                    self._complain(error)
                sys.stdout.flush()
        return int(self._failed and not self._interactive)

    def _complain(self, error: Exception) -> None:
        self._failed = True
        sys.stdout.flush()
        print(f"error: {error}", file=sys.stderr)

    def _line(self, prompt: str) -> str:
        line = input(prompt) if self._interactive else next(self._piped, None)
        if line is None:
            raise EOFError
        self._lines_read += 1
        # A terminal in another encoding gives characters that cannot be printed again.
        return line.encode(errors="replace").decode()

    def _turn(self) -> None:
        if self._applying:
            return self._apply_line()
        text = self._line(f"fst[{len(self._interpreter.stack)}]: ")
        first = self._lines_read
        while True:
            try:
                statements = self._statements(text, first)
                break
            except Unfinished as unfinished:
                try:
                    text += "\n" + self._line("... ")
                except EOFError:
                    raise GrammarError(unfinished.diagnostic) from None
        for statement in statements:
            self._execute(statement)

    def _statements(self, text: str, first: int) -> list[Statement]:
        source = Source(_NAME, text, first)
        check_characters(source, report, "!#")
        return list(self._interpreter.reader(source).statements())

    def _apply_line(self) -> None:
        command, self._applying = self._applying, ""
        try:
            line = self._line(f"{command}> ")
        except EOFError:
            print(end="\n" * self._interactive)
            return
        if line.strip() not in ("END;", "END"):
            self._applying = command
            for statement in self._statements(f"{command}\n{line}", self._lines_read - 1):
                self._interpreter.execute(statement)

    def _execute(self, statement: Statement) -> None:
        interpreter = self._interpreter
        if statement.block:
            self._applying = statement.command.name * interpreter.has(1, statement)
            return
        before = list(interpreter.stack)
        try:
            interpreter.execute(statement)
            if interpreter.stack and interpreter.stack[-1] not in before:
                machine = interpreter.machine(interpreter.stack[-1])
                if self._interactive:
                    print(size_of(machine))
        except BaseException:
            interpreter.stack = before
            raise
        if self._interactive and statement.name:
            print(f"defined {statement.name.text}")

    @contextmanager
    def _editing(self) -> Iterator[None]:
        if not self._interactive:
            yield
            return
        print(_GREETING)
        try:
            import readline
        except ImportError:
            # Windows has no readline, and its console keeps a history of its own.
            yield
            return
        state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
        history = os.path.join(state, "morpho", "shell_history")
        with suppress(OSError):
            readline.read_history_file(history)
        readline.set_history_length(_HISTORY_LINES)
        readline.set_completer_delims(' \t[](){}|&~;,:"<>')

        def complete(start: str, number: int) -> str | None:
            before = readline.get_line_buffer()[: readline.get_begidx()]
            return [*self._completions(before.split(), start), None][number]

        readline.set_completer(complete)
        is_libedit = "libedit" in (readline.__doc__ or "")
        readline.parse_and_bind("bind ^I rl_complete" if is_libedit else "tab: complete")
        try:
            yield
        finally:
            with suppress(OSError):
                os.makedirs(os.path.dirname(history), exist_ok=True)
                readline.write_history_file(history)

    def _completions(self, before: list[str], start: str) -> list[str]:
        """The next word of a command, or else a file, a variable or a defined name."""
        interpreter, depth = self._interpreter, len(before)
        ways = [(way, each) for each in interpreter.commands if each.summary for way in each.ways]
        words = [way[depth] for way, _ in ways if way[:depth] == before and len(way) > depth]
        given = [command for way, command in ways if way == before[: len(way)]]
        if any(command.operand == "FILE" for command in given):
            paths = glob.glob(glob.escape(start) + "*")
            return sorted(
                {
                    *(f"{w} " for w in words if w.startswith(start)),
                    *(p + os.sep * os.path.isdir(p) for p in paths),
                }
            )
        if before[:1] in (["set"], ["show"]):
            words += list(interpreter.variables) if depth == 1 else ["ON", "OFF"]
        elif before and not any(command.takes is Takes.STRINGS for command in given):
            words += interpreter.scope.definitions
        return sorted({f"{word} " for word in words if word.startswith(start)})
