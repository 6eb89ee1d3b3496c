# What the corpus and the lexicon say about a word, and the readings that follow from it.

# What the lexicon and the endings say counts for this many occurrences in the corpus.
cdef double PRIOR_COUNT = 0.8
cdef double OTHER_VARIANT = 0.3
cdef double LEAST_RATIO = 0.015
cdef double OTHER_LEMMA = 2.0
cdef Py_ssize_t KEPT_WORDS = 30_000
# In tenths on the Zipf scale, for what the frequencies lack.
cdef int RAREST_TAG = 40
cdef int RAREST_LEMMA = 10
cdef list NOTHING = []


@cython.final
@cython.no_gc
cdef class Listed:
    """A tag of the lexicon: how often it is right, how common it is, and the tags it stands for."""


@cython.final
@cython.no_gc
cdef class Evidence:
    """A word as it occurs, with all that has been worked out about it so far.

    It was `written` in some way, and `form` is its usual spelling.

    Of the readings `found` in the lexicon, `splits` have several words and `readings` one;
    `listed` and `heard` are the latter in numbers. A word is `bound` if the lexicon's reading of a
    whole multiword token says what this word of it is. `prepared` belongs to the first back end.
    """


cdef int seen_entries(Vocabulary vocabulary, Evidence word, vector[int]& entries) except -1:
    """The corpus's entries for a word. A bound one has only the parts of speech of its readings."""
    cdef int index = word.first_entry
    while index >= 0:
        if not word.bound or allows(vocabulary.tags, word, vocabulary.entries[index].pos):
            entries.push_back(index)
        index = vocabulary.entries[index].next
    return 0


cdef bint allows(Tags tags, Evidence word, int pos) except -1:
    for listed in word.listed:
        for translation in (<Listed>listed).translations:
            if translation.share > 0.03 and tags.pos[translation.label] == pos:
                return True
    return False


