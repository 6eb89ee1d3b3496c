"""What the perceptron looks at. The stored weights depend on every line of this file.

A template joins attributes of words: `-1.form 0.class` is the form of the word before together
with the likely parts of speech of this one. `<verb` is the nearest likely verb before the word in
its clause, `>verb` the nearest after it, and `end` the clause's last word.
"""

from morpho.disambiguation.candidates.tag_mapping import FeaturesOf, likeness

ROLES = {
    "VERB": 0, "AUX": 0, "NOUN": 1, "PROPN": 1, "PRON": 1, "ADP": 2,
    "PUNCT": 3, "SCONJ": 3, "CCONJ": 3,
}  # fmt: skip
_ANCHORS = [
    "-3", "-2", "-1", "0", "1", "2", "3",
    "<verb", "<noun", "<adp", "<break", ">verb", ">noun", ">adp", ">break", "end",
]  # fmt: skip
# The kernel derives the first four: the likeliest tag and part of speech, and the sets of the
# likely tags and parts of speech. extraction.pxi sets the others.
ATTRIBUTES = [
    "tag", "pos", "tags", "class",
    "form", "lemma", "shape", "place", "corpus", "s1", "s2", "s3", "s4", "s5", "p2", "p3", "p4",
    "length", "known", "cluster", "c6", "c9", "frequency", "capitals",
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
# For a model with frequencies. `c6` and `c9` are the first bits of a word's Brown cluster, and
# `capitals` says how much commoner it is with its capital than without.
_FREQUENCY_TEMPLATES = """
0.cluster, 0.c6, 0.c9, 0.cluster 0.class, 0.frequency 0.shape 0.known, 0.capitals 0.class,
0.capitals 0.known, -1.cluster, 1.cluster, -1.c6 0.class, 0.class 1.c6
"""


def templates(has_frequencies: bool) -> list[tuple[str, list[tuple[int, int]]]]:
    """Each template's name, and its anchors and attributes by number."""
    listed = f"{_TEMPLATES},{_FREQUENCY_TEMPLATES}" if has_frequencies else _TEMPLATES
    names = [name.strip() for name in listed.split(",")]
    items = [[item.split(".") for item in name.split()] for name in names]
    return [
        (name, [(_ANCHORS.index(anchor), ATTRIBUTES.index(what)) for anchor, what in pairs])
        for name, pairs in zip(names, items, strict=True)
    ]


def difference(features_of: FeaturesOf, listed: str, tag: str) -> str:
    """What the corpus's tag changes in the lexicon's."""
    if listed == tag:
        return "[] []"
    if likeness(listed, tag, features_of) <= 0:
        return f"{listed} {tag}"
    ours, theirs = set(features_of(listed)), set(features_of(tag))
    return f"{sorted(name for name, _ in ours - theirs)} {sorted(theirs - ours)}"
