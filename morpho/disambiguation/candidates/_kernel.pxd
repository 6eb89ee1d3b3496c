cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span


cdef enum Shape:
    LOWER, CAPITAL, UPPER, NUMERIC, OTHER, SHAPES

cdef enum Source:  # in alphabetical order, which breaks a tie
    GUESS, LEXICON, USER

cdef enum:
    LONGEST_ENDING = 4  # of those that suggest a tag


cdef struct Share:
    int label
    double share

cdef struct Entry:
    int tag, pos, variant
    long long count
    int first, next  # with the same form; -1 after the last
    int next_of_lemma
    int rule
    bint has_lemma

cdef struct Pair:
    int source_pos, tag, pos
    long long count
    int next  # with the same lemma in the lexicon, or -1

cdef struct Use:
    int pos
    long long count

cdef struct Heard:
    double weight
    Source source
    int pos
    int first_pair
    double likelihood  # among the word's readings, by the frequencies

cdef struct Weighed:
    int tag
    double weight

cdef struct Ending:
    int length, low, high  # the rows that have it
    int first, last  # its likeliest labels, among a model's shares

cdef struct Feature:
    uint64_t key
    uint32_t option, start, size

cdef struct Weight:
    uint64_t key  # 0 in a free slot
    double weight


@cython.final
cdef class Tags:
    cdef list names
    cdef dict numbers
    cdef vector[int] pos

    cdef int number(self, str name) except -1


@cython.final
cdef class Vocabulary:
    cdef Tags tags
    cdef readonly tuple columns
    cdef list keys, lemmas
    cdef vector[Entry] entries
    cdef dict first, first_of_lemma
    cdef vector[uint32_t] letters  # of each key, in reverse
    cdef vector[int] starts, by_ending

    cdef int first_entry(self, str key) except -2
    cdef str commonest_pos(self, str key)
    cdef int lemma_count(self, str lemma, int pos) except -1
    cdef int sort_endings(self) except -1


@cython.final
cdef class EndingModel:
    cdef Vocabulary vocabulary
    cdef vector[int] starts, sizes, labels
    cdef vector[Ending] endings
    cdef unordered_map[uint64_t, int] longer  # by an ending and the letter before it
    cdef vector[Share] shares

    cdef int add(self, int entry, int label, list names) except -1
    cdef Ending narrowed(self, Ending ending, uint32_t letter) noexcept
    cdef int estimate(self, str word, int longest, vector[Share]& shares) except -1
    cdef int refine(self, Ending shorter, Ending ending) except -1


@cython.final
cdef class Scorer:
    cdef object ranker
    cdef dict weights
    cdef vector[Weight] slots

    cdef int refresh(self) except -1
    cdef inline Weight* slot(self, uint64_t key) noexcept


@cython.final
@cython.no_gc
cdef class Options:
    cdef list keys
    cdef string text
    cdef size_t named
    cdef vector[Feature] features

    cdef int find(self, key) except -2
    cdef int option(self, key) except -1
    cdef inline int add(self, int option, size_t end) except -1
    cdef int score(self, Scorer scorer, vector[double]& totals) except -1
    cdef dict spelled(self)


@cython.final
@cython.no_gc
cdef class Listed:
    cdef readonly str name
    cdef int pos
    cdef double usage, share
    cdef vector[Share] translations


@cython.final
@cython.no_gc
cdef class Evidence:
    cdef readonly str written, form, key, within
    cdef readonly int place
    cdef int shape, variant
    cdef bint bound
    cdef int first_entry
    cdef int frequency, word_class, capitals
    cdef list found, readings, splits, listed
    cdef vector[Heard] heard
    cdef vector[Weighed] weighed
    cdef list best
    cdef tuple candidates
    cdef list divisions
    cdef object prepared


@cython.final
cdef class Pairs:
    cdef readonly tuple columns
    cdef vector[Pair] pairs
    cdef list lemmas
    cdef dict first

    cdef int uses(self, int first_pair, int pos, vector[Use]& uses) except -1


@cython.final
cdef class Lemmatiser:
    cdef Tags tags
    cdef Vocabulary vocabulary
    cdef Pairs pairs
    cdef object listed_lemmas
    cdef bint has_frequencies
    cdef readonly object ranker
    cdef unordered_map[uint64_t, bint] distrusted
    cdef unordered_map[uint64_t, int] habits
    cdef dict models, rule_numbers
    cdef list rules
    cdef Scorer scorer
    cdef vector[vector[int]] scopes  # the entries of each tag and part of speech

    cdef str lemma(self, Evidence word, int tag)
    cdef str evident(self, Evidence word, int tag)
    cdef Options options(self, Evidence word, int tag)
    cdef int fit(self, Listed listed, int tag) noexcept
    cdef bint is_distrusted(self, int source_pos, int pos) noexcept
    cdef int ask_lexicon(self, Evidence word, int tag, Options found) except -1
    cdef int apply_rules(self, Evidence word, int tag, Options found) except -1
    cdef bint is_lemma(self, str lemma, Evidence word) except -1
    cdef EndingModel rule_model(self, int scope)
    cdef int learn_habits(self) except -1


@cython.final
@cython.no_gc
cdef class Division:
    cdef tuple words
    cdef double score
    cdef dict joined


@cython.final
cdef class Splitter:
    cdef Vocabulary vocabulary
    cdef readonly list splits
    cdef readonly object ranker
    cdef dict seen, rules
    cdef set last_letters
    cdef Scorer scorer

    cdef list ways(self, Evidence token)
    cdef Division choose(self, list divisions, list tokens, Py_ssize_t index, double* chance)
    cdef Options weighable(self, Evidence token)
    cdef Options neighbours(self, list tokens, Py_ssize_t index)


cdef class Witnesses:
    cdef Tags tags
    cdef readonly Vocabulary vocabulary
    cdef readonly Pairs pairs
    cdef readonly Lemmatiser lemmatiser
    cdef readonly Splitter splitter
    cdef readonly object tag_mapping
    cdef readonly int version
    cdef bint gives_chances
    cdef object lookup, respeller, listed, words
    cdef const unsigned char[::1] frequency_bytes
    cdef Span frequencies
    cdef list ending_models

    cdef Evidence hear(self, str written, str form, str within, int place, list whole)
    cdef int count(self, Evidence word) except -1
    cpdef list spellings(self, list forms)
    cdef Evidence spelled(self, str written, str form, str within, int place)
    cdef Evidence cached(self, key)
    cdef list divisions(self, Evidence token)
    cdef EndingModel endings(self, Evidence word)
    cdef int seen(self, Evidence word, vector[int]& entries) except -1
    cdef int prior(self, Evidence word, vector[Share]& prior) except -1
    cdef int weigh(self, Evidence word) except -1
    cdef object best_reading(self, Evidence word, size_t index)
    cdef object reading_with(self, Evidence word, int tag)
    cdef object unproposed(self, Evidence word, int tag, tuple others)
    cpdef tuple readings(self, Evidence word)
    cdef list rivals(self, Evidence word, int tag, str best)


cdef inline Share* share_of(vector[Share]& shares, int label) except NULL:
    """A label's place in a short list, at whose end it is added if it is new."""
    cdef size_t index
    for index in range(shares.size()):
        if shares[index].label == label:
            return &shares[index]
    shares.push_back(Share(label, 0))
    return &shares.back()


cdef inline int bit_length(long long number) noexcept:
    cdef int length = 0
    while number >> length:
        length += 1
    return length


cdef inline bint starts_upper(str text) except -1:
    return len(text) and (<Py_UCS4>text[0]).isupper()
