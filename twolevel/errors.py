"""What the errors of the toolkit and of the analyser share. Every command imports this."""

from collections.abc import Iterable


class MorphoError(Exception):
    """Bad input of any kind."""

    # Its public name, which tracebacks show.
    __module__ = "morpho.errors"


def suggestion(name: str, names: Iterable[str], cutoff: float = 0.6) -> str:
    """The end of a message about an unknown `name`: the closest of `names`, if any is close."""
    from difflib import get_close_matches

    known = {known.casefold(): known for known in sorted(names)}
    close = get_close_matches(name[:100].casefold(), known, 1, cutoff)
    return f"; did you mean {known[close[0]]}?" if close else ""
