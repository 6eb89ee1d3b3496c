"""What the flags of an entry and its affixes say against the place where they stand."""

from collections.abc import Iterator
from typing import Literal

from morpho.hunspell.rules import HIDING, Entry, Rule
from morpho.hunspell.tools.parts import Book, Objection, Part
from morpho.hunspell.tools.wording import class_name

Place = Literal["COMPOUNDBEGIN", "COMPOUNDMIDDLE", "COMPOUNDEND"]
_VERBS = {"COMPOUNDBEGIN": "begin", "COMPOUNDMIDDLE": "stand inside", "COMPOUNDEND": "end"}


def as_word(book: Book, part: Part, is_recased: bool) -> Iterator[Objection]:
    yield from _anywhere(book, part)
    for holder in part.entry, *part.suffixes[:1], part.prefix:
        yield from _flagged(book, holder, "ONLYINCOMPOUND", "it is no word by itself")
    if is_recased:
        yield from _flagged(book, part.entry, "KEEPCASE", "its case may not change")
    if "FORBIDWARN" in book.options:
        yield from _flagged(book, part.entry, "WARN", "FORBIDWARN refuses it")
    if HIDING in part.entry.flags:
        message = "this entry has inner capitals; a word must keep them, or be all in capitals"
        yield Objection("lexicon", "case", message, part.entry)


def in_compound(book: Book, part: Part, place: Place, has_capital: bool) -> Iterator[Objection]:
    """`place` is in the order in which words are held."""
    entry, prefix, suffixes = part
    yield from _anywhere(book, part)
    is_last = place == "COMPOUNDEND"
    barred = part.rules or (entry,)
    for holder in barred if prefix or not is_last else ():
        yield from _flagged(book, holder, "COMPOUNDFORBIDFLAG", "it may not stand here")
    # The flag may come from the entry, or from the affix that is nearest to it.
    holders: list[Entry | Rule] = [entry, *part.rules[:1]]
    if not any(book.has(each, name) for each in holders for name in ("COMPOUNDFLAG", place)):
        shown: str = place
        if book.dictionary.is_mirrored and place != "COMPOUNDMIDDLE":
            shown = "COMPOUNDEND" if place == "COMPOUNDBEGIN" else "COMPOUNDBEGIN"
        names = ["COMPOUNDFLAG"] * ("COMPOUNDFLAG" in book.options)
        names += [shown] * (place in book.options or not names)
        message = f"{_name(book, entry)} may not {_VERBS[shown]} a compound: it lacks "
        yield Objection("flag", names[-1], message + " and ".join(names), entry)
    inward = prefix if is_last else next(iter(suffixes), None)
    if inward and not suffixes[1:] and not book.has(inward, "COMPOUNDPERMITFLAG"):
        message = f"{_name(book, inward)} lacks COMPOUNDPERMITFLAG, so it may not stand at a seam"
        yield Objection("flag", "COMPOUNDPERMITFLAG", message, inward)
    if suffixes[1:] and not is_last and "COMPOUNDMORESUFFIXES" not in book.options:
        message = "without COMPOUNDMORESUFFIXES, only the last part may have a second suffix"
        yield Objection("rule", "COMPOUNDMORESUFFIXES", message, suffixes[1])
    if is_last and not has_capital:
        yield from _flagged(book, entry, "FORCEUCASE", "a compound that it ends needs a capital")
    if is_last and suffixes and suffixes[0].append and not (prefix or suffixes[1:]):
        yield from _flagged(book, suffixes[0], "ONLYINCOMPOUND", "another part must follow it")


def _anywhere(book: Book, part: Part) -> Iterator[Objection]:
    entry, prefix, suffixes = part
    yield from _flagged(book, entry, "FORBIDDENWORD", "its forms are refused")
    if not part.rules:
        yield from _flagged(book, entry, "NEEDAFFIX", "it is no word without an affix")
    elif all(book.has(rule, "NEEDAFFIX") for rule in part.rules) and not suffixes[1:]:
        yield from _flagged(book, part.rules[0], "NEEDAFFIX", "it needs a further affix")
    if suffixes and book.has(prefix, "CIRCUMFIX") != book.has(suffixes[0], "CIRCUMFIX"):
        for holder in prefix, suffixes[0]:
            effect = "it needs an affix with that flag at the other end"
            yield from _flagged(book, holder, "CIRCUMFIX", effect)


def _flagged(
    book: Book, holder: Entry | Rule | None, option: str, effect: str
) -> Iterator[Objection]:
    if holder and book.has(holder, option):
        yield Objection("flag", option, f"{_name(book, holder)} has {option}, so {effect}", holder)


def _name(book: Book, holder: Entry | Rule) -> str:
    if isinstance(holder, Entry):
        return f"the entry {book.held(holder.stem)}"
    return f"this rule of {class_name(book.affixes, holder)}"
