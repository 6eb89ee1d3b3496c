# distutils: language = c++
"""The features of a word, and the lemmas that it may have with their features.

A lemma is proposed by a lexicon, or by an edit that the treebank's words with this ending undergo.
If a lexicon or the treebank has that lemma, what they say of it is evidence for the word's tag. So
the evidence is pooled over a paradigm. Stored weights depend on the name of every feature here.
"""

cimport cython

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport strlen
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, hash_of, letters_back, mix, searchable, span

from morpho.analysis.edits import edit_of

cdef enum:
    MOST_STEMS = 12
    LONGEST_ROOT = 12
    # The lemmas that nothing but an edit speaks for: of a listed word, and of any other.
    SPARE_IF_LISTED = 2
    SPARE = 5

cdef enum Shape:
    SMALL = 1, CAPITAL = 2, CAPITALS = 4, DIGITS = 8, HYPHEN = 16, STOP = 32, APOSTROPHE = 64

ctypedef vector[uint32_t] Features

cdef dict DIGITS_ALIKE = str.maketrans("012345678", "999999999")


@cython.final
@cython.no_gc
cdef class Evidence:
    """`options` are the features of the `lemmas`, and `origins` the stems that each comes from.

    `cells` are the entries that are tagged, each with features of its own.
    """

    cdef readonly bytes features
    cdef readonly list lemmas, options, origins, cells
    cdef readonly bint is_listed


def gather(str form not None, sources, memory):
    return Gatherer(form, sources, memory).evidence()


def letter_features(str key not None):
    """Those of a word in small letters that need no lexicon."""
    cdef Features features
    add_letters(features, key, SMALL)
    return packed(features)


