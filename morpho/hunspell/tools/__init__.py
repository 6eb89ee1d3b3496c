"""Lint, trace and test for a Hunspell dictionary, with the files and lines of its source.

The lookup alone says whether a word is right. These modules only find the lines that explain it.
"""
