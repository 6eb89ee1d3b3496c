"""expat's handlers for a dictionary. They gather entries, and leave the rest to `reader`."""

from twolevel.dix.syntax import Entry, Pair, Regex

cdef dict SIGNS = {"b": " ", "j": "+", "a": "~", "g": "#", "m": ""}
cdef frozenset TEXT = frozenset({"s", *SIGNS})
cdef frozenset HOLDING_TEXT = frozenset({"i", "ig", "l", "r", "re", "alphabet"})
cdef dict CHILDREN = {
    "": {"dictionary"},
    "dictionary": {"alphabet", "sdefs", "pardefs", "section"},
    "sdefs": {"sdef"},
    "pardefs": {"pardef"},
    "pardef": {"e"},
    "section": {"e"},
    "e": {"i", "ig", "p", "par", "re"},
    "p": {"l", "r"},
    **dict.fromkeys(("i", "ig", "l", "r", "g"), TEXT),
}
# Attributes of an entry that change nothing.
cdef frozenset NOTES = frozenset({"lm", "a", "c"})
cdef object new = tuple.__new__


cdef class Elements:
    cdef readonly list open
    cdef object reader, expat, offset
    cdef list entries, pieces, sides, symbols
    cdef dict tags, paradigms
    cdef set used
    cdef bint is_kept

    def __init__(self, reader):
        self.reader, self.expat, self.open = reader, reader.expat, [""]
        self.tags, self.used, self.paradigms = reader.result.tags, reader.result.used, reader.named

    def start(self, str name, dict attributes):
        if name not in CHILDREN.get(self.open[-1], ()):
            raise self.reader.misplaced(name, self.open[-1])
        self.open.append(name)
        if name in HOLDING_TEXT:
            if self.open[-2] == "p" and name != "lr."[len(self.sides)]:
                raise self.reader.error("<p> holds one <l>, and then one <r>")
            self.symbols, self.offset = [], self.reader.offset if name == "re" else 0
        elif name == "s":
            tag = self.tags.get(attributes.get("n"))
            if tag is None and self.is_kept:
                raise self.reader.unknown_tag(attributes)
            self.symbols.append(tag)
        elif name == "e":
            self.entry(attributes)
        elif name == "par":
            paradigm = self.paradigms.get(attributes.get("n"))
            if self.is_kept and (paradigm is None or len(attributes) > 1):
                self.reader.check_paradigm(attributes)
            self.used.add(attributes.get("n"))
            self.pieces.append(paradigm)
        elif name == "p":
            self.sides = []
        elif name in SIGNS:
            self.symbols.extend(SIGNS[name])
        else:
            self.entries = self.reader.heading(name, attributes)

    cdef entry(self, dict attributes):
        weight, marks, self.is_kept, self.pieces = 0.0, (), True, []
        for key in attributes:
            if key not in NOTES:
                self.is_kept, weight, marks = self.reader.selected(attributes)
                break
        if self.is_kept:
            line, column = self.expat.CurrentLineNumber, self.expat.CurrentColumnNumber
            self.entries.append(new(Entry, (self.pieces, weight, marks, line, column)))

    def text(self, str text):
        if self.symbols is not None:
            self.symbols.extend(text)
        elif not text.isspace() and self.open[-1] in ("e", "p"):
            message = f"the text {text.strip()[:30]!r} must stand inside <i>, <l> or <r>"
            raise self.reader.error(message)

    def end(self, str name):
        self.open.pop()
        if name == "p":
            if len(self.sides) != 2:
                raise self.reader.error("<p> holds one <l>, and then one <r>")
            self.pieces.append(new(Pair, self.sides))
        elif name == "pardef":
            self.reader.close_paradigm()
        elif name in HOLDING_TEXT:
            symbols, self.symbols = self.symbols, None
            if name == "i":
                self.pieces.append(new(Pair, (symbols, symbols)))
            elif name == "ig":
                self.pieces.append(Pair(symbols, ["#", *symbols]))
            elif name == "re":
                self.pieces.append(Regex("".join(symbols), self.offset))
            elif name == "alphabet":
                self.reader.result.letters = "".join(symbols) if "".join(symbols).strip() else ""
            else:
                self.sides.append(symbols)
