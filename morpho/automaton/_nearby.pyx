# distutils: language = c++
"""Finds the words of an automaton that a few slips would turn into a given text.

The search is depth first. Each slip uses up some of an allowance, in which a plain edit counts
EDIT; once that is spent, only the text's own letters are followed. A slip also has a cost, by which
the words are ranked: tenths of the base-10 logarithm of how seldom it happens. A wrong or extra
letter costs more than a missing one, as it is one of many that might have been typed.
"""

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int16_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, view_span
from morpho.automaton._graph cimport (
    END_BIT, Arc, Graph, Kind, Pair, Range, Symbol, arc_at, arcs_of, mask_of, obey,
)
from morpho.automaton._keys cimport HEAD, State, arc_target, branching_state, value_at
from morpho.automaton._search cimport Run

from morpho.folding import unaccented

cpdef enum:
    EDIT = 4

cdef enum:
    MOST_DEPTH = 400
    MOST_STEPS = 1_000_000
    FOLDED_LETTERS = 0x530  # Latin, Greek and Cyrillic

cdef struct Slip:
    int size, cost

cdef Slip ACCENT = Slip(1, 12), DOUBLING = Slip(2, 14), DOUBLED = Slip(2, 20), SWAP = Slip(EDIT, 19)
cdef Slip MISSING = Slip(EDIT, 20), EXTRA = Slip(EDIT, 32), WRONG = Slip(EDIT, 35), VOWEL = Slip(EDIT, 29)
cdef int AT_START = 5

cdef struct Trial:
    size_t position
    int left, cost
    uint32_t owed  # the second letter of a swap
    float weight
    uint32_t part  # of a word that is made of several keys

cdef uint32_t[FOLDED_LETTERS] BARE
for _code in range(<int>FOLDED_LETTERS):
    BARE[_code] = ord((unaccented(chr(_code)).lower() or chr(_code))[0])


cdef inline uint32_t bare(uint32_t letter) noexcept:
    return BARE[letter] if letter < FOLDED_LETTERS else letter


cdef inline bint is_vowel(uint32_t letter) noexcept:
    letter = bare(letter)
    return letter == c"a" or letter == c"e" or letter == c"i" or letter == c"o" or letter == c"u"


cdef class Nearby:
    """Every method runs to its end under the GIL, so threads can share the scratch space."""

    cdef vector[uint32_t] text, path
    cdef Py_ssize_t steps_left
    cdef size_t depth
    cdef float heaviest
    cdef dict found

    def words(self, str text not None, int allowance, float heaviest):
        """The cost and the weight of each word that is near enough, and lighter than `heaviest`."""
        cdef dict found = {}
        self.text = [ord(letter) for letter in text]
        self.path.clear()
        self.found, self.heaviest, self.steps_left, self.depth = found, heaviest, MOST_STEPS, 0
        self.enter(self.prepare(), Trial(0, allowance, 0, 0, 0, 0))
        return found

    cdef size_t prepare(self) except? 0:
        """Return the start state."""
        return 0

    cdef int visit(self, size_t state, Trial trial) except -1:
        return 0

    cdef bint may_go_on(self, size_t state, Trial trial) noexcept:
        return True

    cdef int enter(self, size_t state, Trial trial) except -1:
        """Go on from a state that a letter led to, with and without the text's next letters."""
        cdef Slip slip
        while True:
            if self.may_go_on(state, trial):
                self.descend(state, trial)
            if trial.owed or trial.position == self.text.size():
                return 0
            slip = EXTRA
            if trial.position and self.text[trial.position] == self.text[trial.position - 1]:
                slip = DOUBLED
            if slip.size > trial.left:
                return 0
            trial = slipped(trial, slip, 1)

    cdef inline int descend(self, size_t state, Trial trial) except -1:
        self.steps_left -= 1
        if self.steps_left > 0 and self.depth < MOST_DEPTH:
            self.depth += 1
            self.visit(state, trial)
            self.depth -= 1
        return 0

    cdef int read(self, uint32_t letter, size_t target, Trial trial) except -1:
        """Take an arc in each way that its letter may stand to the text."""
        cdef size_t at = trial.position, size = self.text.size()
        cdef uint32_t typed = self.text[at] if at < size else 0
        cdef bint repeats = not self.path.empty() and self.path.back() == letter
        cdef Slip slip
        if letter != (trial.owed or typed) and (trial.owed or not trial.left):
            return 0
        self.path.push_back(letter)
        if trial.owed:
            trial.owed = 0
            self.enter(target, trial)
        elif letter == typed:
            self.enter(target, slipped(trial, Slip(0, 0), 1))
        else:
            slip = ACCENT if bare(letter) == bare(typed) else VOWEL if is_vowel(letter) and is_vowel(typed) else WRONG
            if typed and slip.size <= trial.left:
                self.enter(target, slipped(trial, slip, 1))
            slip = DOUBLING if repeats else MISSING
            if slip.size <= trial.left:
                self.enter(target, slipped(trial, slip, 0))
            if at + 1 < size and letter == self.text[at + 1] and SWAP.size <= trial.left:
                trial = slipped(trial, SWAP, 2)
                trial.owed = typed
                self.enter(target, trial)
        self.path.pop_back()
        return 0

    cdef int accept(self, Trial trial) except -1:
        if trial.position == self.text.size() and not trial.owed and not self.path.empty():
            word = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, self.path.data(), self.path.size())
            result = trial.cost, trial.weight
            self.found[word] = min(self.found.get(word, result), result)
        return 0


