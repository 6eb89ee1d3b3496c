"""The real `vislcg3`, with the user's Constraint Grammar.

The grammar is compiled once. Each batch of sentences then goes through one process, with a flush
after each sentence, so that no rule looks across. Rule names, mapping tags and relations that
come back go to the token's trace; any other tag that the grammar adds is part of the reading.
"""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import ClassVar

from morpho import notation
from morpho.analysis.reading import Reading, Word, joined
from morpho.disambiguation.protocol import Backend, Option, Setup
from morpho.errors import MorphoError, SourceError, UsageError, warn
from morpho.text.formats import cg3
from morpho.text.token import Token

_PROGRAM = "vislcg3"
_FLUSH = "<STREAMCMD:FLUSH>\n"
_INCLUDE = re.compile(r"(?im)^(\s*INCLUDE\s+(?:STATIC\s+)?)(?![/~$])")
_EXTERNAL = re.compile(r"EXTERNAL[-\s]+(?:ONCE|ALWAYS)")
_RULES = (
    "SELECT|REMOVE|IFF|MAP|ADD|SUBSTITUTE|REPLACE|APPEND|COPY|UNMAP|PROTECT|UNPROTECT|RESTORE|WITH"
    r"|DELIMIT|SWITCH|SET[A-Z]+|ADD[A-Z-]+|REM[A-Z]+|MOVE[A-Z-]*|[A-Z]+COHORTS?"
)
_NOTE = re.compile(
    rf"(?<= )(?:(?:{_RULES})(?:\(\S*\))?:[0-9]+\S*|[@#]\S+|ID:[0-9]+|R:\S+:[0-9]+"
    r"|<(?!W:|guess>|user>)\S+>)(?!\S)"
)
_LEMMA = re.compile(r';?\s+"(?:\\.|[^\\])*?"(?=\s|$)')
_LINE = re.compile(r"\b(?:on|near) line ([0-9]+)")


