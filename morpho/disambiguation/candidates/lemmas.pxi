# The lemma of a word, once its tag is known.
#
# The corpus decides if it has the word with that tag. Otherwise a ranker chooses among the lemmas
# of the corpus, those of the lexicon, the form itself, and the form with the change of ending that
# similar words undergo. It learns the corpus's conventions, such as which lemmas keep a capital,
# and when to trust the lexicon. Stored rankers depend on the spelling of every feature here.

cdef enum:
    LONGEST_RULE_ENDING = 6
    RULES = 4

cdef enum Habit:
    NO_HABIT, AS_FORM, IN_LOWER_CASE

cdef struct Tally:
    int total, same, lower

cdef struct Fit:
    int reading, level
    double weight

cdef double TRUSTED = 0.96


@cython.final
cdef class Lemmatiser:
    def __cinit__(self, Vocabulary vocabulary not None, Pairs pairs not None, lookup, ranker):
        self.tags, self.vocabulary, self.pairs = vocabulary.tags, vocabulary, pairs
        self.ranker, self.scorer = ranker, Scorer(ranker)
        self.listed_lemmas = Memo(partial(has_lemma, lookup), 4000, letters_of)
        self.models, self.rule_numbers, self.rules = {}, {}, []
        self.learn_habits()

    cdef str lemma(self, Evidence word, int tag):
        cdef str evident = self.evident(word, tag)
        if evident is not None:
            return evident
        cdef Options options = self.options(word, tag)
        cdef vector[double] totals
        cdef size_t index, best = 0
        options.score(self.scorer, totals)
        for index in range(totals.size()):
            if totals[index] > totals[best]:
                best = index
        return options.keys[best]

    cdef str evident(self, Evidence word, int tag):
        cdef int pos = self.tags.pos[tag], index, habit
        cdef long long most = 0
        cdef const Entry* entry
        cdef str best = None, listed = None, rival = None, lemma
        cdef bint has_rivals = False
        cdef Py_ssize_t first = -1
        cdef vector[int] seen
        for index in range(word.heard.size()):
            if word.heard[index].source != GUESS and self.fit(word.listed[index], tag) == 3:
                lemma = text_field(word.readings[index], LEMMA)
                if listed is None:
                    listed, first = lemma, index
                if not (self.has_frequencies and word.heard[index].weight >= word.heard[first].weight + 1):
                    has_rivals |= lemma != listed
        if listed is not None and word.heard[first].source == USER:
            return listed
        seen_entries(self.vocabulary, word, seen)
        for index in seen:
            entry = &self.vocabulary.entries[index]
            if entry.has_lemma and entry.pos == pos:
                rival = self.vocabulary.lemmas[index]
                has_rivals |= rival != listed
                if entry.tag == tag and entry.variant == word.variant and entry.count > most:
                    best, most = rival, entry.count
        if best is not None:
            # A lemma that the corpus gives once, against the lexicon, may be a slip.
            return best if most > 1 or listed is None or listed == best else None
        habit = self.habits[both(pos, word.shape)]
        if habit == AS_FORM and rival is None:
            return word.form
        if listed is not None and not has_rivals and self.has_frequencies and word.shape == LOWER:
            if word.heard[first].pos == pos and self.tags.names[pos] == "VERB" and not word.bound:
                return listed  # treebanks do not differ on the lemma of a verb
        if listed is None or has_rivals or self.is_distrusted(word.heard[first].pos, pos):
            return None
        index = word.heard[first].first_pair
        while index >= 0:
            if self.pairs.pairs[index].pos == pos and self.pairs.lemmas[index] != listed:
                return None
            index = self.pairs.pairs[index].next
        if habit == IN_LOWER_CASE or word.shape == LOWER:
            return listed if listed.islower() else None
        return listed if word.form[:1] == listed[:1] else None

    cdef Options options(self, Evidence word, int tag):
        cdef list names = self.tags.names
        cdef int number = self.tags.pos[tag], index, at, same, count
        cdef Span pos = searchable(names[number])
        cdef const Entry* entry
        cdef Options found = Options.__new__(Options)
        cdef vector[int] seen
        cdef str lemma
        seen_entries(self.vocabulary, word, seen)
        for index in seen:
            entry = &self.vocabulary.entries[index]
            if entry.has_lemma:
                at, same = found.option(self.vocabulary.lemmas[index]), entry.pos == number
                count = min(bit_length(entry.count), 4)
                found.add(at, spell(found.text, b"seen", same, <int>(entry.tag == tag)))
                found.add(at, spell(found.text, b"seen", same, truth(entry.variant == word.variant), count))
                found.add(at, spell(found.text, b"seen", searchable(names[entry.pos]), pos))
        self.ask_lexicon(word, tag, found)
        for index in range(word.heard.size()):
            if word.heard[index].source != GUESS and self.fit(word.listed[index], tag) > 1:
                if not self.is_distrusted(word.heard[index].pos, number):
                    break  # there is no need for a lemma that is made by rule
        else:
            self.apply_rules(word, tag, found)
        at = found.option(word.form)
        found.add(at, spell(found.text, b"form"))
        found.add(at, spell(found.text, b"form", searchable(names[tag])))
        found.add(at, spell(found.text, b"form", pos, last_letters(word.key, 2)))
        if word.shape == CAPITAL or word.shape == UPPER:
            vary_case(word.form, found)
        for at, lemma in enumerate(found.keys):
            count = min(bit_length(self.vocabulary.lemma_count(lemma, number)), 3)
            found.add(at, spell(found.text, b"known", count))
            found.add(at, spell(found.text, b"known", truth(count), pos))
            found.add(at, spell(found.text, b"case", pos, word.shape, shape_of(lemma)))
            found.add(at, spell(found.text, b"ends", pos, last_letters(lemma, 2)))
        return found

    cdef int fit(self, Listed listed, int tag) noexcept:
        """From 0 to 3: how well a lexicon tag stands for a corpus tag."""
        cdef double share = 0, same_pos = 0
        for translation in listed.translations:
            if translation.label == tag:
                share += translation.share
            if self.tags.pos[translation.label] == self.tags.pos[tag]:
                same_pos += translation.share
        return 3 if share >= 0.25 else 2 if same_pos >= 0.25 else share > 0

    cdef bint is_distrusted(self, int source_pos, int pos) noexcept:
        return self.distrusted.count(both(source_pos, pos))

    cdef int ask_lexicon(self, Evidence word, int tag, Options found) except -1:
        cdef list names = self.tags.names
        cdef int pos = self.tags.pos[tag], index, rank, at
        cdef vector[Fit] fits
        cdef size_t place
        cdef bint guessed
        cdef str lemma, renamed
        cdef Fit fit
        for index in range(word.heard.size()):
            fit, place = Fit(index, self.fit(word.listed[index], tag), word.heard[index].weight), 0
            while place < fits.size() and not are_alike(word, fits[place].reading, index):
                place += 1
            if place == fits.size():
                fits.push_back(fit)
            elif fits_better(fit, fits[place]):
                fits[place] = fit
        if fits.size() > 1:
            stable_sort(fits.begin(), fits.end(), &fits_better)
        cdef double likeliest = 1e-300
        for fit in fits:
            if fit.level == fits[0].level:
                likeliest = max(likeliest, word.heard[fit.reading].likelihood)
        for rank in range(fits.size()):
            fit = fits[rank]
            lemma, guessed = field(word.readings[fit.reading], LEMMA), word.heard[fit.reading].source == GUESS
            at = found.option(lemma or word.form)
            found.add(at, spell(found.text, b"fit", fit.level))
            found.add(at, spell(found.text, b"fit", fit.level, truth(guessed), min(rank, 2), truth(fit.weight > 0)))
            found.add(at, spell(
                found.text, b"lexicon", searchable(names[word.heard[fit.reading].pos]),
                searchable(names[pos]), truth(guessed), truth(fit.level == 3),
            ))
            if fit.level > 1 and not guessed:
                found.add(at, spell(found.text, b"listed"))
            if self.has_frequencies and not guessed:
                index = <int>min(3 * word.heard[fit.reading].likelihood / likeliest, 3)
                found.add(at, spell(found.text, b"frequency", index, truth(fit.level == 3)))
                found.add(at, spell(found.text, b"start", searchable(names[tag]), truth(lemma[:2] == word.form[:2])))
            index = word.heard[fit.reading].first_pair
            while index >= 0:
                if self.pairs.pairs[index].pos == pos and self.pairs.lemmas[index] != "_":
                    renamed = self.pairs.lemmas[index]
                    at = found.option(renamed)
                    found.add(at, spell(found.text, b"paired", truth(fit.level > 1), truth(renamed == lemma)))
                index = self.pairs.pairs[index].next
        return 0

    cdef int apply_rules(self, Evidence word, int tag, Options found) except -1:
        cdef int turn, length, rank, cut, level, at, pos = self.tags.pos[tag]
        cdef Span pos_name = searchable(self.tags.names[pos])
        cdef str key = word.key, added, lemma
        cdef bint unknown = word.heard.empty() or word.heard[0].source == GUESS
        cdef vector[Share] rules
        for turn in range(1 + (tag != pos)):
            length, rank = self.rule_model(pos if turn else tag).estimate(key, LONGEST_RULE_ENDING, rules), -1
            for rule in rules:
                if rank == RULES - 1 or rule.share < 0.02:
                    break
                cut, added = self.rules[rule.label]
                if cut > length:
                    continue
                lemma, level, rank = key[: len(key) - cut] + added, <int>(rule.share * 5), rank + 1
                if not lemma:
                    continue
                if unknown and lemma != key and found.find(lemma) < 0 and self.is_lemma(lemma, word):
                    at = found.option(lemma)
                    found.add(at, spell(found.text, b"in lexicon"))
                    found.add(at, spell(found.text, b"in lexicon", pos_name))
                at = found.option(lemma)
                found.add(at, spell(found.text, b"rule", rank))
                found.add(at, spell(found.text, b"rule", truth(not turn), level, truth(unknown)))
                found.add(at, spell(found.text, b"rule", level, min(length, 5)))
                found.add(at, spell(found.text, b"rule", pos_name, cut, searchable(added)))
        return 0

    cdef bint is_lemma(self, str lemma, Evidence word) except -1:
        return self.listed_lemmas[lemma.capitalize() if word.shape == CAPITAL else lemma, lemma]

    cdef EndingModel rule_model(self, int scope):
        """How the words of a tag, or of a part of speech, change their endings."""
        cdef EndingModel model = self.models.get(scope)
        if model is not None:
            return model
        cdef Vocabulary vocabulary = self.vocabulary
        cdef Entry* entry
        cdef str key, lemma
        cdef size_t place
        cdef int index, other
        model = EndingModel(vocabulary)
        if self.scopes.empty():
            self.scopes.resize(len(self.tags.names))
            for index in vocabulary.by_ending:
                entry = &vocabulary.entries[index]
                if entry.has_lemma:
                    self.scopes[entry.tag].push_back(index)
                if entry.has_lemma and entry.pos != entry.tag:
                    self.scopes[entry.pos].push_back(index)
        for place in range(self.scopes[scope].size() if <size_t>scope < self.scopes.size() else 0):
            index = self.scopes[scope][place]
            entry = &vocabulary.entries[index]
            other = entry.first
            while other != index and not (
                scope in (vocabulary.entries[other].tag, vocabulary.entries[other].pos)
                and vocabulary.lemmas[other] == vocabulary.lemmas[index]
            ):
                other = vocabulary.entries[other].next
            if other != index:
                continue  # a form and lemma count once
            if entry.rule < 0:
                key, lemma = vocabulary.keys[index], folded(vocabulary.lemmas[index])
                shared = shared_length(key, lemma)
                rule = len(key) - shared, lemma[shared:]
                entry.rule = self.rule_numbers.setdefault(rule, len(self.rules))
                if entry.rule == len(self.rules):
                    self.rules.append(rule)
            model.add(index, entry.rule, self.rules)
        self.models[scope] = model
        return model

    cdef int learn_habits(self) except -1:
        """Find the parts of speech whose lemmas differ between lexicon and corpus, and those whose
        lemma, for words of some shape, is always the form or always in lower case."""
        cdef unordered_map[uint64_t, Tally] tallies
        cdef pair[uint64_t, Tally] item
        cdef list listed = self.pairs.columns[0]
        cdef Tally* tally
        cdef str lemma, lower
        cdef int index, shape
        for index in range(self.pairs.pairs.size()):
            tally = &tallies[both(self.pairs.pairs[index].source_pos, self.pairs.pairs[index].pos)]
            tally.total += 1
            tally.same += <str?>listed[index] == <str?>self.pairs.lemmas[index]
        for item in tallies:
            if item.second.same * (1 - TRUSTED) < item.second.total - item.second.same:
                self.distrusted[item.first] = True
        tallies.clear()
        for index in range(self.vocabulary.entries.size()):
            shape, lemma = self.vocabulary.entries[index].variant % SHAPES, self.vocabulary.lemmas[index]
            lower, tally = lemma.lower(), &tallies[both(self.vocabulary.entries[index].pos, shape)]
            tally.total += 1
            tally.lower += lower == lemma
            if lower == <str>self.vocabulary.keys[index]:
                tally.same += (lower != lemma) == (shape == CAPITAL or shape == UPPER)
        for item in tallies:
            if item.second.same >= TRUSTED * (item.second.total + 1):
                self.habits[item.first] = AS_FORM
            elif item.second.lower >= TRUSTED * (item.second.total + 1):
                self.habits[item.first] = IN_LOWER_CASE
        return 0


