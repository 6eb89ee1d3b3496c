"""Opens a grammar to any stem, so that its own rules can be run backwards on unknown words.

A template is what many entries share: their lexicon, their class, and how their two sides end. For
each one the grammar gets an entry whose stem is any letters. Marks on the analysis side show where
that stem starts, where it ends, and which template it has.
"""

import re
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from os.path import commonprefix
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from morpho.analysis.analyser import Analyser
from morpho.compiling.build import build
from morpho.compiling.grammars import grammar_errors, read_sources
from morpho.compiling.sources import Sources
from morpho.dictionary.options import ListOptions
from morpho.errors import MorphoError, MorphoWarning, UsageError
from morpho.files.kinds import ACX, DIX, LEXD, named_kind
from twolevel import Selection, Source
from twolevel.diagnostics import ignore
from twolevel.dix.parser import parse_dix
from twolevel.dix.syntax import Pair, Part
from twolevel.lexc.parser import parse_lexc

# Private-use characters, which no grammar is likely to have.
START, _FIRST_MARK = "\U000f0000", 0xF0001
MARKED = re.compile(f"{START}([^\U000f0001-\U000f1000]+)([\U000f0001-\U000f1000])")
_MOST_TEMPLATES = 400
# A template needs this share of the stems, so that the irregular words make none.
_LEAST_SHARE = 1 / 5000
_SHORTEST_STEM = 2
_SMALL_LEXICON = 2000  # letters
_ONCE = "@D.OPENSTEM@@P.OPENSTEM.ON@"


class Template(NamedTuple):
    """`place` is a lexicon or a section. The two endings are as the source writes them."""

    place: str
    upper: str
    lower: str
    continuation: str
    is_dix: bool = False

    def entry(self, stem: str) -> str:
        """The line to paste into the grammar."""
        if self.is_dix:
            lemma = stem + re.sub("<.*", "", self.upper) + _dix_lemma_ending(self.continuation)
            return f"<e lm={quoteattr(lemma)}><i>{escape(stem)}</i>{self.dix_rest('')}</e>"
        sides = dict.fromkeys([stem + self.upper, stem + self.lower])
        return f"{':'.join(sides)} {_lexc_name(self.continuation)} ;"

    def dix_rest(self, mark: str) -> str:
        pair = f"<p><l>{self.lower}</l><r>{mark}{self.upper}</r></p>"
        paradigm = f"<par n={quoteattr(self.continuation)}/>" if self.continuation else ""
        return (pair if mark or self.upper or self.lower else "") + paradigm


class OpenGrammar(NamedTuple):
    """`stems` has the listed stems of each template, in the order of the templates' marks."""

    analyser: Analyser
    stems: dict[Template, list[str]]


def mark_of(number: int) -> str:
    return chr(_FIRST_MARK + number)


def open_stems(sources: Sources, resolve: bool, encoding: str | None) -> OpenGrammar:
    kinds = {named_kind(path) for path in sources.lexicons}
    if not kinds or LEXD in kinds or (DIX in kinds and kinds - {DIX, ACX}):
        raise UsageError("entries are proposed for a lexicon in .lexc files, or in .dix files")
    paths = [path for path in sources.lexicons if named_kind(path) is not ACX]
    texts, found = read_sources(paths, encoding), defaultdict[Template, list[str]](list)
    with grammar_errors():
        entries = _dix_entries(texts, sources) if DIX in kinds else _lexc_entries(texts)
        for template, stem in entries:
            found[template].append(stem)
    least = sum(map(len, found.values())) * _LEAST_SHARE
    ranked = sorted(found, key=lambda template: -len(found[template]))[:_MOST_TEMPLATES]
    stems = {template: found[template] for template in ranked if len(found[template]) >= least}
    if not stems:
        raise MorphoError(f"{paths[0]}: the lexicon has no stems that a new entry could follow")
    counts = Counter("".join(stem for listed in stems.values() for stem in listed))
    # A small lexicon may not have used every letter yet.
    used = "".join(counts) + ascii_lowercase * ("a" in counts and counts.total() < _SMALL_LEXICON)
    letters = sorted(filter(str.isalpha, {*used, *used.lower(), *used.upper()}))
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore", MorphoWarning)
        if DIX in kinds:
            path = Path(scratch, Path(paths[0]).name)
            path.write_text(_open_dix(texts[0].text, list(stems), letters), "utf-8")
            lexicons = [str(path), *(each for each in sources.lexicons if each != paths[0])]
        else:
            path = Path(scratch, "open-stems.lexc")
            path.write_text("\n".join(_open_lexc(stems, letters)), encoding or "utf-8")
            lexicons = [*sources.lexicons, str(path)]
        settings = {k: v for k, v in sources.settings.items() if k != "frequencies"}
        opened = replace(sources, lexicons=lexicons, settings=settings)
        container = build(opened, [], ListOptions(encoding=encoding), resolve, guesser=False)
    return OpenGrammar(Analyser(container), stems)


