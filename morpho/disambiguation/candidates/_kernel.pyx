# distutils: language = c++
# cython: cdivision=True
"""A word's candidates, lemmas and divisions, worked out on the numbers of its tags.

Sums are taken in a fixed order, since the last bit of a weight can decide a tie. Scratch space is
local to a call, so that threads may share the tables.
"""

cimport cython
from libc.math cimport exp, fabs, log, pow, sqrt
from libcpp.algorithm cimport find, sort, stable_sort
from libcpp.pair cimport pair

from morpho._records cimport LEMMA, POS, SOURCE, TAG, WEIGHT, WORDS, field, new_reading, text_field
from morpho.automaton._bytes cimport hash_of, letters_back, searchable, span, view_span
from morpho.automaton._keys cimport value_at, walk

from functools import partial

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates.evidence import words_inside
from morpho.folding import fold
from morpho.notation import part_of_speech

include "vocabulary.pxi"
include "endings.pxi"
include "options.pxi"
include "lemmas.pxi"
include "splits.pxi"
include "witnesses.pxi"
include "decisions.pxi"
