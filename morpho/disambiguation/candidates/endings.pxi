# The suffix model: an unknown word is like the rare words of its shape that end as it does.
#
# Each longer ending refines the estimate of the one before (Brants's successive abstraction), and
# counts for more the more words have it.

cdef enum:
    KEPT_LABELS = 24

cdef double SMOOTHING = 4.0


@cython.final
cdef class EndingModel:
    """The probability of labels given an ending. Its rows are entries, in the order of endings."""

    def __cinit__(self, Vocabulary vocabulary not None):
        self.vocabulary = vocabulary
        vocabulary.sort_endings()

    cdef int add(self, int entry, int label, list names) except -1:
        """Add the next row. Those of one form are kept in the order of their labels' `names`."""
        cdef int first = self.vocabulary.entries[entry].first
        cdef int start = self.vocabulary.starts[first]
        cdef size_t at = self.labels.size()
        self.starts.push_back(start)
        self.sizes.push_back(self.vocabulary.starts[first + 1] - start)
        self.labels.push_back(label)
        while at and self.starts[at - 1] == start and names[label] < names[self.labels[at - 1]]:
            self.labels[at], self.labels[at - 1] = self.labels[at - 1], label
            at -= 1
        return 0

    cdef Ending narrowed(self, Ending ending, uint32_t letter) noexcept:
        """The rows that have one more letter before this ending."""
        cdef const uint32_t* letters = self.vocabulary.letters.data() + ending.length
        cdef int[2] bounds
        cdef int side, low = ending.low, high, middle
        for side in range(2):
            high = ending.high
            while low < high:
                middle = (low + high) >> 1
                if self.sizes[middle] <= ending.length or letters[self.starts[middle]] < letter + side:
                    low = middle + 1
                else:
                    high = middle
            bounds[side] = low
        return Ending(ending.length + 1, bounds[0], bounds[1], 0, 0)

    cdef int estimate(self, str word, int longest, vector[Share]& shares) except -1:
        """The likeliest labels of the longest known ending of `word`. Return its length."""
        cdef unordered_map[uint64_t, int].iterator known
        cdef Ending longer
        cdef Py_ssize_t length
        cdef Py_UCS4 letter
        cdef int at = 0
        if self.endings.empty():
            self.refine(Ending(0, 0, 0, 0, 0), Ending(0, 0, self.labels.size(), 0, 0))
        for length in range(min(longest, len(word))):
            letter = word[len(word) - 1 - length]
            known = self.longer.find(both(at, letter))
            if known != self.longer.end():
                at = cython.operator.dereference(known).second
                continue
            longer = self.narrowed(self.endings[at], letter)
            if longer.low == longer.high:
                break
            self.longer[both(at, letter)] = self.endings.size()
            self.refine(self.endings[at], longer)
            at = self.endings.size() - 1
        shares.assign(self.shares.begin() + self.endings[at].first, self.shares.begin() + self.endings[at].last)
        return self.endings[at].length

    cdef int refine(self, Ending shorter, Ending ending) except -1:
        """Add an ending with its estimate."""
        cdef vector[Share] counts, mixed
        cdef double total = ending.high - ending.low + SMOOTHING * (shorter.last > shorter.first)
        cdef size_t index, at
        cdef Share share
        counts.reserve(KEPT_LABELS)
        mixed.reserve(2 * KEPT_LABELS)
        for index in range(shorter.first, shorter.last):
            mixed.push_back(Share(self.shares[index].label, SMOOTHING * self.shares[index].share / total))
        for index in range(ending.low, ending.high):
            share_of(counts, self.labels[index]).share += 1
        for share in counts:
            share_of(mixed, share.label).share += share.share / total
        for index in range(1, mixed.size()):
            share, at = mixed[index], index
            while at and mixed[at - 1].share < share.share:
                mixed[at] = mixed[at - 1]
                at -= 1
            mixed[at] = share
        ending.first = self.shares.size()
        self.shares.insert(self.shares.end(), mixed.begin(), mixed.begin() + min(mixed.size(), <size_t>KEPT_LABELS))
        ending.last = self.shares.size()
        self.endings.push_back(ending)
        return 0


cdef enum:
    RARE = 10


cdef EndingModel tag_model(Vocabulary vocabulary, int shape):
    """Of the rare words that have this shape; or else of all that have it, or of all."""
    cdef EndingModel model = EndingModel(vocabulary)
    cdef vector[int] shaped, rare
    cdef long long count
    cdef int entry, other
    for entry in vocabulary.by_ending:
        if vocabulary.entries[entry].variant % SHAPES == shape:
            shaped.push_back(entry)
    if shaped.empty():
        shaped = vocabulary.by_ending
    for entry in shaped:
        other, count = vocabulary.entries[entry].first, 0
        while other >= 0 and count <= RARE:
            count += vocabulary.entries[other].count
            other = vocabulary.entries[other].next
        if count <= RARE:
            rare.push_back(entry)
    if rare.empty():
        rare = shaped
    for entry in rare:
        model.add(entry, vocabulary.entries[entry].tag, vocabulary.tags.names)
    return model
