"""Hard limits, each well above real use. docs/limits.md explains them to users."""

MAX_LINE_BYTES = 64 << 20
# A text that is held in memory whole, such as a grammar.
MAX_TEXT_BYTES = 256 << 20
# Past the first size, a compressed file may be at most this many times smaller than its content.
FREELY_DECOMPRESSED_BYTES = 128 << 20
MAX_COMPRESSION_RATIO = 100
# A word or a superblank of Apertium's stream.
MAX_STREAM_UNIT_BYTES = 16 << 20
# A form, lemma, tag or query, in UTF-8.
MAX_WORD_BYTES = 65_535
# One lookup in a grammar, which may have endless answers, is cut at either of these.
MAX_READINGS = 10_000
MAX_ANSWER_BYTES = 2 << 20
# A corpus query: a counted repetition, brackets within brackets, labels, and the ways in which
# its labelled words or overlapping hits may fit one sentence.
MAX_QUERY_WORDS = 1_000
MAX_QUERY_NESTING = 50
MAX_QUERY_LABELS = 8
MAX_QUERY_CANDIDATES = 1_000_000
# The tokens of running text that one entry of a lexicon may join.
MAX_ENTRY_TOKENS = 30
# Raw text with no sentence break is cut after this many tokens.
MAX_SENTENCE_TOKENS = 1_000
# One list of patterns in a [tokeniser] table, and the items on each side of a pattern's place.
MAX_TOKENISER_PATTERNS = 10_000
MAX_TOKENISER_REACH = 4
# The rows and comments of one CoNLL-U sentence.
MAX_CONLLU_COLUMNS = 100
MAX_CONLLU_LINES = 200_000
# A dictionary's use counter.
MAX_USE_COUNT = 10**18
# The forms and lemmas of one block of a front-coded dictionary, spelled out.
MAX_FCD_BLOCK_BYTES = 64 << 20
# The entries of a Morfologik dictionary, and their bytes.
MAX_FSA_ENTRIES = 20_000_000
MAX_FSA_BYTES = 1 << 30
# A Hunspell dictionary: the lines of a .dic file, a stem, and what a rule strips or adds.
MAX_HUNSPELL_ENTRIES = 5_000_000
MAX_HUNSPELL_WORD_BYTES = 1_000
MAX_AFFIX_LETTERS = 200
# The forms that it may have where a command needs them all as one network.
MAX_HUNSPELL_FORMS = 5_000_000
# The forms that the tables of one .seg file make together.
MAX_SEGMENTED_FORMS = 50_000_000
# Pairs of a word set and a type set in the inclusion chart of an induced tagset.
MAX_INDUCED_PAIRS = 50_000
# Semantic classes in one sense model, which counts every pair of them.
MAX_SENSE_CLASSES = 2_000
# The body of one request to the workbench.
MAX_REQUEST_BYTES = 1 << 20
# The `matrix` and `trigram` back ends weigh this many of a word's likeliest readings, and
# `matrix` follows this many ways in which its context rules may be matching.
MAX_SEARCH_CHOICES = 32
MAX_SEARCH_STATES = 256
MAX_FUNCTION_CHARACTERS = 1_000
# A cascade rule: brackets and sets within each other, and how many words away it may look.
MAX_RULE_NESTING = 50
MAX_RULE_REACH = 50
MAX_SUGGESTED_LETTERS = 64
MAX_SUGGESTION_DISTANCE = 3
MAX_FREQUENCIES = 2_000_000
# Those that a learnt language consults.
MAX_LEXICONS = 50
