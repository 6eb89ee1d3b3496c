"""A made-up language with two genders and four cases, and its lexicon in every kind of source."""

import random
from itertools import product
from typing import NamedTuple

import pytest

import morpho

CASES, NUMBERS = ("Nom", "Acc", "Dat", "Ins"), ("Sing", "Plur")
# The nominative and the accusative of a masculine noun are alike.
ENDINGS = {
    gender: dict(zip(product(NUMBERS, CASES), endings.split(), strict=True))
    for gender, endings in [
        ("Masc", "ek ek eku ekem eki eki ekom ekami"),
        ("Fem", "a u e oj y ys am ami"),
    ]
}
PERSONS = {"Sing": "it", "Plur": "int"}
PREPOSITIONS = {"Dat": "k", "Ins": "s"}
# The treebank never shows this cell, though it shows each of its features.
UNSEEN = ("Fem", "Plur", "Ins")


class Made(NamedTuple):
    treebank: object
    folder: object
    #: The rows of form, lemma and tag of the words that only the lexicons have.
    unseen: list


def noun(stem, gender, number, case):
    lemma = stem + ENDINGS[gender]["Sing", "Nom"]
    tag = f"NOUN+Case={case}+Gender={gender}+Number={number}"
    return stem + ENDINGS[gender][number, case], lemma, tag


def verb(stem, number):
    return stem + PERSONS[number], stem + "ir", f"VERB+Number={number}"


def paradigm(stem, kind):
    if kind == "Verb":
        return [(stem + "ir", stem + "ir", "VERB+VerbForm=Inf"), *(verb(stem, n) for n in NUMBERS)]
    return [noun(stem, kind, *cell) for cell in product(NUMBERS, CASES)]


def sentence(chance, stems):
    def phrase(case):
        while (cell := (chance.choice([*ENDINGS]), chance.choice(NUMBERS), case)) == UNSEEN:
            pass
        return noun(chance.choice(stems[cell[0]]), *cell), cell[1]

    subject, number = phrase("Nom")
    tokens = [[subject], [verb(chance.choice(stems["Verb"]), number)], [phrase("Acc")[0]]]
    if chance.random() < 0.3:
        tokens[1:] = [[*tokens[1], ("mu", "on", "PRON")], tokens[2]]
    case = chance.choice([*PREPOSITIONS])
    tokens += [[(PREPOSITIONS[case], PREPOSITIONS[case], "ADP")], [phrase(case)[0]]]
    if chance.random() < 0.3:
        tokens[3:3] = [[("tzv.", "tzv.", "X")]]
    if chance.random() < 0.5:
        tokens = tokens[-2:] + tokens[:-2]
    rows, place = [], 1
    for at, words in enumerate([*tokens, [(".", ".", "PUNCT")]]):
        misc = "SpaceAfter=No" if at == len(tokens) - 1 else "_"
        if words[1:]:
            rows.append(f"{place}-{place + 1}\t{words[0][0]}{words[1][0]}" + "\t_" * 8)
        for form, lemma, tag in words:
            pos, _, features = tag.partition("+")
            cells = [place, form if at else form.capitalize(), lemma, pos, "_"]
            rows.append(
                "\t".join(map(str, [*cells, features.replace("+", "|") or "_", *"___", misc]))
            )
            place += 1
    return "\n".join(rows) + "\n\n"


def write_lexicons(folder, stems):
    rows = [row for kind, each in stems.items() for stem in each for row in paradigm(stem, kind)]

    def parts(tag):
        return [part.rpartition("=")[2].lower()[::-1] for part in tag.split("+")]

    packed = {}
    for form, lemma, tag in rows:
        packed.setdefault((form, lemma), []).append(parts(tag))
    files = {
        "list.tsv": (f"{form}\t{lemma}\t{'+'.join(parts(tag))}" for form, lemma, tag in rows),
        "unimorph": (f"{lemma}\t{form}\t{';'.join(parts(tag))}" for form, lemma, tag in rows),
        "packed.tsv": (
            f"{form}\t{lemma}\t" + ":".join(map(".".join, map(dict.fromkeys, zip(*tags))))  # noqa: B905
            for (form, lemma), tags in packed.items()
        ),
        "grammar.lexc": [
            "Multichar_Symbols " + " ".join({f"%<{p}%>": 0 for *_, t in rows for p in parts(t)}),
            "LEXICON Root",
            *(f"{lemma}%<{'%>%<'.join(parts(tag))}%>:{form} # ;" for form, lemma, tag in rows),
        ],
        "xx.dic": [
            str(sum(map(len, stems.values()))),
            *(f"{paradigm(s, kind)[0][1]}/{kind[0]}" for kind, each in stems.items() for s in each),
        ],
        "xx.aff": ["SET UTF-8"],
    }  # fmt: skip
    for kind in stems:
        strip = paradigm("", kind)[0][1]
        endings = sorted({form for form, _, _ in paradigm("", kind)} - {strip})
        files["xx.aff"] += [f"SFX {kind[0]} Y {len(endings)}"]
        files["xx.aff"] += [f"SFX {kind[0]} {strip} {ending} {strip}" for ending in endings]
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n", "utf-8")


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    folder, chance = tmp_path_factory.mktemp("made"), random.Random(1)
    words = list(map("".join, product("bdflmprtvz", "aeiou", "bdlnrsv", "aio", "bdlnrvz")))
    chance.shuffle(words)
    stems = {kind: words[at::3][:60] for at, kind in enumerate(["Masc", "Fem", "Verb"])}
    write_lexicons(folder, stems)
    used = {kind: each[:50] for kind, each in stems.items()}
    treebank = folder / "treebank.conllu"
    treebank.write_text("".join(sentence(chance, used) for _ in range(200)), "utf-8")
    unseen = [row for kind in ENDINGS for stem in stems[kind][50:] for row in paradigm(stem, kind)]
    return Made(treebank, folder, unseen)


@pytest.fixture(scope="session")
def language(made):
    return morpho.learn([made.treebank], lexicon=[made.folder / "packed.tsv"])
