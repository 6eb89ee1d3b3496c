import json
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

from morpho import limits
from morpho.corpus.induction import Hierarchy, Reduction, induce
from morpho.corpus.induction.chart import Chart
from morpho.corpus.induction.cores import groups
from morpho.corpus.query import Corpus
from morpho.text import conllu

ROOT = Path(__file__).parents[2]
TREEBANK = ROOT / "docs/examples/treebank.conllu"

# Made-up types for three coordinators. All share four, and two of them share two more.
XX, VV, NN, VVV = "X>lex<X", "V>lex<V", "N>lex<N", "V<<V>lex<V"
COORDINATORS = {
    "oppure": [NN, VV, XX, VVV, "V>lex<N", "X>lex<V", "N>lex<N>>V", "V>lex<V>>V"],
    "ovvero": [NN, VV, XX, VVV, "N>lex<V"],
    ";": [NN, VV, XX, VVV, "V>lex<N", "X>lex<V"],
}


def tree(words):
    """CoNLL-U for words written as form/UPOS/head/relation, with /features if there are any."""
    rows = (f"{word}/_".split("/") for word in words.split())
    lines = [
        f"{n}\t{form}\t_\t{upos}\t_\t{feats}\t{head}\t{relation}\t_\t_\n"
        for n, (form, upos, head, relation, feats, *_) in enumerate(rows, 1)
    ]
    return "".join(lines) + "\n"


def types(cli, words, *options):
    result = cli("induce", "-", "--stage", "types", *options, stdin=tree(words))
    assert result.status == 0, result.err
    return {line.split("\t")[0]: line.split("\t")[1] for line in result.out.splitlines()}


def chart_of(type_sets, closeness=0.0):
    lexicon = {word: dict.fromkeys(shown, 1) for word, shown in type_sets.items()}
    return Chart(lexicon, min_count=1, noise=0, closeness=closeness)


def class_with(hierarchy, type_):
    return next(found for found in hierarchy.classes if type_ in found.types)


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("una/DET/0/root casa/NOUN/1/arg vuota/ADJ/2/mod", ["--no-function-heads"]),
        ("una/DET/2/det casa/NOUN/0/root vuota/ADJ/2/amod", []),
    ],
)
def test_the_types_of_a_noun_phrase(cli, words, options):
    assert types(cli, words, *options) == {"una": "lex<N", "casa": "lex", "vuota": "N<<lex"}


@pytest.mark.parametrize(
    "words",
    [
        "cani/NOUN/2/arg o/CCONJ/4/arg lupi/NOUN/2/arg ululano/VERB/0/root",
        "cani/NOUN/4/nsubj o/CCONJ/3/cc lupi/NOUN/1/conj ululano/VERB/0/root",
    ],
)
def test_the_types_of_a_coordinated_subject(cli, words):
    assert types(cli, words) == {"cani": "lex", "o": NN, "lupi": "lex", "ululano": "X>lex"}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (
            "parte/VERB/0/root da/ADP/4/case la/DET/4/det città/NOUN/1/obl ./PUNCT/1/punct",
            {"parte": "lex", "da": "V<<lex<X", "la": "lex<N", "città": "lex"},
        ),
        (
            "se/SCONJ/4/mark Ada/PROPN/4/nsubj è/AUX/4/aux nata/VERB/5/advcl piove/VERB/0/root",
            {"se": "lex<V>>V", "ada": "lex", "è": "N>lex<V", "nata": "lex", "piove": "lex"},
        ),
        (
            "a/NOUN/0/root ,/PUNCT/3/punct b/NOUN/1/conj o/CCONJ/5/cc c/NOUN/1/conj",
            {"a": "lex", ",": NN, "b": "lex", "o": "X>lex<N", "c": "lex"},
        ),
        (
            "gatto/NOUN/0/root che/PRON/3/nsubj/PronType=Rel corre/VERB/1/acl:relcl",
            {"gatto": "lex", "che": "N>lex", "corre": "N<<X>lex"},
        ),
    ],
)
def test_function_words_become_heads(cli, words, expected):
    assert types(cli, words) == expected


