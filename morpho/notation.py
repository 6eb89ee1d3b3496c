"""What an analysis is made of, in the styles that analysers write.

An analysis has one or more words. A word has one segment, or several if it is a compound. A segment
is a lemma and a tag, and a tag is a run of parts, of which the first is the part of speech.

    UD          in+ADP+&il+DET+Definite=Def     two words, if `+&` is the model's word boundary
    Apertium    di<pr>+il<det>                  two words
                give<vblex><inf># up            the lemma `give# up`, with an invariable tail
    GiellaLT    talo+N+Gen+Cmp#ovi+N+Sg         two segments: the lemma `talo#ovi`, the tag `N+Sg`
                Cl7+tabu+N                      the lemma `tabu`, the tag `N+Cl7`
    UniMorph    N;PL
    Morfologik  subst:pl:nom
    positional  NNFS1-----A----                 one part; each character is a feature

No character is reserved in a lemma, so whoever knows where the first lemma stands says so: a list
by its columns, and a transducer by its symbols.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count, islice
from typing import NamedTuple

#: Names and values. A bare part, such as `pl`, has the value "".
Features = tuple[tuple[str, str], ...]

#: Joins words where the model names no boundary and the tags are not Apertium's.
WORD_BOUNDARY = "+&"
UPOS = frozenset(
    {
        "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM",
        "PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X",
    }
)  # fmt: skip

# Patterns are compiled at their first use, since every command starts with this module.
_SIGNS = r"+:;|<>\[\] "
_NAME = rf"[^{_SIGNS}=]++(?:\[\w+\])?="
_PART = (
    rf"(?<=<)[^<>]++(?=>)|{_NAME}(?>[^{_SIGNS}]|:(?!{_NAME}))*+|[^{_SIGNS}]++"
    r"|(?<![^+])[:;|<>\[\]]++(?![^+])"  # a punctuation mark as a tag
)
_POSITIONAL = r"(?=[^<]?.?[^+<]*--)[^\s<]\S[^\s=]{5,}"
_BRACKETED = r"<[^<>]*>|\[[^\[\]]*\]"
_JOINED = rf"(?s)(?:^|\+)([^<]*)((?>{_BRACKETED}|(?!\+[^<]{{0,200}}<).)*+)"
_LATER_SEGMENT = rf"{_BRACKETED}|#([^+<\[]++)\+?"
_LEMMA_END = r"(?<=.)\+(?=[^+])|(?=<[^<>]+>)|(?<=.)(?=\[[^\[\]]+\])"
# No real analysis has more places where its lemma could start or end.
_MOST_PLACES = 64
_KEPT = 1 << 14


class Segment(NamedTuple):
    lemma: str
    tag: str


# Tags


def is_positional(tag: str) -> bool:
    """Only its empty positions tell a positional tag from a name such as `NCMS000`."""
    return "--" in tag and re.fullmatch(_POSITIONAL, tag) is not None


def is_angled(tag: str) -> bool:
    return tag[:1] == "<" and tag.find(">") > 1 and "<" not in tag[1 : tag.find(">")]


@lru_cache(_KEPT)
def part_of_speech(tag: str) -> str:
    return tag[0] if is_positional(tag) else first_part(tag)


def first_part(tag: str) -> str:
    inner = tag.lstrip("+<[")
    for index, character in enumerate(inner):
        if index and character in "+:;|<>[] ":
            return inner[:index]
    return inner or tag


@lru_cache(_KEPT)
def parts(tag: str) -> tuple[str, ...]:
    """`NOUN+Number[psor]=Sing`, `<n><pl>`, `N;PL` and `subst:pl` have two each. None is empty."""
    return (tag,) if is_positional(tag) else _separated(tag)


def _separated(tag: str) -> tuple[str, ...]:
    return tuple(re.findall(_PART, tag) or filter(None, [tag]))


@lru_cache(_KEPT)
def features(tag: str) -> Features:
    """All but the part of speech. Those of a positional tag are named by their places, from 2."""
    if is_positional(tag):
        return tuple((str(place), c) for place, c in enumerate(tag[1:], 2) if c != "-")
    pairs = (part.partition("=") for part in parts(tag))
    found = (
        (name, value) if name and value else (name + sign + value, "")
        for name, sign, value in pairs
    )
    return tuple(pair for place, pair in enumerate(found) if place or pair[1])


def categories(tag: str) -> dict[str, str]:
    """`POS` first, `Name=Value` by its name, and any other part or position by its place."""
    return {"POS": tag[0], **dict(features(tag))} if is_positional(tag) else rule_categories(tag)


def rule_categories(tag: str) -> dict[str, str]:
    """As rule files see them: to one that names no positions, no tag is positional."""
    return named(_separated(tag))


def named(tag_parts: Iterable[str]) -> dict[str, str]:
    found = {}
    for place, part in enumerate(tag_parts, 1):
        name, _, value = part.partition("=")
        if name and value:
            found[name] = value
        elif part:
            found["POS" if place == 1 else str(place)] = part.lstrip("+") or part
    return found


def renamed(tag: str, pos: Mapping[str, str], others: Mapping[str, str]) -> str:
    """The tag with its part of speech and its other parts replaced, and its signs as they are."""
    if is_positional(tag):
        return pos.get(tag[0], tag[0]) + tag[1:]
    old, places = first_part(tag), count()

    def replaced(found: re.Match[str]) -> str:
        part = found[0]
        return others.get(part, part) if next(places) else part.replace(old, pos.get(old, old), 1)

    return re.sub(_PART, replaced, tag)


def separator_of(tag: str, tag_parts: Sequence[str]) -> str:
    """What `join_parts` needs to write other parts in the style of a tag that has these."""
    if is_angled(tag):
        return "<"
    sign = tag.removeprefix(tag_parts[0])[:1] if tag_parts[1:] else "+"
    return sign if sign in (":", ";", "|", " ") else "+"


def join_parts(tag_parts: Iterable[str], separator: str = "+") -> str:
    """The tag of these parts. The separator `<` writes Apertium's style."""
    if separator != "<":
        return separator.join(tag_parts)
    # Past the first, a part that starts with a plus sign is the lemma of a joined word.
    return "".join(
        part if at and part[:1] == "+" else f"<{part}>" for at, part in enumerate(tag_parts)
    )


