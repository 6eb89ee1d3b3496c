"""The sources of a grammar, read by their endings into lexicons and sets of rules."""

from collections.abc import Collection, Sequence

from twolevel.diagnostics import Source, Warn
from twolevel.lexicon import Lexicon, Selection
from twolevel.rules.ruleset import RuleSet, compile_rules

TWOC = ".twoc"
RULE_SUFFIXES = (".twol", ".twolc", ".rul")
_FORMATS = {".lexd": "lexd", ".dix": "dix", ".acx": "dix"}


def read_parts(
    lexicons: Sequence[Source],
    rules: Sequence[Source],
    resolve: bool,
    selection: Selection,
    warn: Warn,
    later: Collection[str] = (),
) -> tuple[Lexicon | None, RuleSet | None, RuleSet | None]:
    """The lexicon, the rules for its analysis side, and those for its lower side.

    `later` are the symbols of later stages.
    """
    formats: dict[str, list[Source]] = {}
    for source in lexicons:
        formats.setdefault(_FORMATS.get(source.suffix, "lexc"), []).append(source)
    found: list[Lexicon] = []
    if "lexc" in formats:
        from twolevel.lexc.lexicon import LexcLexicon
        from twolevel.lexc.parser import parse_lexc

        lexc = parse_lexc(formats["lexc"], warn)
        lexc.directions = selection.directions
        found.append(LexcLexicon(lexc, warn))
    if "dix" in formats:
        from twolevel.dix.lexicon import DixLexicon

        found.append(DixLexicon(formats["dix"], selection, warn))
    # Without a lexicon there is no analysis side, and the rules of a .twoc file run as any others.
    above = [source for source in rules if source.suffix == TWOC and lexicons]
    below = [source for source in rules if source not in above]
    constraints, ruleset = (compile_rules(s, resolve, warn) if s else None for s in (above, below))
    if "lexd" in formats:
        from twolevel.lexd.lexicon import LexdLexicon

        known = {*later, *(ruleset.alphabet.symbols if ruleset else ())}
        found.append(LexdLexicon(formats["lexd"], selection, known, warn))
    if len(found) > 1:
        from twolevel.lexicon.mixed import MixedLexicon

        found = [MixedLexicon(found)]
    return found[0] if found else None, constraints, ruleset
