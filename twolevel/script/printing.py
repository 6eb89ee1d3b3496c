"""The commands that apply, test and print. Each gives lines, which `> FILE` sends to a file."""

import copy
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from twolevel.automata import regular
from twolevel.automata.labels import IDENTITY, UNKNOWN, sides
from twolevel.automata.paths import summarise
from twolevel.calculus.lookup import Pairs, listed, nearest, spelled
from twolevel.calculus.machine import Machine
from twolevel.calculus.networks import to_network
from twolevel.formats.costs import Costs
from twolevel.script.building import Run, definition, variable
from twolevel.script.files import Kept, Net
from twolevel.script.interpreter import Interpreter
from twolevel.script.statements import Statement, Takes

Lines = Callable[[Interpreter, Statement, str], Iterable[str]]
_LISTED, _SAMPLED = 100, 15


def printing(lines: Lines, nets: int = 1, form: str = "") -> Run:
    """`lines` also gets the argument without its `> FILE`. A `form` names a network's format."""

    def run(state: Interpreter, statement: Statement) -> None:
        argument, name = statement.argument.text, ""
        takes_file = statement.command.takes is Takes.WORDS or argument.startswith("<")
        if form and ">" not in argument:
            argument, name = "", argument
        elif takes_file and not statement.block:
            argument, _, name = (part.strip() for part in argument.partition(">"))
        if not state.has(nets, statement):
            return
        if name:
            # What is kept for later must see the stack as it is now.
            then = copy.copy(state)
            then.stack, then.variables = list(state.stack), dict(state.variables)

            def content() -> Iterator[bytes]:
                return (f"{line}\n".encode() for line in lines(then, statement, argument))

            state.folder.save(
                name, statement.argument, Kept(form, tuple(state.stack[-1:]), content)
            )
            state.last_saved = state.stack[-1] if form else state.last_saved
        elif state.show:
            for line in lines(state, statement, argument):
                state.show(line)

    return run


def _top(state: Interpreter) -> Machine:
    return state.machine(state.stack[-1])


def _named(state: Interpreter, statement: Statement, name: str) -> Machine:
    if not name and not state.stack:
        raise statement.place.error(
            f"`{statement.command.name}` needs a network, but the stack is empty"
        )
    return state.machine(Net(definition(state, name, statement.argument))) if name else _top(state)


def _symbol(machine: Machine, symbol: int) -> str:
    return "0?@"[symbol] if symbol <= IDENTITY else machine.calculus.names[symbol]


def _pair(machine: Machine, upper: int, lower: int, brackets: bool) -> str:
    if upper == lower != UNKNOWN:
        return _symbol(machine, upper)
    text = f"{_symbol(machine, upper)}:{_symbol(machine, lower)}"
    return f"<{text}>" if brackets else text


def _paths(
    state: Interpreter, machine: Machine, side: int | None, random: bool = False
) -> Iterator[tuple[Pairs, float]]:
    """The paths as the variables want them shown: both sides, or one as a pair with itself."""
    hidden = () if state.variables["show-flags"] else machine.calculus.flags

    def show(*symbols: int) -> tuple[int, int]:
        upper, lower = (0 if symbol in hidden else symbol for symbol in symbols)
        return (upper, lower) if side is None else ((upper, lower)[side],) * 2

    return listed(machine, show, obey=bool(state.variables["obey-flags"]), random=random)


def _line(state: Interpreter, texts: Iterable[str], weight: float) -> str:
    line = "".join(text + " " * bool(state.variables["print-space"]) for text in texts)
    return f"{line}\t{weight:g}" if state.variables["print-weight"] else line


def _cut(
    state: Interpreter, statement: Statement, lines: Iterator[str], limit: int
) -> Iterator[str]:
    yield from islice(lines, limit)
    if next(lines, None) is not None:
        state.warn(statement.place.diagnostic(f"the list was cut after {limit} lines"))


