"""A CoNLL-U sentence in memory. Columns stay the strings that the file had."""

from typing import NamedTuple

from morpho.notation import join_tag, split_tag
from morpho.text.conllu.layout import Layout


class Row:
    """One line: a word (`3`), a multiword range (`3-4`) or an empty node (`3.1`).

    `others` are its cells in the columns that CoNLL-U Plus adds.
    """

    __slots__ = (
        "deprel", "deps", "feats", "form", "head", "id", "lemma", "line", "misc", "others",
        "upos", "xpos",
    )  # fmt: skip

    def __init__(
        self,
        id: str,
        form: str,
        lemma: str = "_",
        upos: str = "_",
        xpos: str = "_",
        feats: str = "_",
        head: str = "_",
        deprel: str = "_",
        deps: str = "_",
        misc: str = "_",
        line: int = 0,
    ) -> None:
        self.id = id
        self.form = form
        self.lemma = lemma
        self.upos = upos
        self.xpos = xpos
        self.feats = feats
        self.head = head
        self.deprel = deprel
        self.deps = deps
        self.misc = misc
        self.line = line
        self.others: tuple[str, ...] = ()

    @property
    def is_range(self) -> bool:
        return "-" in self.id

    @property
    def is_empty(self) -> bool:
        return "." in self.id

    @property
    def tag(self) -> str:
        """UPOS and FEATS as one tag."""
        return join_tag(self.upos, self.feats)

    @tag.setter
    def tag(self, tag: str) -> None:
        self.upos, self.feats = split_tag(tag)

    @property
    def features(self) -> dict[str, str]:
        return parse_pairs(self.feats)

    @property
    def space_after(self) -> bool:
        return self.get_misc("SpaceAfter") != "No"

    def get_misc(self, key: str) -> str | None:
        return parse_pairs(self.misc).get(key) if key in self.misc else None

    def set_misc(self, key: str, value: str | None) -> None:
        """Set one attribute of MISC, or with None remove it. The others keep their places."""
        items = [] if self.misc == "_" else self.misc.split("|")
        keys = [item.partition("=")[0] for item in items]
        place = keys.index(key) if key in keys else len(items)
        items[place : place + 1] = [] if value is None else [f"{key}={value}"]
        self.misc = "|".join(items) or "_"

    def __str__(self) -> str:
        return (
            f"{self.id}\t{self.form}\t{self.lemma}\t{self.upos}\t{self.xpos}\t"
            f"{self.feats}\t{self.head}\t{self.deprel}\t{self.deps}\t{self.misc}"
        )

    def __repr__(self) -> str:
        return f"Row{tuple(str(self).split(chr(9)))}"


class Token(NamedTuple):
    """What the text shows: one word, or a range with the words that it stands for."""

    form: str
    words: list[Row]
    row: Row


class Sentence:
    """Comment lines, then rows, in the order of the file. `line` is the first of them.

    A sentence of a CoNLL-U Plus file has its `layout`, and is written in those columns.
    """

    __slots__ = ("comments", "layout", "line", "rows")

    def __init__(
        self,
        rows: list[Row],
        comments: list[str] | None = None,
        line: int = 0,
        layout: Layout | None = None,
    ) -> None:
        self.layout = layout
        self.rows = rows
        self.comments = [] if comments is None else comments
        self.line = line

    @property
    def words(self) -> list[Row]:
        return [row for row in self.rows if row.id.isdigit()]

    @property
    def tokens(self) -> list[Token]:
        tokens: list[Token] = []
        owed = 0
        for row in self.rows:
            if row.id.isdigit():
                if owed:
                    tokens[-1].words.append(row)
                    owed -= 1
                else:
                    tokens.append(Token(row.form, [row], row))
            elif row.is_range:
                first, _, last = row.id.partition("-")
                owed = int(last) - int(first) + 1
                tokens.append(Token(row.form, [], row))
        return tokens

    @property
    def text(self) -> str:
        """The `# text` comment, or else the tokens spaced as `SpaceAfter` says."""
        given = self.get_comment("text")
        return given or "".join(t.form + " " * t.row.space_after for t in self.tokens).rstrip()

    def get_comment(self, key: str) -> str | None:
        """The value of `# key = value`."""
        place = self._comment_place(key)
        return None if place is None else self.comments[place].partition("=")[2].strip()

    def set_comment(self, key: str, value: str) -> None:
        place = self._comment_place(key)
        if place is None:
            self.comments.append(f"# {key} = {value}")
        else:
            self.comments[place] = f"# {key} = {value}"

    def _comment_place(self, key: str) -> int | None:
        for place, comment in enumerate(self.comments):
            if comment[1:].partition("=")[0].strip() == key:
                return place
        return None

    def __str__(self) -> str:
        rows = list(map(str, self.rows))
        if self.layout:
            pairs = zip(rows, self.rows, strict=True)
            rows = [self.layout.join(text.split("\t"), row.others) for text, row in pairs]
        return "\n".join([*self.comments, *rows, "\n"])


def parse_pairs(column: str) -> dict[str, str]:
    """The `Name=Value` pairs of a FEATS or MISC column."""
    if column in ("_", ""):
        return {}
    return {name: value for name, _, value in (p.partition("=") for p in column.split("|"))}