@cython.final
cdef class Gatherer:
    cdef str form, key
    cdef int shape, cases
    cdef bint has_kind
    cdef list entries
    cdef object memory, get, kinds
    cdef Features own
    cdef dict places, stems  # by a lemma in small letters: its place among these two; its spellings
    cdef vector[Features] options
    cdef list origins

    def __init__(self, str form, sources, memory):
        self.form, self.key, self.shape = form, memory.lower(form), shape_of(form)
        self.entries, self.kinds, self.memory, self.get = sources.entries[form], sources.kinds, memory, memory.get
        self.places, self.stems, self.origins = {}, {}, []

    cdef Evidence evidence(self):
        cdef Evidence found = Evidence.__new__(Evidence)
        cdef Features* option = self.option(self.key, ())
        add(option, b"form")
        add(option, b"form ends", ending(self.key, 2))
        add_letters(self.own, self.key, self.shape)
        self.ask_lexicons()
        self.apply_edits()
        if self.memory.cuts_endings:
            self.cut_endings()
        found.lemmas, found.options, found.origins, found.is_listed = [], [], [], bool(self.entries)
        for lemma, place in self.places.items():
            self.describe(lemma, place, found)
        found.features = packed(self.own)
        found.cells = [(entry, self.cell(entry)) for entry in self.entries if entry.is_tagged]
        return found

    cdef Features* option(self, str lemma, stems) except NULL:
        """Good until the next call."""
        cdef size_t place = self.places.setdefault(lemma, self.options.size())
        if place == self.options.size():
            self.options.resize(place + 1)
            self.origins.append(())
        if stems:
            self.origins[place] = (*self.origins[place], *stems)
        return &self.options[place]

    cdef int ask_lexicons(self) except -1:
        cdef Features* option
        cdef str written, stem, tag, kind
        cdef bint is_tagged, is_doubtful
        cdef uint64_t edit
        for _, written, tag, kind, parts, is_tagged, is_doubtful, prefix in self.entries:
            stem = self.memory.lower(written)
            if stem not in self.stems and len(self.stems) == MOST_STEMS:
                continue
            spellings = self.stems.setdefault(stem, [])
            option, edit = self.option(stem, () if written in spellings else (written,)), edit_key(stem, self.key)
            if written not in spellings:
                spellings.append(written)
            # An entry with no flags may well be an inflected form.
            add(option, b"stem", is_doubtful, len(kind) > 0)
            add(option, b"stem kind", key_of(kind))
            add(option, b"stem edit", edit, len(kind) > 0)
            if prefix:
                add(option, b"prefix", key_of(prefix))
                add(option, b"prefix", key_of(prefix[0]))
                add(&self.own, b"prefix", key_of(prefix))
            self.cases |= (shape_of(written) & 15) << 4 * is_doubtful
            self.has_kind |= len(kind) > 0
            add(&self.own, b"lemma", key_of(stem), key_of(kind) * is_tagged)
            add(&self.own, b"edit", edit)
            add_tag(&self.own, tag, parts)
            if not is_tagged:
                self.add_flags(stem, tag, kind, parts, edit)
        add(&self.own, b"listed", self.shape, self.cases)
        for stem, spellings in self.stems.items():
            for lemma in self.get("p" + stem) or ():
                add(self.option(lemma, spellings), b"paired")
                add(self.option(stem, ()), b"is paired")
        # A bare list of words says nothing of a word but which others it has.
        for rule in self.memory.siblings(self.key) if self.entries and not self.has_kind else ():
            if (sibling := applied(rule, self.key)) is not None:
                add(&self.own, b"sibling", edit_key(self.key, sibling), bool(self.kinds[sibling]))
        return 0

    cdef int add_flags(self, str stem, str tag, str kind, tuple parts, uint64_t edit) except -1:
        """A spelling dictionary's flags mean something only together with the affix."""
        cdef Features* own = &self.own
        add(own, b"kind", key_of(kind))
        add(own, b"kind edit", key_of(kind), edit)
        add(own, b"kind ends", key_of(kind), ending(stem, 2))
        add(own, b"affixes", key_of(tag[len(kind):]), edit)
        add(own, b"edit ends", edit, ending(stem, 1))
        add(own, b"edit ends", edit, ending(stem, 3))
        add(own, b"stem ends", ending(stem, 2))
        add(own, b"stem ends", ending(stem, 4))
        for part in parts:
            add(own, b"part edit", key_of(part), edit)
        return 0

    cdef int apply_edits(self) except -1:
        cdef int spare = SPARE_IF_LISTED if self.entries else SPARE, rank, fit
        cdef Features* option
        cdef uint64_t edit
        cdef str base, lemma
        for base in [self.key, *[stem for stem in self.stems if stem != self.key]]:
            for rank, (rule, fit) in enumerate(self.memory.rules(base)):
                if (lemma := applied(rule, base)) is None:
                    continue
                if lemma not in self.places and not self.is_attested(lemma):
                    if not spare:
                        continue
                    spare -= 1
                option = self.option(lemma, () if lemma in self.stems else self.stems.get(base, ()))
                edit = edit_key(lemma, base)
                add(option, b"edit", edit)
                add(option, b"edit ends", edit, ending(base, len(rule[1]) + 1))
                add(option, b"fit", base is self.key, fit)
                add(option, b"rank", base is self.key, min(rank, 4))
        return 0

    cdef int cut_endings(self) except -1:
        """Where endings are strung together, any beginning of a word that is a lemma may be its own."""
        cdef Py_ssize_t size, found = 0
        cdef Features* option
        cdef str lemma
        for size in range(2, min(len(self.key), LONGEST_ROOT + 1)):
            lemma = self.key[:size]
            if self.get("k" + lemma) or (size > 2 and any([kind != "-" for kind in self.kinds[lemma]])):
                option = self.option(lemma, () if lemma in self.stems else [s for each in self.stems.values() for s in each])
                add(option, b"root", min(found, 3))
                add(option, b"root size", size)
                add(option, b"before", key_of(self.key[size:size + 2]))
                add(option, b"before", key_of(self.key[size:size + 4]))
                found += 1
        return 0

    cdef bint is_attested(self, str lemma) except -1:
        if self.get("k" + lemma):
            return True
        for written in self.spellings(lemma):
            if self.kinds[written]:
                return True
        return False

    cdef int describe(self, str lemma, size_t place, Evidence found) except -1:
        """Add what is known of a lemma to its own features and to the word's."""
        cdef Features* option = &self.options[place]
        cdef Features cased
        cdef uint64_t edit = edit_key(lemma, self.key)
        cdef bint is_stem = lemma in self.stems
        cdef list stems = self.stems.get(lemma) or []
        cdef int size
        for size in range(1, 4):
            add(option, b"ends", ending(lemma, size))
        for kin in self.get("k" + lemma) or ():
            add(&self.own, b"kin", is_stem, key_of(kin))
            add(&self.own, b"kin edit", edit, key_of(kin))
            add(option, b"kin", key_of(kin))
            add(option, b"has kin", is_stem, lemma == self.key)
        for written in dict.fromkeys([*self.spellings(lemma), *stems]):
            cased = option[0]
            add(&cased, b"case", self.shape, shape_of(written))
            add(&cased, b"case listed", self.shape << 8 | shape_of(written), self.cases)
            if self.entries and not self.kinds[written]:
                add(&cased, b"unlisted", self.shape)
            if written in stems:
                add(&cased, b"as stem", self.has_kind)
            if written == self.form:
                add(&cased, b"as form", self.shape)
            if self.get("l" + written):
                add(&cased, b"seen")
            for kind in self.kinds[written]:
                add(&cased, b"cited", (kind == "-") + 2 * (kind == ""), is_stem + 2 * self.has_kind)
                add(&cased, b"cited kind", key_of(kind), is_stem and not kind)
                if not is_stem:
                    add(&self.own, b"cited", edit, kind == "-")
                    add(&self.own, b"cited kind", edit, key_of(kind))
            found.lemmas.append(written)
            found.options.append(packed(cased))
            found.origins.append(self.origins[place])
        return 0

    cdef list spellings(self, str lemma):
        """In small letters, and with the word's capitals."""
        if self.form == self.key:
            return [lemma]
        cdef Py_ssize_t shared = shared_length(lemma, self.key)
        cdef list found = [lemma, self.form[:shared] + lemma[shared:]]
        return [*found, self.memory.capitalised(lemma)] if self.shape & CAPITALS else found

    cdef bytes cell(self, entry):
        """Endings and the treebank's lemmas say what a lexicon's tags may leave out, such as gender."""
        cdef Features features
        cdef str stem = self.memory.lower(entry.stem)
        cdef uint64_t kind = key_of(entry.kind)
        add(&features, b"")
        add_tag(&features, entry.tag, entry.parts)
        add(&features, b"lemma", key_of(stem), kind)
        add(&features, b"case", (self.shape == SMALL) << 8 | shape_of(entry.stem), kind)
        add(&features, b"ends", ending(self.key, 2), kind)
        add(&features, b"ends", ending(self.key, 2))
        add(&features, b"edit", edit_key(stem, self.key))
        add(&features, b"starts", key_of(edit_of(stem, self.key).new_head))
        for size in 1, 2, 4:
            add(&features, b"stem ends", ending(stem, size), kind)
        for lemma in [stem, *(self.get("p" + stem) or ())]:
            for kin in self.get("k" + lemma) or ():
                add(&features, b"kin", key_of(kin), kind)
                add(&features, b"kin", key_of(kin))
        return packed(features)


