r"""What the tab-separated formats share: escaping a cell, and the mark of a guess.

A tab or line break in a cell is written `\t`, `\n` or `\r`. A backslash is doubled only where
it could be mistaken for the start of an escape, so nearly all text is echoed unchanged.
"""

import re

from morpho.analysis.reading import Reading

GUESS = "+Guess"
_ESCAPES = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "\\": r"\\"}


def escape(cell: str) -> str:
    if cell.isprintable() and "\\" not in cell:
        return cell
    return re.sub(r"[\t\n\r]|\\(?=[\\tnr\t\n\r])", lambda match: _ESCAPES[match[0]], cell)


def marked(cell: str, reading: Reading) -> str:
    """The cell, escaped, with the mark of a guess if the reading is one."""
    return escape(cell) + GUESS if reading.source == "guess" else escape(cell)
