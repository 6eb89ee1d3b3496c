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
        self.seen, self.rules, self.scorer = {}, {}, Scorer(ranker)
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
        """The score and the folded words of each way that is worth weighing, best first."""
        if not (token.splits or token.key in self.seen or token.key[-3:] in self.last_letters):
            return []
        cdef Options options = self.weighable(token)
        cdef vector[double] totals
        options.score(self.scorer, totals)
        cdef list scored = list(zip(totals, options.keys))
        scored.sort(reverse=True)
        least = scored[0][0] - SETTLED
        return [(total, words) for total, words in scored if total > least]

    cdef Division choose(self, list divisions, list tokens, Py_ssize_t index, double* chance):
        """The best way to read a token among its neighbours. `chance` is set to its probability."""
        cdef vector[double] around, scores
        cdef double total = 0
        cdef Division division
        cdef size_t at, best = 0
        self.neighbours(tokens, index).score(self.scorer, around)
        for division in divisions:
            scores.push_back(division.score + around[0] * bool(division.words))
            if scores.back() > scores[best]:
                best = scores.size() - 1
        for at in range(scores.size()):
            total += exp(scores[at] - scores[best])
        chance[0] = 1 / total
        return divisions[best]

    def options(self, Evidence token not None):
        """The folded words of each way, with what speaks for it. The whole token, first, has none."""
        return self.weighable(token).spelled()

    def context(self, list tokens not None, Py_ssize_t index):
        """What the neighbours say for any split."""
        return self.neighbours(tokens, index).spelled()[None]

    cdef Options weighable(self, Evidence token):
        cdef Options found = Options.__new__(Options)
        cdef dict seen = self.seen.get(token.key, NO_RULES)
        cdef str key = token.key, text
        cdef long long whole_count = 0, count, total
        cdef int index = token.first_entry, share, at
        cdef double weight, lightest = 0
        cdef tuple words
        found.option(())
        while index >= 0:
            if self.vocabulary.entries[index].variant == token.variant:
                whole_count += self.vocabulary.entries[index].count
            index = self.vocabulary.entries[index].next
        total = whole_count + sum(seen.values())
        for words, count in seen.items():
            at, share = found.option(words), <int>(4.05 * count / total)
            found.add(at, spell(found.text, b"seen", share))
            found.add(at, spell(found.text, b"seen", share, min(bit_length(count), 5)))
        cdef list whole = [reading for reading in token.readings if field(reading, SOURCE) != "guess"]
        cdef const char* known = truth(len(whole))
        if token.splits:
            text = "+".join(sorted({field(reading, POS) for reading in whole})) or "none"
            lightest = min([field(reading, WEIGHT) for reading in whole], default=0.0)
        for reading in token.splits:
            weight, words = field(reading, WEIGHT), field(reading, WORDS)
            at = found.option(tuple([folded(word[0]) for word in words]))
            if field(reading, SOURCE) == "guess":
                found.add(at, spell(found.text, b"guess"))
            else:
                found.add(at, spell(found.text, b"lexicon", searchable(text)))
            found.add(at, spell(found.text, b"lexicon", known, truth(weight > lightest), searchable(field(reading, POS))))
            found.add(at, spell(found.text, b"lexicon", known, searchable(words[0].tag)))
            found.add(at, spell(found.text, b"lighter", truth(weight < lightest)))
        for index in range(max(1, len(key) - 12), len(key) - STEM_LETTERS):
            for (cut, words), count in (<dict>self.rules.get(key[index:], NO_RULES)).items():
                text = key[:-cut] + words[0]
                at = found.option((text,) + words[1:])
                found.add(at, spell(found.text, b"rule", min(bit_length(count), 4)))
                found.add(at, spell(found.text, b"rule", searchable(self.vocabulary.commonest_pos(text))))
                found.add(at, spell(found.text, b"rule", known, truth(len(token.splits))))
                found.add(at, spell(found.text, b"rule", last_letters(key, 4)))
        for at in range(1, len(found.keys)):
            words = found.keys[at]
            text = " ".join(words[1:])
            found.add(at, spell(found.text, b"split"))
            found.add(at, spell(found.text, b"token", searchable(key), searchable(words[0])))
            found.add(at, spell(found.text, b"shape", token.shape, truth(len(seen))))
            found.add(at, spell(found.text, b"whole", min(bit_length(whole_count), 4), truth(len(seen))))
            found.add(at, spell(found.text, b"tail", searchable(text)))
        return found

    cdef Options neighbours(self, list tokens, Py_ssize_t index):
        cdef Options found = Options.__new__(Options)
        cdef Evidence token = <Evidence?>tokens[index], other
        cdef Span own = searchable(token.key)
        cdef str form, key, pos
        cdef int step
        found.add(found.option(None), spell(found.text, b"capital", truth(starts_upper(token.form)), truth(index == 0)))
        for step in range(-1, 2, 2):
            form = key = ""
            if 0 <= index + step < len(tokens):
                other = <Evidence?>tokens[index + step]
                form, key = other.form, other.key
            pos = self.vocabulary.commonest_pos(key) if form else "edge"
            found.add(0, spell(found.text, step, searchable(pos), truth(starts_upper(form))))
            found.add(0, spell(found.text, step, own, searchable(pos)))
            found.add(0, spell(found.text, step, own, b"=", searchable(key)))
        return found


cdef dict NO_RULES = {}


cdef tuple as_written(str token, tuple words):
    """The words with the token's capitals and apostrophe."""
    if len(words) < 2:
        return ()
    if "’" in token:
        words = tuple([word.replace("'", "’") for word in words])
    cdef int shape = shape_of(token)
    if shape == UPPER:
        return tuple([word.upper() for word in words])
    return (words[0].capitalize(),) + words[1:] if shape == CAPITAL else words
