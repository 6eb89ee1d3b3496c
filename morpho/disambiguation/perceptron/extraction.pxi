# Feature extraction: the evidence on a word, as candidates with features.
#
# Four sources propose tags: the corpus, the lexicon, the corpus's use of the lexicon's lemmas, and
# the word's ending. A proposal has a level, a ground (a feature of that candidate alone) and a
# rough prior; a source also has traits, features that are weighed for every candidate. More tags
# are admitted than the lexicon lists, so that the weights, not the lexicon, have the last word.
# Stored weights depend on the spelling of every feature here.

cdef enum:
    BY_CORPUS, BY_LEXICON, BY_LEMMA, BY_ENDING

cdef enum Kind:
    UNKNOWN, GUESSED, RARE, COMMON

cdef enum:
    COMMON_COUNT = 12
    # A word that is this frequent has only the corpus's tags, less those of one use in SLIPS.
    WELL_KNOWN = 30
    SLIPS = 300
    # The lexicon knows a rare word, so a shorter ending will do.
    ENDING_OF_RARE = 3

cdef const char** KIND_NAMES = [b"unknown", b"guessed", b"rare"]
cdef const char** SOURCE_NAMES = [b"guess", b"lexicon", b"user"]
cdef int* ADMITTED_BY_ENDING = [16, 12, 4]
cdef double* LEVELS = [0.02, 0.04, 0.1, 0.2, 0.45, 0.93]

cdef struct Offer:  # a corpus tag, and the lexicon's reading that speaks best for it
    int tag, reading, translation
    double prior, share, likelihood

cdef struct Count:
    int tag
    long long alike, other


cdef inline int level_of(double share) noexcept:
    """From 7 for a certainty down to 1 for almost nothing."""
    cdef int level = 1
    while level < 7 and share >= LEVELS[level - 1]:
        level += 1
    return level


cdef inline int excess_of(Evidence word, size_t index) noexcept:
    """How much heavier a reading is than the first."""
    cdef double weight = word.heard[index].weight - word.heard[0].weight
    return 0 if weight <= 0.01 else 1 if weight <= 1 else 2 if weight <= 2.5 else 3


@cython.final
@cython.no_gc
cdef class Profile:
    """The features of a lexicon's tag; those in pairs for a listed and for a guessed reading."""

    cdef uint32_t whole
    cdef uint32_t pos[2]
    cdef vector[uint32_t] parts
    cdef vector[uint32_t] edits  # a pair for each translation