# UD's style, in which only a plus sign parts a tag, so that FEATS may hold any other


def in_ud_order(tag_features: Iterable[str]) -> list[str]:
    return sorted(tag_features, key=lambda feature: feature.partition("=")[0].lower())


def join_tag(upos: str, feats: str) -> str:
    """The tag that a UPOS and a FEATS column make together."""
    return upos if feats in ("_", "") else f"{upos}+{feats.replace('|', '+')}"


def ud_parts(tag: str) -> list[str]:
    return tag.split("+")


@lru_cache(_KEPT)
def split_tag(tag: str) -> tuple[str, str]:
    """The UPOS and FEATS columns of a tag. Only `Name=Value` parts are features."""
    pos, *rest = ud_parts(tag)
    return pos or "_", "|".join(in_ud_order(part for part in rest if "=" in part)) or "_"


def fits_columns(tag: str) -> bool:
    """Whether UPOS and FEATS can hold the whole of a tag."""
    return all("=" in part for part in ud_parts(tag)[1:])


def is_ud_tag(tag: str) -> bool:
    return ud_parts(tag)[0] in UPOS and fits_columns(tag)


# Words


def spell(lemma: str, tag: str) -> str:
    return lemma + tag if not tag or is_angled(tag) else f"{lemma}+{tag}"


@lru_cache(_KEPT)
def split_words(tag: str, boundary: str = "") -> tuple[str, tuple[str, ...]]:
    """The first word's tag, and the whole analysis of each word that is joined to it."""
    if boundary and boundary in tag:
        first, *others = tag.split(boundary)
        return first, tuple(others)
    if "+" not in tag or not is_angled(tag):
        return tag, ()
    first, *others = (lemma + rest for lemma, rest in re.findall(_JOINED, tag))
    return first, tuple(others)


def join_words(words: Sequence[tuple[str, str]], boundary: str = "") -> str:
    """The tag of a reading that has these lemmas and tags. Its lemma is the first."""
    boundary = boundary or ("+" if all(is_angled(tag) for _, tag in words) else WORD_BOUNDARY)
    return boundary.join([words[0][1], *(spell(*word) for word in words[1:])])


