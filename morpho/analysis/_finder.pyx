# distutils: language = c++
"""The order in which the analyser tries its units on one word; compiled, as every word passes."""

cimport cython

from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport memchr
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport bytes_span, letters_back, searchable, span, utf8, view_span
from morpho.automaton._keys cimport follow, value_at, walk
from morpho.automaton._lookup cimport GUESS, Batch, same, text_at
from morpho.automaton._search cimport Run

from morpho.analysis._spelling import normalised, restored, spellings
from morpho.arguments import plain_text

include "guesses.pxi"


@cython.final
cdef class Finder:
    """The `users`' lists are asked before the `lexicon`, and the guesser has the last word.

    `spellers` are lexicons that try other spellings by themselves. With those, `lexicon` may be None.
    A `learnt` lexicon does so too, and makes its own guesses.

    `with_words` splits a token. It is called where a tag holds the `boundary` or, with `angled`,
    joins words as Apertium does.
    """

    def __init__(
        self, users, lexicon, spellers, learnt, Maker maker not None, settings, open_guesser, report_cut,
        with_words, str boundary not None, bint angled,
    ):
        self.users, self.lexicon, self.maker = tuple(users), lexicon, maker
        self.spellers, self.learnt, self.report_cut = tuple(spellers), learnt, report_cut
        self.direct = lexicon if isinstance(lexicon, Lookup) and not (self.spellers or learnt) else None
        self.open_guesser, self.with_words = open_guesser, with_words
        self.boundary, self.angled = boundary.encode(), angled
        self.fallback_weight, self.restorable = settings.get("fallback_weight", 0), settings.get("restore")

    def analyse(self, str word not None, *, bint exact=False, bint guess=True):
        """Every reading of `word`, best first."""
        return self.readings(word, exact, guess)

    def analyse_many(self, list words not None, bint exact, bint guess):
        """The readings of each word. Other threads run while the lexicon is searched."""
        if self.users or self.direct is None:
            return [self.readings(<str?>word, exact, guess) for word in words]
        cdef Readings found = Readings.__new__(Readings, self.maker)
        cdef Batch batch = Batch()
        cdef vector[Span] texts
        cdef list results = []
        cdef size_t done = 0, index, count
        for word in words:
            texts.push_back(searchable(<str?>word))
        while done < texts.size():
            count = batch.search(self.direct, texts.data() + done, texts.size() - done)
            for index in range(count):
                found.clear()
                batch.restore(index, found.answers)
                self.direct.take(Run.ANALYSE, texts[done], found)
                self.complete(texts[done], words[done], exact, guess, found)
                results.append(found.objects(False))
                done += 1
            PyErr_CheckSignals()
        return results

    def split(self, str token not None, reading):
        return self.with_words(token, reading) if self.joins(utf8(reading.tag)) else reading

    cdef list readings(self, str word, bint exact, bint guess):
        # The spare is taken out while in use: making readings can let another thread in.
        cdef Readings found = Readings.__new__(Readings, self.maker) if self.spare is None else self.spare
        self.spare = None
        self.find(searchable(word), word, exact, guess, found)
        cdef list readings = found.objects(False)
        self.spare = found
        return readings

    cdef int find(self, Span text, str word, bint exact, bint guess, Readings found) except -1:
        """Set `found` to the readings of `text`. `word` is the same, or None if it is not at hand."""
        found.clear()
        if self.learnt is not None:
            return self.ask_learnt(text, word, exact, guess, found)
        if self.spellers:
            return self.spell(text, word, exact, guess, found)
        self.look_up(text, found)
        return self.complete(text, word, exact, guess, found)

    cdef int spell(self, Span text, str word, bint exact, bint guess, Readings found) except -1:
        cdef size_t index
        if self.users or self.lexicon is not None:
            self.look_up(text, found)
            self.complete(text, word, exact, False, found)
        self.add_spelled(text, exact, found)
        if exact or not guess or found.items.size():
            return 0
        word = self.maker.decode(text) if word is None else word
        plain = normalised(word)
        if plain != word:
            self.add_spelled(searchable(plain), False, found)
        for index in range(found.items.size()):
            found.items[index].source = GUESS
        return self.guess(plain, found) if found.items.empty() else 0

    cdef int ask_learnt(self, Span text, str word, bint exact, bint guess, Readings found) except -1:
        word = self.maker.decode(text) if word is None else word
        if self.users or self.spellers:
            self.spell(text, word, exact, False, found)
        cdef bint is_users = found.items.size() > 0
        for reading in self.learnt.analyse(word, exact, guess and not is_users):
            found.add_object(reading, None)
        return found.merge(0) if is_users else 0

    cdef int add_spelled(self, Span text, bint exact, Readings found) except -1:
        cdef size_t before
        for speller in self.spellers:
            before = found.items.size()
            if (<Speller?>speller).spell(text, exact, found):
                found.slow = True
                self.report_cut(text.data[:text.size].decode("utf-8", "replace"))
            if 0 < before < found.items.size():
                found.merge(0)
        return 0

    cdef int complete(self, Span text, str word, bint exact, bint guess, Readings found) except -1:
        """Add to the readings of a word as it is written."""
        cdef size_t index
        if exact:
            pass
        elif found.items.size() and has_no_capital(text):
            self.drop_fallbacks(found, 0)
        else:
            word = self.maker.decode(text) if word is None else word
            self.respell(word, found)
            if guess and found.items.empty():
                self.guess(normalised(word), found)
        for index in range(found.items.size() if self.boundary or self.angled else 0):
            if self.joins(text_at(found, found.items[index].tag)):
                word = self.maker.decode(text) if word is None else word
                found.originals.append(self.with_words(word, found.reading(index, None)))
                found.items[index].original = len(found.originals) - 1
        return 0

    cdef bint generate(self, Span query, bint exact, Readings found) except -1:
        """Set `found` to the forms of a whole analysis. False if `Analyser.forms` must decide."""
        if self.users or self.direct is None or memchr(query.data, c"\t", query.size):
            return False
        found.clear()
        self.direct.find(Run.GENERATE, query, found)
        for item in found.items:
            if self.joins(text_at(found, item.tag)) or not (exact or item.tag.size):
                return False
        return exact or (found.items.size() == 1 and found.items[0].weight <= 0)

    cdef int look_up(self, Span text, Readings found) except -1:
        """Add the readings of one spelling."""
        cdef size_t start = found.items.size(), before, groups = 0
        if not self.users and self.direct is not None:
            return self.direct.find(Run.ANALYSE, text, found)
        for layer in self.users + (self.lexicon,):
            before = found.items.size()
            if isinstance(layer, Lookup):
                (<Lookup>layer).find(Run.ANALYSE, text, found)
            elif layer is not None:
                for reading in layer.analyse(text.data[:text.size].decode("utf-8", "replace")):
                    found.add_object(reading, None)
            groups += found.items.size() > before
        return found.merge(start) if groups > 1 else 0

    cdef int respell(self, str word, Readings found) except -1:
        """Replace the readings of `word` by those of the first group of spellings that has any."""
        cdef size_t written = found.items.size(), before, index, groups = 0
        cdef str text
        for group in spellings(word):
            for text in <list>group:
                before = found.items.size()
                if text == word:
                    for index in range(written):
                        found.items.push_back(found.items[index])
                else:
                    self.look_up(searchable(text), found)
                self.drop_fallbacks(found, before)
                groups += found.items.size() > before
            if groups > 1:
                found.merge(written)
            if groups:
                break
        # A word that is listed as written needs no compound of another spelling.
        if written and found.items[0].weight < self.fallback_weight:
            self.drop_fallbacks(found, written)
        found.items.erase(found.items.begin(), found.items.begin() + written)
        return 0

    cdef int guess(self, str word, Readings found) except -1:
        """What the word is with a forgotten accent put back, or else what its ending suggests."""
        cdef size_t before, index, groups = 0
        for text in restored(word, self.restorable) if self.restorable else ():
            before = found.items.size()
            self.look_up(searchable(text), found)
            groups += found.items.size() > before
        if groups > 1:
            found.merge(0)
        self.drop_fallbacks(found, 0)
        for index in range(found.items.size()):
            found.items[index].source, found.items[index].original = GUESS, -1
        if self.open_guesser is not None:
            self.guesser, self.open_guesser = self.open_guesser(), None
        # A word with a capital may just as well be a name.
        if self.guesser is not None and not (groups and word.islower()):
            before = found.items.size()
            self.guesser.guess(word, found)
            if 0 < before < found.items.size():
                found.merge(0)
        return 0

    cdef void drop_fallbacks(self, Readings found, size_t start) noexcept:
        """From `start` on, leave out the heavy readings if there are others."""
        cdef size_t index, kept = start
        if self.fallback_weight and found.items.size() > start and found.items.back().weight >= self.fallback_weight:
            for index in range(start, found.items.size()):
                if found.items[index].weight < self.fallback_weight:
                    found.items[kept] = found.items[index]
                    kept += 1
            if kept > start:
                found.items.resize(kept)

    cdef bint joins(self, Span tag) noexcept:
        cdef Span boundary = bytes_span(self.boundary)
        cdef const unsigned char* at = tag.data + boundary.size - 1
        cdef const unsigned char* end = tag.data + tag.size
        while boundary.size and at < end:
            at = <const unsigned char*>memchr(at, boundary.data[boundary.size - 1], end - at)
            if at == NULL:
                break
            at += 1
            if same(span(at - boundary.size, boundary.size), boundary):
                return True
        return self.angled and tag.size and tag.data[0] == c"<" and memchr(tag.data, c"+", tag.size) != NULL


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
        return self.finder.readings(<str>word, exact, guess)


cdef inline bint has_no_capital(Span text) noexcept:
    """Of valid UTF-8."""
    cdef size_t index = 0, length
    cdef unsigned int code
    while index < text.size:
        code = text.data[index]
        index += 1
        if code < 128:
            if 65 <= code <= 90:
                return False
            continue
        length = 1 + (code >= 0xE0) + (code >= 0xF0)
        code &= 0x3F >> length
        for index in range(index, min(index + length, text.size)):
            code = code << 6 | text.data[index] & 0x3F
        index += 1
        if code > 0x10FFFF or (<Py_UCS4>code).istitle():
            return False
    return True
