"""Gives a verb the lemma that it has with its separated particle: `rufe … an` is `anrufen`."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from morpho.errors import ModelError
from morpho.files.bundled import LANGUAGES, language_folder
from morpho.files.languages import RUNTIME_FILE, folders_named, runtime_settings
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_ENDS_CLAUSE = frozenset({"PUNCT", "CCONJ", "SCONJ"})
_MAY_BE_PARTICLE = frozenset({"ADP", "ADV", "PART", "ADJ", "NOUN"})
_SENTENCE_ENDS = frozenset(".!?;:")


class _Words(NamedTuple):
    """A particle may stand before `comparisons`. Other adpositions may follow `stacking` ones."""

    comparisons: frozenset[str] = frozenset()
    stacking: frozenset[str] = frozenset()


def with_particles(tokens: Sequence[Token], analyser: "Analyser") -> list[Token]:
    """A particle closes its clause. It joins the nearest finite verb that the lexicon has it with.

    An adposition may join any such verb. Another word, such as an adverb, joins one only where the
    lexicon lists the pair, and does not merely derive it.
    """
    comparisons, stacking = _words_of(analyser.settings.get("name"))
    result = list(tokens)
    verbs: list[int] = []
    for at, token in enumerate(tokens):
        following = tokens[at + 1] if at + 1 < len(tokens) else None
        closes = not following or following.pos in _ENDS_CLAUSE or following.form in comparisons
        if token.form in _SENTENCE_ENDS:
            verbs.clear()
        elif token.pos in ("VERB", "AUX") and (
            "Mood" in token.features or "Person" in token.features
        ):
            verbs.append(at)
        elif (
            token.pos in _MAY_BE_PARTICLE
            and not token.words
            and (closes or (_is_stranded(token, following) and token.lemma not in stacking))
        ):
            for verb in reversed(verbs):
                if lemma := _joined(token, tokens[verb], analyser):
                    result[verb] = _with_lemma(tokens[verb], lemma)
                    verbs.remove(verb)
                    break
    return result


def _is_stranded(token: Token, following: Token | None) -> bool:
    """As in `Er kam an in Berlin`, where no noun phrase follows an adposition."""
    return token.pos == "ADP" and following is not None and following.pos == "ADP"


@cache
def _words_of(language: str | None) -> _Words:
    """Those in the language's own folder, or else the bundled ones that are marked `default`."""
    folder = next(folders_named(language), None)
    table = runtime_settings(folder).get("particles") if folder else None
    if table is None:
        tables = (runtime_settings(language_folder(c)).get("particles", {}) for c in LANGUAGES)
        table = next((each for each in tables if each.get("default")), {})
    lists = [table.get(key, []) if isinstance(table, dict) else None for key in _Words._fields]
    if not all(isinstance(each, list) and all(isinstance(w, str) for w in each) for each in lists):
        raise ModelError(f"{folder}: in {RUNTIME_FILE}, [particles] needs lists of words in quotes")
    return _Words(*(frozenset(words or ()) for words in lists))


def _joined(particle: Token, verb: Token, analyser: "Analyser") -> str | None:
    lemma = particle.form.lower() + verb.lemma
    for reading in analyser.analyse(lemma, exact=True):
        if reading.lemma == lemma and reading.pos == "VERB":
            is_listed = not analyser.is_fallback(reading)
            return lemma if is_listed or particle.pos == "ADP" else None
    return None


def _with_lemma(token: Token, lemma: str) -> Token:
    reading = token.reading._replace(lemma=lemma)
    scores = {reading if each == token.reading else each: n for each, n in token.scores.items()}
    return token._replace(readings=(reading, *token.readings[1:]), scores=scores)
