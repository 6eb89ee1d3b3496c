"""Checks of lexc that cost too much, or are too often harmless, to run with every compilation."""

import re
from collections.abc import Iterator

from twolevel.diagnostics import Diagnostic, elsewhere
from twolevel.errors import suggestion
from twolevel.lexc.checks import nearest_symbol, regex_slip, undeclared_in_regexes
from twolevel.lexc.parser import END_OF_WORD, Lexc
from twolevel.lexicon import Entry
from twolevel.rules.ruleset import RuleSet
from twolevel.symbols import splitter, unescape

# +Pl, +Case=Dat, <n>, {A}, ^UUML and [N]; a plus before a small letter is mostly a boundary.
_TAG = re.compile(r"\+[A-Z0-9]\w*(?:[=/,]\w+)*|<[\w:-]+>|\{\w+\}|\^[A-Z]\w*|\[[A-Z][\w=]*\]")


def unreachable_lexicons(lexc: Lexc) -> Iterator[Diagnostic]:
    reached, queue = {lexc.root}, [lexc.root]
    for name in queue:
        following = {entry.continuation for entry in lexc.lexicons[name].entries} - {END_OF_WORD}
        fresh = (following & lexc.lexicons.keys()) - reached
        reached |= fresh
        queue += fresh
    for name, lexicon in lexc.lexicons.items():
        if name not in reached:
            message = f"lexicon {name} cannot be reached from {lexc.root}"
            yield lexicon.source.diagnostic(lexicon.offset, message)
        elif not lexicon.entries:
            message = f"lexicon {name} has no entries, so no word gets through it"
            yield lexicon.source.diagnostic(lexicon.offset, message)


def undeclared_tags(lexc: Lexc, rules: RuleSet | None) -> Iterator[Diagnostic]:
    """What looks like a tag, or is a symbol of the rules, but falls apart into letters."""
    declared, uses = set(lexc.symbols), dict[str, list[Entry]]()
    cut = splitter(declared).finditer
    missing = [name for name, _ in rules.alphabet.pairs[2:]] if rules else []
    missing = [name for name in missing if len(name) > 1 and name not in declared]
    of_rules = re.compile("|".join(map(re.escape, sorted(missing, key=len)[::-1])) or "(?!)")
    for entry in lexc.entries():
        if entry.regex is not None:
            continue
        upper, lower = unescape(entry.upper), unescape(entry.lower)
        for text, pattern in dict.fromkeys([(upper, _TAG), (lower, _TAG), (lower, of_rules)]):
            if suspects := list(pattern.finditer(text)):
                letters = {piece.start() for piece in cut(text) if len(piece[0]) == 1}
                for tag in suspects:
                    # A declared tag may be followed by a stem on the lower side, but not above.
                    span = range(*tag.span()) if text == upper != lower else [tag.start()]
                    if not letters.isdisjoint(span) and uses.get(tag[0], [None])[-1] is not entry:
                        uses.setdefault(tag[0], []).append(entry)
    for name, entry in undeclared_in_regexes(lexc).items():
        # One that is near a declared symbol has had its warning; one of the rules is meant.
        if not nearest_symbol(name, lexc) and not (rules and name in rules.alphabet.symbols):
            yield regex_slip(name, entry, "")
    for number, (name, entries) in enumerate(uses.items()):
        kind = "is a symbol of the rules" if name in missing else "looks like a tag"
        message = f"{name} {kind}, but is not in Multichar_Symbols{elsewhere(len(entries) - 1)}"
        yield entries[0].diagnostic(
            message + (suggestion(name, lexc.symbols, 0.7) if number < 50 else "")
        )