def test_the_conversion_and_the_reduction_can_be_changed(cli, tmp_path):
    words = "una/DET/2/det casa/NOUN/0/root vuota/ADJ/2/amod"
    assert types(cli, words, "--no-function-heads")["una"] == "lex>>N"
    reduction = tmp_path / "reduction.toml"
    reduction.write_text('verbs = ["ADJ"]\narguments = ["amod"]\n')
    assert types(cli, words, "--reduction", reduction)["casa"] == "lex<V"
    reduction.write_text('verb = ["ADJ"]\n')
    assert "unknown key 'verb'" in cli("induce", TREEBANK, "--reduction", reduction).err


def test_the_pairs_of_three_coordinators():
    three, two = sorted(chart_of(COORDINATORS).pairs, key=lambda pair: len(pair.types))
    assert (three.words, three.types) == ({"oppure", "ovvero", ";"}, {XX, VV, NN, VVV})
    assert (two.words, two.types - three.types) == ({"oppure", ";"}, {"V>lex<N", "X>lex<V"})
    assert three.above == [two]
    assert three.word_frequency == pytest.approx((4 / 8 + 4 / 5 + 4 / 6) / 3)
    assert (three.type_frequency, two.type_frequency) == pytest.approx((1, (4 * 2 / 3 + 2) / 6))


def test_the_coordinator_prototype():
    # `anzi` has a type that the leaves do not show, which keeps it out of the lexical core.
    others = {"anzi": [NN, VV, "lex>>V"], "od": [XX, NN], "eppure": [VV], "nonché": [XX]}
    chart = chart_of(COORDINATORS | others)
    assert {(pair.words, *pair.types) for pair in chart.pairs if pair.leaf} == {
        (frozenset({*COORDINATORS, "od", "nonché"}), XX),
        (frozenset({*COORDINATORS, "anzi", "eppure"}), VV),
        (frozenset({*COORDINATORS, "anzi", "od"}), NN),
    }
    [group] = groups(chart)
    assert set(group.syntactic_core) == {XX, VV, NN}
    assert set(group.lexical_core) == {"od", "eppure", "nonché"}
    assert VVV in group.types


def test_closeness_keeps_a_few_ambiguous_words_from_joining_two_classes():
    type_sets = {f"{side}{n}": [side] for side in ("left", "right") for n in range(9)}
    type_sets |= {"both": ["left", "right"], "either": ["left", "right"]}
    [joined] = groups(chart_of(type_sets))
    assert [part.types for part in joined.parts] == [("left",), ("right",)]
    assert [group.types for group in groups(chart_of(type_sets, 0.9))] == [("left",), ("right",)]


def test_classes_are_looked_up_and_queried(cli, tmp_path):
    saved = tmp_path / "classes.json"
    assert "left apart from right adjectives: yes" in cli("induce", TREEBANK, "-o", saved).out
    hierarchy = Hierarchy.load(saved)
    assert hierarchy.roots == induce(TREEBANK).roots
    coordinators = class_with(hierarchy, NN)
    assert set(coordinators.prototypes) == {"e", "o"}
    assert {found for found, _ in hierarchy.lookup("E")} == set(coordinators.children)
    assert cli("induce", "--load", saved, "--word", "boh").out == "boh\t?\t0\t_\n"
    query = f'[class="{coordinators.name}"]'
    assert cli("query", query, TREEBANK, "--tagset", saved, "--by", "word").out == "2  e\n2  o\n"

    relabelled = Corpus.from_sentences(hierarchy.relabel([TREEBANK], depth=9))
    for found in hierarchy.walk():
        assert relabelled.count(f'[class=="{found.name}"]').total() == found.tokens


