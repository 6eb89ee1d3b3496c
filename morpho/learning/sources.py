"""What `learn` is given besides its treebanks: lexicons, and settings."""

import os
from collections.abc import Iterator
from itertools import islice
from typing import Any

from morpho.analysis import alphabet, lexicon, settings
from morpho.analysis.analyser import Analyser
from morpho.compiling.build import check_tokeniser, pack_lists
from morpho.compiling.sources import read_settings_file
from morpho.dictionary.options import UNIMORPH_COLUMNS, ListOptions
from morpho.errors import SourceError
from morpho.files.container import MAGIC, Container
from morpho.files.decoding import read_lines
from morpho.files.kinds import CONLLU, HUNSPELL, TSV, kind_of
from morpho.files.streams import read_chunks, source_suffix

_SAMPLED_ROWS = 3_000
_PLAIN = (lexicon.LIST, lexicon.TRANSDUCER, lexicon.DICTIONARY, lexicon.LEARNT)


def lexicons_of(analyser: Analyser) -> Iterator[Analyser]:
    """A spelling dictionary is kept apart from a list or grammar that was compiled with it."""
    analyser.require_lexicon()
    for container in *analyser.user, analyser.container:
        for kinds, more in (
            ((lexicon.HUNSPELL,), ()),
            (_PLAIN, (settings.SECTION, alphabet.SECTION)),
        ):
            if names := [name for name in container.names if name.startswith(kinds)]:
                sections = {name: container.get(name) for name in (*names, *more)}
                yield Analyser(Container({}, container.origin).with_sections(sections)).finding(
                    "none"
                )


def is_opened(path: str) -> bool:
    """Whether `-m` is the way to open it. It also explains a file that is missing."""
    if not os.path.isfile(path):
        return not os.path.exists(path)
    return kind_of(path) is HUNSPELL or next(read_chunks(path), b"").startswith(MAGIC)


def is_table(path: str) -> bool:
    """UniMorph's files have no extension."""
    if source_suffix(path) in CONLLU:
        raise SourceError("this is a treebank, not a lexicon; name it without --lexicon", path)
    return os.path.isfile(path) and kind_of(path) in (TSV, None)


def given_settings(path: str) -> dict[str, Any]:
    found = read_settings_file(path)
    for key in sorted(found.keys() - {"name", "tokeniser"}):
        raise SourceError(f"a learnt language has no setting {key}, only name and tokeniser", path)
    check_tokeniser(found.get("tokeniser"), path)
    return found


def open_table(path: str, encoding: str | None) -> Analyser:
    """A form list, or a UniMorph table: that has its lemmas first, and they repeat more."""
    rows = [line.split("\t") for line in islice(read_lines(path, encoding), _SAMPLED_ROWS)]
    first, second = ({row[place] for row in rows if len(row) > 2} for place in (0, 1))
    columns = UNIMORPH_COLUMNS if len(first) < len(second) else None
    packed = pack_lists([path], ListOptions(encoding, columns))
    return Analyser(Container({lexicon.LIST: packed}, path))