@cython.final
cdef class Extractor:
    """`difference(listed, tag)` names what a corpus's tag changes in a lexicon's."""

    cdef Witnesses source
    cdef Decoder decoder
    cdef object inventory, difference, profiles
    cdef vector[int] numbers  # the inventory's, by the source's; 0 until it is asked

    def __cinit__(self, Witnesses source not None, Decoder decoder not None, inventory, difference):
        self.source, self.decoder = source, decoder
        self.inventory, self.difference = inventory, difference
        self.profiles = Memo(self.profile)

    def word(self, Evidence evidence not None, only=(), str corpus not None = ""):
        """A word for training, with the candidates that the sources admit or else `only` these."""
        return self.extract(evidence, [self.source.tags.number(tag) for tag in only], corpus)

    def profile(self, Listed listed not None):
        cdef Profile profile = Profile()
        cdef list names = self.source.tags.names
        pos = names[listed.pos]
        profile.whole = hashed(f"listed {listed.name}")
        profile.pos[0], profile.pos[1] = hashed(f"False {pos}"), hashed(f"True {pos}")
        for name, value in self.source.tag_mapping.features_of(listed.name):
            profile.parts.push_back(hashed(f"listed {name}={value}"))
        for translation in listed.translations:
            edit = self.difference(listed.name, names[translation.label])
            profile.edits.push_back(hashed(f"edit {pos} False {edit}"))
            profile.edits.push_back(hashed(f"edit {pos} True {edit}"))
        return profile

    cdef inline int number(self, int tag) except -1:
        cdef int number
        if <size_t>tag >= self.numbers.size() or not self.numbers[tag]:
            number = self.inventory[self.source.tags.names[tag]]
            self.numbers.resize(len(self.source.tags.names))
            self.numbers[tag] = number
        return self.numbers[tag]

    cdef inline int propose(
        self, vector[Proposal]& proposals, int source, int tag, int level, uint32_t ground,
        double prior, bint admits,
    ) except -1:
        cdef int number = self.number(tag)
        proposals.push_back(Proposal(number, tag, source, level, ground, prior, admits))
        return 0

    cdef Word extract(self, Evidence evidence, vector[int] only, str corpus):
        cdef Word word = Word.__new__(Word)
        cdef vector[Proposal] proposals, chosen
        cdef vector[int] seen
        cdef Kind kind = UNKNOWN
        cdef long long count = 0
        cdef str lemma = evidence.key
        cdef int best = -1, index, tag
        cdef uint32_t known = spelled(START, b"none")
        proposals.reserve(48)
        word.traits.reserve(64)
        self.source.seen(evidence, seen)
        if evidence.heard.size():
            known = spelled(START, SOURCE_NAMES[<int>evidence.heard[0].source])
            best = self.ask_lexicon(evidence, proposals, word.traits)
        if best >= 0:
            if evidence.heard[0].source == USER:
                known = spelled(START, SOURCE_NAMES[<int>LEXICON])
                if only.empty():
                    self.listed_tags(evidence, seen, only)
            kind = GUESSED if evidence.heard[0].source == GUESS else RARE
            lemma = field(evidence.readings[best], LEMMA)
            known = spelled(known, b"+") if starts_upper(lemma) else known
            lemma = self.ask_lemmas(evidence, proposals, word.traits) or lemma
        if seen.size():
            count = self.ask_corpus(evidence, seen, proposals, word.traits)
            kind = COMMON if count >= COMMON_COUNT else RARE if kind == RARE else GUESSED
            if count >= WELL_KNOWN and only.empty():
                for index in seen:
                    if self.source.vocabulary.entries[index].count * SLIPS >= count:
                        only.push_back(self.source.vocabulary.entries[index].tag)
        if kind != COMMON and (kind == UNKNOWN or not evidence.bound):
            self.ask_ending(evidence, kind, proposals)
        if self.source.gives_chances:
            self.add_chances(evidence, proposals, min(bit_length(count), 3))
        for tag in only:
            self.propose(chosen, 0, tag, 0, 0, 0, True)
        set_attributes(word, evidence, lemma, feature_after(known, min(bit_length(count), 3)), corpus)
        word.hear(self.decoder.links, proposals, chosen)
        self.decoder.add_own_traits(word)
        return word

    cdef int add_chances(self, Evidence word, vector[Proposal]& proposals, int seen) except -1:
        """Give each proposed tag what a learnt lexicon thinks of it, and of its part of speech."""
        cdef Tags tags = self.source.tags
        cdef vector[int] done
        cdef double own, of_pos
        cdef size_t at, index
        cdef int tag
        for at in range(proposals.size()):
            tag, own, of_pos = proposals[at].own_tag, 0, 0
            if find(done.begin(), done.end(), tag) != done.end():
                continue
            done.push_back(tag)
            for index in range(word.heard.size()):
                if word.heard[index].pos == tags.pos[tag]:
                    of_pos += word.heard[index].likelihood
                    own += word.heard[index].likelihood * ((<Listed>word.listed[index]).translations[0].label == tag)
            # Each step that a chance reaches is a feature, so that the weights rise with it.
            for index in range(1, level_of(of_pos)):
                self.propose(proposals, BY_LEXICON, tag, 0, feature(b"chance of pos", <int>index, seen), 0, False)
            for index in range(1, level_of(3 * own)):
                self.propose(proposals, BY_LEXICON, tag, 0, feature(b"chance", <int>index, seen), 0, False)
        return 0

    cdef int listed_tags(self, Evidence word, vector[int]& seen, vector[int]& tags) except -1:
        """A word that the user has listed gets no tag on a guess."""
        cdef int index
        for listed in word.listed:
            if (<Listed>listed).translations.size():
                tags.push_back((<Listed>listed).translations[0].label)
        for index in seen:
            tags.push_back(self.source.vocabulary.entries[index].tag)
        return 0

    cdef int ask_lexicon(
        self, Evidence word, vector[Proposal]& proposals, vector[uint32_t]& traits
    ) except -2:
        """Return the index of the likeliest reading; -1 if no tag lines up."""
        cdef list profiles = [self.profiles[each] for each in word.listed]
        cdef vector[Offer] offers
        cdef vector[int] distinct
        cdef Listed listed
        cdef Profile profile
        cdef Offer offer
        cdef double weight, heaviest = -1, total = 0, share, likelihood
        cdef int index, other, likeliest = -1, excess, level
        cdef size_t at, place
        cdef bint guess, admits
        for index in range(word.heard.size()):
            for other in distinct:
                if compared(word, index, other) == 0:
                    break
            else:
                distinct.push_back(index)
        for index in distinct:
            listed, excess = <Listed>word.listed[index], excess_of(word, index)
            weight = listed.usage * pow(0.4, excess)
            likelihood = 0
            if self.source.frequencies.size or self.source.gives_chances:
                for other in range(word.heard.size()):
                    likelihood += word.heard[other].likelihood * (compared(word, index, other) == 0)
                weight = likelihood + 1e-9 if self.source.gives_chances else sqrt(weight * (likelihood + 0.002))
            if weight > heaviest:
                heaviest, likeliest = weight, index
            for at in range(listed.translations.size()):
                share, place = listed.translations[at].share, 0
                while place < offers.size() and offers[place].tag != listed.translations[at].label:
                    place += 1
                if place == offers.size():
                    offers.push_back(Offer(listed.translations[at].label, index, at, 0, 0, 0))
                offer = offers[place]
                offer.prior += weight * share
                offer.likelihood += likelihood * share
                share *= pow(0.9, excess)
                if share > offer.share or (share == offer.share and compared(word, index, offer.reading) > 0):
                    offer.share, offer.reading, offer.translation = share, index, at
                offers[place] = offer
        if offers.empty():
            return -1
        for offer in offers:
            total += offer.prior
        for offer in offers:
            guess, share = word.heard[offer.reading].source == GUESS, offer.prior / total
            level = (level_of(offer.share) + 1) // 2 + 4 * guess
            admits, weight = offer.share > 0.2 or share > 0.005, share * (0.2 if guess else 0.6) / 3
            self.propose(
                proposals, BY_LEXICON, offer.tag, level,
                feature(b"prior", level_of(share), truth(guess)), weight, admits,
            )
            proposals.push_back(proposals.back())
            proposals.back().key = feature(
                b"share", level_of(offer.share), truth(guess), excess_of(word, offer.reading),
                truth(word.heard[0].weight > 0),
            )
            proposals.push_back(proposals.back())
            proposals.back().key = (<Profile>profiles[offer.reading]).edits[2 * offer.translation + guess]
            if self.source.frequencies.size and not guess:
                proposals.push_back(proposals.back())
                proposals.back().prior = 0
                proposals.back().key = feature(b"likelihood", level_of(offer.likelihood), truth(word.first_entry >= 0))
        for profile in profiles[:6]:
            add_once(traits, profile.whole)
        for index in distinct:
            profile = <Profile>profiles[index]
            add_once(traits, profile.pos[word.heard[index].source == GUESS])
            for part in profile.parts:
                add_once(traits, part)
        return likeliest

    cdef str ask_lemmas(self, Evidence word, vector[Proposal]& proposals, vector[uint32_t]& traits):
        """Add what the corpus knows of the lemmas, and return the one that it uses most."""
        cdef Tags tags = self.source.tags
        cdef vector[Use] uses
        cdef vector[Share] shares
        cdef Share* known
        cdef str best = ""
        cdef long long most = 0, total
        cdef int index, other, readings, pos, count, highest
        for index in range(word.heard.size()):
            if word.heard[index].first_pair < 0 or repeats_lemma(word, index):
                continue
            pos, total, highest, readings = word.heard[index].pos, 0, 0, 0
            self.source.pairs.uses(word.heard[index].first_pair, pos, uses)
            for use in uses:
                total, highest = total + use.count, max(highest, min(bit_length(use.count), 3))
            if not total:
                continue
            shares.clear()
            for other in range(word.heard.size()):
                if word.heard[other].first_pair == word.heard[index].first_pair and word.heard[other].pos == pos:
                    readings += 1
                    for translation in (<Listed>word.listed[other]).translations:
                        known = share_of(shares, translation.label)
                        known.share = max(known.share, translation.share)
            for share in shares:
                for use in uses:
                    if use.pos == tags.pos[share.label]:
                        count = min(bit_length(use.count), 3)
                        self.propose(
                            proposals, BY_LEMMA, share.label, count,
                            feature(b"lemma", count, truth(count == highest), truth(share.share > 0.2)),
                            0.3 * count * share.share / readings, False,
                        )
            for use in uses:
                traits.push_back(ended(followed(followed(spelled(START, b"lemma"), tags.names[pos]), tags.names[use.pos])))
            if total > most:
                best, most = field(word.readings[index], LEMMA), total
        return best

    cdef long long ask_corpus(
        self, Evidence word, vector[int]& seen, vector[Proposal]& proposals, vector[uint32_t]& traits
    ) except -1:
        """Return how often the corpus has the word in this variant."""
        cdef Tags tags = self.source.tags
        cdef vector[Count] counts
        cdef vector[uint32_t] parts
        cdef const Entry* entry
        cdef long long total = 0, alike = 0
        cdef double share
        cdef size_t place
        cdef int index
        for index in seen:
            entry, place = &self.source.vocabulary.entries[index], 0
            while place < counts.size() and counts[place].tag != entry.tag:
                place += 1
            if place == counts.size():
                counts.push_back(Count(entry.tag, 0, 0))
            total += entry.count
            if entry.variant == word.variant:
                alike += entry.count
                counts[place].alike += entry.count
            else:
                counts[place].other += entry.count
        for count in counts:
            share = (count.alike + 0.2 * count.other) / (alike + 0.2 * (total - alike))
            self.propose(
                proposals, BY_CORPUS, count.tag, (level_of(share) + 1) // 2 + 4 * (total > 2),
                feature(b"corpus", level_of(share), min(bit_length(total), 5), truth(count.alike > 0), truth(alike > 0)),
                share * (2 * alike + 0.5 * total), True,
            )
            if (count.alike + count.other) * 5 >= total:
                traits.push_back(ended(followed(spelled(START, b"corpus"), tags.names[count.tag])))
            add_once(parts, ended(followed(spelled(START, b"corpus pos"), tags.names[tags.pos[count.tag]])))
        traits.insert(traits.end(), parts.begin(), parts.end())
        return alike

    cdef bint may_overrule(self, Share share) except -1:
        """Whether an ending may give a listed word a tag. It cannot make a verb, or another form of one."""
        if self.source.version >= 3 and self.source.frequencies.size:
            pos = self.source.tags.names[self.source.tags.pos[share.label]]
            if pos == "VERB" or pos == "AUX":
                return False
        return share.share > 0.04

    cdef int ask_ending(self, Evidence word, Kind kind, vector[Proposal]& proposals) except -1:
        cdef int length, rank = 0, level, longest = ENDING_OF_RARE if kind == RARE else <int>LONGEST_ENDING
        cdef vector[Share] shares
        length = self.source.endings(word).estimate(word.key, longest, shares)
        for share in shares:
            if rank and share.share < (0.02 if kind == RARE else 0.003):
                break
            level = level_of(share.share)
            self.propose(
                proposals, BY_ENDING, share.label, (level + 1) // 2,
                feature(b"ending", level, length, KIND_NAMES[<int>kind]), 0.15 * share.share,
                rank < ADMITTED_BY_ENDING[<int>kind] and (kind != RARE or self.may_overrule(share)),
            )
            rank += 1
        return 0


