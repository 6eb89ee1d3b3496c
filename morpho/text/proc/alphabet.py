"""Tells the kernel what each symbol of a network does, and what each character of a text is."""

import re
from collections.abc import Callable
from typing import NamedTuple
from unicodedata import category

from morpho.text.proc._kernel import Role, Section, Trait
from twolevel.network import (
    ANALYSIS_ONLY,
    GENERATION_ONLY,
    IDENTITY,
    MARKS,
    SECTION_MARKS,
    UNKNOWN,
    Network,
)

_RESERVED = "[]{}^$/\\@<>"
_ESCAPES = str.maketrans({sign: f"\\{sign}" for sign in _RESERVED})
_PREFIXES = (":co:", ":compound:", "@co:", "@compound:", "compound-")
_COMPOUNDING = {
    f"<{prefix}{name}>": role
    for prefix in _PREFIXES
    for name, role in (("only-L", Role.FIRST_PART), ("R", Role.LAST_PART))
}
_LATIN_SIGNS = ("Sk", "So", "No")
_TAG = re.compile("<.+>")


class Symbol(NamedTuple):
    """`code` is what an arc with it writes, and `read` what it reads; see index.pxi."""

    role: Role = Role.PLAIN
    code: int = 0
    read: tuple[int, ...] = ()
    text: bytes = b""
    section: int = Section.STANDARD
    flag: tuple[int, int, int] = (0, 0, 0)


def symbols(network: Network, generating: bool, compounds: bool) -> list[Symbol]:
    special = {
        IDENTITY: Symbol(Role.COPY),
        UNKNOWN: Symbol(Role.ANY, ord("?")),
        ANALYSIS_ONLY: Symbol(Role.BARRED if generating else Role.PLAIN),
        GENERATION_ONLY: Symbol(Role.PLAIN if generating else Role.BARRED),
    }
    for kind, mark in SECTION_MARKS.items():
        special[mark] = Symbol(Role.SECTION, section=Section[kind.upper()])
    if others := [
        name for name in network.symbols[1:] if name[:1] == "@" != name and name not in MARKS
    ]:
        from morpho.automaton.transducer_packer import flag_numbers

        special |= {name: Symbol(Role.FLAG, flag=n) for name, n in flag_numbers(others).items()}
    found = [Symbol()]
    for number, name in enumerate(network.symbols[1:], 1):
        role = Role.PLAIN
        if compounds and network.letters is not None:
            role = Role.JOIN if name == "+" else _COMPOUNDING.get(name, role)
        elif compounds and name.endswith(("+", "#")):
            role = Role.JOIN
        if name in special:
            found.append(special[name])
        elif role in (Role.FIRST_PART, Role.LAST_PART):
            found.append(Symbol(role))
        elif len(name) == 1:
            found.append(Symbol(role, ord(name), (ord(name),)))
        elif _TAG.fullmatch(name):
            found.append(Symbol(role, -number, (-number,), name.encode()))
        else:
            text = name.translate(_ESCAPES).encode()
            found.append(Symbol(role, -number, tuple(map(ord, name)), text))
    return found


def describer(network: Network) -> Callable[[int], tuple[int, int, int]]:
    """A function from a character's code to its traits, its small form and its capital."""
    known, declared = set(network.symbols), set(network.letters or "")

    def describe(code: int) -> tuple[int, int, int]:
        character = chr(code)
        kind = category(character)
        if network.letters is None:
            is_sign = (
                kind[0] == "P" or kind in ("Sm", "Sc") or (code < 256 and kind in _LATIN_SIGNS)
            )
            is_letter = code > 0 and not (character.isspace() or is_sign)
        else:
            is_letter = kind[0] == "L" or kind == "Nd" or character in declared
        traits = {
            Trait.KNOWN: True,
            Trait.ALPHABETIC: is_letter and character != " ",
            Trait.SPACE: character.isspace(),
            Trait.CAPITAL: kind == "Lu",
            Trait.SMALL: kind == "Ll",
            Trait.DECLARED: character in declared,
            Trait.FOREIGN: character not in known,
            Trait.RESERVED: character in _RESERVED,
        }
        # Both tools change a character at a time, so ß has no capital.
        capital = next(c for c in (character.upper(), character.title(), character) if len(c) == 1)
        bits = sum(trait for trait, holds in traits.items() if holds)
        return bits, ord(character.lower()[0]), ord(capital)

    return describe
