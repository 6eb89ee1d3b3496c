"""The files that a script reads and writes. The toolkit opens none itself: its caller does."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, Protocol

from twolevel.calculus.machine import Calculus, Machine
from twolevel.calculus.networks import from_network, from_transducer, given_node
from twolevel.diagnostics import Source, Warn, check_characters, ignore
from twolevel.expressions.tree import Node, Place
from twolevel.formats.costs import Costs
from twolevel.network import Network


class Files(Protocol):
    def exists(self, path: str) -> bool: ...

    def read_text(self, path: str) -> Source: ...

    def read_bytes(self, path: str) -> bytes: ...

    def write(self, path: str, content: Iterable[bytes]) -> None: ...


class Net(NamedTuple):
    """What the stack holds."""

    node: Node
    name: str = ""
    costs: Costs | None = None


class Kept(NamedTuple):
    """A file that was not written: its format, its networks, and how to get its bytes."""

    form: str
    nets: tuple[Net, ...]
    content: Callable[[], Iterable[bytes]]


def network_node(network: Callable[[], Network], place: Place) -> Node:
    return Node("computed", (), lambda calculus: from_network(calculus, network()), place)


class Folder:
    """Finds files from a script's own folder, or else from that of the script that was started.

    Unless it is `writing`, what is saved is kept for a later load instead.
    """

    def __init__(self, files: Files, warn: Warn, *, writing: bool) -> None:
        self._files, self._warn, self._writing = files, warn, writing
        self.base = ""
        self._kept: dict[str, Kept] = {}

    def find(self, name: str, place: Place) -> str:
        if not name:
            raise place.error("the name of a file is missing")
        own, main = (
            _joined(folder, name) for folder in (os.path.dirname(place.source.name), self.base)
        )
        found = [path for path in dict.fromkeys((own, main)) if self._files.exists(path)]
        if main in self._kept:
            return main
        if len(found) == 2:
            self._warn(place.diagnostic(f"{own} is read, though foma would read {main}"))
        if not found:
            raise place.error(f"there is no file {own}")
        return found[0]

    def text(self, name: str, place: Place) -> Source:
        return self._text(self.find(name, place))

    def _text(self, path: str) -> Source:
        if path in self._kept:
            return Source(path, b"".join(self._kept[path].content()).decode(errors="replace"))
        return self._files.read_text(path)

    def save(self, name: str, place: Place, kept: Kept) -> None:
        if not name:
            raise place.error("the name of a file is missing")
        path = _joined(self.base, name)
        if not self._writing:
            self._kept[path] = kept
        elif path == os.path.normpath(place.source.name):
            raise place.error(f"this would write over the script {path}")
        else:
            self._files.write(path, kept.content())

    def nets(self, form: str, name: str, place: Place, epsilon: str = "@0@") -> list[Net]:
        """The networks of a file whose form is foma, att, prolog, text or spaced."""
        path = self.find(name, place)
        if path in self._kept and self._kept[path].form == form:
            return list(self._kept[path].nets)
        if form == "foma":
            from twolevel.formats.foma import read_foma

            kept = self._kept.get(path)
            content = b"".join(kept.content()) if kept else self._files.read_bytes(path)
            if content.startswith(b"HFST\0"):
                from twolevel.formats.hfst import read_hfst

                parts = read_hfst(content, path)
                return [Net(given_node(part.network, place), part.name) for part in parts]
            saved = read_foma(content, path)
            return [Net(network_node(each.network, place), each.name, each.costs) for each in saved]
        source = self._text(path)
        if form == "att":
            from twolevel.formats.att import read_att

            network = read_att(source, epsilon=epsilon)
        elif form == "prolog":
            from twolevel.formats.prolog import read_prolog

            network = read_prolog(source)
        else:
            check_characters(source, ignore)
            return [Net(Node("computed", (), partial(_words, source, form == "spaced"), place))]
        return [Net(given_node(network, place))]


def _joined(folder: str, name: str) -> str:
    return os.path.normpath(os.path.join(folder, name))


def _words(source: Source, spaced: bool, calculus: Calculus) -> Machine:
    from twolevel.formats.words import read_spaced_words, read_words

    return from_transducer(calculus, *(read_spaced_words if spaced else read_words)(source))