cdef class Witnesses:
    """The `rankers` choose a lemma and a division."""

    def __init__(self, tuple words, tuple pairs, splits, tag_mapping, language, rankers):
        self.tags, self.tag_mapping = Tags(), tag_mapping
        self.lookup, self.respeller, frequencies, self.version, self.gives_chances = language
        if frequencies is not None and len(frequencies) > 8:
            self.frequency_bytes = frequencies
            self.frequencies = view_span(self.frequency_bytes)
            self.frequencies.size -= 8
        self.vocabulary, self.pairs = Vocabulary(self.tags, words), Pairs(self.tags, pairs)
        self.lemmatiser = Lemmatiser(self.vocabulary, self.pairs, self.lookup, rankers[0])
        self.lemmatiser.has_frequencies = self.frequencies.size > 0
        self.splitter = Splitter(splits, self.vocabulary, rankers[1])
        self.listed = Memo(self._listed)
        self.words = Memo(self._word, KEPT_WORDS, letters_of)
        self.ending_models = [None] * SHAPES

    def evidence(self, str form not None, str within not None = "", int place=0, str spelling not None = ""):
        """That on a word by itself, or at a `place` from 1 on `within` a multiword token."""
        return self.spelled(form, spelling or form, within, place)

    cpdef list spellings(self, list forms):
        """The spelling that its sentence suggests for each form."""
        return forms if self.respeller is None else self.respeller.sentence(forms)

    cdef Evidence spelled(self, str written, str form, str within, int place):
        return self.cached((written, within, place, form) if place or form != written else form)

    def _word(self, key):
        if type(key) is not tuple:
            return self.hear(key, key, "", 0, None)
        return self.hear(key[0], key[3], key[1], key[2], self.cached(key[1]).found if key[2] else None)

    def _listed(self, str name):
        cdef Listed listed = Listed.__new__(Listed)
        listed.name, listed.usage = name, self.tag_mapping.usage(name)
        listed.pos = self.tags.number(part_of_speech(name))
        rarity = value_at(self.frequencies, walk(self.frequencies, walk(self.frequencies, 0, span(<const char*>b"\n", 1)), searchable(name)))
        listed.share = pow(10, -0.1 * (rarity if rarity >= 0 else RAREST_TAG))
        for tag, share in self.tag_mapping.translations[name]:
            listed.translations.push_back(Share(self.tags.number(tag), share))
        return listed

    cdef Evidence cached(self, key):
        return <Evidence>self.words[key]

    cdef Evidence hear(self, str written, str form, str within, int place, list whole):
        """`whole` has the lexicon's readings of the token that this word is in."""
        cdef Evidence word = Evidence.__new__(Evidence)
        cdef Listed listed
        cdef Heard heard = Heard(0, GUESS, 0, 0, 0)
        cdef str source
        cdef size_t index
        word.found = words_inside(whole, form, place) if place else NOTHING
        word.bound = bool(word.found)
        if not word.bound:
            word.found = self.cached(form).found if place or form != written else self.lookup(form, True)
            if place or form != written:
                form = self.cached(form).form
            elif self.respeller is not None and (not word.found or field(word.found[0], SOURCE) == "guess" or not form[1:].islower()):
                form = self.respeller.word(form, word.found)
                word.found = word.found if form == written else self.lookup(form, True)
        word.written, word.form, word.within, word.place, word.key = written, form, within, place, folded(form)
        word.shape = shape_of(form)
        word.variant = word.shape + SHAPES * min(place, 2)
        word.first_entry = self.vocabulary.first_entry(word.key)
        word.readings, word.splits = word.found, NOTHING
        for reading in word.found:
            if field(reading, WORDS):
                word.splits = [each for each in word.found if field(each, WORDS)]
                word.readings = [each for each in word.found if not field(each, WORDS)]
                break
        word.listed = [self.listed[field(reading, TAG)] for reading in word.readings]
        word.heard.reserve(len(word.listed))
        for reading in word.readings:
            source, listed = field(reading, SOURCE), <Listed>word.listed[word.heard.size()]
            heard.source = GUESS if source == "guess" else USER if source == "user" else LEXICON
            heard.weight, heard.pos = field(reading, WEIGHT), listed.pos
            heard.first_pair = self.pairs.first.get(field(reading, LEMMA), -1)
            word.heard.push_back(heard)
        if self.frequencies.size:
            self.count(word)
        for index in range(word.heard.size() * self.gives_chances):
            word.heard[index].likelihood = exp(-word.heard[index].weight)
        return word

    cdef int count(self, Evidence word) except -1:
        """Look up the frequencies of a word and of its readings. frequencies.py has the layout."""
        cdef Span table = self.frequencies, tab = span(<const char*>b"\t", 1)
        cdef size_t lemmas = walk(table, 0, tab), at, index
        cdef Py_ssize_t small = value_at(table, walk(table, 0, searchable(word.key))), own = small, tenths = -1
        cdef double total = 0
        if word.form != word.key:
            own = value_at(table, walk(table, 0, searchable(word.form)))
            if own >= 0:
                word.capitals = 1 + min(max((own & 127) - max(small, 0) % 128 + 15, 0) // 6, 6)
        own = max(own if own >= 0 else small, 0)
        word.frequency, word.word_class = own & 127, own >> 7
        for index in range(word.heard.size()):
            reading = word.readings[index]
            if not index or not are_alike(word, index, index - 1):
                at = walk(table, walk(table, lemmas, searchable(field(reading, LEMMA))), tab)
                tenths = value_at(table, walk(table, at, searchable(field(reading, POS))))
            word.heard[index].likelihood = (<Listed>word.listed[index]).share * exp(
                0.2302585 * (tenths & 127 if tenths >= 0 else RAREST_LEMMA) - 0.5 * min(max(word.heard[index].weight, 0), 40)
            )
            total += word.heard[index].likelihood
        for index in range(word.heard.size()):
            word.heard[index].likelihood /= total
        return 0

    cdef list divisions(self, Evidence token):
        """The ways to read a token that its neighbours must settle; none if it is one word."""
        cdef Division division
        cdef list divisions = []
        if token.divisions is None:
            ways = self.splitter.ways(token)
            # A token that is listed only as several words is no unknown word.
            if self.version >= 3 and token.splits and not token.readings and token.first_entry < 0:
                if token.shape == LOWER and field(token.splits[0], SOURCE) != "guess":
                    ways = [way for way in ways if way[1]] or [(0, tuple([folded(word[0]) for word in token.splits[0].words]))]
            for total, words in ways:
                division = Division.__new__(Division)
                division.score, division.joined = total, {}
                division.words = tuple([
                    self.hear(written, form, token.written, at, token.found)
                    for at, (written, form) in enumerate(zip(as_written(token.written, words), as_written(token.form, words)), 1)
                ])
                divisions.append(division)
            is_split = len(divisions) > 1 or (divisions and division.words)
            token.divisions = divisions if is_split else NOTHING
        return token.divisions

    cdef EndingModel endings(self, Evidence word):
        cdef int shape = word.shape
        if shape == NUMERIC and self.version >= 3 and word.form[:2].isalpha():
            shape = CAPITAL if starts_upper(word.form) else LOWER  # Covid-19 is no number
        if self.ending_models[shape] is None:
            self.ending_models[shape] = tag_model(self.vocabulary, shape)
        return <EndingModel>self.ending_models[shape]

    cdef int seen(self, Evidence word, vector[int]& entries) except -1:
        return seen_entries(self.vocabulary, word, entries)

    cdef int prior(self, Evidence word, vector[Share]& prior) except -1:
        """The share of each tag by the word's ending and by the lexicon."""
        cdef vector[Share] by_lexicon
        cdef vector[Use] uses
        cdef double lightest = word.heard[0].weight if word.heard.size() else 0
        cdef double weight, alike, total = 0, trust
        cdef long long used
        cdef Listed listed
        cdef size_t index
        prior.reserve(2 * KEPT_LABELS)
        by_lexicon.reserve(8)
        self.endings(word).estimate(word.key, LONGEST_ENDING, prior)
        for heard in word.heard:
            lightest = min(lightest, heard.weight)
        for index in range(word.heard.size()):
            listed = <Listed>word.listed[index]
            weight = listed.usage * exp(lightest - word.heard[index].weight)
            self.pairs.uses(word.heard[index].first_pair, listed.pos, uses)
            for translation in listed.translations:
                used, alike = 0, 0
                for use in uses:
                    used += use.count * (use.pos == self.tags.pos[translation.label])
                for share in prior:
                    if share.label == translation.label:
                        alike = share.share
                share_of(by_lexicon, translation.label).share += (
                    weight * translation.share * (1 + 2 * min(used, 3)) * pow(alike + 0.05, 0.5)
                )
        for share in by_lexicon:
            total += share.share
        if not total > 0:
            return 0
        trust = 1.0 if word.bound else 0.4 if word.heard[0].source == GUESS else 0.97
        if starts_upper(word.form) and not starts_upper(field(word.readings[0], LEMMA)):
            trust *= 0.6
        for index in range(prior.size()):
            prior[index].share *= 1 - trust
        for share in by_lexicon:
            share_of(prior, share.label).share += trust * share.share / total
        return 0

    cdef int weigh(self, Evidence word) except -1:
        """Find the tags that are worth proposing. A weight is -ln P(tag | form)."""
        if word.best is not None:
            return 0
        cdef vector[Share] counts
        cdef vector[Weighed] weighed
        cdef vector[int] seen
        cdef const Entry* entry
        cdef double total = 0, most = 0
        cdef size_t index
        self.prior(word, counts)
        for index in range(counts.size()):
            counts[index].share *= PRIOR_COUNT
        self.seen(word, seen)
        for index in seen:
            entry = &self.vocabulary.entries[index]
            share_of(counts, entry.tag).share += (
                entry.count if entry.variant == word.variant else OTHER_VARIANT * pow(entry.count, 0.5)
            )
        for count in counts:
            total, most = total + count.share, max(most, count.share)
        for count in counts:
            if count.share >= LEAST_RATIO * most or voucher(self.vocabulary, word, seen, count.label):
                weighed.push_back(Weighed(count.label, fabs(log(max(count.share / total, 1e-9)))))
        if word.best is None:
            word.weighed, word.best = weighed, [None] * weighed.size()
        return 0

    cdef object best_reading(self, Evidence word, size_t index):
        cdef int tag = word.weighed[index].tag, witness
        cdef vector[int] seen
        if word.best[index] is None:
            self.seen(word, seen)
            witness = voucher(self.vocabulary, word, seen, tag)
            source = "corpus" if witness < 0 else field(word.readings[witness - 1], SOURCE) if witness else "guess"
            word.best[index] = new_reading(
                Reading, self.lemmatiser.lemma(word, tag), self.tags.names[tag],
                self.tags.names[self.tags.pos[tag]], word.weighed[index].weight, source, (), "",
            )
        return word.best[index]

    cdef object reading_with(self, Evidence word, int tag):
        """The best of `readings` that has this tag, found without the lemmas of the other tags."""
        cdef size_t index
        self.weigh(word)
        for index in range(word.weighed.size()):
            if word.weighed[index].tag == tag:
                return self.best_reading(word, index)
        return self.unproposed(word, tag, self.readings(word))

    cdef object unproposed(self, Evidence word, int tag, tuple others):
        """A reading with a tag that a back end thinks possible, though none of the others has it."""
        weight = max([field(reading, WEIGHT) for reading in others]) + 1
        lemma, pos = self.lemmatiser.lemma(word, tag), self.tags.names[self.tags.pos[tag]]
        return new_reading(Reading, lemma, self.tags.names[tag], pos, weight, "guess", (), "")

    cpdef tuple readings(self, Evidence word):
        """The candidate readings of a word, likeliest first."""
        cdef list readings = []
        cdef size_t index
        if word.candidates is None:
            self.weigh(word)
            for index in range(word.weighed.size()):
                best = self.best_reading(word, index)
                readings.append(best)
                for lemma in self.rivals(word, word.weighed[index].tag, field(best, LEMMA)):
                    readings.append(best._replace(lemma=lemma, weight=field(best, WEIGHT) + OTHER_LEMMA))
            readings.sort(key=weight_of)
            word.candidates = tuple(readings)
        return word.candidates

    cdef list rivals(self, Evidence word, int tag, str best):
        """The lemmas with this tag that are other words, not other ways to write the best one."""
        cdef list lemmas = [], rivals = []
        cdef const Entry* entry
        cdef vector[int] seen
        cdef int index
        self.seen(word, seen)
        for index in seen:
            entry = &self.vocabulary.entries[index]
            if entry.tag == tag and entry.variant == word.variant and entry.has_lemma:
                lemmas.append(self.vocabulary.lemmas[index])
        for index in range(word.heard.size()):
            if speaks_for(word, index, tag):
                lemmas.append(field(word.readings[index], LEMMA))
        for lemma in lemmas:
            if lemma == best or lemma in rivals or folded(lemma) == folded(best):
                continue
            index = self.pairs.first.get(lemma, -1)
            while index >= 0 and (self.pairs.pairs[index].tag != tag or self.pairs.lemmas[index] != best):
                index = self.pairs.pairs[index].next
            if index < 0:
                rivals.append(lemma)
        return rivals


cdef inline bint speaks_for(Evidence word, size_t index, int tag) noexcept:
    """Whether a reading of the lexicon is no guess, and has this tag as its first translation."""
    cdef vector[Share]* translations = &(<Listed>word.listed[index]).translations
    return word.heard[index].source != GUESS and translations.size() and translations.front().label == tag


cdef int voucher(Vocabulary vocabulary, Evidence word, vector[int]& seen, int tag) noexcept:
    """The last of the lexicon's readings that gives a tag, from 1; else -1 for the corpus, or 0."""
    cdef int index
    for index in reversed(range(<int>word.heard.size())):
        if speaks_for(word, index, tag):
            return index + 1
    for index in seen:
        if vocabulary.entries[index].tag == tag:
            return -1
    return 0


def weight_of(reading):
    return field(reading, WEIGHT)


def letters_of(key):
    return len(key[0]) + len(key[1]) if type(key) is tuple else len(key)
