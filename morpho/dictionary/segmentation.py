"""Direct coding: a word is a prefix, a root and an ending whose classes match.

    [roots]       # root, its classes, lemma, inherent tag
    wis    mute,neg    wise
    [endings]     # class, ending, tag, class of a prefix that must come with it
    mute   e     JJ
    mute   er    JJR
    [prefixes]    # class, prefix, tag
    neg    un

Splitting a word at lookup would try every prefix and ending. Here the matches are made once,
as entries, and the minimal automaton shares roots and endings again, in both directions.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from morpho.dictionary.entry import Batch
from morpho.dictionary.options import ListOptions
from morpho.errors import SourceError, suggestion, warn
from morpho.files.decoding import StrPath, display_name, read_lines
from morpho.files.table_lines import Line, table_lines, unescape
from morpho.limits import MAX_SEGMENTED_FORMS
from morpho.notation import in_ud_order, join_parts, ud_parts

_BATCH_ROWS = 20_000
_COLUMNS = {
    "roots": (2, "root, classes, and optionally lemma and tag"),
    "endings": (3, "class, ending, tag, and optionally the class of a prefix"),
    "prefixes": (2, "class, prefix, and optionally a tag"),
}


class _Affix(NamedTuple):
    text: str
    tag: str
    needs: str = ""


_Classes = dict[str, list[_Affix]]


def read_segmentation(path: StrPath, options: ListOptions) -> Iterator[Batch]:
    """Every (form, lemma, tag) that a `.seg` file's tables allow."""
    file = display_name(path)
    tables = _tables(table_lines(read_lines(path, options.encoding), file))
    if not tables["roots"]:
        raise SourceError("there are no [roots]", file)
    endings, prefixes = _classes(tables["endings"]), _classes(tables["prefixes"])
    _check(tables, endings, prefixes)
    rows = (row for root in tables["roots"] for row in _root_entries(root, endings, prefixes))
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield Batch(batch, None)


def _tables(lines: Iterable[Line]) -> dict[str, list[Line]]:
    tables: dict[str, list[Line]] = {name: [] for name in _COLUMNS}
    name = ""
    for line in lines:
        if line.heading is not None:
            name = line.heading.lower()
            if name not in tables:
                raise line.error(f"no table is called {line.heading}{suggestion(name, tables)}", 0)
            continue
        if not name:
            raise line.error("expected [roots], [endings] or [prefixes] before the first row")
        least, columns = _COLUMNS[name]
        if not least <= len(line.fields) <= (3 if name == "prefixes" else 4):
            raise line.error(f"a row of [{name}] has {columns}")
        tables[name].append(line)
    return tables


def _cell(line: Line, column: int) -> str:
    """A cell's text; `0` and a missing cell are empty."""
    field = line.fields[column] if column < len(line.fields) else "0"
    return "" if field == "0" else unescape(field)


def _classes(lines: list[Line]) -> _Classes:
    classes: _Classes = {}
    for line in lines:
        for name in line.fields[0].split(","):
            affix = _Affix(_cell(line, 1), _cell(line, 2), "".join(line.fields[3:]))
            classes.setdefault(name, []).append(affix)
    return classes


def _check(tables: dict[str, list[Line]], endings: _Classes, prefixes: _Classes) -> None:
    for line in tables["endings"]:
        for name in line.fields[3:]:
            if name not in prefixes:
                raise line.error(f"no prefix has the class {name}{suggestion(name, prefixes)}", 3)
    sizes = {
        name: sum(len(prefixes[e.needs]) if e.needs else 1 for e in group)
        for name, group in endings.items()
    }
    used: set[str] = set()
    total = 0
    for root in tables["roots"]:
        names = root.fields[1].split(",")
        for name in names:
            if name not in endings and name not in prefixes:
                hint = suggestion(name, [*endings, *prefixes])
                raise root.error(f"no ending or prefix has the class {name}{hint}", 1)
        if endings.keys().isdisjoint(names):
            raise root.error("this root has no class of endings", 1)
        if not (_cell(root, 0) or _cell(root, 2)):
            raise root.error("an empty root needs a lemma", 0)
        used.update(names)
        starts = 1 + sum(len(prefixes.get(name, ())) for name in names)
        total += starts * sum(sizes.get(name, 0) for name in names)
        if total > MAX_SEGMENTED_FORMS:
            raise root.error(
                f"the tables make more than the limit of {MAX_SEGMENTED_FORMS:,} forms"
            )
    used.update(ending.needs for group in endings.values() for ending in group)
    for line in tables["endings"] + tables["prefixes"]:
        if used.isdisjoint(line.fields[0].split(",")):
            warn(f"{line.file}:{line.number}: no root has the class {line.fields[0]}")
            used.add(line.fields[0])


def _root_entries(
    root: Line, endings: _Classes, prefixes: _Classes
) -> Iterator[tuple[str, str, str]]:
    text, inherent = _cell(root, 0), _cell(root, 3)
    lemma = _cell(root, 2) or text
    names = root.fields[1].split(",")
    free = [_Affix("", ""), *(prefix for name in names for prefix in prefixes.get(name, ()))]
    for ending in (ending for name in names for ending in endings.get(name, ())):
        for prefix in prefixes[ending.needs] if ending.needs else free:
            # A prefix inflects if it has a tag or its ending asks for it; else it derives a word.
            derived = lemma if prefix.tag or ending.needs else prefix.text + lemma
            if form := prefix.text + text + ending.text:
                yield form, derived, _merged(ending.tag, inherent, prefix.tag)


def _merged(tag: str, *additions: str) -> str:
    """Tags joined by `+`. Features take CoNLL-U's order, and a later value replaces an earlier."""
    if not any(additions):
        return tag
    parts = [part for piece in (tag, *additions) if piece for part in ud_parts(piece)]
    features = {part.partition("=")[0].lower(): part for part in parts if "=" in part}
    return join_parts([*(p for p in parts if "=" not in p), *in_ud_order(features.values())])
