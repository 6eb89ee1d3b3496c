"""The spellings that a written word may stand for, and the places where BREAK divides it."""

from collections.abc import Iterator
from itertools import product

from morpho.hunspell.entries import is_turkic
from morpho.hunspell.tools.parts import Book

_MOST_SHARP_S = 5
_MOST_BREAKS = 10


def small(book: Book, text: str) -> str:
    text = text.replace("İ", "i").replace("I", "ı" if is_turkic(book.affixes) else "i")
    return "".join(map(str.lower, text))


def capitalised(book: Book, text: str) -> str:
    first = "İ" if text[:1] == "i" and is_turkic(book.affixes) else text[:1].upper()
    return (first if len(first) == 1 else text[:1]) + text[1:]


def spellings(book: Book, word: str) -> dict[str, bool]:
    """Each with whether its case is not that of the word."""
    found: dict[str, bool] = {}
    ignored = dict.fromkeys(map(ord, book.options.get("IGNORE", "")))
    for each in word, word.replace("’", "'"):
        whole = book.dictionary.converted(each).lstrip(" ")
        text = whole.rstrip(".")
        for spelling, dot in product(
            [text, *_recased(book, text)], ["", "."][: 1 + (text != whole)]
        ):
            # A capital may become a letter that is ignored.
            found.setdefault(spelling.translate(ignored) + dot, spelling != text)
    return found


def _recased(book: Book, text: str) -> Iterator[str]:
    lower = small(book, text)
    if text[1:] == lower[1:]:
        yield lower
    elif all(letter == letter.upper() or letter == "ß" for letter in text):
        head, apostrophe, name = lower.partition("'")
        others = [lower, head + apostrophe + capitalised(book, name)]
        if "CHECKSHARPS" in book.options:
            *pieces, last = lower.split("ss", _MOST_SHARP_S)
            others += map("".join, product(*([f"{p}ss", f"{p}ß"] for p in pieces), [last]))
        for other in others:
            yield from (capitalised(book, other), other, text[0] + other[1:])


def breaks(book: Book, word: str) -> Iterator[tuple[str, ...]]:
    """What is left without a sign at the edge, or the two sides of one."""
    text = book.dictionary.converted(word).rstrip(".")
    signs = list(filter(None, book.options.get("BREAK", ("-", "^-", "-$"))))
    if sum(map(text.count, signs)) >= _MOST_BREAKS:
        return
    texts = [text]
    if text.isupper():
        texts.append(capitalised(book, small(book, text)))
    for text, sign in product(texts, signs):
        if sign[0] == "^" and sign[1:] and text.startswith(sign[1:]):
            yield (text[len(sign) - 1 :],)
        if sign[-1] == "$" and sign[1:] and text.endswith(sign[:-1]):
            yield (text[: 1 - len(sign)],)
        for at in range(1, len(text) - len(sign)):
            if text.startswith(sign, at):
                yield text[:at], text[at + len(sign) :]
                if sign == "-" and book.options.get("LANG") in ("hu", "hu_HU"):
                    yield text[: at + 1], text[at + 1 :]
