"""Learn a `[tokeniser]` table from a treebank.

Counts give the abbreviations, and the switches are set to whatever makes the fewest errors.
Patterns then mend the errors that remain. From Polish, for example:

    full_stops = "split"
    titles = ["prof.", "tzw."]
    joins = ["<number> _ - _ <letters>"]
"""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from morpho.learning.tokenising.cuts import learn_cuts
from morpho.learning.tokenising.ends import learn_ends
from morpho.learning.tokenising.gold_text import written
from morpho.text.conllu import Sentence

_WIDTH = 100


def learn_tokeniser(
    sentences: Sequence[Sentence], known: Callable[[str], bool] | None = None
) -> dict[str, object]:
    """The table for `Tokeniser(table, known)`. `known` says whether a lexicon has a word."""
    known = cache(known) if known else None
    texts = [text for text in map(written, sentences) if text.forms]
    table = learn_ends(texts, known)
    table |= learn_cuts(texts, table, known)
    # Switches first, and no key that says nothing.
    keys = sorted(filter(table.get, table), key=lambda key: isinstance(table[key], list))
    return {key: table[key] for key in keys}


def as_toml(table: Mapping[str, object]) -> str:
    """The table as it stands in `language.toml`."""
    lines = ["[tokeniser]"]
    for key, value in table.items():
        if not isinstance(value, list | tuple):
            lines.append(f"{key} = {_value(value)}")
        elif len(line := f"{key} = [{', '.join(map(_value, value))}]") <= _WIDTH:
            lines.append(line)
        else:
            lines += [f"{key} = [", "   "]
            for item in map(_value, value):
                if len(lines[-1]) + len(item) + 2 > _WIDTH and lines[-1].strip():
                    lines.append("   ")
                lines[-1] += f" {item},"
            lines.append("]")
    return "\n".join(lines) + "\n"


def _value(value: object) -> str:
    if isinstance(value, str) and value.isprintable() and '"' in value and "'" not in value:
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