def has_lemma(lookup, tuple key):
    form, lemma = key
    for reading in lookup(form, False):
        if text_field(reading, LEMMA).lower() == lemma:
            return True
    return False


cdef inline bint are_alike(Evidence word, int first, int second) except -1:
    """Whether two readings differ in nothing but features and weight."""
    return (
        word.heard[first].pos == word.heard[second].pos
        and (word.heard[first].source == GUESS) == (word.heard[second].source == GUESS)
        and text_field(word.readings[first], LEMMA) == text_field(word.readings[second], LEMMA)
    )


cdef bint fits_better(const Fit& first, const Fit& second) noexcept nogil:
    return first.level > second.level if first.level != second.level else first.weight < second.weight


cdef int vary_case(str form, Options found) except -1:
    """Propose each lemma in lower case and in the form's case, on the same grounds."""
    cdef list lowers = [(<str>lemma).lower() for lemma in found.keys]
    cdef size_t index, size, count = found.features.size(), at, other
    cdef str lower, own = form.lower()
    cdef Feature feature
    cdef string kind
    for index in range(count):
        feature = found.features[index]
        size = min(found.text.find(c" ", feature.start) - feature.start, <size_t>feature.size)
        kind.assign(found.text.data() + feature.start, size)
        found.add(feature.option, spell(found.text, b"as written", kind.c_str()))
    for lower in lowers:
        found.option(lower)
        if lower != own:
            found.option(lower.capitalize())
    for at in range(len(found.keys)):
        lower = lowers[at] if at < <size_t>len(lowers) else (<str>found.keys[at]).lower()
        for other in range(len(lowers)):
            for index in range(count if other != at and lowers[other] == lower else 0):
                if found.features[index].option == other:
                    found.features.push_back(found.features[index])
                    found.features.back().option = at
    return 0
