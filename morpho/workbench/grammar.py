"""Grammar sources that are compiled again whenever one of them has been saved.

Every request looks at the files' stamps first, so no answer comes from an outdated grammar. While
the sources have an error, the last grammar that compiled stays in use.
"""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

import twolevel
from morpho.analysis.analyser import Analyser
from morpho.compiling.build import build
from morpho.compiling.grammars import as_error, grammar_errors, open_grammar
from morpho.compiling.scripts import ScriptFiles
from morpho.compiling.sources import NO_CHOICES, Choices, Sources, gather
from morpho.dictionary.options import ListOptions
from morpho.errors import MorphoError
from morpho.files.decoding import read_lines
from morpho.files.hunspell import pair_of
from morpho.files.kinds import HUNSPELL, named_kind
from morpho.files.streams import read_bytes
from morpho.hunspell.text import decoded, split_lines
from morpho.hunspell.tools import lint
from morpho.hunspell.tools.grammar import HunspellGrammar
from morpho.model import compile
from morpho.workbench.engine import Engine
from morpho.workbench.refusals import Missing, error_object
from morpho.workbench.stamps import stamp_of


class WatchedGrammar:
    def __init__(
        self,
        paths: Sequence[str],
        resolve: bool,
        encoding: str | None,
        choices: Choices = NO_CHOICES,
    ) -> None:
        self._paths, self._resolve, self._encoding = paths, resolve, encoding
        self._choices = choices
        self._lock = threading.RLock()
        self._given = self._files = _files_of(gather(paths, choices))
        for file in self._files:
            if not os.path.isfile(file):
                raise MorphoError(f"{file}: no such file")
        self._stamps: object = None
        # The files that the scripts looked for when they last ran.
        self._named: list[str] = []
        self._engine = Engine()
        self._grammar: twolevel.Grammar | HunspellGrammar | None = None
        self._hunspell_codec = "utf-8"
        self._has_lexicon = False
        self._error: MorphoError | None = None
        self._warnings: list[twolevel.Diagnostic] = []
        self._revision = 0

    @property
    def engine(self) -> Engine:
        with self._current():
            return self._engine

    def status(self) -> dict[str, object]:
        with self._current():
            return {
                "revision": self._revision,
                "files": self._files,
                "rules": self._grammar.rule_names if self._grammar else [],
                "traceable": self._grammar is not None,
                "error": self._error and error_object(self._error),
                "warnings": _objects(self._warnings),
            }

    def lines(self, file: str) -> list[str]:
        with self._current():
            if file not in self._files:
                raise Missing(f"{file} is not one of the grammar's sources")
        if named_kind(file) is HUNSPELL:
            # Such a file may have any bytes as flags, and stray ones too.
            content = split_lines(file, read_bytes(file))
            codec = "utf-8" if content.is_unicode else self._hunspell_codec
            return [decoded(line, codec) for line in content.lines]
        return list(read_lines(file, self._encoding))

    def trace(self, word: str | None, analysis: str | None) -> twolevel.Trace:
        """Rules without a lexicon take a lexical string in the place of `analysis`."""
        with self._compiled() as grammar:
            if self._has_lexicon:
                return grammar.trace(word, analysis)
            return grammar.analyse(word or "") if analysis is None else grammar.generate(analysis)

    def draw(self, rule: str) -> str:
        with self._compiled() as grammar:
            return grammar.draw(rule)

    def lint(self) -> list[dict[str, object]]:
        with self._compiled() as grammar:
            return _objects(grammar.lint())

    @contextmanager
    def _compiled(self) -> Iterator[twolevel.Grammar | HunspellGrammar]:
        with self._current(), grammar_errors():
            if self._grammar is None:
                raise Missing("no lexicon, rules or script have been compiled")
            yield self._grammar

    @contextmanager
    def _current(self) -> Iterator[None]:
        with self._lock:
            # A faulty language.toml is reported by the compiler.
            with suppress(MorphoError):
                self._given = _files_of(gather(self._paths, self._choices))
            stamps = {file: stamp_of(file) for file in (*self._given, *self._named)}
            if stamps != self._stamps:
                self._error, self._warnings = None, []
                files = ScriptFiles(self._encoding)
                try:
                    self._compile(files)
                except MorphoError as error:
                    self._error = error
                self._named = list(files.seen)
                self._stamps = {
                    file: stamps[file] if file in stamps else stamp_of(file)
                    for file in (*self._given, *self._named)
                }
                self._files = list(dict.fromkeys([*self._given, *files.texts]))
                self._revision += 1
            yield

    def _compile(self, files: ScriptFiles) -> None:
        sources, encoding = gather(self._paths, self._choices), self._encoding
        if sources.hunspell and not sources.has_grammar:
            self._compile_hunspell(sources)
            return
        grammar = None
        if sources.lexicons or sources.rules or sources.scripts:
            grammar = open_grammar(sources, self._resolve, encoding, self._warnings.append, files)
        has_words = bool(sources.lexicons or sources.scripts)
        is_traced_whole = not (
            sources.choices.then and (sources.lists or sources.networks or sources.hunspell)
        )
        if grammar and has_words and is_traced_whole:
            # The model shares what it compiles with the tracer.
            rest = replace(sources, lexicons=[], rules=[], scripts=[], choices=NO_CHOICES)
            with grammar_errors():
                networks = [grammar.network()]
            options = ListOptions(encoding=encoding)
            self._engine = Engine(Analyser(build(rest, networks, options, False, False)))
        elif has_words or sources.lists or sources.networks or sources.hunspell:
            self._engine = self._whole_engine()
        self._grammar = twolevel.Grammar.of(grammar) if grammar else None
        self._has_lexicon = has_words

    def _compile_hunspell(self, sources: Sources) -> None:
        grammar = HunspellGrammar(sources.hunspell, Analyser)
        is_alone = not (sources.lists or sources.networks or sources.settings)
        self._engine = Engine(Analyser(grammar.container)) if is_alone else self._whole_engine()
        self._warnings = lint.warnings(grammar.source)
        self._hunspell_codec = grammar.source.affixes.codec
        self._grammar, self._has_lexicon = grammar, True

    def _whole_engine(self) -> Engine:
        choices = self._choices._asdict()
        model = compile(self._paths, resolve=self._resolve, encoding=self._encoding, **choices)
        return Engine(model.analyser)


def _files_of(sources: Sources) -> list[str]:
    files = [*sources.lexicons, *sources.rules, *sources.scripts, *sources.lists, *sources.networks]
    if sources.hunspell:
        affix_file, dictionaries = pair_of(sources.hunspell)
        files += filter(None, [affix_file, *dictionaries])
    return [*files, *sources.choices.then, *filter(None, [sources.settings_file])]


def _objects(diagnostics: Sequence[twolevel.Diagnostic]) -> list[dict[str, object]]:
    return [error_object(as_error(diagnostic)) for diagnostic in diagnostics]
