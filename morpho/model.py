"""The public face of morpho: load or make a model, then analyse, generate and tag."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

from morpho.analysis import lexicon
from morpho.analysis._finder import Analysing
from morpho.analysis.analyser import Analyser
from morpho.analysis.reading import Reading
from morpho.arguments import optional_text, path_of, plain_text, several, text_mapping, wrong_type
from morpho.cache.locks import lazy, no_fork
from morpho.errors import STRICT, ModelError, MorphoError, UsageError, notice
from morpho.files.container import Container
from morpho.files.languages import codes, folder_of, model_file
from morpho.files.streams import StrPath, read_chunks
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.dictionary.options import ListOptions
    from morpho.disambiguation.tagger import Tagger
    from morpho.disambiguation.training.corpora import Corpora
    from morpho.disambiguation.training.evaluation import Report
    from twolevel.network import Network

_SLOW_SECONDS, _SLOW_BYTES = 1, 2 << 20


class Model(Analysing):
    """A lexicon, perhaps with a guesser and a tagger. It is immutable and can be pickled."""

    # The arguments that choose the tagger: statistics, back end, options and their encoding.
    _choice: tuple[Any, ...] = ()

    def __init__(self, analyser: Analyser) -> None:
        if not isinstance(analyser, Analyser):
            raise wrong_type(analyser, "analyser", "that of a model", "morpho.load opens one")
        super().__init__(analyser.finder)
        self.analyser = analyser
        self.container = analyser.container

    def __reduce__(self) -> tuple[Any, ...]:
        state = {name: value for name, value in vars(self).items() if name != "container"}
        if not self._choice:
            state.pop("tagger", None)
        return _restored, (type(self), self.analyser), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)

    def __repr__(self) -> str:
        return f"<morpho.Model {self.container.origin}>"

    def analyse_many(
        self, words: Iterable[str], *, exact: bool = False, guess: bool = True
    ) -> list[list[Reading]]:
        """The readings of each word. Other threads run while the kernel searches."""
        return self.analyser.analyse_many(_words(words, "analyse takes one word"), exact, guess)

    def generate(
        self,
        lemma: str,
        tag: str | Mapping[str, str] = "",
        *,
        exact: bool = False,
        best: bool = False,
        guess: bool = False,
    ) -> list[str]:
        """The forms of `lemma` that have `tag`, which may be partial unless `exact`.

        `tag` may be features, as in `{"Number": "Plur"}`; `exact` then allows no others. Without
        `tag`, the first argument may be a whole analysis string. The standard form comes first,
        and `best` leaves out the others, such as old spellings. With `guess`, an unknown lemma is
        inflected like the known ones that end as it does.
        """
        lemma = plain_text(lemma, "lemma")
        if isinstance(tag, Mapping):
            with no_fork():
                from morpho.analysis.queries import tag_of

            features = text_mapping(tag, "features")
            forms, tag = (
                self.analyser.inflect(lemma, features, exact, best, guess),
                tag_of(features),
            )
        else:
            tag = plain_text(tag, "tag", "a mapping will do too")
            forms = self.analyser.generate(lemma, tag, exact, best, guess)
        if not (forms or exact):
            self.analyser.warn_of_slips(f"{lemma}\t{tag}" if tag else lemma)
        return forms

    def paradigm(self, query: str, *, guess: bool = False) -> list[tuple[str, Reading]]:
        """Each form of a lemma or partial analysis, with its reading."""
        return self.analyser.forms(plain_text(query, "query"), guess=guess)

    def suggest(self, word: str, *, limit: int = 5, distance: int = 2) -> list[str]:
        """The known words that are at most `distance` edits from `word`, the likeliest first."""
        for name, value in ("limit", limit), ("distance", distance):
            if not isinstance(value, int):
                raise wrong_type(value, name, "an int")
        return self.analyser.suggester.suggest(plain_text(word, "word"), limit, distance)

    def tag(self, text: str, *, particles: bool = False) -> list[list[Token]]:
        """The sentences of `text`, as tokens with one reading chosen and the rest kept.

        With `particles`, a verb's lemma includes its separated particle.
        """
        text = plain_text(
            text, "text", "tag_words takes a list of words, and tag_many one of texts"
        )
        sentences = self.tagger.tag(text)
        return list(map(self.tagger.with_particles, sentences)) if particles else sentences

    def tag_words(self, words: Iterable[str]) -> list[Token]:
        """A token for each word of one sentence that is cut already."""
        forms = _words(words, "tag takes a text")
        if blank := [place for place, form in enumerate(forms, 1) if not form.strip()]:
            raise MorphoError(f"word {blank[0]} is empty")
        return self.tagger.tag_tokens(forms)

    def tag_many(self, texts: Iterable[str]) -> Iterator[list[list[Token]]]:
        """What `tag` gives for each text, in order. A text is read when its result is asked for."""
        return map(self.tag, several(texts, "texts", "tag takes one text"))

    def evaluate(self, gold: "Corpora", *, encoding: str | None = None) -> "Report":
        """Score the tagger on correctly tagged CoNLL-U files or sentences."""
        from morpho.disambiguation.training.corpora import open_corpora
        from morpho.disambiguation.training.evaluation import evaluate

        corpora = open_corpora(gold, optional_text(encoding, "encoding"))
        return evaluate(self.tagger, (sentence for corpus in corpora for sentence in corpus))

    def with_tagger(
        self,
        statistics: str | None = None,
        *,
        backend: str | None = None,
        options: Mapping[str, str] | None = None,
        encoding: str | None = None,
    ) -> Self:
        """The same model with another of its sets of statistics, other back ends or options."""
        from copy import copy

        model = copy(self)
        vars(model).pop("tagger", None)
        model._choice = (
            optional_text(statistics, "statistics") or next(iter(self._choice), None),
            optional_text(backend, "backend"),
            _options(options),
            optional_text(encoding, "encoding"),
        )
        model.tagger  # noqa: B018 (a fault in the choice shows now)
        return model

    @lazy
    def tagger(self) -> "Tagger":
        """The chain of back ends that the model tags with."""
        from morpho.disambiguation.tagger import Tagger

        return Tagger(self.container, self.analyser, *self._choice)

    def save(self, path: StrPath) -> None:
        """Write the model atomically. User lists and the choice of a tagger are not part of it."""
        self.container.with_sections({lexicon.USER_STEMS: None}).save(path_of(path, "path"))


def load(
    model: StrPath,
    *,
    user: StrPath | Iterable[StrPath] = (),
    encoding: str | None = None,
    surface: str = "",
) -> Model:
    """Open a `.morpho`, `.fcd` or `.dic` file, another tool's compiled file, or a language.

    The `user` lists, in `encoding`, are consulted before the model. `surface` is as in `compile`.
    """
    encoding = optional_text(encoding, "encoding")
    paths = [user] if isinstance(user, str | os.PathLike) else several(user, "user")
    paths = [path_of(path, "a user list") for path in paths]
    if not paths:
        return Model(Analyser(_open(model, surface)))
    from morpho.compiling.user_lists import with_user_lists

    return Model(Analyser(*with_user_lists(_open(model, surface), paths, encoding)))


def compile(
    sources: "StrPath | Network | Sequence[StrPath | Network]",
    *,
    strict: bool = False,
    resolve: bool = False,
    guesser: bool = False,
    then: StrPath | Sequence[StrPath] = (),
    directions: bool = False,
    variant: str = "",
    alt: str = "",
    graphemes: str = "auto",
    surface: str = "",
    entry: str = "",
    encoding: str | None = None,
    lists: "ListOptions | None" = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Model:
    """Build a model from form lists, grammars, language folders and `twolevel` networks.

    `strict` turns warnings into errors, `resolve` resolves left-arrow conflicts, and `guesser`
    learns to guess unknown words. `lists` says how to read lists; `progress` is told each step.
    `then` are stages of rules. The six after it say how to read other tools' files, as the
    options of `morpho compile` do.
    """
    from morpho.analysis.settings import find_fault
    from morpho.compiling.build import build
    from morpho.compiling.sources import Choices, gather
    from morpho.dictionary.options import ListOptions
    from twolevel.network import Network

    one = isinstance(sources, str | bytes) or not isinstance(sources, Iterable)
    given: list[Any] = [sources] if one else list(sources)  # type: ignore[arg-type]
    networks = [source for source in given if isinstance(source, Network)]
    paths = [path_of(source, "a source") for source in given if not isinstance(source, Network)]
    options = ListOptions() if lists is None else lists
    if not isinstance(options, ListOptions):
        raise wrong_type(lists, "lists", "a ListOptions")
    options = options._replace(encoding=optional_text(encoding, "encoding") or options.encoding)
    stages = [then] if isinstance(then, str | bytes) or not isinstance(then, Iterable) else then
    texts = map(plain_text, (variant, alt, graphemes, surface, entry), Choices._fields[2:])
    choices = Choices(tuple(path_of(stage, "a stage") for stage in stages), directions, *texts)
    if fault := find_fault({"graphemes": graphemes, "surface": surface}):
        raise UsageError(fault[1])
    restore = STRICT.set(strict)
    try:
        found = gather(paths, choices)
        return Model(Analyser(build(found, networks, options, resolve, guesser, progress)))
    finally:
        STRICT.reset(restore)


def train(
    corpora: "Corpora",
    model: Model | StrPath | None = None,
    *,
    backend: str = "perceptron",
    options: Mapping[str, str] | None = None,
    name: str = "default",
    column: str = "auto",
    encoding: str | None = None,
) -> Model:
    """A new model: `model`, if given, with a tagger learned from CoNLL-U files or sentences.

    The first corpus sets the conventions. The model keeps its statistics of other names, and
    tags with the new ones.
    """
    from morpho.disambiguation import training
    from morpho.disambiguation.training.corpora import open_corpora

    encoding = optional_text(encoding, "encoding")
    sentences = open_corpora(corpora, encoding)
    backend, name, column = map(plain_text, (backend, name, column), ("backend", "name", "column"))
    base = model if model is None or isinstance(model, Model) else load(model)
    container, analyser = (base.container, base.analyser) if base else (None, None)
    container = training.train(
        sentences, container, analyser, backend, _options(options), name, column, encoding
    )
    trained = Model(Analyser(container, analyser.user if analyser else ()))
    trained._choice = (name,)
    return trained


def learn(
    treebanks: "Corpora",
    lexicon: Model | StrPath | Iterable[Model | StrPath] = (),
    *,
    settings: StrPath | None = None,
    encoding: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
    report: Callable[[str], None] | None = None,
) -> Model:
    """A whole language in the tags of CoNLL-U files or sentences. The first sets the conventions.

    A `lexicon` is a model, anything that `load` takes, or one source that `compile` takes.
    `settings` is a TOML file with a name or a tokeniser. `progress` is told each step, and `report`
    how good the language is on held-out sentences.
    """
    from morpho.disambiguation.training.corpora import open_corpora
    from morpho.learning import sources
    from morpho.learning.language import learn_language

    encoding = optional_text(encoding, "encoding")
    for name, call in ("progress", progress), ("report", report or print):
        if not callable(call):
            raise wrong_type(call, name, "a function")
    corpora = open_corpora(treebanks, encoding)
    listed = [lexicon] if isinstance(lexicon, Model | str | os.PathLike) else lexicon
    named = [
        e if isinstance(e, Model) else path_of(e, "a lexicon") for e in several(listed, "lexicon")
    ]
    given = {} if settings is None else sources.given_settings(path_of(settings, "settings"))
    lexicons: list[Analyser] = []
    for each in named:
        if isinstance(each, str):
            progress(f"opening {each}")
            each = _lexicon(each, encoding)
        lexicons += sources.lexicons_of(each.analyser)
    return Model(Analyser(learn_language(corpora, lexicons, given, progress, report)))


def _lexicon(path: str, encoding: str | None) -> Model:
    from morpho.learning import sources

    if folder_of(path) or sources.is_opened(path):
        return load(path)
    if sources.is_table(path):
        return Model(sources.open_table(path, encoding))
    return compile(path, encoding=encoding)


def _restored(cls: type[Model], analyser: Analyser) -> Model:
    model = cls.__new__(cls)
    Model.__init__(model, analyser)
    return model


def _words(words: Iterable[str], advice: str) -> list[str]:
    return [
        w if type(w) is str else plain_text(w, "a word") for w in several(words, "words", advice)
    ]


def _options(options: Mapping[str, object] | None) -> dict[str, str]:
    """A number or a path stands for its text, as on the command line."""
    if isinstance(options, Mapping):
        options = {
            k: str(v) if isinstance(v, int | float | os.PathLike) else v for k, v in options.items()
        }
    return text_mapping({} if options is None else options, "options")


def _open(model: StrPath, surface: str) -> Container:
    if isinstance(model, str) and (folder := folder_of(model)):
        return Container.open(model_file(folder, model))
    path = path_of(model, "model")
    if os.path.isdir(path):
        raise ModelError(f"{path}: a folder, not a model; `morpho compile` makes one")
    if not os.path.exists(path):
        raise ModelError(
            f"{path}: no such file; a model is a .morpho or .fcd file, "
            f"or one of {', '.join(codes())}"
        )
    try:
        return Container.open(path)
    except ModelError:
        from morpho.files.kinds import FCD, HUNSPELL, kind_of

        kind = kind_of(path)
        if kind is HUNSPELL:
            from morpho.compiling.hunspell import open_hunspell

            return open_hunspell(path)
        if kind is FCD:
            return Container({lexicon.DICTIONARY: b"".join(read_chunks(path))}, path)
        if not (kind and kind.magic):
            raise
    started = time.monotonic()
    compiled = compile(path, surface=surface).container
    compiled.origin = path
    if time.monotonic() - started > _SLOW_SECONDS or os.path.getsize(path) > _SLOW_BYTES:
        notice(
            f"{path} is converted at every start; `morpho compile` makes a model that opens at once"
        )
    return compiled