class Cg3(Backend):
    options: ClassVar[Mapping[str, Option]] = {
        "grammar": Option("a Constraint Grammar, for vislcg3", file=True),
    }

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        if not setup.options["grammar"]:
            raise UsageError("cg3 needs a grammar that is not empty: -O grammar=FILE")
        if not shutil.which(_PROGRAM):
            raise MorphoError(f"cg3 needs the program {_PROGRAM}; Debian's package cg3 has it")
        self._file = setup.files.get("grammar", "<grammar>")
        with _scratch("grammar", "compiled", "listing") as (self._source, compiled, listing):
            self._compile(compiled, listing)
            with open(compiled, "rb") as file:
                self._compiled = file.read()

    def _compile(self, compiled: str, listing: str) -> None:
        beside = os.path.join(os.path.dirname(os.path.abspath(self._file)), "")
        with open(self._source, "w", encoding="utf-8") as file:
            file.write(_INCLUDE.sub(lambda match: match[1] + beside, self.setup.options["grammar"]))
        outputs = "--grammar-bin", compiled, "--grammar-out", listing
        self._run(["--grammar", self._source, "--grammar-only", *outputs], "")
        # A grammar may come inside a model, and opening a model must not start its programs.
        with open(listing, encoding="utf-8", errors="replace") as file:
            if _EXTERNAL.search(file.read()):
                raise SourceError("EXTERNAL rules start programs, so are refused", self._file)

    def disambiguate(self, sentence: Sequence[Token]) -> Sequence[Token]:
        return self.disambiguate_all([sentence])[0]

    def disambiguate_all(self, sentences: Sequence[Sequence[Token]]) -> list[Sequence[Token]]:
        apart = self.setup.notation.sub_readings
        stream = "".join(
            "".join(cg3.render(t.form, list(map(_sent, t.readings)), apart) for t in sentence)
            + _FLUSH
            for sentence in sentences
        )
        with _scratch("compiled") as (compiled,):
            with open(compiled, "wb") as file:
                file.write(self._compiled)
            answers = self._run(["--grammar", compiled, "--trace"], stream).split(f"\n{_FLUSH}")
        filled = iter(answers)
        return [self._narrowed(s, next(filled, "")) if s else [] for s in sentences]

    def _narrowed(self, sentence: Sequence[Token], answer: str) -> list[Token]:
        cohorts = list(_cohorts(answer.split("\n")))
        if len(cohorts) == len(sentence):
            tokens = list(map(self._updated, sentence, cohorts))
            if [token.form for token in tokens] == [token.form for token in sentence]:
                return tokens
        text = " ".join(token.form for token in sentence)[:200]
        raise SourceError(f"the grammar adds, removes or moves a token in: {text}", self._file)

    def _updated(self, token: Token, lines: list[str]) -> Token:
        notes, plain = [], lines[:1]
        for line in lines[1:]:
            lemma = _LEMMA.match(line)
            assert lemma
            tags = line[lemma.end() :]
            removed = line.startswith(";")
            notes += [n for n in _NOTE.findall(tags) if not removed or n[0] not in "@#<"]
            if not removed:
                plain.append(lemma[0] + _NOTE.sub("", tags))
        form, answers = next(cg3.read(plain, f"<{_PROGRAM}>"))
        given = {reading: self.setup.notation.sub_readings(reading) for reading in token.readings}
        left = [answer.sub_readings for answer in answers]
        kept = [
            self._new(a, token.reading) for a in answers if a.sub_readings not in given.values()
        ]
        token = token.keep([*kept, *(reading for reading in given if given[reading] in left)])
        return token._replace(form=form, trace=(*token.trace, *dict.fromkeys(notes)))

    def _new(self, answer: cg3.Parsed, like: Reading) -> Reading:
        """A reading that the grammar made, in the style of another."""
        separator = notation.separator_of(like.tag, self.setup.notation.parts(like.tag))
        segments = [
            notation.Segment(lemma, notation.join_parts(parts, separator))
            for lemma, parts, _ in answer.sub_readings
        ]
        forms, written = [each.form for each in answer.sub_readings], ""
        if segments[1:] and separator != "<" and not any(forms):
            written = "#".join(notation.spell(*segment) for segment in segments)
            segments = [notation.merge(segments)]
        words = [
            Word(form or lemma, lemma, tag, notation.part_of_speech(tag))
            for form, (lemma, tag) in zip(forms, segments, strict=False)
        ]
        boundary = self.setup.analyser.boundary if self.setup.analyser and any(forms) else ""
        reading = joined(words, answer.source, boundary)
        if separator == "<":
            written = reading.lemma + reading.tag
        return reading._replace(weight=answer.weight, written=written)

    def _run(self, arguments: list[str], stream: str) -> str:
        # These variables would change the format of the answer.
        environment = {k: v for k, v in os.environ.items() if not k.startswith("CG3_")}
        done = subprocess.run(
            [_PROGRAM, *arguments],
            input=stream.encode(errors="replace"),
            capture_output=True,
            env=environment,
            check=False,
        )
        said = done.stderr.decode(errors="replace").replace(self._source, self._file).splitlines()
        if done.returncode:
            errors = [line for line in said if "Error: " in line]
            raise self._error(errors[0] if errors else f"failed with status {done.returncode}")
        for line in dict.fromkeys(line for line in said if "Warning:" in line and stream):
            warn(f"{_PROGRAM}: {line.removeprefix('Warning: ')}")
        return done.stdout.decode(errors="replace")

    def _error(self, complaint: str) -> SourceError:
        source, _, cause = complaint.partition("Error: ")
        # A fault in an included file has a line of that file.
        own = cause and source in ("", "grammar: ", f"{self._file}: ")
        place = _LINE.search(cause) if own else None
        number = int(place[1]) if place else 0
        text = "".join(self.setup.options["grammar"].split("\n")[number - 1 : number])
        return SourceError(
            f"{_PROGRAM}: {cause if own else complaint}", self._file, number, 0, text
        )


@contextmanager
def _scratch(*names: str) -> Iterator[list[str]]:
    """Paths for one run. After a fork, a lasting folder would go with the first process to end."""
    with tempfile.TemporaryDirectory(prefix="morpho-cg3-") as folder:
        yield [os.path.join(folder, name) for name in names]


def _sent(reading: Reading) -> Reading:
    known = reading.source in ("guess", "user")
    return reading._replace(
        weight=round(reading.weight, 3), source=reading.source if known else "lexicon"
    )


def _cohorts(lines: Iterable[str]) -> Iterator[list[str]]:
    cohort: list[str] = []
    for line in lines:
        if line.startswith('"<') and cohort:
            yield cohort
            cohort = []
        if line.startswith('"<') or (cohort and _LEMMA.match(line)):
            cohort.append(line)
    if cohort:
        yield cohort
