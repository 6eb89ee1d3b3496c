# A word: its candidate tags, the grounds for each, and the attributes that its neighbours see.

cdef enum:
    SOURCES = 4
    DERIVED = 4  # attributes that come from the candidates: see `features.ATTRIBUTES`
    ATTRIBUTES = 24

cdef struct Proposal:
    int tag
    int own_tag  # its number among the candidates' tags
    int source
    uint32_t level  # how strongly the source speaks for the tag, from 1
    uint32_t key
    float prior
    bint admits

cdef struct Candidate:
    int tag, own_tag
    bint is_offered
    float score  # out of context
    float prior
    uint32_t levels[SOURCES]
    int first_ground
    int last_ground


@cython.final
@cython.no_gc
cdef class Word:
    cdef uint32_t attributes[ATTRIBUTES]
    cdef int role
    cdef vector[Candidate] candidates
    cdef vector[uint32_t] grounds  # features of single candidates
    cdef vector[uint32_t] traits  # features of the word, weighed for every part of a tag
    # For choices.pxi: the readings that the word came with; for each candidate its reading, and
    # the readings that are shown beside it; and the token of a word that has no choice.
    cdef tuple given
    cdef list kept, ranked
    cdef object token

    @property
    def tags(self):
        return [candidate.tag for candidate in self.candidates]

    cdef Candidate* find(self, int tag) noexcept:
        cdef size_t i
        for i in range(self.candidates.size()):
            if self.candidates[i].tag == tag:
                return &self.candidates[i]
        return NULL

    cdef int admit(self, Links links, Proposal proposal) except -1:
        cdef Candidate candidate
        if not 0 < proposal.tag < <int>links.tags.size():
            raise ValueError("not a tag")
        if self.find(proposal.tag) == NULL:
            memset(&candidate, 0, sizeof(candidate))
            candidate.tag, candidate.own_tag = proposal.tag, proposal.own_tag
            self.candidates.push_back(candidate)
        return 0

    cdef int hear(self, Links links, vector[Proposal]& proposals, vector[Proposal]& only) except -1:
        """Make candidates of the tags that the sources admit, or else of `only`."""
        cdef Candidate* candidate
        cdef uint32_t heard = 0
        cdef size_t i
        for proposal in only:
            self.admit(links, proposal)
        for proposal in proposals:
            heard |= 1 << proposal.source
            if proposal.admits and only.empty():
                self.admit(links, proposal)
        if self.candidates.empty():
            raise ValueError("a word needs a candidate")
        self.grounds.reserve(proposals.size() + 10 * self.candidates.size())
        for i in range(self.candidates.size()):
            candidate = &self.candidates[i]
            candidate.first_ground = self.grounds.size()
            for proposal in proposals:
                if proposal.tag == candidate.tag:
                    candidate.prior += proposal.prior
                    candidate.levels[proposal.source] = max(candidate.levels[proposal.source], proposal.level)
                    self.grounds.push_back(proposal.key)
            self.combine_levels(candidate.levels, heard)
            candidate.last_ground = self.grounds.size()
        return self.describe(links)

    cdef int combine_levels(self, uint32_t* levels, uint32_t heard) except -1:
        """Add grounds that see two sources at once, and the silence of a source."""
        cdef int i, j
        for i in range(SOURCES):
            self.grounds.push_back(mix(mix(3000 + i, heard), levels[i]))
            for j in range(i):
                if heard >> i & heard >> j & 1:
                    self.grounds.push_back(mix(mix(4000 + SOURCES * i + j, levels[i]), levels[j]))
        return 0

    cdef int describe(self, Links links) except -1:
        """Set the likeliest tag and part of speech, and the classes of the likely ones."""
        cdef Candidate best = self.candidates[0]
        cdef vector[uint32_t] seen
        cdef Tag* tag
        for candidate in self.candidates:
            if candidate.prior > best.prior:
                best = candidate
        tag = &links.tags[best.tag]
        self.attributes[0], self.attributes[1], self.role = tag.name, tag.pos, tag.role
        for candidate in self.candidates:
            if candidate.prior >= 0.08 * best.prior:
                tag = &links.tags[candidate.tag]
                self.attributes[2] += tag.name
                if find(seen.begin(), seen.end(), tag.pos) == seen.end():
                    seen.push_back(tag.pos)
                    self.attributes[3] += tag.pos
        return 0
