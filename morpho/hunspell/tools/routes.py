"""Finds the entries and rules behind a reading that the lookup has given."""

from collections.abc import Iterator
from functools import cache

from morpho.hunspell.tools.objections import Place, as_word, in_compound
from morpho.hunspell.tools.parts import Book, Part
from morpho.hunspell.tools.spellings import breaks, spellings

Parts = tuple[Part, ...]


def parts_of(book: Book, word: str, analysis: str) -> Parts:
    """Empty for what needs no entry, such as a number."""

    @cache
    def whole(word: str, analysis: str) -> Parts:
        texts = spellings(book, word)
        found = [
            (len(list(as_word(book, part, is_recased))), part)
            for text, is_recased in texts.items()
            for part in book.parts(text)
            if _has_analysis(book, part, analysis)
        ]
        if found:
            return (min(found, key=lambda pair: pair[0])[1],)
        compounds = (compound(text, analysis, True)[1] for text in texts if "#" in analysis)
        return next(filter(None, compounds), ()) or next(broken(word, analysis), ())

    @cache
    def compound(text: str, analysis: str, is_first: bool) -> tuple[int, Parts]:
        """With the fewest objections, as an analysis does not tell the rules of a class apart."""
        found: list[tuple[int, Parts]] = []
        for head, rest in _cuts(book, text):
            for part in book.parts(head):
                own, others = book.analysis(part), tuple[Part, ...]()
                cost = len(list(in_compound(book, part, place_of(book, is_first, not rest), True)))
                if rest and analysis.startswith(f"{own}#"):
                    more, others = compound(rest, analysis[len(own) + 1 :], False)
                    cost += more
                if others or (not rest and own == analysis):
                    found.append((cost, (part, *others)))
        return min(found, key=lambda pair: pair[0], default=(0, ()))

    def broken(word: str, analysis: str) -> Iterator[Parts]:
        signs = [at for at, letter in enumerate(analysis) if letter == "#"]
        for first, *others in breaks(book, word):
            if not others and (found := whole(first, analysis)):
                yield found
            for at in signs if others else ():
                sides = (first, analysis[:at]), (others[0], analysis[at + 1 :])
                if all(whole(*side) or _is_own_analysis(*side) for side in sides):
                    yield whole(*sides[0]) + whole(*sides[1])

    return whole(word, analysis)


def place_of(book: Book, is_first: bool, is_last: bool) -> Place:
    if book.dictionary.is_mirrored:
        is_first, is_last = is_last, is_first
    return "COMPOUNDBEGIN" if is_first else "COMPOUNDEND" if is_last else "COMPOUNDMIDDLE"


def _is_own_analysis(word: str, analysis: str) -> bool:
    """A number is. Several of them may be joined by signs."""
    return not any(map(str.isalpha, word + analysis)) and word[:1] == analysis[:1]


def _has_analysis(book: Book, part: Part, analysis: str) -> bool:
    fields = " ".join([part.entry.fields, *(rule.fields for rule in part.rules)])
    if "ds:" in fields or "sp:" in fields:
        # The lemma is then another word than the stem.
        lemma = analysis.removesuffix(f"+{book.tag(part)}")
        return lemma != analysis and "#" not in lemma
    return book.analysis(part) == analysis


def _cuts(book: Book, text: str) -> Iterator[tuple[str, str]]:
    """A part and the rest, with the letters that their seam has lost or changed."""
    for at in range(1, len(text) + 1):
        head, rest = text[:at], text[at:]
        yield head, rest
        if rest and "SIMPLIFIEDTRIPLE" in book.options and head.endswith(head[-1] * 2):
            yield head, head[-1] + rest
        for end, begin, instead, *_ in book.options.get("CHECKCOMPOUNDPATTERN", ()):
            if instead and rest.startswith(instead):
                yield head + end, begin + rest[len(instead) :]
