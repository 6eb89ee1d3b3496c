# The options that a ranker chooses from, each with the names of its features in one text.

cdef extern from *:
    """
    #include <string>
    static inline void morpho_spell(std::string& text, const char* part) { text += part; }
    static inline void morpho_spell(std::string& text, long long part) {
        if (0 <= part && part < 10) text += char('0' + part); else text += std::to_string(part);
    }
    template <class Span>
    static inline auto morpho_spell(std::string& text, Span part) -> decltype(void(part.data)) {
        text.append((const char*)part.data, part.size);
    }
    static inline size_t morpho_name(std::string& text) { return text.size(); }
    template <class First, class... Rest>
    static inline size_t morpho_name(std::string& text, First first, Rest... rest) {
        morpho_spell(text, first);
        if (sizeof...(rest)) text += ' ';
        return morpho_name(text, rest...);
    }
    """
    # Appends C strings, numbers and Spans with spaces between them, and returns the new size.
    size_t spell "morpho_name"(string& text, ...)


cdef inline const char* truth(bint value) noexcept:
    return <const char*>b"True" if value else <const char*>b"False"


cdef inline Span last_letters(str text, size_t count) except *:
    cdef Span whole = searchable(text)
    cdef size_t start = letters_back(whole, whole.size, count)
    return span(whole.data + start, whole.size - start)


@cython.final
cdef class Scorer:
    """A ranker's weights by the hashes of their names. It follows the ranker as that learns."""

    def __cinit__(self, ranker):
        self.ranker = ranker

    cdef int refresh(self) except -1:
        cdef uint64_t key
        if self.ranker.weights is not self.weights:
            self.weights = self.ranker.weights
            self.slots.assign(2 << bit_length(len(self.weights)), Weight(0, 0))
            for feature, weight in self.weights.items():
                key = hash_of(searchable(feature)) | 1
                self.slot(key)[0] = Weight(key, weight)
        return 0

    cdef inline Weight* slot(self, uint64_t key) noexcept:
        cdef size_t mask = self.slots.size() - 1, at = key >> 1 & mask
        while self.slots[at].key and self.slots[at].key != key:
            at = (at + 1) & mask
        return &self.slots[at]


@cython.final
@cython.no_gc
cdef class Options:
    def __cinit__(self):
        self.keys = []
        self.text.reserve(1024)
        self.features.reserve(64)

    cdef int find(self, key) except -2:
        cdef Py_ssize_t index
        for index in range(len(self.keys)):
            if self.keys[index] is key or self.keys[index] == key:
                return index
        return -1

    cdef int option(self, key) except -1:
        cdef int index = self.find(key)
        if index < 0:
            self.keys.append(key)
        return len(self.keys) - 1 if index < 0 else index

    cdef inline int add(self, int option, size_t end) except -1:
        """Give an option the feature whose name was last appended to the text, up to `end`."""
        cdef uint64_t key = hash_of(span(self.text.data() + self.named, end - self.named)) | 1
        self.features.push_back(Feature(key, option, self.named, end - self.named))
        self.named = end
        return 0

    cdef int score(self, Scorer scorer, vector[double]& totals) except -1:
        """The sum for each option, in which a feature counts once."""
        cdef vector[uint64_t] counted
        cdef double weight
        scorer.refresh()
        totals.assign(len(self.keys), 0)
        counted.reserve(self.features.size())
        for feature in self.features:
            weight = scorer.slot(feature.key).weight
            if weight and find(counted.begin(), counted.end(), feature.key + 2 * feature.option) == counted.end():
                counted.push_back(feature.key + 2 * feature.option)
                totals[feature.option] += weight
        return 0

    cdef dict spelled(self):
        cdef list names = [{} for _ in self.keys]
        for feature in self.features:
            text = (self.text.data() + feature.start)[:feature.size].decode("utf-8", "replace")
            names[feature.option][text] = None
        return {key: list(each) for key, each in zip(self.keys, names)}
