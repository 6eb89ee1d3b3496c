# From a sentence's best path to its tokens. Only the chosen readings are made at once.

# Distances between scores, in margins of training.
cdef double SHARPNESS = 1.6
cdef double LEAST_SHOWN = 0.01
cdef tuple BY_PERCEPTRON = ("perceptron",)


@cython.final
cdef class Chooser:
    cdef Extractor extractor
    cdef Witnesses source
    cdef object narrowed
    cdef float slack

    def __cinit__(self, Extractor extractor not None, float slack):
        self.extractor, self.source, self.slack = extractor, extractor.source, slack
        self.narrowed = Memo(self.among, letters=lambda key: len(key[0]) + len(key[1]))

    def decide(self, list words not None):
        """The choices for the evidence on each word, among all that word's candidates."""
        cdef list prepared = []
        for word in words:
            if (<Evidence?>word).prepared is None:
                (<Evidence>word).prepared = self.prepare(<Evidence>word, None)
            prepared.append((<Evidence>word).prepared)
        return self.choose(words, prepared, None)

    def narrow(self, list tokens not None):
        """The choices among the readings that tokens have left."""
        found = [
            self.narrowed[each.form, each.within, each.place, spelling, each.readings]
            for each, spelling in zip(tokens, self.source.spellings([each.form for each in tokens]))
        ]
        return self.choose([evidence for evidence, _ in found], [word for _, word in found], tokens)

    def among(self, tuple key):
        cdef Evidence evidence = self.source.evidence(*key[:4])
        cdef tuple given = tuple(key[4])
        cdef Word word = self.prepare(evidence, None if set(given) == set(self.source.readings(evidence)) else given)
        word.given = given
        return evidence, word

    cdef Word prepare(self, Evidence evidence, tuple only):
        cdef vector[int] tags
        for reading in only or ():
            tags.push_back(self.source.tags.number(reading.tag))
        cdef Word word = self.extractor.extract(evidence, tags, "")
        self.extractor.decoder.settle(word, self.slack)
        word.kept = [None] * word.candidates.size()
        return word

    cdef Choices choose(self, list evidence, list words, list tokens):
        cdef Choices result = Choices.__new__(Choices)
        cdef Py_ssize_t index
        result.chooser, result.evidence, result.words, result.given = self, evidence, words, tokens
        self.extractor.decoder.choose(words, result.choices, result.scores)
        result.kept = [
            self.kept(<Evidence>evidence[index], <Word>words[index], result.choices[index])
            for index in range(len(words))
        ]
        return result

    cdef inline tuple kept(self, Evidence evidence, Word word, size_t choice):
        """A candidate's reading, alone in a tuple."""
        if word.kept[choice] is None:
            word.kept[choice] = (self.reading(evidence, word, word.candidates[choice].own_tag),)
        return <tuple>word.kept[choice]

    cdef object reading(self, Evidence evidence, Word word, int tag):
        if word.given is None:
            return self.source.reading_with(evidence, tag)
        for reading in word.given:
            if reading.tag == self.source.tags.names[tag]:
                return reading
        return self.source.unproposed(evidence, tag, word.given)


@cython.final
cdef class Choices:
    """`kept` has the chosen reading of each word of a sentence, alone in a tuple."""

    cdef readonly list kept
    cdef Chooser chooser
    cdef list evidence, words, given
    cdef vector[int] choices
    cdef vector[float] scores  # of each word's candidates in turn, without their links

    def tokens(self):
        """A token for each word, with its scores and its rejected readings."""
        cdef vector[float] scores = self.scores
        cdef Py_ssize_t index
        cdef size_t first = 0
        cdef list tokens = []
        self.chooser.extractor.decoder.add_links(self.words, self.choices, scores)
        for index in range(len(self.words)):
            tokens.append(self.token(index, scores.data() + first))
            first += (<Word>self.words[index]).candidates.size()
        return tokens

    cdef object token(self, Py_ssize_t index, const float* scores):
        cdef Evidence evidence = <Evidence>self.evidence[index]
        cdef Word word = <Word>self.words[index]
        cdef tuple kept = self.kept[index], rejected = (), trace = ()
        cdef size_t choice = self.choices[index], at, count = word.candidates.size()
        cdef double best = SHARPNESS * scores[choice], total = 0, share
        if word.token is not None and self.given is None:
            return word.token
        if word.ranked is None:
            self.offer(evidence, word)
        if word.ranked[choice] is None:
            word.ranked[choice] = dict.fromkeys(kept + (word.given or evidence.candidates), 0.0)
        cdef dict ranked = (<dict>word.ranked[choice]).copy()
        for at in range(count):
            total += exp(min(SHARPNESS * scores[at], best) - best)
        for at in range(count):
            share = exp(min(SHARPNESS * scores[at], best) - best) / total
            if share >= LEAST_SHOWN or at == choice or word.candidates[at].is_offered:
                ranked[self.chooser.kept(evidence, word, at)[0]] = share
        if len(ranked) > 1:
            rejected, trace = by_score(ranked), BY_PERCEPTRON
        if self.given is None:
            token = new_token(
                Token, evidence.written, kept, rejected, ranked, trace, evidence.within, evidence.place, (), 0, 0
            )
            word.token = token if count == 1 else None
            return token
        token = self.given[index]
        earlier = tuple([each for each in token.rejected if not (rejected and each == kept[0])])
        return token._replace(readings=kept, rejected=rejected + earlier, scores=ranked, trace=(*token.trace, *trace))

    cdef int offer(self, Evidence evidence, Word word) except -1:
        """Note the readings that the word came with, which are shown whatever their score."""
        cdef tuple readings = word.given or self.chooser.source.readings(evidence)
        cdef list tags = [reading[TAG] for reading in readings], names = self.chooser.source.tags.names
        cdef size_t at
        for at in range(word.candidates.size()):
            word.candidates[at].is_offered = names[word.candidates[at].own_tag] in tags
        word.ranked = [None] * word.candidates.size()
        return 0


cdef tuple by_score(dict scores):
    """All keys but the first, best first. Ties keep their order."""
    cdef vector[pair[double, Py_ssize_t]] order
    cdef list keys = list(scores)
    if len(keys) == 2:
        return (keys[1],)
    order.reserve(len(keys))
    for score in scores.values():
        order.push_back(pair[double, Py_ssize_t](-<double>score, order.size()))
    order.erase(order.begin())
    sort(order.begin(), order.end())
    return tuple([keys[each.second] for each in order])
