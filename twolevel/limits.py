"""Hard limits on grammars, each well above real use. docs/limits.md lists them."""

# Brackets and prefix operators inside one another.
MAX_NESTING = 64
# Any automaton built on the way to one rule or one regular expression.
MAX_RULE_STATES = 200_000
# The lexicon, alone or under the rules.
MAX_STATES = 20_000_000
# The rules that one `where` clause stands for, and the patterns of one line of lexd.
MAX_RULE_CASES = 10_000
# The lexicons and patterns that one line of lexd names.
MAX_PATTERN_TOKENS = 200
# What a run, a trace or a listing explores before it gives up.
MAX_STEPS = 1_000_000
# What Graphviz can lay out, and a reader take in.
MAX_DRAWN_STATES = 300
MAX_DRAWN_ARCS = 3_000
# What one operation of a script may add to the states that it is given, and the arcs it may make.
MAX_SCRIPT_STATES = 2_500_000
MAX_ARCS = 40_000_000
# A label holds two symbols in 15 bits each.
MAX_SYMBOLS = 32_000
# Scripts and functions that call one another, and the calls that one expression may lead to.
MAX_CALL_DEPTH = 20
MAX_CALLS = 20_000
# The length of the strings that `_eq` compares.
MAX_COMPARED = 200
# The statements that a script runs, with those of all that it sources.
MAX_STATEMENTS = 1_000_000
# A file of saved networks, unpacked. Past the second size, it may grow by the ratio.
MAX_SAVED_BYTES = 1 << 30
FREELY_UNPACKED_BYTES, MAX_UNPACKED_RATIO = 32 << 20, 100
# The transducers of one compiled file.
MAX_PARTS = 1_000
