"""One match of a query, which reads its words and their context from the corpus on demand."""

from typing import NamedTuple

from morpho.corpus.query.attributes import Attributes

_WORD_ATTRIBUTES = ("lemma", "upos", "xpos", "feats", "head", "deprel", "misc")


class Hit(NamedTuple):
    """`sentence` counts from 0, and the hit is `words[start:end]` of that sentence.

    `labels` gives the position of each labelled word, counted in the same way.
    """

    sentence: int
    start: int
    end: int
    labels: dict[str, int]
    span: range  # of the sentence, among the words of the corpus
    attributes: Attributes

    @property
    def file(self) -> str:
        return self._read("file", 0, 1)[0]

    @property
    def sent_id(self) -> str:
        """The `# sent_id`, or else the number of the sentence, from 1."""
        return self._read("sent_id", 0, 1)[0]

    def words(self, attribute: str = "word") -> list[str]:
        return self._read(attribute, self.start, self.end)

    def left(self, width: int = 5, attribute: str = "word") -> list[str]:
        return self._read(attribute, max(0, self.start - width), self.start)

    def right(self, width: int = 5, attribute: str = "word") -> list[str]:
        return self._read(attribute, self.end, min(len(self.span), self.end + width))

    def written(self, width: int = 5) -> tuple[list[str], list[str], list[str]]:
        """The tokens before the hit, in it and after it. One that it touches is in it, whole."""
        start, end = max(0, self.start - width), min(len(self.span), self.end + width)
        pairs = zip(self._read("word", start, end), self._read("token", start, end), strict=True)
        sides: tuple[list[str], list[str], list[str]] = [], [], []
        # Each token, with its first word and the places of all its words.
        tokens: list[tuple[str, str, list[int]]] = []
        for at, (word, token) in enumerate(pairs, start):
            if tokens and word != token == tokens[-1][0] != tokens[-1][1] != word:
                tokens[-1][2].append(at)
            else:
                tokens.append((token, word, [at]))
        for token, _, places in tokens:
            sides[(places[-1] >= self.start) + (places[0] >= self.end)].append(token)
        return sides

    def as_dict(self, width: int = 5, extra: tuple[str, ...] = ()) -> dict[str, object]:
        """The object of `--format jsonl`, which counts from 1 as CoNLL-U does."""
        names = ("form", *_WORD_ATTRIBUTES, *extra)
        words = zip(*map(self.words, names), strict=True)
        return {
            "file": self.file,
            "sentence": self.sentence + 1,
            "sent_id": self.sent_id,
            "first": self.start + 1,
            "last": self.end,
            "left": self.left(width),
            "match": self.words(),
            "right": self.right(width),
            "words": [dict(zip(names, word, strict=True)) for word in words],
            "labels": {label: place + 1 for label, place in self.labels.items()},
        }

    def _read(self, attribute: str, start: int, end: int) -> list[str]:
        field = self.attributes.field(attribute)
        if field.by_sentence:
            return field.read(self.sentence, self.sentence + 1) * (end - start)
        return field.read(self.span.start + start, self.span.start + end)

    def __repr__(self) -> str:
        return f"<Hit {self.sent_id} [{self.start}:{self.end}] {' '.join(self.words())!r}>"