def _shared_stem(upper: str, lower: str) -> str:
    found = re.match(r"[^\W\d_]*", commonprefix([upper, lower]))
    return found[0] if found and len(found[0]) >= _SHORTEST_STEM else ""


def _lexc_entries(texts: list[Source]) -> Iterator[tuple[Template, str]]:
    lexc = parse_lexc(texts, ignore)
    symbols = tuple(symbol for symbol in lexc.symbols if symbol[:1].isalpha())
    for entry in lexc.entries():
        stem = _shared_stem(entry.upper, entry.lower)
        if stem and entry.regex is None and not entry.upper.startswith(symbols):
            upper, lower = entry.upper[len(stem) :], entry.lower[len(stem) :]
            yield Template(entry.lexicon, upper, lower, entry.continuation), stem


def _lexc_name(name: str) -> str:
    return re.sub(r'[\s!"%:;<>]', r"%\g<0>", name)


def _open_lexc(stems: dict[Template, list[str]], letters: list[str]) -> Iterator[str]:
    """The templates of a lexicon share one loop. Flags let a word pass only one such stem."""
    yield "Multichar_Symbols @D.OPENSTEM@ @P.OPENSTEM.ON@"
    templates = list(stems)
    for number, place in enumerate(dict.fromkeys(template.place for template in templates)):
        loop = f"OpenStem{number}"
        yield f"LEXICON {_lexc_name(place)}\n{_ONCE}{START}:{_ONCE} {loop} ;\nLEXICON {loop}"
        yield from (f"{letter} {loop} ;" for letter in letters)
        for at, (own, upper, lower, continuation, _) in enumerate(templates):
            if own == place:
                yield f"{mark_of(at)}{upper}:{lower or 0} {_lexc_name(continuation)} ;"


def _dix_entries(texts: list[Source], sources: Sources) -> Iterator[tuple[Template, str]]:
    """Those of the first dictionary that have letters and then at most one paradigm."""
    dix = parse_dix(texts[0], Selection._make(sources.choices[1:5]))
    for section in dix.sections:
        for entry in section.entries if section.type == "standard" else ():
            pieces, paradigm = entry.pieces, ""
            if pieces and isinstance(last := pieces[-1], Part):
                pieces, paradigm = pieces[:-1], last.name
            pairs = [piece for piece in pieces if isinstance(piece, Pair)]
            lower, upper = ("".join(s for pair in pairs for s in pair[side]) for side in (0, 1))
            stem = _shared_stem(upper, lower)
            if stem and len(pairs) == len(pieces) and not entry.marks and " " not in lower:
                ends = (_as_xml(side[len(stem) :]) for side in (upper, lower))
                yield Template(section.name, next(ends), next(ends), paradigm, True), stem


def _as_xml(text: str) -> str:
    parts = re.split("<([^<>]+)>", text)
    return "".join(f"<s n={quoteattr(p)}/>" if at % 2 else escape(p) for at, p in enumerate(parts))


def _dix_lemma_ending(paradigm: str) -> str:
    """By custom, a paradigm such as `cit/y__n` names the end of its lemmas after a slash."""
    return paradigm.partition("__")[0].partition("/")[2]


def _open_dix(text: str, templates: list[Template], letters: list[str]) -> str:
    rests = "".join(f"<e>{each.dix_rest(mark_of(at))}</e>" for at, each in enumerate(templates))
    paradigm = f'<pardefs><pardef n="open-stem">{rests}</pardef></pardefs>'
    entry = f'<e><p><l/><r>{START}</r></p><re>[{"".join(letters)}]+</re><par n="open-stem"/></e>'
    start, _, end = re.sub(r"^\s*<\?xml.*?\?>", "", text).rpartition("</dictionary>")
    return (
        f'{start}{paradigm}<section id="open" type="standard">{entry}</section></dictionary>{end}'
    )