def words(side: int | None, *, random: bool = False, columns: bool = False) -> Lines:
    def lines(state: Interpreter, statement: Statement, count: str) -> Iterator[str]:
        machine = (
            _top(state) if re.fullmatch("[0-9]{0,9}", count) else _named(state, statement, count)
        )

        def shown(pairs: Pairs, weight: float) -> str:
            if columns:
                rows = ("".join(_symbol(machine, p[at]) for p in pairs if p[at]) for at in (0, 1))
                return _line(state, ["\t".join(rows)], weight)
            if side is not None:
                return _line(state, (_symbol(machine, upper) for upper, _ in pairs), weight)
            return _line(state, (_pair(machine, *pair, False) for pair in pairs), weight)

        found = (shown(*path) for path in _paths(state, machine, side, random))
        limit = int(count) if re.fullmatch("[0-9]{1,9}", count) else None
        if random:
            sample = list(islice(found, limit or _SAMPLED))
            counted = (f"[{n}] {line}" for line, n in Counter(sample).items())
            return iter(sample) if columns else counted
        if ">" in statement.argument.text and limit is None:
            if summarise(to_network(machine)).paths is None:
                raise statement.place.error(
                    "the network has endless paths, so no file can hold them"
                )
            return found
        return _cut(state, statement, found, _LISTED) if limit is None else islice(found, limit)

    return lines


def applying(answer: Callable[[Interpreter, Statement, str], Iterable[str]]) -> Lines:
    """To one string, to each line up to `END;`, or to each line of `< FILE`."""

    def lines(state: Interpreter, statement: Statement, argument: str) -> Iterator[str]:
        if argument.startswith("<") and not statement.block:
            text = state.folder.text(argument[1:].strip(), statement.argument).text
            for line in filter(None, text.split("\n")):
                yield from ("", line, *answer(state, statement, line))
        else:
            for line in filter(None, argument.split("\n")):
                yield from answer(state, statement, line.strip(" \t"))

    return lines


def results(upward: bool) -> Lines:
    def answer(state: Interpreter, statement: Statement, text: str) -> Iterable[str]:
        machine = state.lookup(state.stack[-1], upward)(text)
        both = bool(state.variables["print-pairs"])

        def shown(pairs: Pairs, weight: float) -> str:
            ordered = (pair[::-1] if upward else pair for pair in pairs)
            texts = (
                _pair(machine, u, w, True) if both else _symbol(machine, u) for u, w in ordered
            )
            return _line(state, texts, weight)

        found = list(islice(_paths(state, machine, None if both else 1), _LISTED + 1))
        found.sort(key=lambda path: (path[1], len(path[0]), shown(*path)))
        lines = dict.fromkeys(shown(*path) for path in found)
        return _cut(state, statement, iter(lines or ["???"]), _LISTED)

    return answer


def near_matches(state: Interpreter, _: Statement, text: str) -> Iterator[str]:
    net = state.stack[-1]
    given = state.lookup(net, False).split(text)
    found = nearest(_top(state), given, net.costs or Costs(), int(state.variables["med-cutoff"]))
    matches = list(islice(found, int(state.variables["med-limit"])))
    for steps, cost in matches:
        yield from ("".join(step[at] or "-" for step in steps) for at in (0, 1))
        yield from (f"Cost[f]: {cost}", "")
    yield from ["???"] * (not matches)


def testing(test: Callable[..., object], nets: int = 1) -> Run:
    def lines(state: Interpreter, statement: Statement, _: str) -> Iterator[str]:
        holds = bool(test(*map(state.machine, state.stack[: -nets - 1 : -1])))
        yield f"{int(holds)} (1 = TRUE, 0 = FALSE)"
        if not holds and state.variables["assert"]:
            raise statement.place.error(f"`{statement.command.name}` failed, and assert is ON")

    return printing(lines, nets)


def _counted(count: int, unit: str) -> str:
    return f"over 10^30 {unit}s" if count > 10**30 else f"{count} {unit}{'s' * (count != 1)}"


def size_of(machine: Machine) -> str:
    summary = summarise(to_network(machine))
    counts = {"state": summary.states, "arc": summary.arcs, "path": summary.paths}
    parts = ["Cyclic" if n is None else _counted(n, unit) for unit, n in counts.items()]
    return ", ".join(parts) + "."


def size(state: Interpreter, statement: Statement, name: str) -> list[str]:
    return [size_of(_named(state, statement, name))]


def sigma(state: Interpreter, statement: Statement, name: str) -> list[str]:
    machine = _named(state, statement, name)
    others = {side for label in machine.open_labels for side in sides(label)} & {UNKNOWN, IDENTITY}
    names = [_symbol(machine, n) for n in sorted(others)] + sorted(
        _symbol(machine, n) for n in machine.sigma
    )
    return [" ".join(["Sigma:", *names]), f"Size: {len(machine.sigma)}."]


def labels(state: Interpreter, statement: Statement, name: str) -> list[str]:
    machine = _named(state, statement, name).unweighted()
    names = sorted(_pair(machine, *sides(label), True) for label in machine.labels)
    return [" ".join(["Labels:", *names]), f"Size: {len(names)}."]