cdef int add_letters(Features& features, str key, int shape) except -1:
    cdef str text = "^" + (key.translate(DIGITS_ALIKE) if shape & DIGITS else key)
    cdef Py_ssize_t size
    add(&features, b"")
    add(&features, b"shape", shape)
    add(&features, b"length", shape, min(len(key), 8))
    for size in range(1, min(len(text), 6) + 1):
        add(&features, b"ends", ending(text, size))
    for size in range(3, min(len(text), 5)):
        add(&features, b"starts", key_of(text[:size]))
    for size in range(1, 1 if shape == SMALL else 3):
        add(&features, b"shape ends", shape, ending(text, size))
    return 0


cdef int add_tag(Features* features, str tag, tuple parts) except -1:
    add(features, b"tag", key_of(tag))
    for part in parts:
        add(features, b"part", key_of(part))
    return 0


cdef inline int add(Features* features, const char* name, uint64_t first=0, uint64_t second=0) except -1:
    features.push_back(mix(mix(hash_of(span(name, strlen(name))), first), second) >> 32)
    return 0


cdef bytes packed(Features& features):
    sort(features.begin(), features.end())
    features.erase(unique(features.begin(), features.end()), features.end())
    return (<const char*>features.data())[:4 * features.size()]


cdef inline uint64_t key_of(str text) except? 0:
    return hash_of(searchable(text))


cdef inline uint64_t ending(str text, size_t letters) except? 0:
    cdef Span whole = searchable(text)
    cdef size_t start = letters_back(whole, whole.size, letters)
    return hash_of(span(whole.data + start, whole.size - start))


cdef Py_ssize_t shared_length(str first, str second) except -1:
    cdef Py_ssize_t size = 0, most = min(len(first), len(second))
    while size < most and first[size] == second[size]:
        size += 1
    return size


cdef uint64_t edit_key(str lemma, str form) except? 0:
    cdef Py_ssize_t shared = shared_length(lemma, form)
    if shared < 2 and len(lemma) - shared > 3:
        return key_of(" ".join(edit_of(lemma, form)))
    return mix(ending(lemma, len(lemma) - shared), ending(form, len(form) - shared))


cdef str applied(rule, str word):
    """As `Edit.apply`, or None if the edit does not fit."""
    cdef str head = rule[0], tail = rule[1]
    if len(word) <= len(head) + len(tail) or not (word.startswith(head) and word.endswith(tail)):
        return None
    return <str?>rule[2] + word[len(head):len(word) - len(tail)] + <str?>rule[3]


cdef int shape_of(str word) except -1:
    cdef int shape = 0, capitals = 0
    cdef Py_UCS4 letter
    for letter in word:
        if letter.isalpha():
            capitals += letter.isupper()
            shape |= 0 if letter.isupper() else SMALL
        else:
            shape |= DIGITS if letter.isdigit() else HYPHEN if letter == "-" else STOP if letter == "." else APOSTROPHE * (letter in "'’")
    if capitals and word[0].isupper():
        shape = shape & ~SMALL | (CAPITAL if capitals == 1 or shape & SMALL else CAPITALS)
    return shape
