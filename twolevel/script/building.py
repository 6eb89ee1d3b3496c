"""The commands that make, change, read and save networks."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from twolevel.calculus import flags, operators
from twolevel.calculus.machine import Calculus, Machine
from twolevel.calculus.networks import to_network
from twolevel.errors import suggestion
from twolevel.expressions.scope import Function
from twolevel.expressions.tree import EMPTY_STRING, Node, Place
from twolevel.formats.costs import read_costs
from twolevel.network import Network
from twolevel.script.files import Kept, Net
from twolevel.script.interpreter import Interpreter, Quit
from twolevel.script.statements import Statement

Run = Callable[[Interpreter, Statement], None]
_CODE_POINT = re.compile(r"\\u(?!000[01]|[dD][89a-fA-F])([0-9a-fA-F]{4})")
_SUBSTITUTION = re.compile(r"(.+?)[ \t]+for[ \t]+(.+)")


def file_name(statement: Statement) -> str:
    name = statement.argument.text.lstrip("<>").strip()
    return name[1:-1] if len(name) > 2 and name[0] == name[-1] == '"' else name


def regex(state: Interpreter, statement: Statement) -> None:
    if statement.argument.text.startswith("<"):
        state.stack.append(Net(state.read_expression(file_name(statement), statement.argument)))
    else:
        state.stack.append(Net(state.parse(statement.argument)))


def define(state: Interpreter, statement: Statement) -> None:
    name, body = statement.name, statement.argument
    if name is None:
        raise statement.place.error("`define` needs a name")
    if statement.parameters is not None:
        if not all(statement.parameters):
            raise name.error("a parameter of this function has no name")
        function = Function(statement.parameters, body)
        state.scope.functions[name.text, len(statement.parameters)] = function
    elif body.start < body.end:
        state.define(name.text, state.parse(body), name)
    elif state.stack:
        state.define(name.text, state.stack.pop().node, name)
    else:
        raise name.error(f"there is no expression for {name.text}, and the stack is empty")


def definition(state: Interpreter, name: str, place: Place) -> Node:
    if name not in state.scope.definitions:
        raise place.error(
            f"{name or 'a name'} is not defined{suggestion(name, state.scope.definitions, 0.7)}"
        )
    return state.scope.definitions[name]


def push(state: Interpreter, statement: Statement) -> None:
    name = statement.argument.text
    state.stack.append(Net(definition(state, name, statement.argument), name))


def undefine(state: Interpreter, statement: Statement) -> None:
    for name in statement.argument.text.split():
        if state.scope.definitions.pop(name, None) is None:
            state.warn(statement.argument.diagnostic(f"{name} is not defined"))


def pop(state: Interpreter, statement: Statement) -> None:
    if state.has(1, statement):
        state.stack.pop()


def clear(state: Interpreter, _: Statement) -> None:
    state.stack.clear()


def reorder(turning: bool) -> Run:
    def run(state: Interpreter, statement: Statement) -> None:
        stack = state.stack
        if state.has(1, statement):
            meant = stack[::-1] if turning or state.hfst else [stack[-1], *stack[:-1]]
            stack[0], stack[-1] = stack[-1], stack[0]
            if state.hfst:
                stack[:] = meant
            elif stack != meant:
                message = (
                    f"as in foma, `{statement.command.name}` only swaps the top and the bottom"
                )
                state.warn(statement.place.diagnostic(message))

    return run


def name_net(state: Interpreter, statement: Statement) -> None:
    if state.has(1, statement):
        state.stack[-1] = state.stack[-1]._replace(name=statement.argument.text)


def unchanged(state: Interpreter, statement: Statement) -> None:
    """Networks are always minimal, and their arcs sorted."""
    state.has(1, statement)


def unary(operator: str, value: object = None) -> Run:
    def run(state: Interpreter, statement: Statement) -> None:
        if state.has(1, statement):
            _change(state, statement, operator, value)

    return run


def _change(
    state: Interpreter, statement: Statement, operator: str, value: object, *more: Node
) -> None:
    top = state.stack[-1]
    state.stack[-1] = top._replace(node=Node(operator, [top.node, *more], value, statement.place))


def combining(operator: str, *, whole: bool = True) -> Run:
    """Takes the whole stack or its top two, the top one first."""

    def run(state: Interpreter, statement: Statement) -> None:
        if state.has(2, statement):
            nodes = [state.stack.pop().node for _ in range(len(state.stack) if whole else 2)]
            mode = state.scope.mode if operator == "composition" else None
            state.stack.append(Net(Node(operator, nodes, mode, statement.place)))

    return run


def _checked(state: Interpreter, statement: Statement, check: Callable[[Machine], str]) -> None:
    """Warn with what `check` says of the top network, if that is ever compiled."""

    def run(_: Calculus, machine: Machine) -> Machine:
        if message := check(machine):
            state.warn(statement.argument.diagnostic(message))
        return machine

    _change(state, statement, "checked", run)


def eliminate_flag(state: Interpreter, statement: Statement) -> None:
    name = statement.argument.text

    def check(machine: Machine) -> str:
        known = flags.features_of(machine)
        return (
            "" if name in known else f"no flag has the feature {name}{suggestion(name, known, 0.7)}"
        )

    if not name:
        raise statement.place.error("`eliminate flag` needs the name of a feature")
    if state.has(1, statement):
        _checked(state, statement, check)
        _change(state, statement, "without_flags", (name,))


def _unquoted(text: str, hfst: bool) -> str:
    if len(text) > 2 and text[0] == text[-1] == '"':
        return _CODE_POINT.sub(lambda match: chr(int(match[1], 16)), text[1:-1])
    return re.sub("%(.)", r"\1", text) if hfst else text


def _substitution(state: Interpreter, statement: Statement) -> tuple[str, str] | None:
    """What comes and what goes. The top network is checked for the latter."""
    parts = _SUBSTITUTION.fullmatch(statement.argument.text)
    if parts is None:
        raise statement.place.error(f"expected `{statement.command.name} NEW for OLD`")
    old = _unquoted(parts[2], state.hfst)

    def check(machine: Machine) -> str:
        known = [machine.calculus.names[n] for side in (0, 1) for n in machine.symbols_on(side)]
        return "" if old in known else f"the symbol {old} is on no arc, so nothing is substituted"

    if not state.has(1, statement):
        return None
    _checked(state, statement, check)
    return parts[1], old


def substitute_symbol(state: Interpreter, statement: Statement) -> None:
    if found := _substitution(state, statement):
        texts = [_unquoted(text, state.hfst) for text in re.findall(r'"[^"]+"|\S+', found[0])]
        new = [
            EMPTY_STRING if text in ("0", "NOTHING") else Node("symbol", (), text) for text in texts
        ]
        _change(
            state, statement, "substitution", None, Node("symbol", (), found[1]), Node("union", new)
        )


def substitute_defined(state: Interpreter, statement: Statement) -> None:
    if found := _substitution(state, statement):
        insert = definition(state, _unquoted(found[0], state.hfst), statement.argument)
        _change(state, statement, "computed", partial(_inserted, found[1]), insert)


def _inserted(name: str, calculus: Calculus, machine: Machine, insert: Machine) -> Machine:
    symbol = calculus.number(name)
    is_there = symbol in machine.symbols_on(0) | machine.symbols_on(1)
    return operators.substituted(machine, {symbol: insert}) if is_there else machine


def source(state: Interpreter, statement: Statement) -> None:
    state.run(state.folder.text(file_name(statement), statement.argument), statement.place)


def read_lexc(state: Interpreter, statement: Statement) -> None:
    from twolevel.lexc.foma import parse_foma_lexc
    from twolevel.lexc.lexicon import LexcLexicon
    from twolevel.lexc.parser import parse_lexc

    text = state.folder.text(file_name(statement), statement.argument)
    lexc = parse_lexc([text], state.warn) if state.hfst else parse_foma_lexc(text, state.scope)
    lexc.align = not state.hfst and bool(state.variables["lexc-align"])
    state.stack.append(Net(LexcLexicon(lexc, state.warn).node()))


def reading(form: str) -> Run:
    def run(state: Interpreter, statement: Statement) -> None:
        epsilon = str(state.variables["att-epsilon"])
        state.stack += state.folder.nets(form, file_name(statement), statement.argument, epsilon)

    return run


def read_cmatrix(state: Interpreter, statement: Statement) -> None:
    costs = read_costs(state.folder.text(file_name(statement), statement.argument))
    if state.has(1, statement):
        state.stack[-1] = state.stack[-1]._replace(costs=costs)


def load_defined(state: Interpreter, statement: Statement) -> None:
    for net in state.folder.nets("foma", file_name(statement), statement.argument):
        state.define(net.name, net.node, statement.argument)


def _save(state: Interpreter, statement: Statement, nets: Iterable[Net]) -> None:
    def network(net: Net) -> Network:
        machine = state.machine(net)
        if machine.unweighted() is not machine:
            message = "foma's format has no weights, so they are left out"
            state.warn(statement.place.diagnostic(message))
        return to_network(machine)

    def content() -> Iterable[bytes]:
        from twolevel.formats.foma import Saved, write_foma
        from twolevel.formats.hfst import write_hfst

        if is_hfst:
            return (write_hfst(to_network(state.machine(net)), net.name) for net in kept)
        return write_foma(Saved(partial(network, net), net.name, net.costs) for net in kept)

    kept, is_hfst = tuple(nets), state.hfst
    state.folder.save(file_name(statement), statement.argument, Kept("foma", kept, content))


def save_stack(state: Interpreter, statement: Statement) -> None:
    if state.has(1, statement):
        _save(state, statement, state.stack)
        state.last_saved = state.stack[-1]


def save_defined(state: Interpreter, statement: Statement) -> None:
    if not state.scope.definitions:
        state.warn(statement.place.diagnostic("nothing is defined, so nothing is saved"))
        return
    _save(state, statement, (Net(node, name) for name, node in state.scope.definitions.items()))


def variable(state: Interpreter, name: str, place: Place) -> str:
    """The variable's full name, or nothing after a warning. foma looks at eight letters."""
    known = [other for other in state.variables if other[:8] == name[:8]]
    if not known:
        state.warn(
            place.diagnostic(f"there is no variable {name}{suggestion(name, state.variables, 0.7)}")
        )
    return known[0] if known else ""


