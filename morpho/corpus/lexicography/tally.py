"""Count the words of raw and tagged texts. Memory grows with the vocabulary, not the text."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from morpho.files.decoding import StrPath, display_name, read_blocks, source_suffix
from morpho.text import conllu
from morpho.text.tokeniser import Tokeniser

_CHARACTERS_TO_TELL = 1 << 20


class Use(NamedTuple):
    """A word as a text shows it. What the text does not say is empty."""

    form: str
    lemma: str = ""
    tag: str = ""
    xpos: str = ""


@dataclass
class Tally:
    """`joined` has the multiword tokens, each with the lemma of its first word."""

    words: Counter[Use] = field(default_factory=Counter)
    joined: Counter[Use] = field(default_factory=Counter)


def tally(
    paths: Iterable[StrPath], tokeniser: Tokeniser | None = None, encoding: str | None = None
) -> Tally:
    """Count files of CoNLL-U or raw text, telling them apart by name and content."""
    found = Tally()
    tokeniser = tokeniser or Tokeniser()
    for path in paths:
        pieces = (block.decode() for block in read_blocks(path, encoding))
        head = _head(pieces)
        text = chain([head], pieces)
        if source_suffix(path) == ".conllu" or conllu.looks_like_conllu(head.split("\n")):
            lines = (line for piece in text for line in piece.split("\n")[:-1])
            for sentence in conllu.parse(lines, display_name(path)):
                _add_sentence(found, sentence)
        else:
            forms = Counter(chain.from_iterable(span.forms for span in tokeniser.sentences(text)))
            found.words.update({Use(form): count for form, count in forms.items()})
    return found


def _head(pieces: Iterator[str]) -> str:
    head = ""
    for piece in pieces:
        head += piece
        if len(head) > _CHARACTERS_TO_TELL:
            break
    return head


def _add_sentence(found: Tally, sentence: conllu.Sentence) -> None:
    for token in sentence.tokens:
        uses = [_use(word) for word in token.words]
        for use in uses:
            found.words[use] += 1
        if len(uses) > 1:
            rest = "".join(f"+&{use.lemma}+{use.tag}" for use in uses[1:])
            found.joined[Use(token.form, uses[0].lemma, uses[0].tag + rest)] += 1


def _use(word: conllu.Row) -> Use:
    lemma = "" if word.lemma == "_" != word.form else word.lemma
    xpos = "" if word.xpos == "_" else word.xpos
    return Use(word.form, lemma, xpos if word.upos == "_" else word.tag, xpos)
