"""A treebank's sentences as running text.

The forms and `SpaceAfter` make the text. `# text` gives the spaces instead if it has the same
characters, since some treebanks have no `SpaceAfter`.
"""

from typing import NamedTuple

from morpho.text.conllu import Sentence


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
