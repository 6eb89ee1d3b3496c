# distutils: language = c++
# cython: cdivision=True
"""Looks a word up in a Hunspell dictionary, in three steps that each use the one before.

    derivations   every way in which a text is a stem with affixes
    compounds     the ways to cut a text into such parts
    spelling      the spellings that a word may stand for, and its readings

Which derivations count, and which one decides, is as Hunspell 1.7 behaves.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memcmp, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Span, letters_back, hash_of, load32, searchable, span, utf8, varint, view_span
from morpho.automaton._keys cimport follow, value_at, walk
from morpho.automaton._lookup cimport LEXICON, USER, Found, Readings, Source, Speller, keep, same, text_at

include "letters.pxi"
include "tables.pxi"
include "derivations.pxi"
include "compounds.pxi"
include "spelling.pxi"
