# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Features, scoring, decoding and learning for the perceptron. `features.py` says what is looked at."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, fabs, lround, pow, sqrt
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcmp, memcpy, memset
from libcpp.algorithm cimport find, sort
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from morpho._records cimport LEMMA, POS, TAG, field, new_token, text_field
from morpho.disambiguation.candidates._kernel cimport (
    GUESS, LEXICON, LONGEST_ENDING, SHAPES, USER, Entry, Evidence, Listed, Share, Tags,
    Use, Witnesses, bit_length, share_of, starts_upper,
)

from morpho.cache import Memo
from morpho.text.token import Token

include "hashes.pxi"
include "weights.pxi"
include "scalars.pxi"
include "links.pxi"
include "words.pxi"
include "search.pxi"

PART_LIMITS = (<int>BROAD_PARTS, <int>MAX_PARTS)

cdef enum:
    REACH = 3  # anchors 0 to 6 are the words from 3 before to 3 after
    BEFORE = 2 * REACH + 1  # then, for each role, the nearest word before in the clause,
    AFTER = BEFORE + MEMORIES + 1  # the nearest after,
    CLAUSE_END = AFTER + MEMORIES + 1  # and the clause's last word
    ANCHORS = CLAUSE_END + 1
    CACHED_GROUNDS = 1 << 13

cdef struct CachedGround:
    uint32_t key
    uint32_t part
    float score

cdef struct Template:
    uint32_t seed
    int size
    int anchors[4]
    int attributes[4]

cdef struct Anchors:
    const uint32_t* words[ANCHORS]
    int role

cdef uint32_t[ATTRIBUTES] NOWHERE


