"""A treebank's sentences as running text.

The forms and `SpaceAfter` make the text. `# text` gives the spaces instead if it has the same
characters, since some treebanks have no `SpaceAfter`.
"""

from itertools import pairwise
from typing import NamedTuple

from morpho.text.conllu import Row, Sentence

# A text that joins more of its words than this is written without spaces.
_MOST_JOINED = 0.34


class Written(NamedTuple):
    """A sentence's tokens, and for each whether a space follows it. One follows the last."""

    forms: list[str]
    spaces: list[bool]

    @property
    def text(self) -> str:
        return "".join(form + " " * space for form, space in zip(*self, strict=True))


def written(sentence: Sentence) -> Written:
    tokens = [token for token in sentence.tokens if token.form.strip()]
    forms = [" ".join(token.form.split()) for token in tokens]
    spaces = _spaces_in(sentence.get_comment("text") or "", forms)
    spaces = spaces or [token.row.space_after for token in tokens]
    return Written(forms, [*spaces[:-1], True][: len(forms)])


def with_ranges(sentence: Sentence) -> Sentence:
    """Words that meet inside a run of letters, as `czytał` and `em` do, become a multiword token.

    Some treebanks mark them only by `SpaceAfter`, but no tokeniser can cut there without a tagger.
    """
    if not any("SpaceAfter=No" in row.misc and row.form[-1:].isalpha() for row in sentence.rows):
        return sentence
    tokens = sentence.tokens
    runs = [tokens[:1]]
    for before, token in pairwise(tokens):
        meets = (before.form[-1:] + token.form[:1]).isalpha() and not before.row.space_after
        if meets and len(before.words) == len(token.words) == 1:
            runs[-1].append(token)
        else:
            runs.append([token])
    if not 0 < len(tokens) - len(runs) <= _MOST_JOINED * len(tokens):
        return sentence
    rows = []
    for run in runs:
        first, last = run[0].row, run[-1].row
        if run[1:]:
            form = "".join(token.form for token in run)
            rows.append(Row(f"{first.id}-{last.id}", form, misc=last.misc, line=first.line))
        elif first.is_range:
            rows.append(first)
        rows += (word for token in run for word in token.words)
    return Sentence(rows, sentence.comments, sentence.line)


def _spaces_in(text: str, forms: list[str]) -> list[bool] | None:
    text = " ".join(text.split())
    spaces = []
    place = 0
    for form in forms:
        if not text.startswith(form, place):
            return None
        place += len(form)
        spaces.append(text.startswith(" ", place))
        place += spaces[-1]
    return spaces if place == len(text) else None
