"""The perceptron's short way from input to CoNLL-U, with the same result as the long one.

No tokens or readings are made. Each distinct form is prepared once, and the columns for a tag are
worked out when it is first chosen; `_lines` does the rest.
"""

from morpho.disambiguation.candidates.evidence import Evidence
from morpho.disambiguation.candidates.splits import Way
from morpho.disambiguation.columns import cell, tag_cells
from morpho.disambiguation.gold import Spot
from morpho.disambiguation.memo import Memo
from morpho.disambiguation.perceptron import Perceptron
from morpho.disambiguation.streaming._lines import Form, Lines
from morpho.disambiguation.streaming.batches import Batch, ConlluBatch

_FORMS = 60_000

#: A token as one word or as several.
Division = Form | list[Form]
#: A token that its neighbours must settle: the ways to divide it, and their words.
Doubt = tuple[list[Way], list[Division]]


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

    def _token(self, form: str) -> Division | Doubt:
        evidence = self._candidates.evidence(form)
        ways = self._candidates.splitter.ways(evidence)
        divisions: list[Division] = [
            [self._form(self._candidates.evidence(*spot)) for spot in way.spots(form)]
            if len(way.words) > 1
            else self._form(evidence)
            for way in ways
        ]
        return (ways, divisions) if len(ways) > 1 else divisions[0]

    def _split(self, doubt: Doubt, forms: list[str], index: int) -> Division:
        ways, divisions = doubt
        return divisions[self._candidates.splitter.choose(ways, forms, index)[0]]

    def _cells(self, form: Form, choice: int) -> bytes:
        tag = self._perceptron.tag_of(form.word, choice)
        lemma = self._candidates.lemmatiser.lemma(form.evidence, tag)
        return f"{cell(lemma)}\t{self._tag_cells[tag]}".encode()

    def _cells_of_tag(self, tag: str) -> str:
        return "".join(f"{text or ''}\t" for text in tag_cells(tag, self._column))
