# Applies the rules that guesser.py describes.

cdef enum:
    LONGEST_ENDING = 7
    SHORTEST_STEM = 2
    # Weights in tenths. The first is added to every guess, so that it ranks below the readings of
    # a lexicon; the second where a capital may only mark the start of a sentence.
    GUESS_TENTHS = 100
    RECASING_TENTHS = 10


@cython.final
cdef class Guesser:
    """`rules[number]` is the prefix with its length, the cut, the ending and the tags, in UTF-8.

    `name_tag`, if given, is the tag that any unknown word with a capital may have.
    """

    def __init__(self, endings, choices, rules, str name_tag not None, damaged):
        self.ending_bytes, self.choice_bytes = endings, choices
        self.endings, self.choices = view_span(self.ending_bytes), view_span(self.choice_bytes)
        self.endings.size -= min(8, self.endings.size)
        self.rules, self.name_tag, self.damaged = rules, name_tag.encode(), damaged

    cdef int guess(self, str word, Readings found) except -1:
        """Add readings for `word`, likeliest first. Only what ends in a letter is guessed at."""
        cdef size_t start = found.items.size()
        if not word[-1:].isalpha() or searchable(word).data[0] == 0xFE:
            return 0
        if not word[0].isupper():
            return self.apply(word, 0, found)
        if self.name_tag:
            found.add(utf8(word), span(NULL, 0), bytes_span(self.name_tag), GUESS_TENTHS / 10.0, GUESS)
        self.apply(word.capitalize() if word.isupper() else word, 0, found)
        self.apply(word.lower(), RECASING_TENTHS, found)
        return found.merge(start)

    cdef int apply(self, str word, int extra_tenths, Readings found) except -1:
        """Use the longest ending that has a rule which fits. A stem must remain."""
        cdef Span text = utf8(word)
        cdef Py_ssize_t[LONGEST_ENDING + 1] offsets
        cdef size_t at = follow(self.endings, 0, c"A" if word[0].isupper() else c"a") if self.endings.size else 0
        cdef size_t end = text.size, start, index, before = found.items.size()
        cdef Py_ssize_t length, count = 0, letters, cut
        cdef const unsigned char* choice
        cdef bytes prefix, ending
        for length in range(max(0, min(<Py_ssize_t>LONGEST_ENDING, len(word) - SHORTEST_STEM)) + 1):
            if length:
                start = letters_back(text, end, 1)
                at, end = walk(self.endings, at, span(text.data + start, end - start)), start
            offsets[count] = value_at(self.endings, at)
            count += offsets[count] >= 0
        while count and found.items.size() == before:
            count -= 1
            at = offsets[count]
            if at >= self.choices.size or at + 1 + 3 * self.choices.data[at] > self.choices.size:
                raise self.damaged()
            if not self.choices.data[at]:
                break
            for index in range(self.choices.data[at]):
                choice = self.choices.data + at + 1 + 3 * index
                prefix, letters, cut, ending, tags = self.rules[choice[0] | choice[1] << 8]
                start = len(prefix)
                if len(word) > letters + cut and same(bytes_span(prefix), span(text.data, min(start, text.size))):
                    for tag in <tuple>tags:
                        found.add(
                            span(text.data + start, letters_back(text, text.size, cut) - start), bytes_span(ending),
                            bytes_span(tag), (GUESS_TENTHS + choice[2] + extra_tenths) / 10.0, GUESS,
                        )
        return 0
