"""Finds the files of a dictionary, and reads them together."""

import os
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from morpho.errors import SourceError, notice, warn
from morpho.files.streams import read_bytes
from morpho.hunspell.affixes import UNSUPPORTED, Affixes, parse_affixes
from morpho.hunspell.entries import (
    Homonyms,
    add_entries,
    add_personal,
    is_hyphenation,
    is_personal,
    read_entries,
)
from morpho.hunspell.rules import FORBIDDING, Entry
from morpho.hunspell.text import Fault, split_lines


class Source(NamedTuple):
    """`files` are the dictionaries and personal lists, as entries number them."""

    affixes: Affixes
    homonyms: Homonyms
    files: list[str]
    faults: list[Fault]

    def report(self) -> None:
        """One warning for all the sloppy lines, and a notice for each option that is not obeyed."""
        for name in UNSUPPORTED.keys() & self.affixes.lines.keys():
            place = f"{self.affixes.name}:{self.affixes.lines[name]}"
            notice(f"{place}: {name} is not supported, so {UNSUPPORTED[name]}")
        if faults := [fault for fault in self.faults if not fault.is_harmless]:
            more = f" (`morpho fst lint` lists {len(faults) - 1:,} more)" * (len(faults) > 1)
            warn(SourceError(faults[0].cause + more, faults[0].file, faults[0].line))


def read_source(affix_file: str | None, files: Sequence[str]) -> Source:
    """Without an affix file, the words are in UTF-8 and do not inflect."""
    affixes = Affixes(options={"SET": "utf-8", "FORBIDDENWORD": FORBIDDING})
    if affix_file:
        affixes = parse_affixes(split_lines(affix_file, read_bytes(affix_file)))
    source = read_more(affixes, files, lambda _: ())
    entries = () if affix_file else chain.from_iterable(source.homonyms.values())
    if flagged := next((e for e in entries if e.flags and e.flags[0] < FORBIDDING), None):
        cause = "the .aff file is missing, so flags have no effect; put it beside this, or name it"
        source.faults.insert(0, Fault(files[flagged.file], flagged.line, cause))
    return source


def read_more(
    affixes: Affixes, files: Sequence[str], earlier: Callable[[str], Iterable[Entry]]
) -> Source:
    """With the `earlier` entries of each stem that the files name."""
    homonyms = Homonyms(earlier)
    faults = list(affixes.faults)
    for at, name in enumerate(map(os.fspath, files)):
        file = split_lines(name, read_bytes(name))
        is_main = at == 0 and affixes.name
        if is_hyphenation(file):
            cause = "these are patterns for hyphenation, not a spelling dictionary"
            if len(files) == 1:
                raise SourceError(cause, name, 1)
            notice(f"{name} is left out: {cause}")
        elif is_personal(file) and not is_main:
            add_personal(homonyms, file, affixes, faults, at)
        else:
            add_entries(homonyms, read_entries(file, affixes, faults, at), affixes)
    return Source(affixes, homonyms, list(files), faults)
