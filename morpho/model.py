"""The public face of morpho: load or compile a model, then analyse, generate and tag."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from morpho.analysis import lexicon
from morpho.analysis.analyser import Analyser
from morpho.analysis.reading import Reading
from morpho.errors import STRICT, ModelError, MorphoError, SourceError
from morpho.files.bundled import LANGUAGES, language_folder
from morpho.files.container import Container
from morpho.files.streams import StrPath

if TYPE_CHECKING:
    from morpho.dictionary.options import ListOptions
    from morpho.disambiguation import Token
    from morpho.disambiguation.tagger import Tagger
    from twolevel.network import Network


class Model:
    """A lexicon, perhaps with a guesser and a tagger. It is immutable and can be pickled."""

    def __init__(self, analyser: Analyser) -> None:
        self.analyser = analyser
        self.container = analyser.container
        # The kernel's own method, since a Python call in between would cost a fifth more.
        self.analyse = analyser.finder.analyse  # type: ignore[method-assign]

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.analyser,)

    def __repr__(self) -> str:
        return f"<morpho.Model {self.container.origin}>"

    def analyse(self, word: str, *, exact: bool = False, guess: bool = True) -> list[Reading]:
        """Every reading of `word`, best first.

        `exact` asks the transducer alone: no case folding, normalising or guessing.
        """
        return self.analyser.analyse(word, exact, guess)

    def analyse_many(
        self, words: Iterable[str], *, exact: bool = False, guess: bool = True
    ) -> list[list[Reading]]:
        """The readings of each word. Other threads run while the kernel searches."""
        return self.analyser.analyse_many(words, exact, guess)

    def generate(self, lemma: str, tag: str = "", *, exact: bool = False) -> list[str]:
        """The forms of `lemma` that have `tag`, which may be partial unless `exact`.

        Without `tag`, the first argument may be a whole analysis string.
        """
        return self.analyser.generate(lemma, tag, exact)

    def paradigm(self, query: str) -> list[tuple[str, Reading]]:
        """Each form of a lemma or partial analysis, with its reading."""
        return self.analyser.forms(query)

    def tag(self, text: str) -> "list[list[Token]]":
        """The sentences of `text`, as tokens with one reading chosen and the rest kept."""
        return self._tagger.tag(text)

    def save(self, path: StrPath) -> None:
        """Write the model atomically. User lists are not part of it."""
        self.container.save(path)

    @cached_property
    def _tagger(self) -> "Tagger":
        from morpho.disambiguation.tagger import Tagger

        return Tagger(self.container, self.analyser if self.analyser.has_lexicon else None)


def load(
    model: StrPath, *, user: StrPath | Iterable[StrPath] = (), encoding: str | None = None
) -> Model:
    """Open a `.morpho` or `.fcd` file, or the bundled `it`, `es` or `de`.

    The `user` lists, in `encoding`, are consulted before the model.
    """
    layers = []
    for path in [user] if isinstance(user, str | os.PathLike) else user:
        from morpho.analysis.compiling import pack_lists
        from morpho.dictionary.options import ListOptions

        layers.append(Container({lexicon.LIST: pack_lists([path], ListOptions(encoding))}))
    return Model(Analyser(_open(model), layers))


def compile(
    sources: "StrPath | Network | Sequence[StrPath | Network]",
    *,
    strict: bool = False,
    resolve: bool = False,
    guesser: bool = False,
    encoding: str | None = None,
    lists: "ListOptions | None" = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Model:
    """Build a model from form lists, grammars, language folders and `twolevel` networks.

    `strict` turns warnings into errors, `resolve` resolves left-arrow conflicts, and `guesser`
    learns to guess unknown words. `lists` says how to read lists; `progress` is told each step.
    """
    from morpho.analysis.compiling import build
    from morpho.analysis.sources import gather
    from morpho.dictionary.options import ListOptions

    given = sources if isinstance(sources, Iterable) and not isinstance(sources, str) else [sources]
    paths: list[StrPath] = []
    networks: list[Network] = []
    for source in given:
        if isinstance(source, str | os.PathLike):
            paths.append(source)
        else:
            networks.append(source)
    options = lists or ListOptions()
    options = options._replace(encoding=encoding or options.encoding)
    restore = STRICT.set(strict)
    try:
        found = gather(paths)
        _check_tokeniser(found.settings.get("tokeniser"), found.settings_file)
        return Model(Analyser(build(found, networks, options, resolve, guesser, progress)))
    finally:
        STRICT.reset(restore)


def _open(model: StrPath) -> Container:
    if isinstance(model, str) and model in LANGUAGES:
        return Container.open(os.path.join(language_folder(model), f"{model}.morpho"))
    if os.path.isdir(model):
        raise ModelError(f"{os.fspath(model)}: a folder, not a model; `morpho compile` makes one")
    if not os.path.exists(model):
        raise ModelError(
            f"{os.fspath(model)}: no such file; a model is a .morpho or .fcd file, "
            f"or one of {', '.join(LANGUAGES)}"
        )
    try:
        return Container.open(model)
    except ModelError:
        from morpho.dictionary.fcd.header import is_fcd
        from morpho.files.streams import read_chunks

        if not is_fcd(model):
            raise
        return Container({lexicon.DICTIONARY: b"".join(read_chunks(model))}, os.fspath(model))


def _check_tokeniser(settings: dict[str, Any] | None, file: str) -> None:
    if settings is not None:
        from morpho.text.tokeniser import Tokeniser

        try:
            Tokeniser(settings)
        except MorphoError as error:
            raise SourceError(str(error), file) from None
