# Beam search for the best tags of a sentence. Paths that end in the same two tags are merged.

cdef struct State:
    float score
    int back  # the state before
    int choice  # among the word's candidates
    int tag
    int previous_tag
    int memories[MEMORIES]


cdef inline bint better(const State& a, const State& b) noexcept nogil:
    return a.score > b.score


cdef inline float link_score(Links links, const State* state, int tag) noexcept:
    cdef float score = links.score(NEXT, state.tag, 0, tag)
    cdef int role
    score += links.score(SKIP, state.previous_tag, links.tags[state.tag].kin, tag)
    for role in range(MEMORIES):
        score += links.score(role, state.memories[role], 0, tag)
    return score


cdef inline void advance(Links links, State* state, int tag) noexcept:
    cdef int role = links.tags[tag].role
    state.previous_tag, state.tag = state.tag, tag
    if role == BOUNDARY:
        memset(state.memories, 0, sizeof(state.memories))
    elif role >= 0:
        state.memories[role] = tag


cdef inline bint remember_alike(const State* a, const State* b) noexcept:
    return a.tag == b.tag and a.previous_tag == b.previous_tag and not memcmp(a.memories, b.memories, sizeof(a.memories))


cdef inline State start_state() noexcept:
    cdef State state
    memset(&state, 0, sizeof(state))
    return state


@cython.final
cdef class Search:
    cdef Links links
    cdef size_t width
    cdef float slack  # how far behind the best a candidate or a path may be
    cdef vector[State] states
    cdef size_t beam, last_beam  # where the states of the last word begin, and of the one before

    def __cinit__(self, Links links not None, size_t width, float slack):
        self.links, self.width, self.slack = links, max(width, <size_t>1), slack

    cdef int begin(self) except -1:
        self.states.assign(1, start_state())
        self.beam = 0
        return 0

    cdef int extend(self, Word word, const float* scores) except -1:
        cdef size_t end = self.states.size(), choice, back, i, first, kept
        cdef float best = scores[0]
        cdef State state
        cdef int tag
        cdef int rivals = -1
        for choice in range(word.candidates.size()):
            best = max(best, scores[choice])
        for choice in range(word.candidates.size()):
            rivals += not scores[choice] < best - self.slack
        for choice in range(word.candidates.size()):
            if scores[choice] < best - self.slack:
                continue
            tag, first = word.candidates[choice].tag, self.states.size()
            for back in range(self.beam, end):
                state = self.states[back]
                if rivals or end - self.beam > 1:
                    state.score += scores[choice] + link_score(self.links, &state, tag)
                state.back, state.choice = back, choice
                advance(self.links, &state, tag)
                i = first
                while i < self.states.size() and self.states[i].previous_tag != state.previous_tag:
                    i += 1
                if i == self.states.size():
                    self.states.push_back(state)
                elif state.score > self.states[i].score:
                    self.states[i] = state
        # An insertion sort of the few best, which are kept relative to the best.
        kept = end + 1
        for i in range(end + 1, self.states.size()):
            state = self.states[i]
            kept = min(kept + 1, end + self.width)
            back = min(i, kept - 1)
            if back < i and not better(state, self.states[back]):
                continue
            while back > end and better(state, self.states[back - 1]):
                self.states[back] = self.states[back - 1]
                back -= 1
            self.states[back] = state
        best = self.states[end].score
        while kept > end + 1 and self.states[kept - 1].score < best - self.slack:
            kept -= 1
        self.states.resize(kept)
        for i in range(end, kept):
            self.states[i].score -= best
        self.beam, self.last_beam = end, self.beam
        return 0

    cdef int rescue(self, Word word, const float* scores, int choice, int previous_tag) except -1:
        """After `extend`: keep a path that ends in this candidate after that tag, however poor."""
        cdef int tag = word.candidates[choice].tag
        cdef State best = self.states[self.beam]
        cdef size_t i, back = self.beam
        for i in range(self.beam, self.states.size()):
            if self.states[i].tag == tag and self.states[i].previous_tag == previous_tag:
                return 0
        for i in range(self.last_beam, self.beam):
            if self.states[i].tag == previous_tag and (back == self.beam or better(self.states[i], self.states[back])):
                back = i
        cdef State state = self.states[back]
        state.score += scores[choice] + link_score(self.links, &state, tag)
        state.score -= self.states[best.back].score + scores[best.choice] + link_score(self.links, &self.states[best.back], best.tag)
        state.back, state.choice = back, choice
        advance(self.links, &state, tag)
        self.states.push_back(state)
        return 0

    cdef int finish(self, vector[int]& choices, size_t length) except -1:
        cdef int at = self.beam
        choices.resize(length)
        while length:
            length -= 1
            choices[length], at = self.states[at].choice, self.states[at].back
        return 0
