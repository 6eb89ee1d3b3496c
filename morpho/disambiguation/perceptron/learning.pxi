# Learning: an averaged perceptron with a margin and dropout.
#
# What is learnt is kept apart from `weights`, which are empty or those that training goes on from.

cdef enum:
    RESTING_BITS = 32
    # A step is small, so the scores of links are reused: for a part of an epoch, or so many words.
    REFRESHES = 16
    STALE_WORDS = 2000

cdef struct Scored:
    size_t own, context, end  # in `keys`: the features of the word itself, then of its context
    size_t listed  # where its shortlist begins


cdef class Learner(Lessons):
    cdef Rows own_rows, context_rows
    cdef Census common
    cdef vector[uint32_t] steps  # for each part
    cdef vector[Scored] scored
    cdef vector[int] awake, shortlists  # indices of candidates
    cdef vector[float] best_scores
    cdef Word finalists
    cdef size_t words_seen, sentences, shortlist
    cdef float margin, hopeless
    cdef uint32_t dropout, chance

    def begin(self, float margin, float dropout, size_t shortlist, float hopeless, int least_count):
        """Begin a run from zero, once all sentences are added. Its average adds to the earlier ones.

        Only the best `shortlist` candidates of a word are searched, and one that is `hopeless`
        margins behind rests. Features that occur under `least_count` times get no weights.
        """
        cdef size_t width = 1, broad = 1, i
        self.margin, self.dropout = margin, <uint32_t>(dropout * 4294967295.0)
        self.shortlist, self.hopeless = max(shortlist, <size_t>1), hopeless * margin
        if self.common is None:
            for tag in self.links.tags:
                for i in range(tag.part_count):
                    width = max(width, <size_t>tag.parts[i] + 1)
                    broad = max(broad, <size_t>tag.parts[i] + 1 if tag.parts[i] < BROAD_PARTS else 0)
            self.own_rows, self.context_rows = Rows(width, broad), Rows(broad, broad)
            self.links.learnt, self.finalists = Scalars(), Word()
            self.steps.resize(MAX_PARTS)
            self.common = self.census(least_count)
            self.sentences = self.starts.size() - 1
        self.own_rows.restart()
        self.context_rows.restart()
        self.links.learnt.restart()
        self.grounds.restart(self.weights)
        self.words_seen += STALE_WORDS  # so that no link keeps its score from the last run
        self.wake()

    def wake(self):
        """Give the resting candidates another chance."""
        cdef size_t i
        for i in range(self.shown.size()):
            self.shown[i].resting = 0

    def learn(self, size_t sentence, float share):
        """Decode with a head start for wrong tags, and move the weights towards the right ones.

        `share` is the part of the run still to come.
        """
        cdef vector[int] right, found
        cdef Rival* rivals
        cdef size_t i, choice
        cdef int previous = 0
        if sentence >= self.sentences:
            raise ValueError("not a sentence of this run")
        self.open(sentence)
        cdef Shown* shown = self.shown.data() + self.starts[sentence]
        cdef size_t count = self.anchors.size()
        self.words_seen += count
        self.links.stamp = 1 + self.words_seen // min(1 + self.shown.size() // REFRESHES, <size_t>STALE_WORDS)
        self.search.begin()
        self.keys.clear()
        self.shortlists.clear()
        self.scored.resize(count)
        for i in range(count):
            self.score(&shown[i], i)
            self.select(&shown[i], i)
            self.search.extend(self.finalists, self.best_scores.data())
            # Were the right path lost, the search might end on a worse one, and learn from that.
            self.search.rescue(self.finalists, self.best_scores.data(), self.finalists.candidates.size() - 1, previous)
            previous = self.finalists.candidates.back().tag
        self.search.finish(self.choices, count)
        for i in range(count):
            rivals = &self.rivals[self.words[shown[i].word].first_rival]
            choice = self.shortlists[self.scored[i].listed + self.choices[i]]
            right.push_back(rivals[shown[i].right].tag)
            found.push_back(rivals[choice].tag)
            if choice != shown[i].right:
                self.update_word(&self.scored[i], rivals[shown[i].right], rivals[choice], share)
        self.update_links(right, found, share)

    def dump(self, float scale, float least):
        """The averages times `scale`, as whole numbers, without those below `least`."""
        cdef vector[Weight] weights = self.grounds.averages
        # A small change counts where there is a weight to add it to.
        cdef float smallest = 1e-6 if self.weights.used else least / scale
        if self.common is not None:
            self.own_rows.collect(weights, smallest)
            self.context_rows.collect(weights, smallest)
            self.links.learnt.collect(weights, smallest)
        self.weights.collect(weights)
        return dump_weights(weights, scale, least)

    cdef int score(self, Shown* shown, size_t at) except -1:
        """Score the candidates that are `awake`, without their links."""
        cdef Packed* word = &self.words[shown.word]
        cdef Rival* rivals = &self.rivals[word.first_rival]
        cdef Scored* scored = &self.scored[at]
        cdef uint32_t* steps = self.steps.data()
        cdef uint32_t total
        cdef Tag* tag
        cdef size_t i
        cdef int j
        self.awake.clear()
        for i in range(word.rival_count):
            if i >= RESTING_BITS or not shown.resting >> i & 1:
                self.awake.push_back(i)
        self.scores.assign(self.awake.size(), 0)
        if self.awake.size() == 1:
            return 0
        scored.own = self.keys.size()
        self.keys.insert(self.keys.end(), self.traits.begin() + word.first_trait, self.traits.begin() + word.first_trait + word.trait_count)
        scored.context = self.drop_out(scored.own)
        self.own_rows.expect(self.keys.data() + scored.own, scored.context - scored.own)
        self.gather_context(at)
        scored.end = self.drop_out(scored.context)
        self.context_rows.expect(self.keys.data() + scored.context, scored.end - scored.context)
        self.want_narrow_parts(rivals)
        memset(steps, 0, BROAD_PARTS * sizeof(uint32_t))
        self.own_rows.add(self.keys.data() + scored.own, scored.context - scored.own, steps, self.wanted)
        self.context_rows.add(self.keys.data() + scored.context, scored.end - scored.context, steps, self.wanted)
        for i in range(self.awake.size()):
            tag, total = &self.links.tags[rivals[self.awake[i]].tag], 0
            for j in range(tag.part_count):
                total += steps[tag.parts[j]]
            self.scores[i] = <int32_t>total + self.grounds.score(rivals[self.awake[i]].grounds)
            self.scores[i] += self.margin * self.cost(rivals[self.awake[i]].tag, rivals[shown.right].tag)
        return self.add_earlier(rivals, scored) if self.weights.used else 0

    cdef size_t drop_out(self, size_t first) noexcept:
        """Thin out the keys from `first` on, and return how many there are in all."""
        cdef uint32_t* keys = self.keys.data()
        cdef uint32_t chance = self.chance
        cdef size_t kept = first, i
        for i in range(first, self.keys.size()):
            chance += 1
            keys[kept] = keys[i]
            kept += mix(chance, 0) >= self.dropout
        self.chance = chance
        self.keys.resize(kept)
        return kept

    cdef void want_narrow_parts(self, const Rival* rivals) noexcept:
        cdef uint16_t[MAX_PARTS] wanted
        cdef char* is_wanted = self.is_wanted.data()
        cdef size_t count = 0, i
        cdef uint16_t part
        cdef Tag* tag
        for index in self.awake:
            tag = &self.links.tags[rivals[index].tag]
            for i in range(tag.part_count):
                part = wanted[count] = tag.parts[i]
                count += (part >= BROAD_PARTS) & (is_wanted[part] == 0)
                is_wanted[part] = part >= BROAD_PARTS
        for i in range(count):
            self.steps[wanted[i]], is_wanted[wanted[i]] = 0, False
        self.wanted.assign(&wanted[0], &wanted[count])

    cdef int add_earlier(self, const Rival* rivals, const Scored* scored) except -1:
        """Add the scores of the weights that training goes on from."""
        cdef size_t i
        self.finalists.candidates.resize(self.awake.size())
        for i in range(self.awake.size()):
            self.finalists.candidates[i].tag = rivals[self.awake[i]].tag
        self.add_parts(self.finalists, self.keys.data() + scored.own, scored.context - scored.own, self.scores.data(), MAX_PARTS)
        self.add_parts(self.finalists, self.keys.data() + scored.context, scored.end - scored.context, self.scores.data(), BROAD_PARTS)
        return 0

    cdef inline float cost(self, int tag, int right) noexcept:
        if tag == right:
            return 0
        return 1 if self.links.tags[tag].pos != self.links.tags[right].pos else 0.6

    cdef int select(self, Shown* shown, size_t at) except -1:
        """Make `finalists` of the right candidate and its best rivals, and rest the hopeless ones."""
        cdef Rival* rivals = &self.rivals[self.words[shown.word].first_rival]
        cdef size_t first = self.shortlists.size(), i, place, count = 0
        cdef float best = self.scores[0], right = 0
        for score in self.scores:
            best = max(best, score)
        self.scored[at].listed = first
        self.shortlists.resize(first + self.shortlist + 1)
        self.best_scores.resize(self.shortlist + 1)
        cdef int* listed = &self.shortlists[first]
        for i in range(self.awake.size()):
            if <uint32_t>self.awake[i] == shown.right:
                right = self.scores[i]
            elif self.scores[i] < best - self.hopeless and self.awake[i] < RESTING_BITS:
                shown.resting |= <uint32_t>1 << self.awake[i]
            else:
                place, count = count, min(count + 1, self.shortlist)
                while place and self.best_scores[place - 1] < self.scores[i]:
                    listed[place], self.best_scores[place] = listed[place - 1], self.best_scores[place - 1]
                    place -= 1
                listed[place], self.best_scores[place] = self.awake[i], self.scores[i]
        listed[count], self.best_scores[count] = shown.right, right
        self.finalists.candidates.resize(count + 1)
        for i in range(count + 1):
            self.finalists.candidates[i].tag = rivals[listed[i]].tag
        return 0

    cdef int update_word(self, const Scored* scored, Rival right, Rival found, float share) except -1:
        cdef Changes every, broad
        cdef int i
        every.count = broad.count = 0
        note_changes(&every, &self.links.tags[right.tag], &self.links.tags[found.tag], 1)
        note_changes(&every, &self.links.tags[found.tag], &self.links.tags[right.tag], -1)
        for i in range(every.count):
            broad.parts[broad.count], broad.steps[broad.count] = every.parts[i], every.steps[i]
            broad.count += every.parts[i] < BROAD_PARTS
        self.own_rows.update(self.keys.data() + scored.own, scored.context - scored.own, &every, share, self.common)
        self.context_rows.update(self.keys.data() + scored.context, scored.end - scored.context, &broad, share, self.common)
        self.grounds.update(right.grounds, 1, share)
        self.grounds.update(found.grounds, -1, share)
        return 0

    cdef int update_links(self, vector[int]& right, vector[int]& found, float share) except -1:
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


cdef void note_changes(Changes* changes, Tag* tag, Tag* other, int step) noexcept:
    """A step for each part of a tag that the other lacks."""
    cdef uint16_t* end = &other.parts[other.part_count]
    cdef uint16_t* noted
    cdef int i
    for i in range(tag.part_count):
        noted = &changes.parts[changes.count]
        if find(&other.parts[0], end, tag.parts[i]) == end and find(&changes.parts[0], noted, tag.parts[i]) == noted:
            noted[0], changes.steps[changes.count] = tag.parts[i], step
            changes.count += 1