def cut(analysis: str) -> Segment:
    """The lemma and tag of a word of which nothing else is known: the tag starts early."""
    end = re.search(_LEMMA_END, analysis)
    return Segment(analysis[: end.start()], analysis[end.end() :]) if end else Segment(analysis, "")


def possible_cuts(query: str) -> Iterator[tuple[str, str]]:
    """Each way to read a query as a lemma and a tag, the longest lemma first."""
    yield query, ""
    starts = [at for at, sign in enumerate(query) if at and sign in "+<["]
    for at in reversed(starts[:_MOST_PLACES]):
        yield query[:at], query[at:].removeprefix("+")


# Compounds, tails, and tags before the lemma


def segments(lemma: str, tag: str) -> list[Segment]:
    """Those of one word. What follows `#` is a tail if it starts with a space or has no tag."""
    starts = [found for found in re.finditer(_LATER_SEGMENT, tag) if found[1]] if "#" in tag else []
    if not starts:
        return [Segment(lemma, tag)]
    ends = [*(found.start() for found in starts), len(tag)]
    word = [Segment(lemma, tag[: ends[0]].rstrip("+"))]
    for found, end in zip(starts, ends[1:], strict=True):
        text, own = found[1], tag[found.end() : end].rstrip("+")
        if text[0] == " " or not own:
            word[-1] = Segment(f"{word[-1].lemma}#{text}", _followed(word[-1].tag, own))
        else:
            word.append(Segment(text, own))
    return word


def merge(word: Sequence[Segment]) -> Segment:
    """A compound has the lemmas of all its segments, and the tag of the last."""
    return Segment("#".join([lemma for lemma, _ in word]), word[-1].tag)


def lemma_and_tag(before: str, letters: str, after: str, boundary: str = "") -> Segment:
    """Those of a grammar's analysis, given as its first run of letters and what is around it."""
    word, joined = _first_word(before, letters, after, boundary)
    lemma, tag = merge(word)
    return Segment(lemma, tag + joined)


def with_prefixes(lemma: str, tag: str, boundary: str = "") -> Iterator[str]:
    """The analyses that `lemma_and_tag` would give these for, had tags stood before the lemma."""
    first, _ = split_words(tag, boundary)
    for found in islice(re.finditer(rf"(?<=.)(?:{_BRACKETED}|\+)", first), _MOST_PLACES):
        before = first[found.end() :] + "+" if found[0] == "+" else first[found.start() :]
        yield before + spell(lemma, first[: found.start()]) + tag[len(first) :]


def take_apart(lemma: str, tag: str, written: str = "", boundary: str = "") -> list[list[Segment]]:
    """The words of a reading. Only `written`, its whole analysis, has a compound's early tags."""
    first, others = split_words(tag, boundary)
    word = segments(lemma, first) if is_angled(first) else [Segment(lemma, first)]
    if "#" in lemma and written:
        for start, end in islice(_places(lemma, written), _MOST_PLACES):
            found, _ = _first_word(written[:start], written[start:end], written[end:], boundary)
            if merge(found) == (lemma, first):
                word = found
                break
    return [word, *(segments(*cut(analysis)) for analysis in others)]


def _places(lemma: str, written: str) -> Iterable[tuple[int, int]]:
    """Where in its analysis the first segment's lemma may stand."""
    for size in (*(at for at, sign in enumerate(lemma) if at and sign == "#"), len(lemma)):
        start = -1
        while (start := written.find(lemma[:size], start + 1)) >= 0:
            yield start, start + size


def _first_word(before: str, letters: str, after: str, boundary: str) -> tuple[list[Segment], str]:
    """Its segments, and the rest of the analysis."""
    if before and before[-1] != "+" and letters[0] == "+" and letters[1:]:
        letters = letters[1:]  # the sign after a tag that was declared without it
    tag = after[1:] if after[0:1] == "+" and after[1:] else after
    first, _ = split_words(tag, boundary)
    word = segments(letters, first)
    word[0] = Segment(word[0].lemma, _followed(word[0].tag, before))
    return word, tag[len(first) :]


def _followed(tag: str, more: str) -> str:
    if more.startswith(("<", "[")) and tag[:1] in ("", "<", "["):
        return tag + more
    if is_angled(tag):
        return tag + join_parts([part.lstrip("+") for part in parts(more)], "<")
    return join_parts(filter(None, (tag, *parts(more))))