cdef inline Trial slipped(Trial trial, Slip slip, size_t letters) noexcept:
    trial.cost += slip.cost + (AT_START if slip.size == EDIT and not trial.position else 0)
    trial.left -= slip.size
    trial.position += letters
    return trial


cdef class NearbyInGraph(Nearby):
    """What only analysis may pass is left out: those forms are tolerated, and never offered."""

    cdef Graph graph
    cdef vector[uint32_t] letters  # by symbol; 0 for any that is no letter
    cdef dict bits, bare_bits
    cdef vector[uint64_t] exact, alike  # by position: the mask bits of the letters that fit there
    cdef vector[int16_t] values

    def __init__(self, Graph graph not None):
        cdef const Symbol* symbol
        cdef size_t number
        cdef uint32_t letter
        self.graph, self.bits, self.bare_bits = graph, {}, {}
        self.letters.resize(graph.symbol_count)
        for number in range(graph.symbol_count):
            symbol = graph.symbols + number
            name = (<const char*>graph.text)[symbol.text:symbol.text + symbol.size].decode("utf-8", "replace")
            if Kind.LETTER <= symbol.kind <= Kind.TAG and len(name) == 1:
                letter = ord(name)
                self.letters[number] = letter
                self.bits[letter] = self.bits.get(letter, 0) | 1ULL << symbol.bit
                self.bare_bits[bare(letter)] = self.bare_bits.get(bare(letter), 0) | 1ULL << symbol.bit

    cdef size_t prepare(self) except? 0:
        self.exact = [self.bits.get(letter, 0) for letter in self.text] + [1ULL << END_BIT]
        self.alike = [self.bare_bits.get(bare(letter), 0) for letter in self.text] + [1ULL << END_BIT]
        self.values.assign(self.graph.features + 1, 0)
        return self.graph.start

    cdef bint may_go_on(self, size_t state, Trial trial) noexcept:
        if trial.owed:
            return mask_of(self.graph, state) & self.exact[trial.position - 2] != 0
        if trial.left > 1:
            return True
        return mask_of(self.graph, state) & (self.alike[trial.position] if trial.left else self.exact[trial.position]) != 0

    cdef int visit(self, size_t state, Trial trial) except -1:
        cdef Graph graph = self.graph
        cdef Range arcs = arcs_of(graph, state)
        cdef float weight = trial.weight
        cdef const Pair* pair
        cdef const Symbol* action
        cdef int16_t before
        cdef size_t index
        cdef Arc arc
        for index in range(arcs.first, arcs.end):
            arc = arc_at(graph, index)
            pair = graph.pairs + arc.pair
            trial.weight = weight + pair.weight
            action = graph.symbols + pair.action
            if trial.weight >= self.heaviest:
                continue
            if pair.lower != Kind.EPSILON:
                if self.letters[pair.lower]:
                    self.read(self.letters[pair.lower], arc.target, trial)
            elif action.kind == Kind.END:
                self.accept(trial)
            elif not self.may_go_on(arc.target, trial):
                continue
            elif not pair.action:
                self.descend(arc.target, trial)
            else:
                before = self.values[action.feature]
                if obey(action, self.values.data(), Run.GENERATE):
                    self.descend(arc.target, trial)
                self.values[action.feature] = before
        return 0


cdef class NearbyInKeys(Nearby):
    """For key automata, whose arcs are the bytes of UTF-8. A key with another byte is no word.

    With several, a word is a key of each in turn. Any but the first and the last may be cut short,
    as a stem is by a suffix, so the caller must check what is found.
    """

    cdef list contents
    cdef vector[Span] parts

    def __init__(self, *contents):
        cdef const uint8_t[::1] content
        cdef Span keys
        self.contents = []
        for content in contents:
            self.contents.append(content)
            keys = view_span(content)
            keys.size -= min(keys.size, <size_t>8)
            self.parts.push_back(keys)

    cdef int visit(self, size_t state, Trial trial) except -1:
        cdef Trial later = trial
        cdef bint is_key = value_at(self.parts[trial.part], state) >= 0
        later.part += 1
        if later.part == self.parts.size():
            if is_key:
                self.accept(trial)
        elif is_key or (trial.part and state):
            self.descend(0, later)
        return self.branch(state, trial, 0, 0)

    cdef int branch(self, size_t at, Trial trial, uint32_t begun, int missing) except -1:
        """Follow each arc, when the letter that was `begun` still lacks so many bytes."""
        cdef Span keys = self.parts[trial.part]
        cdef State state
        cdef size_t index
        if at >= keys.size:
            return 0
        if keys.data[at] < HEAD:
            return self.read_byte(keys.data[at], at + 1, trial, begun, missing)
        state = branching_state(keys, at)
        for index in range(state.count if state.end <= keys.size else 0):
            self.read_byte(keys.data[state.labels + index], arc_target(keys, state, index), trial, begun, missing)
        return 0

    cdef inline int read_byte(self, uint8_t byte, size_t target, Trial trial, uint32_t begun, int missing) except -1:
        if missing:
            begun, missing = begun << 6 | byte & 0x3F, missing - 1
        elif byte >= 0xF8 or 0x80 <= byte < 0xC0:
            return 0
        else:
            missing = (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0)
            begun = byte & (0x3F >> missing) if missing else byte
        if missing:
            self.steps_left -= 1
            return self.branch(target, trial, begun, missing) if self.steps_left > 0 else 0
        return self.read(begun, target, trial) if 0 < begun < 0xD800 or 0xDFFF < begun <= 0x10FFFF else 0
