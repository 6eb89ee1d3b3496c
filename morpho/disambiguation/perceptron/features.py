"""What the perceptron looks at. The stored weights depend on every line of this file.

A template joins attributes of words: `-1.form 0.class` is the form of the word before together
with the likely parts of speech of this one. `<verb` is the nearest likely verb before the word in
its clause, `>verb` the nearest after it, and `end` the clause's last word.
"""

from morpho.disambiguation.candidates.evidence import Evidence

ROLES = {
    "VERB": 0, "AUX": 0, "NOUN": 1, "PROPN": 1, "PRON": 1, "ADP": 2,
    "PUNCT": 3, "SCONJ": 3, "CCONJ": 3,
}  # fmt: skip
_ANCHORS = [
    "-3", "-2", "-1", "0", "1", "2", "3",
    "<verb", "<noun", "<adp", "<break", ">verb", ">noun", ">adp", ">break", "end",
]  # fmt: skip
# The kernel derives the first four: the likeliest tag and part of speech, and the sets of the
# likely tags and parts of speech.
_ATTRIBUTES = [
    "tag", "pos", "tags", "class",
    "form", "lemma", "shape", "place", "corpus", "s1", "s2", "s3", "s4", "s5", "p2", "p3", "p4",
    "length", "known",
]  # fmt: skip

_TEMPLATES = """
0.form, 0.lemma, 0.shape, 0.place, 0.place 0.form, 0.shape 0.form, 0.tags, 0.class, 0.known,
0.s1, 0.s2, 0.s3, 0.s4, 0.s5, 0.p2, 0.p3, 0.p4, 0.length, 0.shape 0.class, 0.shape 0.known,
0.class 0.s2, 0.corpus, 0.corpus 0.form, 0.corpus 0.tags,

-1.form, 1.form, -2.form, 2.form, -1.lemma, 1.lemma, -1.s2, 1.s2, -1.s1 0.s1, 0.s1 1.s1,
-1.class, 1.class, 2.class, 1.tags, 1.tag, 1.pos 2.pos, -1.pos 1.pos,
-1.shape 0.shape, 0.shape 1.shape, -1.shape 0.shape 1.shape, -1.pos 0.shape 0.known,
-1.form 0.form, 0.form 1.form,
-1.pos 0.form, 0.form 1.pos, 0.form 1.tag, -1.tag 0.form,
-1.form 0.class, 0.class 1.form, -1.pos 0.class, 0.class 1.class, -1.pos 0.class 1.pos,
-1.lemma 0.tags, 0.lemma 1.tag,

<verb.lemma, <verb.lemma 0.class, <verb.tag 0.form, >verb.tag, >verb.tag 0.lemma,
>verb.lemma 0.class, <adp.form, >noun.tags, <break.form 0.class, 0.class >break.form,
end.tag 0.lemma, end.tag 0.class, <noun.tags 0.tags
"""


def templates() -> list[tuple[str, list[tuple[int, int]]]]:
    """Each template's name, and its anchors and attributes by number."""
    names = [name.strip() for name in _TEMPLATES.split(",")]
    items = [[item.split(".") for item in name.split()] for name in names]
    return [
        (name, [(_ANCHORS.index(anchor), _ATTRIBUTES.index(what)) for anchor, what in pairs])
        for name, pairs in zip(names, items, strict=True)
    ]


def attributes(word: Evidence, lemma: str, known: str, corpus: str) -> tuple[str, ...]:
    key = word.key
    marks = "" if key.isalpha() else "-" * ("-" in key) + "." * ("." in key) + "'" * ("'" in key)
    return (
        key,
        lemma,
        "01234"[word.shape] + marks,
        "000001111122222"[word.variant],
        corpus,
        key[-1:], key[-2:], key[-3:], key[-4:], key[-5:],
        key[:2], key[:3], key[:4],
        "0123456677888"[min(len(key), 12)],
        known,
    )  # fmt: skip
