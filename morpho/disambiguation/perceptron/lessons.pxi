# The sentences of training, packed: a large corpus has hundreds of thousands of distinct words.

cdef struct Rival:
    int tag
    uint32_t grounds  # where they start in `Grounds.lists`

cdef struct Packed:
    uint32_t attributes[ATTRIBUTES]
    int role
    uint32_t first_trait, trait_count, first_rival, rival_count

cdef struct Shown:
    uint32_t word, right
    uint32_t resting  # a bit for each of the first candidates that was hopeless when last scored


@cython.final
cdef class Grounds:
    """Their weights. Candidates with the same grounds and part of speech share one list of them."""

    cdef vector[uint32_t] lists  # each is its length, then places in `steps` and `averages`
    cdef vector[float] steps
    cdef vector[Weight] averages
    cdef unordered_map[uint64_t, uint32_t] known_lists, places

    cdef uint32_t list_of(self, const uint32_t* keys, int count, uint32_t pos) except 0:
        cdef uint64_t whole = pos
        cdef int i
        for i in range(count):
            whole = (whole ^ whole >> 32 ^ <uint64_t>keys[i] << 16) * <uint64_t>0x9E3779B97F4A7C15
        cdef uint32_t* start = &self.known_lists[whole]
        if not start[0]:
            self.lists.push_back(2 * count)
            start[0] = self.lists.size()
            for i in range(count):
                self.lists.push_back(self.place(keys[i], 0) - 1)
                self.lists.push_back(self.place(keys[i], pos) - 1)
        return start[0]

    cdef uint32_t place(self, uint32_t key, uint32_t part) except 0:
        cdef uint32_t* place = &self.places[<uint64_t>key << 32 | part]
        if not place[0]:
            self.averages.push_back(Weight(key, part, 0))
            self.steps.push_back(0)
            place[0] = self.steps.size()
        return place[0]

    cdef inline float score(self, uint32_t start) noexcept:
        cdef const uint32_t* places = self.lists.data() + start
        cdef float general = 0, of_pos = 0
        cdef size_t i
        for i in range(self.lists[start - 1] // 2):
            general += self.steps[places[2 * i]]
            of_pos += self.steps[places[2 * i + 1]]
        return general + of_pos

    cdef void update(self, uint32_t start, int step, float share) noexcept:
        cdef size_t i
        for i in range(start, start + self.lists[start - 1]):
            self.steps[self.lists[i]] += step
            self.averages[self.lists[i]].value += step * share

    cdef void restart(self, Weights start) noexcept:
        cdef size_t i
        for i in range(self.steps.size()):
            self.steps[i] = start.get(self.averages[i].key, self.averages[i].part)
            if self.averages[i].part:
                self.steps[i] -= start.get(self.averages[i].key, 0)


cdef class Lessons(Decoder):
    cdef vector[Packed] words
    cdef vector[uint32_t] traits
    cdef vector[Rival] rivals
    cdef vector[Shown] shown
    cdef vector[size_t] starts  # of each sentence in `shown`, and the end of the last
    cdef Grounds grounds

    def __cinit__(self):
        self.grounds = Grounds()
        self.starts.push_back(0)

    def add_word(self, Word word not None):
        """Return the word's number."""
        cdef Packed packed
        cdef uint32_t grounds
        memcpy(packed.attributes, word.attributes, sizeof(packed.attributes))
        packed.role, packed.first_trait, packed.first_rival = word.role, self.traits.size(), self.rivals.size()
        packed.rival_count = word.candidates.size()
        packed.trait_count = word.traits.size() if packed.rival_count > 1 else 0
        self.traits.insert(self.traits.end(), word.traits.begin(), word.traits.begin() + packed.trait_count)
        for candidate in word.candidates:
            if <size_t>candidate.tag >= self.links.tags.size():
                raise ValueError("not a tag")
            grounds = self.grounds.list_of(
                word.grounds.data() + candidate.first_ground, candidate.last_ground - candidate.first_ground,
                self.links.tags[candidate.tag].parts[0],
            )
            self.rivals.push_back(Rival(candidate.tag, grounds))
        self.words.push_back(packed)
        return self.words.size() - 1

    def add_sentence(self, list words not None):
        """Each word's number, and the index of its right candidate. Return the sentence's number."""
        cdef size_t word, right
        self.shown.resize(self.starts.back())
        for word, right in words:
            if word >= self.words.size() or right >= self.words[word].rival_count:
                raise ValueError("not a candidate")
            self.shown.push_back(Shown(word, right, 0))
        self.starts.push_back(self.shown.size())
        return self.starts.size() - 2

    cdef int open(self, size_t sentence) except -1:
        """Find the words that each word's features look at."""
        cdef size_t i
        cdef Packed* word
        if sentence >= self.starts.size() - 1:
            raise ValueError("not a sentence")
        self.anchors.resize(self.starts[sentence + 1] - self.starts[sentence])
        for i in range(self.anchors.size()):
            word = &self.words[self.shown[self.starts[sentence] + i].word]
            self.anchors[i].words[REACH], self.anchors[i].role = word.attributes, word.role
        self.find_anchors()
        return 0

    cdef Census census(self, int least):
        cdef Census census = Census(self.shown.size() if least > 1 else 0, least if least > 1 else 0)
        cdef Packed* word
        cdef size_t sentence, i
        for sentence in range(self.starts.size() - 1 if least > 1 else 0):
            PyErr_CheckSignals()
            self.open(sentence)
            for i in range(self.anchors.size()):
                word = &self.words[self.shown[self.starts[sentence] + i].word]
                if word.rival_count > 1:
                    self.keys.assign(self.traits.begin() + word.first_trait, self.traits.begin() + word.first_trait + word.trait_count)
                    self.gather_context(i)
                    for key in self.keys:
                        census.count(key)
        return census
