"""Hunspell's dictionaries: from an .aff and its .dic files to automata, and lookup in those.

    SFX S Y 1             cities = cit(y) + ies      lemma city, tag fl=MS+sfx=S
    SFX S y ies [^aeiou]y
    city/MS

The stems are one minimal automaton, and the prefixes and the suffixes one each. Flags and
conditions join them at lookup. docs/architecture.md says why they are not multiplied out.
"""
