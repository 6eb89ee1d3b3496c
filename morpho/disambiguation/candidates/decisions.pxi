# Teaching a ranker: the choices that it should have made, with their features as numbers.

cdef double RATE = 0.3
cdef double LEAST_SLOPE = 0.01


cdef struct Decision:
    size_t first, count, right  # its options, among all


@cython.final
cdef class Decisions:
    """Starts from `weights`, and improves them by AdaGrad."""

    cdef list names
    cdef unordered_map[uint64_t, uint32_t] numbers  # from 1, by the hash of the name
    cdef vector[double] values, squares
    cdef vector[uint32_t] features
    cdef vector[size_t] starts  # of each option's features, and the end of the last
    cdef vector[Decision] choices

    def __cinit__(self, dict weights not None):
        self.names = []
        self.starts.push_back(0)
        for name, weight in weights.items():
            index = self.number(searchable(name))
            self.values[index] = weight

    def __len__(self):
        return self.choices.size()

    def add(self, list options not None, size_t right):
        """Each option is the names of its features."""
        if right >= <size_t>len(options):
            raise ValueError("not an option")
        cdef size_t first = self.starts.size() - 1
        for names in options:
            for name in names:
                self.features.push_back(self.number(searchable(name)))
            self.starts.push_back(self.features.size())
        self.choices.push_back(Decision(first, len(options), right))

    def add_lemma(self, Lemmatiser lemmatiser not None, Evidence word not None, str tag not None, str lemma not None):
        """Add the choice of a word's lemma, if it is in doubt and among those proposed."""
        cdef int number = lemmatiser.tags.number(tag), option
        if lemma == NO_LEMMA or lemmatiser.evident(word, number) is not None:
            return
        cdef Options options = lemmatiser.options(word, number)
        cdef int right = options.find(lemma), count = len(options.keys)
        cdef size_t first = self.starts.size() - 1
        cdef uint32_t found
        if right < 0:
            return
        for option in range(count):
            for feature in options.features:
                if feature.option == <uint32_t>option:
                    found = self.number(span(options.text.data() + feature.start, feature.size))
                    if find(self.features.begin() + self.starts.back(), self.features.end(), found) == self.features.end():
                        self.features.push_back(found)
            self.starts.push_back(self.features.size())
        self.choices.push_back(Decision(first, count, right))

    def with_rivals(self, indices):
        """Those of these choices that have several options."""
        return [index for index in indices if self.choices.at(index).count > 1]

    def learn(self, vector[size_t] order):
        """One pass over the choices with these indices."""
        cdef vector[double] shares
        cdef Decision choice
        cdef double best, total, slope
        cdef size_t option, i
        for index in order:
            choice = self.choices.at(index)
            shares.assign(choice.count, 0)
            for option in range(choice.count):
                for i in range(self.starts[choice.first + option], self.starts[choice.first + option + 1]):
                    shares[option] += self.values[self.features[i]]
            best, total = shares[0], 0
            for share in shares:
                best = max(best, share)
            for option in range(choice.count):
                shares[option] = exp(shares[option] - best)
                total += shares[option]
            for option in range(choice.count):
                slope = (option == choice.right) - shares[option] / total
                if fabs(slope) > LEAST_SLOPE:
                    for i in range(self.starts[choice.first + option], self.starts[choice.first + option + 1]):
                        self.squares[self.features[i]] += slope * slope
                        self.values[self.features[i]] += RATE * slope / sqrt(self.squares[self.features[i]])

    def weights(self):
        return dict(zip(self.names, self.values))

    cdef Py_ssize_t number(self, Span name) except -1:
        cdef uint32_t* number = &self.numbers[hash_of(name)]
        if not number[0]:
            self.names.append((<const char*>name.data)[:name.size].decode("utf-8", "replace"))
            self.values.push_back(0)
            self.squares.push_back(1)
            number[0] = self.values.size()
        return number[0] - 1
