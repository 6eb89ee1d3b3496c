"""The perceptron's short way from input to CoNLL-U, with the same result as the long one.

No tokens or readings are made. Each distinct form is prepared once, and the columns for a tag are
worked out when it is first chosen; `_lines` does the rest.
"""

from morpho.disambiguation.candidates.evidence import Evidence
from morpho.disambiguation.columns import cell, tag_cells
from morpho.disambiguation.gold import Spot
from morpho.disambiguation.memo import Memo
from morpho.disambiguation.perceptron import Perceptron
from morpho.disambiguation.streaming._lines import Form, Lines
from morpho.disambiguation.streaming.batches import Batch, ConlluBatch

_FORMS = 60_000


class DirectTagger:
    def __init__(self, perceptron: Perceptron, column: str) -> None:
        self._perceptron = perceptron
        self._candidates = perceptron.candidates
        self._column = column
        self._words = Memo(self._word, _FORMS, len)
        self._tokens = Memo(self._token, _FORMS, len)
        self._tag_cells = Memo(self._cells_of_tag)
        self._lines = Lines(perceptron.decoder.choose, self._cells)

    def tag(self, batch: Batch) -> bytes | None:
        """The output; None for CoNLL-U that is not plain and tidy, and so needs the parser."""
        if isinstance(batch, ConlluBatch):
            if b"Undecided=" in batch.content:
                return None
            return self._lines.given(batch.content, self._words)
        output = []
        for sentence in batch:
            forms = sentence.forms.split(" ")
            output.append(sentence.comments().encode())
            output.append(self._lines.raw(forms, sentence.spaces, self._tokens, self._split))
        return b"".join(output)

    def _form(self, evidence: Evidence) -> Form:
        return Form(evidence.form.encode(), self._perceptron.word(evidence), evidence)

    def _word(self, key: bytes) -> Form:
        """The key is a form; or a form, its multiword token and its place, between tabs."""
        form, *inside = key.decode().split("\t")
        spot = Spot(form, inside[0], int(inside[1])) if inside else (form,)
        return self._form(self._candidates.evidence(*spot))

    def _token(self, form: str) -> list[list[Form] | object]:
        """The words of each way to divide a token, and then the ways."""
        evidence = self._candidates.evidence(form)
        ways = self._candidates.splitter.ways(evidence)
        divisions = [
            [self._form(self._candidates.evidence(*spot)) for spot in way.spots(form)]
            if len(way.words) > 1
            else [self._form(evidence)]
            for way in ways
        ]
        return [*divisions, ways] if len(ways) > 1 else [*divisions]

    def _split(self, divisions: list[object], forms: list[str], index: int) -> object:
        ways = divisions[-1]
        assert isinstance(ways, list)
        return divisions[self._candidates.splitter.choose(ways, forms, index)[0]]

    def _cells(self, form: Form, choice: int) -> tuple[bytes | None, ...]:
        tag = self._perceptron.tag_of(form.word, choice)
        lemma = self._candidates.lemmatiser.lemma(form.evidence, tag)
        return cell(lemma).encode(), *self._tag_cells[tag]

    def _cells_of_tag(self, tag: str) -> tuple[bytes | None, ...]:
        return tuple(
            None if text is None else text.encode() for text in tag_cells(tag, self._column)
        )