def test_another_tagset_in_xpos_is_not_taken_for_a_class():
    hierarchy = induce(TREEBANK)
    assert hierarchy.classify("rosso", "ADJ", "N") == class_with(hierarchy, "N<<lex").name
    assert (hierarchy.classify("boh", "NOUN"), hierarchy.classify("boh", "ADV")) == ("N", "X")


def test_a_tagger_trains_on_the_induced_tagset(cli, tmp_path):
    corpus, model = tmp_path / "classes.conllu", tmp_path / "classes.morpho"
    assert cli("induce", TREEBANK, "--relabel", corpus).status == 0
    assert cli("train", corpus, "-o", model).status == 0
    [sentence] = conllu.parse(cli("tag", "-m", model, stdin="Il vino rosso parte.").out.split("\n"))
    hierarchy = induce(TREEBANK)
    article, adjective = (class_with(hierarchy, type_).name for type_ in ("lex<N", "N<<lex"))
    assert [row.xpos for row in sentence.words] == [article, "N", adjective, "V", "X.0"]


@pytest.mark.parametrize("stage", [[], ["--stage", "chart"], ["--stage", "forest"]])
def test_graphviz_draws_any_word(cli, peer, stage):
    treebank = TREEBANK.read_text("utf-8").replace("rosso", 'a"b\\')
    drawing = cli("induce", "-", "--format", "dot", *stage, stdin=treebank).out
    drawn = subprocess.run([peer("dot"), "-Tsvg"], input=drawing.encode(), capture_output=True)
    assert b"a&quot;b\\" in drawn.stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("a/X/0/root b/X/_/_", "<stdin>:2: this word has no HEAD"),
        ("a/X/0/root b/X/7/dep", "<stdin>:2: HEAD 7 is no word"),
        ("a/X/0/root b/X/3/dep c/X/2/dep", "<stdin>:2: following HEAD"),
        ("", "no sentence"),
    ],
)
def test_a_bad_tree_is_pointed_at(cli, words, cause):
    result = cli("induce", "-", stdin=tree(words))
    assert (result.status, cause in result.err) == (1, True)


def test_a_deep_tree_needs_no_recursion(cli):
    words = " ".join(f"w/NOUN/{n}/nmod" for n in range(5000))
    assert "no class was induced" in cli("induce", "-", stdin=tree(words)).out


def test_refusals(cli, monkeypatch, tmp_path):
    assert cli("induce", TREEBANK, "--depth", -1).status == 2
    copy = tmp_path / "copy.conllu"
    copy.write_bytes(TREEBANK.read_bytes())
    assert "would be overwritten" in cli("induce", copy, "--relabel", copy).err
    assert f"{copy}:1:1: not a tagset hierarchy" in cli("induce", "--load", copy).err
    monkeypatch.setattr(limits, "MAX_INDUCED_PAIRS", 2)
    assert "raise --noise" in cli("induce", TREEBANK).err


def test_a_hierarchy_of_version_1_opens(cli, tmp_path):
    path = ROOT / "tests/fixtures/hierarchy-v1.json"
    assert class_with(Hierarchy.load(path), "N<<lex").prototypes == ("italiano", "rosso")
    newer = tmp_path / "newer.json"
    newer.write_text(json.dumps(json.loads(path.read_bytes()) | {"version": 2}))
    assert "another version" in cli("induce", "--load", newer).err


def test_conjunctions_and_adjectives_each_divide_in_partut(data):
    hierarchy = induce(data / "treebanks/it_partut-ud-train.conllu", Reduction())
    by_gold = defaultdict(set)
    for found in hierarchy.classes:
        for tag, count in found.gold.items():
            if count > found.tokens / 3:
                by_gold[tag].add(found.name)
    assert by_gold["CCONJ"] == {class_with(hierarchy, NN).name}
    assert by_gold["SCONJ"] and by_gold["SCONJ"].isdisjoint(by_gold["CCONJ"])
    assert len({class_with(hierarchy, t).name for t in ("lex>>N", "N<<lex")} & by_gold["ADJ"]) == 2
    assert hierarchy.purity > 0.8
