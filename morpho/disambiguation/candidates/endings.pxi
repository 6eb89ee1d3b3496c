# The suffix model: an unknown word is like the rare words of its shape that end as it does.
#
# Each longer ending refines the estimate of the one before (Brants's successive abstraction), and
# counts for more the more words have it.

cdef enum:
    KEPT_LABELS = 24

cdef double SMOOTHING = 4.0


@cython.final
@cython.no_gc
cdef class Estimate:
    """The likeliest labels of an ending, best first."""


@cython.final
cdef class EndingModel:
    """The probability of labels given an ending. Its rows are entries, in the order of endings."""

    def __cinit__(self, Vocabulary vocabulary not None):
        self.vocabulary, self.estimates = vocabulary, {}
        vocabulary.sort_endings()

    cdef int add(self, int entry, int label, list names) except -1:
        """Add the next row. Those of one form are kept in the order of their labels' `names`."""
        cdef int first = self.vocabulary.first_entry(self.vocabulary.keys[entry])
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
        return Ending(ending.length + 1, bounds[0], bounds[1])

    cdef Estimate estimate(self, str word, int longest, int* length):
        """That of the longest ending of `word` that some row has, whose `length` is set."""
        cdef Ending ending = Ending(0, 0, self.labels.size()), longer
        cdef Estimate found = None
        while True:
            key = 8 * <long long>ending.low + ending.length
            known = self.estimates.get(key)
            found = self.refined(found, ending) if known is None else <Estimate>known
            if known is None:
                self.estimates[key] = found
            if ending.length == min(longest, len(word)):
                break
            longer = self.narrowed(ending, <Py_UCS4>word[len(word) - 1 - ending.length])
            if longer.low == longer.high:
                break
            ending = longer
        length[0] = ending.length
        return found

    cdef Estimate refined(self, Estimate shorter, Ending ending):
        cdef Estimate result = Estimate.__new__(Estimate)
        cdef vector[Share] counts, mixed
        cdef double total = ending.high - ending.low
        cdef size_t index, at
        cdef Share share
        if shorter is not None and not shorter.shares.empty():
            total += SMOOTHING
            mixed.reserve(2 * KEPT_LABELS)
            for share in shorter.shares:
                mixed.push_back(Share(share.label, SMOOTHING * share.share / total))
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
        result.shares.assign(mixed.begin(), mixed.begin() + min(mixed.size(), <size_t>KEPT_LABELS))
        return result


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
        other, count = vocabulary.first_entry(vocabulary.keys[entry]), 0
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
