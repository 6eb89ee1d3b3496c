# The formats that have tabs between their cells.

cdef const char* GUESS_MARK = b"+Guess"


cdef inline int write_cell(Buffer* out, Span cell, bint doubles) except -1:
    r"""A tab or line break is written `\t`, `\n` or `\r`. If the format `doubles` backslashes, it
    does so only where one could be mistaken for the start of an escape."""
    return write_span(out, cell) if is_plain(cell) else write_escaped(out, cell, doubles)


cdef int write_escaped(Buffer* out, Span cell, bint doubles) except -1:
    cdef size_t index
    cdef uint8_t byte
    for index in range(cell.size):
        byte = cell.data[index]
        if byte in b"\t\n\r":
            write(out, b"\\t" if byte == 9 else b"\\n" if byte == 10 else b"\\r")
            continue
        if doubles and byte == c"\\" and index + 1 < cell.size and cell.data[index + 1] in b"\\tnr\t\n\r":
            write(out, b"\\")
        append(out, &byte, 1)
    return 0


cdef inline int write_mark(Buffer* out, const Found* item) except -1:
    return write(out, GUESS_MARK) if item.source == GUESS else 0


cdef inline bint is_repeated(Buffer* out, size_t start, Readings found) except -1:
    """Whether the cell that was written from `start` on has been seen."""
    return not found.seen.is_new(span(out.data + start, out.size - start))


cdef class Tsv(Format):
    cdef int write(self, Buffer* out, Span given, Readings found, bint is_query) except -1:
        cdef const Found* item
        cdef size_t index
        for index in range(found.items.size()):
            item = &found.items[index]
            write_cell(out, text_at(found, item.form) if is_query else given, True)
            write(out, b"\t")
            write_cell(out, text_at(found, item.lemma), True)
            write(out, b"\t")
            write_cell(out, text_at(found, item.tag), True)
            write_mark(out, item)
            write(out, b"\n")
        if found.items.size():
            return 0
        if given.size and is_query:
            lemma, _, tag = given.data[:given.size].partition(b"\t")
            for cell in lemma, tag:
                write(out, b"\t")
                write_cell(out, bytes_span(cell), True)
        elif given.size:
            write_cell(out, given, True)
            write(out, b"\t\t")
        return write(out, b"\n")


cdef class Xerox(Format):
    """With `weights`, as hfst-lookup writes. Programs that read either expect no backslashes."""

    cdef bint weights

    def __init__(self, bint weights=False):
        self.weights = weights

    cdef int write(self, Buffer* out, Span given, Readings found, bint is_query) except -1:
        cdef bint may_repeat = not found.distinct and found.items.size() > 1
        cdef const Found* item
        cdef size_t index, line, start
        if may_repeat:
            found.seen.clear()
        for index in range(found.items.size()):
            item, line = &found.items[index], out.size
            write_cell(out, given, False)
            write(out, b"\t")
            start = out.size
            write_cell(out, text_at(found, item.form if is_query else item.analysis), False)
            write_mark(out, item)
            if may_repeat and is_repeated(out, start, found):
                out.size = line
                continue
            if self.weights and item.weight:
                weight = f"\t{item.weight:f}"
                write_span(out, utf8(weight))
            elif self.weights:
                write(out, b"\t0.000000")
            write(out, b"\n")
        if found.items.empty():
            write_cell(out, given, False)
            write(out, b"\t")
            if self.weights:
                write_cell(out, given, False)
            write(out, b"+?\tinf\n" if self.weights else b"+?\n")
        return write(out, b"\n")


cdef class Lemmas(Format):
    cdef int write(self, Buffer* out, Span given, Readings found, bint is_query) except -1:
        cdef const Found* item
        cdef size_t index, start
        write_cell(out, given, True)
        found.seen.clear()
        for index in range(found.items.size()):
            item, start = &found.items[index], out.size
            write(out, b"\t")
            words = field(found.originals[item.original], WORDS) if item.original >= 0 else ()
            lemmas = " ".join([word.lemma for word in words]) if words else ""
            write_cell(out, utf8(lemmas) if lemmas else text_at(found, item.lemma), True)
            write_mark(out, item)
            if is_repeated(out, start, found):
                out.size = start
        return write(out, b"\n")