cdef int compared(Evidence word, int first, int second) except -2:
    """Orders two readings by tag, source and excess: 1 if the first is greater, 0 if neither."""
    cdef str ours = (<Listed>word.listed[first]).name, theirs = (<Listed>word.listed[second]).name
    if ours is not theirs and ours != theirs:
        return 1 if ours > theirs else -1
    cdef int order = 4 * (word.heard[first].source - word.heard[second].source)
    order += excess_of(word, first) - excess_of(word, second)
    return (order > 0) - (order < 0)


cdef bint repeats_lemma(Evidence word, int index) except -1:
    cdef int other
    for other in range(index):
        if word.heard[other].first_pair == word.heard[index].first_pair:
            if text_field(word.readings[other], POS) == text_field(word.readings[index], POS):
                return True
    return False


cdef inline int add_once(vector[uint32_t]& keys, uint32_t key) except -1:
    if find(keys.begin(), keys.end(), key) == keys.end():
        keys.push_back(key)
    return 0


cdef int set_attributes(Word word, Evidence evidence, str lemma, uint32_t known, str corpus) except -1:
    """In the order of `features.ATTRIBUTES`."""
    cdef uint32_t* values = &word.attributes[DERIVED]
    cdef str key = evidence.key
    cdef Py_ssize_t size = len(key), length
    cdef uint32_t shape = with_letter(START, c"0" + evidence.shape)
    cdef Py_UCS4 mark
    for mark in "-.'":
        if mark in key:
            shape = with_letter(shape, mark)
    values[0], values[1], values[2] = hashed(key), hashed(lemma), ended(shape)
    values[3], values[4] = ended(with_letter(START, c"0" + evidence.variant // SHAPES)), hashed(corpus)
    for length in range(1, 6):
        values[4 + length] = hashed_part(key, max(size - length, 0), size)
    for length in range(2, 5):
        values[8 + length] = hashed_part(key, 0, min(length, size))
    values[13] = ended(with_letter(START, (<const char*>b"0123456677888")[min(size, 12)]))
    values[14] = known
    values[15], values[16] = mix(evidence.word_class, 1), mix(evidence.word_class & 63, 2)
    values[17] = mix(evidence.word_class & 511, 3)
    values[18], values[19] = mix(evidence.frequency // 7, 4), mix(evidence.capitals, 5)
    return 0
