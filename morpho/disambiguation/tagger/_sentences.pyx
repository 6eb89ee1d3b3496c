# distutils: language = c++
"""A sentence on its way through a tagger: tokens are split into words, and joined again after."""

cimport cython
from libcpp.vector cimport vector

from morpho._records cimport SOURCE, WORDS, field, new_token
from morpho.disambiguation.candidates._kernel cimport Division, Evidence, Witnesses

from morpho.analysis.reading import Reading, Word, joined
from morpho.errors import MorphoError
from morpho.folding import fold
from morpho.text.token import DeferredToken, Token

cdef object NO_SCORES = Token._field_defaults["scores"]
cdef Py_ssize_t KEPT_JOINS = 64


cdef struct Place:
    Py_ssize_t first, last  # among the words
    double chance  # of this division
    Py_ssize_t start, end


@cython.final
cdef class Plan:
    """The evidence on a sentence's `words`, and on the tokens that they came from, if any."""

    cdef readonly list words
    cdef Witnesses source
    cdef list tokens, divisions
    cdef vector[Place] places
    cdef str boundary

    @staticmethod
    def of_words(Witnesses source not None, words):
        """Each is a form, or that with its multiword token and its place there."""
        cdef Plan plan = Plan.__new__(Plan)
        plan.source = source
        cdef list given = [(word, "", 0) if isinstance(word, str) else word for word in words]
        plan.words = [
            source.spelled(word[0], spelling, word[1], word[2])
            for word, spelling in zip(given, source.spellings([word[0] for word in given]))
        ]
        return plan

    @staticmethod
    def of_tokens(Witnesses source not None, forms, str boundary not None):
        cdef Plan plan = Plan.__new__(Plan)
        cdef Place place = Place(0, 0, 1, 0, 0)
        cdef Division division
        cdef Py_ssize_t index
        cdef list ways
        plan.source, plan.boundary, plan.words, plan.divisions = source, boundary, [], []
        cdef list written = list(forms), spellings = source.spellings(written)
        plan.tokens = [source.spelled(written[index], spellings[index], "", 0) for index in range(len(written))]
        plan.places.reserve(len(plan.tokens))
        for index, token in enumerate(plan.tokens):
            ways, place.chance = source.divisions(<Evidence>token), 1
            division = <Division>ways[0] if ways else None
            if len(ways) > 1:
                division = source.splitter.choose(ways, plan.tokens, index, &place.chance)
            if division is not None and division.words:
                plan.words.extend(division.words)
            else:
                plan.words.append(token)
            place.first, place.last = place.last, len(plan.words)
            plan.places.push_back(place)
            plan.divisions.append(division)
        return plan

    @staticmethod
    def of_span(Witnesses source not None, span, str boundary not None):
        """The same, with the tokens' offsets in their text."""
        cdef Plan plan = Plan.of_tokens(source, span.forms, boundary)
        cdef Py_ssize_t end = span.start
        cdef list gaps = span.gaps
        cdef size_t index
        for index in range(plan.places.size()):
            plan.places[index].start = end + (len(gaps[index]) if index else 0)
            plan.places[index].end = end = plan.places[index].start + len((<Evidence>plan.tokens[index]).written)
        return plan

    def forms(self):
        """Those of each token's words."""
        return [[word.written for word in self.words[place.first : place.last]] for place in self.places]

    def candidates(self):
        """A token for each word, with all its candidate readings."""
        cdef Evidence word
        return [
            new_token(Token, word.written, self.source.readings(word), (), NO_SCORES, (), word.within, word.place, (), 0, 0)
            for word in self.words
        ]

    def rejoined(self, list words not None):
        """The tokens, from what the back ends made of the `candidates`."""
        cdef size_t index
        if self.tokens is None:
            return words
        return [self.whole(index, words) for index in range(self.places.size())]

    def deferred(self, list kept not None, explain):
        """The same from the readings that remain. `explain()` gives the words when more is asked."""
        cdef list tokens = []
        cdef Explanation explanation = Explanation(self, explain)
        cdef Py_ssize_t index, at
        cdef Place place
        if self.tokens is None:
            return [self.word_token(at, kept, explanation) for at in range(len(kept))]
        for index in range(len(self.tokens)):
            place, words, readings = self.places[index], (), kept[self.places[index].first]
            if place.last - place.first > 1:
                words = tuple([self.word_token(at, kept, explanation) for at in range(place.first, place.last)])
                readings = self.join(index, tuple(kept[place.first : place.last]))
            form = (<Evidence>self.tokens[index]).written
            tokens.append(
                new_token(DeferredToken, form, readings, explanation, index, (), "", 0, words, place.start, place.end)
            )
        return tokens

    cdef object word_token(self, Py_ssize_t at, list kept, explanation):
        cdef Evidence word = <Evidence>self.words[at]
        return new_token(DeferredToken, word.written, kept[at], explanation, ~at, (), word.within, word.place, (), 0, 0)

    cdef tuple join(self, size_t index, tuple kept):
        """The reading of a token, alone in a tuple, from the readings that remain of its words."""
        cdef Division division = <Division>self.divisions[index]
        found = division.joined.get(kept)
        if found is None:
            parts = [Word(word.written, *readings[0][:3]) for word, readings in zip(division.words, kept)]
            found = (joined(parts, kept[0][0].source, self.boundary),)
            if len(division.joined) < KEPT_JOINS:
                division.joined[kept] = found
        return found

    cdef object whole(self, size_t index, list words):
        """One token of its words. What was not chosen includes the other ways to divide it."""
        cdef Place place = self.places[index]
        cdef Evidence evidence = <Evidence>self.tokens[index]
        cdef list others = []
        if self.divisions[index] is None and not evidence.splits and not place.end:
            return words[place.first]
        token = words[place.first]
        fields = (<tuple>token)[:] if type(token) is Token else tuple(token)
        form, readings, rejected, scores, trace, within, number, parts, start, end = fields
        if place.last - place.first > 1:
            parts = tuple(words[place.first : place.last])
            readings = self.join(index, tuple([tuple(word.readings[:1]) for word in parts]))
            scores = {readings[0]: min([word.scores.get(word.readings[0], 1.0) for word in parts])}
            form, rejected, trace, within, number, start, end = evidence.written, (), (), "", 0, 0, 0
        if parts or evidence.splits:
            chosen = [(<Evidence>word).key for word in self.words[place.first : place.last]]
            for reading in evidence.found if parts else evidence.splits:
                if field(reading, SOURCE) != "guess" and not has_words(reading, chosen):
                    others.append(reading)
        if others or place.chance != 1:
            scores = {reading: place.chance * score for reading, score in scores.items()}
            for reading in others:
                scores[reading] = (1 - place.chance) / len(others)
            rejected = (*rejected, *others)
        if place.end:
            start, end = place.start, place.end
        return new_token(Token, form, readings, rejected, scores, trace, within, number, parts, start, end)


