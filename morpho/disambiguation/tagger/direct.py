"""The perceptron's short way from input to CoNLL-U, with the same result as the long one.

No tokens or readings are made. Each distinct form is prepared once, and the columns for a tag are
worked out when it is first chosen; `_lines` does the rest.
"""

from morpho.cache import Memo
from morpho.disambiguation.candidates.evidence import Evidence
from morpho.disambiguation.candidates.splits import Segmentation
from morpho.disambiguation.perceptron import Perceptron
from morpho.disambiguation.tagger.batches import Batch
from morpho.text.conllu._rows import Form, Lines
from morpho.text.conllu.boundaries import ConlluBatch
from morpho.text.conllu.columns import cell, tag_cells

_FORMS = 50_000

#: A given word: its form, or that with its multiword token and its place there.
Key = bytes | tuple[bytes, bytes, int]
#: A token as one word or as several.
Division = Form | list[Form]
#: A token that its neighbours must settle: the ways to divide it, and their words.
Ambiguity = tuple[list[Segmentation], list[Division]]


class DirectTagger:
    def __init__(self, perceptron: Perceptron, column: str) -> None:
        self._perceptron = perceptron
        self._candidates = perceptron.candidates
        self._column = column
        self._words = Memo(self._word, _FORMS, _letters)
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
            forms = sentence.forms.split("\t")
            output.append(sentence.comments().encode())
            output.append(self._lines.raw(forms, sentence.spaces, self._tokens, self._split))
        return b"".join(output)

    def _form(self, occurrence: tuple[str, str, int], evidence: Evidence | None = None) -> Form:
        evidence = evidence or self._candidates.evidence(*occurrence)
        return Form(occurrence[0].encode(), self._perceptron.word(evidence), occurrence, evidence)

    def _word(self, key: Key) -> Form:
        if isinstance(key, bytes):
            return self._form((key.decode(), "", 0))
        return self._form((key[0].decode(), key[1].decode(), key[2]))

    def _token(self, form: str) -> Division | Ambiguity:
        evidence = self._candidates.evidence(form)
        ways = self._candidates.splitter.segmentations(evidence)
        divisions: list[Division] = [
            list(map(self._form, way.occurrences(form)))
            if len(way.words) > 1
            else self._form((form, "", 0), evidence)
            for way in ways
        ]
        return (ways, divisions) if len(ways) > 1 else divisions[0]

    def _split(self, ambiguity: Ambiguity, forms: list[str], index: int) -> Division:
        ways, divisions = ambiguity
        return divisions[self._candidates.splitter.choose(ways, forms, index)[0]]

    def _cells(self, form: Form, choice: int) -> bytes:
        tag = self._perceptron.tag_of(form.word, choice)
        # Evidence is large, and most forms never need it again.
        evidence, form.evidence = form.evidence or self._candidates.evidence(*form.occurrence), None
        lemma = self._candidates.lemmatiser.lemma(evidence, tag)
        return f"{cell(lemma)}\t{self._tag_cells[tag]}".encode()

    def _cells_of_tag(self, tag: str) -> str:
        return "".join(f"{text or ''}\t" for text in tag_cells(tag, self._column))


def _letters(key: Key) -> int:
    return len(key) if isinstance(key, bytes) else len(key[0]) + len(key[1])
