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

cdef double TRUSTED = 0.96


cdef inline str truth(bint value):
    return "True" if value else "False"


cdef inline list features_of(dict found, option):
    features = found.get(option)
    if features is None:
        features = found[option] = []
    return <list>features


cdef double score(dict weights, list features) except? -1:
    cdef double total = 0
    for feature in features:
        weight = weights.get(feature)
        if weight is not None:
            total += <double>weight
    return total


@cython.final
cdef class Lemmatiser:
    def __cinit__(self, Vocabulary vocabulary not None, Pairs pairs not None, lookup, ranker):
        self.tags, self.vocabulary, self.pairs = vocabulary.tags, vocabulary, pairs
        self.lookup, self.ranker = lookup, ranker
        self.models, self.rule_numbers, self.rules = {}, {}, []
        self.learn_habits()

    def doubtful_options(self, Evidence word not None, str tag not None):
        """Each possible lemma with what speaks for it; nothing where there is no need to weigh."""
        cdef int number = self.tags.number(tag)
        return self.options(word, number) if self.evident(word, number) is None else {}

    cdef str lemma(self, Evidence word, int tag):
        cdef str best = self.evident(word, tag)
        cdef double most = 0, total
        if best is None:
            weights = self.ranker.weights
            for lemma, features in self.options(word, tag).items():
                total = score(weights, features)
                if best is None or total > most:
                    best, most = lemma, total
        return best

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

    cdef dict options(self, Evidence word, int tag):
        cdef list names = self.tags.names, features
        cdef int number = self.tags.pos[tag], index, same, count
        cdef str pos = names[number], lemma
        cdef const Entry* entry
        cdef dict found = {}
        cdef vector[int] seen
        seen_entries(self.vocabulary, word, seen)
        for index in seen:
            entry = &self.vocabulary.entries[index]
            if entry.has_lemma:
                same, count = entry.pos == number, min(bit_length(entry.count), 4)
                features = features_of(found, self.vocabulary.lemmas[index])
                features.append(f"seen {same} {<int>(entry.tag == tag)}")
                features.append(f"seen {same} {truth(entry.variant == word.variant)} {count}")
                features.append(f"seen {names[entry.pos]} {pos}")
        self.ask_lexicon(word, tag, found)
        for index in range(word.heard.size()):
            if word.heard[index].source != GUESS and self.fit(word.listed[index], tag) > 1:
                if not self.is_distrusted(word.heard[index].pos, number):
                    break  # there is no need for a lemma that is made by rule
        else:
            self.apply_rules(word, tag, found)
        features_of(found, word.form).extend(("form", f"form {names[tag]}", f"form {pos} {word.key[-2:]}"))
        if word.shape == CAPITAL or word.shape == UPPER:
            vary_case(word.form, found)
        for lemma, features in found.items():
            found[lemma] = features = list(dict.fromkeys(features))
            count = min(bit_length(self.vocabulary.lemma_count(lemma, number)), 3)
            features.append(f"known {count}")
            features.append(f"known {truth(count)} {pos}")
            features.append(f"case {pos} {word.shape} {shape_of(lemma)}")
            features.append(f"ends {pos} {lemma[-2:]}")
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

    cdef int ask_lexicon(self, Evidence word, int tag, dict found) except -1:
        cdef list names = self.tags.names, features
        cdef int pos = self.tags.pos[tag], index, fit, rank, source_pos
        cdef dict fits = {}
        cdef double lightness
        cdef bint guessed
        cdef str lemma, renamed
        for index in range(word.heard.size()):
            guessed = word.heard[index].source == GUESS
            key = field(word.readings[index], LEMMA), word.heard[index].pos, guessed
            value = self.fit(word.listed[index], tag), -word.heard[index].weight
            fits[key] = max(fits.get(key, (0, -1e9)), value)
        for rank, key in enumerate(sorted(fits, key=fits.__getitem__, reverse=True)):
            (lemma, source_pos, guessed), (fit, lightness) = key, fits[key]
            features = features_of(found, lemma or word.form)
            features.append(f"fit {fit}")
            features.append(f"fit {fit} {truth(guessed)} {min(rank, 2)} {truth(lightness < 0)}")
            features.append(f"lexicon {names[source_pos]} {names[pos]} {truth(guessed)} {truth(fit == 3)}")
            if fit > 1 and not guessed:
                features.append("listed")
            index = self.pairs.first.get(lemma, -1)
            while index >= 0:
                renamed = self.pairs.lemmas[index]
                if self.pairs.pairs[index].pos == pos and renamed != "_":
                    features_of(found, renamed).append(f"paired {truth(fit > 1)} {truth(renamed == lemma)}")
                index = self.pairs.pairs[index].next
        return 0

    cdef int apply_rules(self, Evidence word, int tag, dict found) except -1:
        cdef int scope, length, rank, cut, level, number = self.tags.pos[tag]
        cdef str pos = self.tags.names[number], key = word.key, added, lemma
        cdef bint unknown = word.heard.empty() or word.heard[0].source == GUESS
        cdef Estimate estimate
        cdef list features
        for scope in [tag, number][: 1 + (tag != number)]:
            estimate, rank = self.rule_model(scope).estimate(key, LONGEST_RULE_ENDING, &length), -1
            for rule in estimate.shares:
                cut, added = self.rules[rule.label]
                if cut > length:
                    continue
                rank += 1
                if rank == RULES or rule.share < 0.02:
                    break
                lemma, level = key[: len(key) - cut] + added, <int>(rule.share * 5)
                if not lemma:
                    continue
                if unknown and lemma != key and lemma not in found and self.is_lemma(lemma, word):
                    found[lemma] = ["in lexicon", f"in lexicon {pos}"]
                features = features_of(found, lemma)
                features.append(f"rule {rank}")
                features.append(f"rule {truth(scope == tag)} {level} {truth(unknown)}")
                features.append(f"rule {level} {min(length, 5)}")
                features.append(f"rule {pos} {cut} {added}")
        return 0

    cdef bint is_lemma(self, str lemma, Evidence word) except -1:
        for reading in self.lookup(lemma.capitalize() if word.shape == CAPITAL else lemma, False):
            if text_field(reading, LEMMA).lower() == lemma:
                return True
        return False

    cdef EndingModel rule_model(self, int scope):
        """How the words of a tag, or of a part of speech, change their endings."""
        cdef EndingModel model = self.models.get(scope)
        if model is not None:
            return model
        cdef Vocabulary vocabulary = self.vocabulary
        cdef Entry* entry
        cdef str key = None, lemma
        cdef set lemmas = set()
        cdef int index
        model = EndingModel(vocabulary)
        for index in vocabulary.by_ending:
            entry = &vocabulary.entries[index]
            if not entry.has_lemma or (entry.tag != scope and entry.pos != scope):
                continue
            if vocabulary.keys[index] != key:
                key = vocabulary.keys[index]
                lemmas.clear()
            if vocabulary.lemmas[index] in lemmas:
                continue
            lemmas.add(vocabulary.lemmas[index])
            if entry.rule < 0:
                lemma = folded(vocabulary.lemmas[index])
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


cdef object AS_WRITTEN = Memo(lambda feature: f"as written {feature.partition(' ')[0]}", letters=len)


cdef int vary_case(str form, dict found) except -1:
    """Propose each lemma in lower case and in the form's case, on the same grounds."""
    cdef dict grounds = {}
    cdef list features
    cdef str lemma
    for lemma, features in found.items():
        features_of(grounds, lemma.lower()).extend(features)
        features.extend([AS_WRITTEN[feature] for feature in features])
    for lemma in grounds:
        features_of(found, lemma)
        if lemma != form.lower():
            features_of(found, lemma.capitalize())
    for lemma, features in found.items():
        features.extend(grounds.get(lemma.lower(), ()))
    return 0
