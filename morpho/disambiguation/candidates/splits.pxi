# Whether a token is one word or several, and which.
#
# The ways to split come from the corpus, from the lexicon, and from the endings that the corpus
# splits off other tokens. A ranker weighs them against the whole token: once for each form where
# the form settles it (`nel`), and with the neighbours where it does not (`dei`).

cdef double SETTLED = 4.0
cdef Py_ssize_t STEM_LETTERS = 2


@cython.final
@cython.no_gc
cdef class Division:
    """The evidence on each word, or none for the whole token; and a score out of context."""


@cython.final
cdef class Splitter:
    """A row of `splits` is a folded token, its folded words with tabs between them, and a count."""

    def __cinit__(self, splits, Vocabulary vocabulary not None, ranker):
        self.splits, self.vocabulary, self.ranker = list(splits), vocabulary, ranker
        self.seen, self.rules = {}, {}
        for key, text, count in self.splits:
            words = tuple(text.split("\t"))
            self.seen.setdefault(key, {})[words] = count
            stem = shared_length(key, words[0])
            if STEM_LETTERS < stem < len(key):
                rule = len(key) - stem, (words[0][stem:], *words[1:])
                rules = self.rules.setdefault(key[stem - STEM_LETTERS :], {})
                rules[rule] = rules.get(rule, 0) + 1
        self.last_letters = {ending[-3:] for ending in self.rules}

    def divides(self, key):
        """Whether the corpus splits this folded token."""
        return key in self.seen

    cdef list ways(self, Evidence token):
        """The score and the written words of each way that is worth weighing, best first."""
        if not (token.splits or token.key in self.seen or token.key[-3:] in self.last_letters):
            return []
        weights = self.ranker.weights
        cdef list scored = [(score(weights, each), words) for words, each in self.options(token).items()]
        scored.sort(reverse=True)
        least = scored[0][0] - SETTLED
        return [(total, as_written(token, words)) for total, words in scored if total > least]

    cdef Division choose(self, list divisions, list tokens, Py_ssize_t index, double* chance):
        """The best way to read a token among its neighbours. `chance` is set to its probability."""
        cdef double around = score(self.ranker.weights, self.context(tokens, index)), total = 0
        cdef vector[double] scores
        cdef Division division
        cdef size_t at, best = 0
        for division in divisions:
            scores.push_back(division.score + around * bool(division.words))
            if scores.back() > scores[best]:
                best = scores.size() - 1
        for at in range(scores.size()):
            total += exp(scores[at] - scores[best])
        chance[0] = 1 / total
        return divisions[best]

    cpdef dict options(self, Evidence token):
        """The folded words of each way, with what speaks for it. The whole token, first, has none."""
        cdef dict found = {(): []}, seen = self.seen.get(token.key, {})
        cdef str key = token.key, known
        cdef long long whole_count = 0, count, total
        cdef int index = token.first_entry, share
        cdef double weight, lightest
        cdef list features
        cdef tuple words
        while index >= 0:
            if self.vocabulary.entries[index].variant == token.variant:
                whole_count += self.vocabulary.entries[index].count
            index = self.vocabulary.entries[index].next
        total = whole_count + sum(seen.values())
        for words, count in seen.items():
            share = <int>(4.05 * count / total)
            features_of(found, words).extend((f"seen {share}", f"seen {share} {min(bit_length(count), 5)}"))
        whole = [reading for reading in token.readings if field(reading, SOURCE) != "guess"]
        known = truth(len(whole))
        if token.splits:
            rival = "+".join(sorted({field(reading, POS) for reading in whole})) or "none"
            lightest = min([field(reading, WEIGHT) for reading in whole], default=0.0)
        for reading in token.splits:
            weight = field(reading, WEIGHT)
            features = features_of(found, tuple([folded(word[0]) for word in field(reading, WORDS)]))
            features.append(f"lexicon {rival}" if field(reading, SOURCE) != "guess" else "guess")
            features.append(f"lexicon {known} {truth(weight > lightest)} {field(reading, POS)}")
            features.append(f"lexicon {known} {field(reading, WORDS)[0].tag}")
            features.append(f"lighter {truth(weight < lightest)}")
        for index in range(max(1, len(key) - 12), len(key) - STEM_LETTERS):
            for (cut, words), count in (<dict>self.rules.get(key[index:], NO_RULES)).items():
                words = (key[:-cut] + words[0],) + words[1:]
                features = features_of(found, words)
                features.append(f"rule {min(bit_length(count), 4)}")
                features.append(f"rule {self.vocabulary.commonest_pos(words[0])}")
                features.append(f"rule {known} {truth(len(token.splits))}")
                features.append(f"rule {key[-4:]}")
        for words, features in found.items():
            if words:
                found[words] = features = list(dict.fromkeys(features))
                features.append("split")
                features.append(f"token {key} {words[0]}")
                features.append(f"shape {token.shape} {truth(len(seen))}")
                features.append(f"whole {min(bit_length(whole_count), 4)} {truth(len(seen))}")
                features.append(f"tail {' '.join(words[1:])}")
        return found

    cpdef list context(self, list tokens, Py_ssize_t index):
        """What the neighbours say for any split."""
        cdef Evidence token = <Evidence?>tokens[index], other
        cdef list features = [f"capital {truth(starts_upper(token.form))} {truth(index == 0)}"]
        cdef str form, key, pos
        cdef int step
        for step in range(-1, 2, 2):
            form = key = ""
            if 0 <= index + step < len(tokens):
                other = <Evidence?>tokens[index + step]
                form, key = other.form, other.key
            pos = self.vocabulary.commonest_pos(key) if form else "edge"
            features.append(f"{step} {pos} {truth(starts_upper(form))}")
            features.append(f"{step} {token.key} {pos}")
            features.append(f"{step} {token.key} = {key}")
        return features


cdef dict NO_RULES = {}


cdef tuple as_written(Evidence token, tuple words):
    """The words with the token's capitals and apostrophe."""
    if len(words) < 2:
        return ()
    if "’" in token.form:
        words = tuple([word.replace("'", "’") for word in words])
    if token.shape == UPPER:
        return tuple([word.upper() for word in words])
    return (words[0].capitalize(),) + words[1:] if token.shape == CAPITAL else words
