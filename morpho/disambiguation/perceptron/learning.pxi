# Learning: an averaged perceptron with a margin and dropout.


cdef enum:
    STALE_WORDS = 500  # a step is small, so scores of links are reused for this many words


cdef class Learner(Decoder):
    cdef size_t words_seen

    def learn(self, list words not None, vector[int] right, float margin, float dropout, float share):
        """Decode with a head start for wrong tags, and move the weights towards the right ones.

        `right` holds indices of candidates. `share` is the part of the training still to come.
        """
        cdef Py_ssize_t i, count = len(words)
        cdef vector[size_t] starts  # in `keys`: of each word's own features, then of its context's
        cdef uint32_t threshold = <uint32_t>(dropout * 4294967295.0)
        cdef size_t k, own, context
        cdef Word word
        self.locate(words)
        self.words_seen += count
        self.links.stamp = 1 + self.words_seen // STALE_WORDS
        self.search.begin()
        self.keys.clear()
        for i in range(count):
            word = <Word>words[i]
            if i >= <Py_ssize_t>right.size() or <size_t>right[i] >= word.candidates.size():
                raise ValueError("not a candidate")
            own = context = self.keys.size()
            self.scores.assign(word.candidates.size(), 0)
            if word.candidates.size() > 1:
                for key in word.traits:
                    if not self.drops(threshold):
                        self.keys.push_back(key)
                context = self.keys.size()
                self.gather_context(i, threshold)
                self.add_parts(word, self.keys.data() + own, context - own, self.scores.data(), MAX_PARTS)
                self.add_parts(word, self.keys.data() + context, self.keys.size() - context,
                               self.scores.data(), BROAD_PARTS)
                self.add_grounds(word, self.scores.data(), False)
                for k in range(word.candidates.size()):
                    self.scores[k] += margin * self.cost(word.candidates[k].tag,
                                                         word.candidates[right[i]].tag)
            starts.push_back(own)
            starts.push_back(context)
            self.search.extend(word, self.scores.data())
        starts.push_back(self.keys.size())
        self.search.finish(self.choices, count)
        for i in range(count):
            if self.choices[i] != right[i]:
                self.update_word(<Word>words[i], right[i], self.choices[i], &starts[2 * i], 1, share)
                self.update_word(<Word>words[i], self.choices[i], right[i], &starts[2 * i], -1, share)
        self.update_links(self.path_of(words, right), self.path_of(words, self.choices), share)

    cdef float cost(self, int tag, int right) noexcept:
        if tag == right:
            return 0
        return 1 if self.links.tags[tag].pos != self.links.tags[right].pos else 0.6

    cdef int update_word(self, Word word, int choice, int rival, const size_t* starts, float step,
                         float share) except -1:
        cdef Candidate* candidate = &word.candidates[choice]
        cdef Tag* tag = &self.links.tags[candidate.tag]
        cdef Tag* other = &self.links.tags[word.candidates[rival].tag]
        cdef uint16_t* end = &other.parts[other.part_count]
        cdef uint16_t part
        cdef size_t k
        cdef int j
        for j in range(tag.part_count):
            part = tag.parts[j]
            if find(&other.parts[0], end, part) == end:
                for k in range(starts[0], starts[2] if part < BROAD_PARTS else starts[1]):
                    self.weights.update(self.keys[k], part, step, share)
        for j in range(candidate.first_ground, candidate.last_ground):
            self.weights.update(word.grounds[j], 0, step, share)
            self.weights.update(word.grounds[j], tag.parts[0], step, share)
        return 0

    cdef int update_links(self, vector[int] right, vector[int] found, float share) except -1:
        cdef State good = start_state(), bad = start_state()
        cdef size_t i
        cdef int role
        cdef bint differ
        for i in range(right.size()):
            differ = right[i] != found[i]
            if differ or good.tag != bad.tag:
                self.links.update(NEXT, good.tag, 0, right[i], 1, share)
                self.links.update(NEXT, bad.tag, 0, found[i], -1, share)
            if differ or good.tag != bad.tag or good.previous_tag != bad.previous_tag:
                self.links.update(SKIP, good.previous_tag, good.tag, right[i], 1, share)
                self.links.update(SKIP, bad.previous_tag, bad.tag, found[i], -1, share)
            for role in range(MEMORIES):
                if differ or good.memories[role] != bad.memories[role]:
                    self.links.update(role, good.memories[role], 0, right[i], 1, share)
                    self.links.update(role, bad.memories[role], 0, found[i], -1, share)
            advance(self.links, &good, right[i])
            advance(self.links, &bad, found[i])
        return 0
