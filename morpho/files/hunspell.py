"""Which of Hunspell's files belong together."""

import os
import re
from collections.abc import Sequence

from morpho.errors import MorphoError, UsageError, warn
from morpho.files.streams import COMPRESSED, source_suffix


def partner_of(path: str) -> str | None:
    """The .dic beside an .aff, or the .aff beside a .dic."""
    found = re.fullmatch(r"(?is)(.*)\.(aff|dic)(?:\.gz|\.xz)?", path)
    other = ".dic" if found and found[2].lower() == "aff" else ".aff"
    names = (
        (
            found[1] + case + packed
            for case in (other, other.upper())
            for packed in ("", *COMPRESSED)
        )
        if found
        else ()
    )
    return next(filter(os.path.isfile, names), None)


def pair_of(paths: Sequence[str]) -> tuple[str | None, list[str]]:
    """The affix file, if there is any, and the dictionaries with the main one first."""
    named = [path for path in paths if source_suffix(path) == ".aff"]
    files = [path for path in paths if path not in named]
    affix_files = list(dict.fromkeys(named or filter(None, map(partner_of, files))))
    if len(named) > 1 and len(affix_files) > 1:
        raise UsageError(f"{named[0]} and {named[1]}: a model has one affix file")
    if not affix_files:
        return None, files
    for other in affix_files[1:]:
        if not _is_same(other, affix_files[0]):
            warn(f"{other} is left out, as a model has one affix file: {affix_files[0]}")
    main = partner_of(affix_files[0])
    main = next((name for name in files if main and _is_same(name, main)), main)
    if named and not os.path.exists(named[0]):
        raise MorphoError(f"{named[0]}: no such file")
    if main is None and not files:
        raise MorphoError(f"{named[0]}: its .dic file is missing; put it beside it, or name it")
    return affix_files[0], list(dict.fromkeys(filter(None, [main, *files])))


def _is_same(one: str, other: str) -> bool:
    return os.path.exists(one) and os.path.samefile(one, other)
