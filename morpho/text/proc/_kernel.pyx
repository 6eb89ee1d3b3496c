# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Analyses or generates an Apertium stream, bytes in and bytes out.

The parts call each other for every character, so they are compiled as one.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t, uint64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport atof, calloc, free
from libc.string cimport memchr, memcmp
from libcpp.algorithm cimport sort, stable_sort
from libcpp.string cimport string
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from morpho.automaton._bytes cimport Buffer, Span, append, mix, reserve, span, view_span
from morpho.automaton._graph cimport Symbol, obey
from morpho.automaton._search cimport Run

include "index.pxi"
include "paths.pxi"
include "stream.pxi"
include "analysis.pxi"
include "generation.pxi"
