"""A sentence of raw text, as tokens and the whitespace between them."""

from itertools import accumulate


class Span:
    """Tokens that follow each other. `gaps[i]` is the whitespace before `forms[i]`.

    `start` is the offset of the first token, in characters. `complete` is false for the part
    of a sentence that is given out before its end has been seen.
    """

    __slots__ = ("_spaced", "complete", "forms", "gaps", "paragraph", "start")

    def __init__(
        self,
        forms: list[str],
        gaps: list[str],
        start: int,
        paragraph: bool = False,
        complete: bool = True,
        spaced: bool = True,
    ) -> None:
        self.forms = forms
        self.gaps = gaps
        self.start = start
        self.paragraph = paragraph
        self.complete = complete
        self._spaced = spaced

    def spaced(self, texts: list[str]) -> list[str]:
        """Each gap, and after it the text that stands for its token."""
        both = self.gaps * 2
        both[::2] = self.gaps
        both[1::2] = texts
        return both

    @property
    def text(self) -> str:
        """The original, from the first token to the last."""
        return "".join(self.spaced(self.forms)[1:])

    @property
    def spaces(self) -> bytes:
        """For each token, 1 if whitespace or the end of the text follows it."""
        return bytes([*map(bool, self.gaps[1:]), self._spaced][: len(self.forms)])

    def offsets(self) -> list[tuple[int, int]]:
        """The start and end of each token in the original, in characters."""
        lengths = map(len, self.spaced(self.forms)[1:])
        edges = accumulate(lengths, initial=self.start)
        return list(zip(edges, edges, strict=False))

    def __repr__(self) -> str:
        return f"Span({self.forms}, start={self.start})"