def net(state: Interpreter, statement: Statement, name: str) -> Iterator[str]:
    machine = _named(state, statement, name).unweighted()
    finals = set(machine.graph.finals)

    def shown(number: int) -> str:
        return f"{'f' * (number in finals)}s{number}"

    if state.variables["print-sigma"]:
        yield from sigma(state, statement, name)
    yield f"Arity: {1 if machine.is_language else 2}"
    for number, row in enumerate(regular.leaving(machine.graph)):
        arcs = (f"{_pair(machine, *sides(label), True)} -> {shown(to)}" for label, to in row)
        yield f"{'S' * (not number)}{shown(number)}:\t{', '.join(arcs) or '(no arcs)'}."


def shortest(*, length: bool) -> Lines:
    def lines(state: Interpreter, statement: Statement, name: str) -> Iterator[str]:
        machine = _named(state, statement, name)
        for title, side in [("", 0)] if machine.is_language else [("upper", 0), ("lower", 1)]:
            pairs, _ = next(_paths(state, machine.side(side), 0), ([], 0.0))
            if length:
                yield f"Shortest acyclic {title}{' ' * bool(title)}path length: {len(pairs)}"
            else:
                text = "".join(spelled(machine.calculus, (upper for upper, _ in pairs), flags=True))
                yield f"{title.title()}: {text}" if title else text

    return lines


def defined(state: Interpreter, _: Statement, __: str) -> Iterator[str]:
    for name, node in state.scope.definitions.items():
        yield f"{name}\t{size_of(state.machine(Net(node)))}"
    for (name, _count), (parameters, body) in state.scope.functions.items():
        yield f"{name}({', '.join(parameters)})\t{body.text.strip()};"


def stack(state: Interpreter, _: Statement, __: str) -> Iterator[str]:
    for depth, each in enumerate(reversed(state.stack)):
        yield f"{depth}: {size_of(state.machine(each))} {each.name}".rstrip()


def variables(state: Interpreter, statement: Statement, name: str) -> Iterator[str]:
    for each in filter(
        None, [variable(state, name, statement.argument)] if name else state.variables
    ):
        value = state.variables[each]
        text = ("OFF", "ON")[value] if isinstance(value, bool) else value
        yield f"{each} = {text}" if name else f"{each:17}: {text}"


def dot(state: Interpreter, statement: Statement, name: str) -> list[str]:
    from twolevel.formats.dot import draw

    return draw(to_network(_named(state, statement, name))).splitlines()


def att(state: Interpreter, _: Statement, __: str) -> list[str]:
    from twolevel.formats.att import write_att

    network = to_network(_top(state))
    network.symbols[0] = str(state.variables["att-epsilon"])
    return write_att(network, foma=not state.hfst).split("\n")[:-1]


def prolog(state: Interpreter, _: Statement, __: str) -> Iterator[str]:
    from twolevel.formats.prolog import prolog_lines

    return prolog_lines(to_network(_top(state)), re.sub(r"\W", "_", state.stack[-1].name) or "net")


def cmatrix(*, as_att: bool) -> Lines:
    def lines(state: Interpreter, _: Statement, __: str) -> Iterator[str]:
        costs, machine = state.stack[-1].costs, _top(state)
        symbols = ["", *sorted(_symbol(machine, n) for n in machine.sigma)]
        if costs is None:
            yield "No confusion matrix defined."
        elif as_att:
            pairs = ((a, b) for a in symbols for b in symbols if a or b)
            yield from (f"0\t0\t{a or '@0@'}\t{b or '@0@'}\t{costs.of(a, b)}" for a, b in pairs)
            yield "0"
        else:
            yield "\t".join(["", "0", *symbols[1:]])
            yield from (
                "\t".join([a or "0", *(str(costs.of(a, b)) for b in symbols)]) for a in symbols
            )

    return lines


def help_lines(state: Interpreter, _: Statement, subject: str) -> list[str]:
    rows = [
        f"{f'{command.name} {command.operand}':34}{command.summary}"
        for command in state.commands
        if command.summary and subject in f"{command.name} {command.spellings} {command.summary}"
    ]
    return rows or [f"No command has to do with {subject}."]


def echo(state: Interpreter, statement: Statement) -> None:
    if state.show:
        state.show(statement.argument.text)


def view(state: Interpreter, statement: Statement) -> None:
    state.warn(statement.place.diagnostic("`view net` opens no window; `print dot > FILE` draws"))