cdef class Decoder:
    """Every method runs to its end under the GIL, so threads can share the scratch space."""

    cdef readonly Weights weights
    cdef readonly Links links
    cdef Search search
    cdef vector[Template] own_templates, context_templates
    cdef vector[Anchors] anchors
    cdef vector[float] sums, scores
    cdef vector[uint32_t] keys
    cdef vector[int] choices
    cdef vector[uint16_t] wanted  # the parts of a word's candidates
    cdef vector[char] is_wanted
    cdef vector[CachedGround] known_grounds

    def __cinit__(self, templates, size_t width, float slack):
        cdef Template template
        self.weights = Weights()
        self.links = Links(self.weights)
        self.search = Search(self.links, width, slack)
        self.sums.resize(MAX_PARTS)
        self.is_wanted.resize(MAX_PARTS)
        self.wanted.reserve(MAX_PARTS)
        self.known_grounds.resize(CACHED_GROUNDS)
        for name, items in templates:
            template.seed, template.size = hashed(name), 0
            for anchor, attribute in items[:4]:
                if not (0 <= anchor < ANCHORS and 0 <= attribute < ATTRIBUTES):
                    raise ValueError("not a template")
                template.anchors[template.size], template.attributes[template.size] = anchor, attribute
                template.size += 1
            if all([anchor == REACH for anchor, _ in items]):
                self.own_templates.push_back(template)
            else:
                self.context_templates.push_back(template)

    cdef int add_own_traits(self, Word word) except -1:
        cdef uint32_t key
        cdef int i
        for template in self.own_templates:
            key = template.seed
            for i in range(template.size):
                key = mix(key, word.attributes[template.attributes[i]])
            word.traits.push_back(key)
        return 0

    cdef int settle(self, Word word, float slack) except -1:
        """Keep the scores in place of the features, and drop the hopeless candidates."""
        cdef vector[Candidate] kept
        cdef vector[uint32_t] no_traits, no_grounds
        cdef size_t i
        self.scores.assign(word.candidates.size(), 0)
        self.add_parts(word, word.traits.data(), word.traits.size(), self.scores.data(), MAX_PARTS)
        self.add_grounds(word, self.scores.data())
        cdef float best = self.scores[0]
        for score in self.scores:
            best = max(best, score)
        for i in range(word.candidates.size()):
            word.candidates[i].score = self.scores[i]
            word.candidates[i].first_ground = word.candidates[i].last_ground = 0
            if not self.scores[i] < best - slack:
                kept.push_back(word.candidates[i])
        kept.shrink_to_fit()
        word.candidates.swap(kept)
        word.traits.swap(no_traits)
        word.grounds.swap(no_grounds)
        return 0

    cdef void add_parts(self, Word word, const uint32_t* keys, size_t count, float* scores,
                        int limit) noexcept:
        """Add to each candidate what some features give to its parts below `limit`."""
        cdef float* sums = self.sums.data()
        cdef Tag* tag
        cdef size_t i
        cdef int j
        cdef uint16_t part
        self.wanted.clear()
        for i in range(word.candidates.size()):
            tag = &self.links.tags[word.candidates[i].tag]
            for j in range(tag.part_count):
                part = tag.parts[j]
                if part < limit and not self.is_wanted[part]:
                    sums[part], self.is_wanted[part] = 0, True
                    self.wanted.push_back(part)
        self.weights.add_rows(keys, count, sums, self.wanted.data(), self.wanted.size())
        for part in self.wanted:
            self.is_wanted[part] = False
        for i in range(word.candidates.size()):
            tag = &self.links.tags[word.candidates[i].tag]
            for j in range(tag.part_count):
                if tag.parts[j] < limit:
                    scores[i] += sums[tag.parts[j]]

    cdef void add_grounds(self, Word word, float* scores) noexcept:
        """There are few grounds, so their scores are remembered."""
        cdef Candidate* candidate
        cdef CachedGround* known
        cdef uint32_t key, part
        cdef size_t i
        cdef int j
        for i in range(word.candidates.size()):
            candidate = &word.candidates[i]
            part = self.links.tags[candidate.tag].parts[0]
            for j in range(candidate.first_ground, candidate.last_ground):
                key = word.grounds[j]
                known = &self.known_grounds[(key + part) & (CACHED_GROUNDS - 1)]
                if known.key != key or known.part != part:
                    known[0] = CachedGround(key, part, self.weights.get(key, part))
                scores[i] += known.score

    cdef int locate(self, list words) except -1:
        """Check the words, and find those that each one's features look at."""
        cdef Py_ssize_t i
        self.anchors.resize(len(words))
        for i in range(len(words)):
            if type(words[i]) is not Word or (<Word>words[i]).candidates.empty():
                raise TypeError("not a word")
            self.anchors[i].words[REACH], self.anchors[i].role = (<Word>words[i]).attributes, (<Word>words[i]).role
        self.find_anchors()
        return 0

    cdef void find_anchors(self) noexcept:
        """Fill in the `anchors`, each of which has its own word and role."""
        cdef Py_ssize_t count = self.anchors.size(), i, step
        cdef const uint32_t* near[MEMORIES + 2]
        cdef int role
        for role in range(MEMORIES + 1):
            near[role] = NOWHERE
        for i in range(count):
            self.pass_word(&self.anchors[i], near, &self.anchors[i].words[BEFORE])
        for role in range(MEMORIES + 2):
            near[role] = NOWHERE
        for i in range(count - 1, -1, -1):
            for step in range(-REACH, REACH + 1):
                self.anchors[i].words[REACH + step] = (
                    self.anchors[i + step].words[REACH] if 0 <= i + step < count else NOWHERE
                )
            self.anchors[i].words[CLAUSE_END] = near[MEMORIES + 1]
            self.pass_word(&self.anchors[i], near, &self.anchors[i].words[AFTER])
            if self.anchors[i].role == BOUNDARY:
                near[MEMORIES + 1] = NOWHERE
            elif near[MEMORIES + 1] == NOWHERE:
                near[MEMORIES + 1] = self.anchors[i].words[REACH]

    cdef inline void pass_word(self, const Anchors* word, const uint32_t** near,
                               const uint32_t** found) noexcept:
        cdef int role
        for role in range(MEMORIES + 1):
            found[role] = near[role]
            if word.role == BOUNDARY:
                near[role] = NOWHERE
        if word.role >= 0:
            near[word.role] = word.words[REACH]

    cdef int gather_context(self, Py_ssize_t at) except -1:
        cdef Template* template
        cdef uint32_t key
        cdef size_t i
        cdef int j
        for i in range(self.context_templates.size()):
            template = &self.context_templates[i]
            key = template.seed
            for j in range(template.size):
                key = mix(key, self.anchors[at].words[template.anchors[j]][template.attributes[j]])
            self.keys.push_back(key)
        return 0

    cdef int score_in_context(self, Word word, Py_ssize_t at) except -1:
        self.scores.clear()
        for candidate in word.candidates:
            self.scores.push_back(candidate.score)
        if word.candidates.size() > 1:
            self.keys.clear()
            self.gather_context(at)
            self.add_parts(word, self.keys.data(), self.keys.size(), self.scores.data(), BROAD_PARTS)
        return 0

    cdef int choose(self, list words, vector[int]& choices, vector[float]& scores) except -1:
        """Find the best candidate of each settled word, and keep all their scores in context."""
        cdef Py_ssize_t i
        self.locate(words)
        self.search.begin()
        scores.reserve(3 * len(words))
        for i in range(len(words)):
            self.score_in_context(<Word>words[i], i)
            self.search.extend(<Word>words[i], self.scores.data())
            scores.insert(scores.end(), self.scores.begin(), self.scores.end())
        return self.search.finish(choices, len(words))

    cdef int add_links(self, list words, vector[int]& choices, vector[float]& scores) except -1:
        """Add to each candidate's score its links, with the other words' choices fixed."""
        cdef State state = start_state()
        cdef Py_ssize_t i, j, count = len(words)
        cdef vector[int] path = self.path_of(words, choices)
        cdef vector[State] before = vector[State](count)  # on the path, with the link that follows
        cdef float* own = scores.data()
        cdef size_t k
        cdef int tag
        cdef Word word
        for i in range(count):
            before[i] = state
            before[i].score = link_score(self.links, &state, path[i])
            advance(self.links, &state, path[i])
        for i in range(count):
            word = <Word>words[i]
            for k in range(word.candidates.size() if word.candidates.size() > 1 else 0):
                state = before[i]
                for j in range(i, min(i + 5, count)):
                    tag = word.candidates[k].tag if j == i else path[j]
                    if tag == path[j] and remember_alike(&state, &before[j]):
                        own[k] += before[j].score
                    else:
                        own[k] += link_score(self.links, &state, tag)
                    advance(self.links, &state, tag)
            own += word.candidates.size()
        return 0

    cdef vector[int] path_of(self, list words, vector[int]& choices):
        cdef vector[int] path
        cdef Py_ssize_t i
        for i in range(len(words)):
            path.push_back((<Word>words[i]).candidates[choices[i]].tag)
        return path


include "rows.pxi"
include "lessons.pxi"
include "learning.pxi"
include "extraction.pxi"
include "choices.pxi"
