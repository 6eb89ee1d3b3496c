"""Count the words of raw and tagged texts. Memory grows with the vocabulary, not the text."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from morpho.files.decoding import StrPath, display_name, read_blocks, source_suffix
from morpho.files.kinds import CONLLU
from morpho.notation import join_words
from morpho.text import conllu
from morpho.text.conllu.boundaries import lines_in, sniff
from morpho.text.conllu.writer import sentence_of
from morpho.text.token import Token
from morpho.text.tokeniser import Tokeniser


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
    paths: Iterable[StrPath],
    tokeniser: Tokeniser | None = None,
    encoding: str | None = None,
    boundary: str = "",
    tag: Callable[[list[str]], list[Token]] | None = None,
) -> Tally:
    """Count files of CoNLL-U or raw text, telling them apart by name and content.

    `boundary` joins the words of a multiword token, as a model's `word_boundary` does. `tag`
    gives the words of raw text their lemmas and tags.
    """
    found = Tally()
    tokeniser = tokeniser or Tokeniser()
    for path in paths:
        is_conllu, blocks = sniff(read_blocks(path, encoding))
        if is_conllu or source_suffix(path) == CONLLU[0]:
            for sentence in conllu.parse(lines_in(blocks), display_name(path)):
                _add_sentence(found, sentence, boundary)
        elif tag:
            for span in tokeniser.sentences(block.decode() for block in blocks):
                _add_sentence(found, sentence_of(tag(span.forms)), boundary)
        else:
            text = (block.decode() for block in blocks)
            forms = Counter(chain.from_iterable(span.forms for span in tokeniser.sentences(text)))
            found.words.update({Use(form): count for form, count in forms.items()})
    return found


def _add_sentence(found: Tally, sentence: conllu.Sentence, boundary: str) -> None:
    for token in sentence.tokens:
        uses = [_use(word) for word in token.words]
        for use in uses:
            found.words[use] += 1
        if len(uses) > 1:
            tag = join_words([(use.lemma, use.tag) for use in uses], boundary)
            found.joined[Use(token.form, uses[0].lemma, tag)] += 1


def _use(word: conllu.Row) -> Use:
    lemma = "" if word.lemma == "_" != word.form else word.lemma
    xpos = "" if word.xpos == "_" else word.xpos
    return Use(word.form, lemma, xpos if word.upos == "_" else word.tag, xpos)
