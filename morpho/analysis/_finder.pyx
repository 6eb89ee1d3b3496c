# distutils: language = c++
"""The order in which the analyser tries its units on one word; compiled, as every word passes."""

cimport cython

from morpho.automaton._lookup cimport Lookup

from morpho.analysis._spelling import normalised, spellings
from morpho.arguments import plain_text

cdef enum:
    # Places in a Reading.
    LEMMA = 0
    TAG = 1
    WEIGHT = 3
    SOURCE = 4
    WRITTEN = 6


@cython.final
cdef class Finder:
    """`find` looks a spelling up, `guess` has the last word, and `with_words` splits a token.

    That is called where a tag holds the `boundary` or, with `angled`, joins words as Apertium does.
    """

    cdef object find, guess, with_words
    cdef Lookup direct  # the owner of `find`, if it can be called without Python
    cdef str boundary
    cdef bint angled
    cdef double fallback_weight

    def __init__(self, find, guess, with_words, str boundary not None, bint angled, double fallback_weight):
        self.find, self.guess, self.with_words = find, guess, with_words
        if isinstance(getattr(find, "__self__", None), Lookup):
            self.direct = find.__self__
        self.boundary, self.angled, self.fallback_weight = boundary, angled, fallback_weight

    def analyse(self, str word not None, *, bint exact=False, bint guess=True):
        """Every reading of `word`, best first."""
        return self.complete(word, self.look_up(word), exact, guess)

    cdef inline list look_up(self, str text):
        return self.find(text) if self.direct is None else self.direct.analyse(text)

    cpdef list complete(self, str word, list found, bint exact, bint guess):
        """Add to the readings of `word` as it is written."""
        if not exact:
            if found and has_no_capital(word):
                found = self.without_fallbacks(found)
            else:
                found = self.respelled(word, found)
            if not found and guess:
                found = self.guess(normalised(word))
        if self.boundary or self.angled:
            for reading in found:
                if self.joins(<str>field(reading, TAG)):
                    return [self.split(word, each) for each in found]
        return found

    cpdef split(self, str token, reading):
        return self.with_words(token, reading) if self.joins(field(reading, TAG)) else reading

    cdef inline bint joins(self, str tag) except -1:
        if self.boundary and self.boundary in tag:
            return True
        return self.angled and tag and tag[0] == "<" and "+" in tag

    cdef list respelled(self, str word, list as_written):
        for group in spellings(word):
            found = self.together(group, word, as_written)
            if found:
                return found
        return []

    cdef list together(self, list group, str word, list as_written):
        cdef list hits = []
        for text in group:
            found = as_written if text == word else self.look_up(text)
            if found:
                hits.append(self.without_fallbacks(found))
        # A word that is listed as written needs no compound of another spelling.
        if as_written and weight(as_written[0]) < self.fallback_weight:
            return self.without_fallbacks(merged(hits))
        return merged(hits)

    cpdef list without_fallbacks(self, list found):
        if self.fallback_weight and found and weight(found[-1]) >= self.fallback_weight:
            return [each for each in found if weight(each) < self.fallback_weight] or found
        return found


cdef class Analysing:
    """The base of `Model`, whose `analyse` would cost a fifth more as a method in Python."""

    cdef Finder finder

    def __init__(self, Finder finder not None):
        self.finder = finder

    def analyse(self, word, *, bint exact=False, bint guess=True):
        """Every reading of `word`, best first.

        `exact` asks the transducer alone: no case folding, normalising or guessing.
        """
        if type(word) is not str:
            word = plain_text(word, "word")
        if self.finder is None:
            raise TypeError("this model's class has not called Model.__init__")
        return self.finder.complete(<str>word, self.finder.look_up(<str>word), exact, guess)


cpdef list merged(list groups):
    """Users' readings first, then by weight; an analysis that two groups have stands once."""
    cdef list filled = [group for group in groups if group], ranked = [], distinct = []
    cdef set seen = set()
    if len(filled) < 2:
        return filled[0] if filled else distinct
    for group in filled:
        ranked += group
    for reading in ranked:
        if weight(reading) or field(reading, SOURCE) == "user":
            ranked.sort(key=rank)
            break
    for reading in ranked:
        lemma, written = field(reading, LEMMA), <str>field(reading, WRITTEN)
        # Compounds may differ in nothing but the tags of their earlier segments.
        seen.add((lemma, field(reading, TAG), written if written and "#" in lemma else ""))
        if len(seen) > len(distinct):
            distinct.append(reading)
    return distinct


def rank(reading):
    return field(reading, SOURCE) != "user", field(reading, WEIGHT)


cdef inline object field(reading, Py_ssize_t place):
    return (<tuple>reading)[place]


cdef inline double weight(reading) except? -1:
    return field(reading, WEIGHT)


cdef inline bint has_no_capital(str word) noexcept:
    cdef Py_UCS4 letter
    for letter in word:
        if 65 <= letter <= 90 or (letter > 127 and letter.istitle()):
            return False
    return True
