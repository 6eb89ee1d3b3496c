# cython: language_level=3, boundscheck=False, wraparound=False
"""The tokeniser's inner loop: text to runs of tokens that need no further decision."""

from cpython.unicode cimport Py_UNICODE_ISALPHA, Py_UNICODE_ISSPACE


def cut_runs(str text, chunks, int breaking_lines):
    """Cut text into (forms, gaps, last chunk or None), and give the unused trailing whitespace.

    `chunks[text]` is the Chunk for what stands between two spaces. A run ends after a chunk
    that is not plain, and before a gap that holds `breaking_lines` line breaks.
    """
    cdef Py_ssize_t size = len(text), end = 0, start, gap_start, lines, k
    cdef Py_UCS4 char
    cdef bint letters
    cdef list runs = [], forms = [], gaps = []
    cdef tuple parts
    while True:
        gap_start = start = end
        lines = 0
        while start < size and Py_UNICODE_ISSPACE(text[start]):
            char = text[start]
            lines += (char == u"\n" or char == u"\r") + 2 * (char == u"\u2029")
            start += 1
        if forms and (lines >= breaking_lines or start == size):
            runs.append((forms, gaps, None))
            forms, gaps = [], []
        if start == size:
            return runs, text[gap_start:]
        end = start
        letters = True
        while end < size:
            char = text[end]
            if not (u"a" <= char <= u"z" or Py_UNICODE_ISALPHA(char)):
                if Py_UNICODE_ISSPACE(char):
                    break
                letters = False
            end += 1
        gaps.append(text[gap_start:start])
        if letters:
            forms.append(text[start:end])
            continue
        chunk = chunks[text[start:end]]
        parts = chunk.forms
        forms.extend(parts)
        for k in range(len(parts) - 1):
            gaps.append("")
        # The word before a hyphen may go on in the next line.
        if not chunk.plain or parts[len(parts) - 1] == "-":
            runs.append((forms, gaps, chunk))
            forms, gaps = [], []


def last_chunk_start(str text):
    """Where the text's last stretch without whitespace begins; its length if there is none."""
    cdef Py_ssize_t start = len(text)
    while start and not Py_UNICODE_ISSPACE(text[start - 1]):
        start -= 1
    return start