def set_variable(state: Interpreter, statement: Statement) -> None:
    place, words = statement.argument, statement.argument.text.split()
    if len(words) != 2:
        raise statement.place.error("expected `set VARIABLE VALUE`")
    if not (name := variable(state, words[0], place)):
        return
    old, text = state.variables[name], words[1]
    if isinstance(old, bool):
        if text.upper() not in ("ON", "OFF", "1", "0"):
            raise place.error(f"{name} is ON or OFF, not {text}")
        if text not in ("ON", "OFF", "1", "0") and not state.hfst:
            state.warn(place.diagnostic(f"as in foma, {name} is not changed; write {text.upper()}"))
            return
        state.set(name, text.upper() in ("ON", "1"))
    elif isinstance(old, int):
        if not re.fullmatch("[0-9]{1,9}", text):
            raise place.error(f"{name} is a number, not {text}")
        state.set(name, int(text))
    else:
        state.set(name, text)
    if name == "xerox-composition" and not state.variables[name]:
        raise place.error("xerox-composition cannot be turned off")


def assert_stack(state: Interpreter, statement: Statement) -> None:
    if statement.argument.text != str(len(state.stack)):
        raise statement.place.error(
            f"the stack holds {len(state.stack)}, not {statement.argument.text}"
        )


def stop(_: Interpreter, __: Statement) -> None:
    raise Quit


def refused(reason: str) -> Run:
    def run(_: Interpreter, statement: Statement) -> None:
        raise statement.place.error(f"`{statement.command.name}` is refused: {reason}")

    return run
