"""The words inside a token such as Italian `dimmi` or German `zum`.

The lexicon joins their analyses with a boundary symbol, or as Apertium does. Each word's own form
is generated from its analysis. Where there are several (`il`, `lo`, `l'`), the one that best fits
the token wins, working from the token's end: `nell'` ends in `l'`, and what is left, `nel`,
stands for `in`.
"""

from morpho import notation
from morpho.analysis._spelling import normalised
from morpho.analysis.reading import Reading, Word
from morpho.cache import Memo
from morpho.folding import unaccented

cdef object record = tuple.__new__


cdef class WordSplitter:
    cdef str boundary
    cdef object forms, tags

    def __init__(self, str boundary not None, generate):
        self.boundary = boundary
        self.forms, self.tags = Memo(generate, letters=len), Memo(self.take_apart, letters=len)

    def with_words(self, str token not None, reading):
        """`reading`, with its `words` if it has several."""
        cdef str lemma, whole, written, tag, rest, form
        cdef list others, words = []
        lemma, whole, pos, weight, source, _, written = reading
        tag, first_pos, others = self.tags[whole]
        if not others:
            return reading
        rest = normalised(token)
        if len(rest) == len(token):
            rest = token
        for word, forms in others:
            form, rest = take_ending(rest, forms)
            words.append(record(Word, (form.upper() if token.isupper() else form,) + word))
        forms = self.forms[(written or f"{lemma}+{whole}")[:len(tag) - len(whole)]] or [lemma]
        words.append(record(Word, (first_form(rest, forms, token), lemma, tag, first_pos)))
        words.reverse()
        return record(Reading, (lemma, whole, pos, weight, source, tuple(words), written))

    def take_apart(self, str whole):
        """The first word's tag and part of speech; then, last first, the others with their forms."""
        first, analyses = notation.split_words(whole, self.boundary)
        others = []
        for analysis in reversed(analyses):
            lemma, tag = notation.merge(notation.segments(*notation.cut(analysis)))
            others.append(((lemma, tag, notation.part_of_speech(tag)), self.forms[analysis] or [lemma]))
        return first, notation.part_of_speech(first), others


cdef tuple take_ending(str text, list forms):
    """The form that fits the end of `text`, and the text before the part that it shares."""
    cdef str folded = normalised(text[1:]).lower(), best = "", form, lower
    cdef Py_ssize_t shared, most = -1
    cdef bint whole = False
    for form in forms:
        lower, shared = form.lower(), 0
        while shared < min(len(folded), len(lower)) and folded[-1 - shared] == lower[-1 - shared]:
            shared += 1
        if (shared == len(form)) > whole or ((shared == len(form)) == whole and shared > most):
            best, most, whole = form, shared, shared == len(form)
    cdef Py_ssize_t cut = max(1, len(text) - most)
    return (text[cut:] if whole else best), text[:cut]


cdef str first_form(str text, list forms, str token):
    cdef str folded = normalised(text).lower(), form
    for form in forms:
        if form.lower() == folded:
            return text
    form = forms[0] if len(forms) == 1 else closest(unaccented(text.lower()), forms)
    if token.isupper():
        return form.upper()
    return form[:1].upper() + form[1:] if token[:1].isupper() else form


cdef str closest(str bare, list forms):
    """The shortest of the forms that share most of their start with `bare`."""
    cdef str best = "", form, other
    cdef Py_ssize_t shared, most = -1
    for form in forms:
        other, shared = unaccented(form.lower()), 0
        while shared < min(len(bare), len(other)) and bare[shared] == other[shared]:
            shared += 1
        if shared > most or (shared == most and len(form) < len(best)):
            best, most = form, shared
    return best