def checked_tokens(str name, list words not None, result):
    """The tokens that the back end `name` made of `words`, which are tokens or `Evidence`."""
    cdef list tokens = list(result)
    if len(tokens) != len(words):
        raise lost(name, words)
    for word, token in zip(words, tokens):
        if token.form != form_of(word):
            raise lost(name, words)
        if not token.readings:
            raise emptied(name, word)
    return tokens


def checked_readings(str name, list words not None, result):
    """The same for the readings that it kept of each, which kernels then read without a check."""
    cdef list kept = list(result)
    cdef Py_ssize_t index
    cdef object reading_type = Reading
    if len(kept) != len(words):
        raise lost(name, words)
    for index in range(len(kept)):
        if type(kept[index]) is not tuple:
            kept[index] = tuple(kept[index])
        if not <tuple>kept[index]:
            raise emptied(name, words[index])
        for reading in <tuple>kept[index]:
            if type(reading) is not reading_type and not isinstance(reading, reading_type):
                raise MorphoError(f"the back end {name} must keep a tuple of readings for each word")
    return kept


cdef inline object form_of(word):
    return (<Evidence>word).written if isinstance(word, Evidence) else word.form


cdef object lost(str name, list words):
    text = " ".join([form_of(word) for word in words])
    return MorphoError(f"the back end {name} lost or changed a token in: {text[:200]}")


cdef object emptied(str name, word):
    return MorphoError(f"the back end {name} left {form_of(word)!r} without a reading")


cdef bint has_words(reading, list keys) except -1:
    cdef tuple words = field(reading, WORDS)
    if len(words) != len(keys):
        return False
    for word, key in zip(words, keys):
        if word[0] != key and fold(word[0]) != key:
            return False
    return True


@cython.final
cdef class Explanation:
    """Gives the whole of a deferred token, by its index; or that of a word, by ~index."""

    cdef Plan plan
    cdef object explain
    cdef list words, tokens

    def __cinit__(self, Plan plan not None, explain):
        self.plan, self.explain = plan, explain

    def __call__(self, Py_ssize_t index):
        if self.tokens is None:
            words = self.explain()
            self.words, self.tokens = words, self.plan.rejoined(words)
        return self.words[~index] if index < 0 else self.tokens[index]
