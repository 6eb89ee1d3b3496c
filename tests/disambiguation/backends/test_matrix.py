import io
import itertools
import math
import random

import pytest

from morpho import MorphoError, MorphoWarning, SourceError
from morpho.disambiguation.matrix import read_contexts, suggest_rules, write_contexts
from morpho.disambiguation.matrix.contexts import Context

ENGLISH = ["Nora/NP paints/VBZ walls/NNS"] * 3 + ["walls/NNS crack/VB", "Ann/NP sings/VBZ"]
NORA = "Nora/NP paints/NNS/VBZ walls/VBZ/NNS"


def test_the_sequence_with_the_highest_product_wins(backend, tags, tokens):
    matrix = backend("matrix", ENGLISH)
    assert tags(matrix, NORA) == "NP VBZ NNS"
    paints = matrix.disambiguate(tokens(NORA))[1]
    assert paints.scores[paints.reading] > paints.scores[paints.rejected[0]] > 0
    assert sum(paints.scores.values()) == pytest.approx(1)


@pytest.mark.parametrize("combine", ["product", "sum"])
def test_the_search_finds_what_trying_every_sequence_finds(backend, tags, combine):
    rng = random.Random(5)
    corpus = [" ".join(f"w/{rng.choice('ABC')}" for _ in range(6)) for _ in range(20)]
    for _ in range(40):
        rules = [rng.choices("ABC*", k=rng.randint(2, 5)) for _ in range(2)]
        text = "".join(f"forbid {' '.join(rule)}\n" for rule in rules)
        matrix = backend("matrix", corpus, rules=text, combine=combine)
        words = [rng.sample("ABC", rng.randint(1, 3)) for _ in range(6)]

        def worth(path, matrix=matrix, rules=rules):
            path = ["<s>", *path, "<s>"]
            for rule, start in itertools.product(rules, range(len(path))):
                window = path[start : start + len(rule)]
                pairs = zip(rule, window, strict=False)
                if len(window) == len(rule) and all(a in ("*", b) for a, b in pairs):
                    return 0
            values = itertools.starmap(matrix.value, itertools.pairwise(path))
            return math.prod(values) if combine == "product" else sum(values)

        chosen = tags(matrix, " ".join("/".join(["w", *word]) for word in words)).split()
        assert worth(chosen) == pytest.approx(max(map(worth, itertools.product(*words))))


@pytest.mark.parametrize(
    ("function", "value"),
    [
        ("pair", 4),
        ("pair / second + total - categories * 2", 4 / 4 + 18 - 10),
        ("2 ^ 3 ^ 2", 512),
        ("10 - 4 - 3", 3),
        ("5 + -2 ** 2", 1),
        ("2 ^ -1 * sqrt(first) * log(exp(3))", 3),
        ("(" * 400 + "1e1" + ")" * 400, 10),
    ],
)
def test_the_transition_function_is_arithmetic(backend, function, value):
    assert backend("matrix", ENGLISH, function=function).value("NP", "VBZ") == pytest.approx(value)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        ("__import__('os')", "found __import__"),
        ("pairs + 1", "did you mean pair"),
        ("(pair + 1", r"\) is missing"),
        ("pair 2", "expected one of"),
        ("log pair", r"expected \( after log"),
        ("1 / pair", "divides by zero where pair=0"),
        ("9 ^ 9 ^ 9", "has no value"),
        ("pair - 1", "no weight"),
        ("1+" * 600 + "1", "longer than"),
    ],
)
def test_a_bad_function_is_explained(backend, function, cause):
    with pytest.raises(MorphoError, match=cause):
        backend("matrix", ENGLISH, function=function)


def test_a_sentence_whose_every_path_is_zero_still_gets_its_best(backend, tags):
    assert tags(backend("matrix", ENGLISH, function="pair"), f"x/NEW {NORA}") == "NEW NP VBZ NNS"


def test_a_rarity_marker_outweighs_a_slight_preference(backend, tags):
    corpus = ["a/X b/NOUN"] * 3 + ["a/X b/VERB"] * 2
    options = {"function": "pair / first"}
    assert tags(backend("matrix", corpus, **options), "a/X Era/NOUN/VERB") == "X NOUN"
    marked = backend("matrix", corpus, rarity="era NOUN %", **options)
    assert tags(marked, "a/X Era/NOUN/VERB") == "X VERB"
    assert tags(marked, "a/X eras/NOUN/VERB") == "X NOUN"


@pytest.mark.parametrize(("learned", "ratio"), [("frequencies", 20), ("markers", 2), ("none", 1)])
def test_rarity_is_learned_from_the_weights(backend, tokens, learned, ratio):
    (token,) = tokens("era/VERB/NOUN")
    usual, rare = token.readings[0], token.readings[1]._replace(weight=math.log(20))
    matrix = backend("matrix", ["a/VERB", "a/NOUN"], learned=learned)
    (done,) = matrix.disambiguate([token._replace(readings=(usual, rare))])
    assert done.scores[usual] / done.scores[rare] == pytest.approx(ratio)


SPANISH = ["a/VERB que/PRON b/VERB"] * 4 + ["a/NOUN que/SCONJ b/NOUN"]


def test_a_preference_holds_for_its_form_and_context_only(backend, tags, tokens):
    matrix = backend("matrix", SPANISH, rules='# note\nprefer VERB "que"[SCONJ>PRON]')
    assert tags(matrix, "a/VERB QUE/PRON/SCONJ b/VERB") == "VERB SCONJ VERB"
    assert tags(matrix, "a/VERB cual/PRON/SCONJ b/VERB") == "VERB PRON VERB"
    assert tags(matrix, "a/VERB que/PRON/NOUN b/VERB") == "VERB PRON VERB"
    assert tags(matrix, "que/PRON/SCONJ b/VERB") == "PRON VERB"
    done = matrix.disambiguate(tokens("a/VERB que/PRON/SCONJ b/VERB"))
    assert done[1].trace == ("matrix: prefer my.rules:2",)


def test_a_rule_can_leave_a_word_undecided(backend, tags):
    matrix = backend("matrix", SPANISH, rules="undecided <s> * [SCONJ,PRON] V*")
    assert tags(matrix, "a/VERB que/NOUN/SCONJ/PRON b/VERB") == "VERB PRON/SCONJ VERB"
    assert tags(matrix, "a/VERB a/VERB que/SCONJ/PRON b/VERB") == "VERB VERB PRON VERB"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("forbid A B C D E F", "1 to 5 categories"),
        ("forbids VERB", "did you mean forbid"),
        ("prefer VERB PRON", "right and the wrong"),
        ("undecided [PRON>SCONJ]", "is for prefer rules"),
        ('forbid "que VERB', "expected CATEGORY"),
    ],
)
def test_a_bad_rule_names_its_line(backend, rule, cause):
    with pytest.raises(SourceError, match=f"my.rules:2.*{cause}"):
        backend("matrix", SPANISH, rules=f"\n{rule}")


def test_a_category_that_does_not_exist_is_noticed(backend):
    with pytest.warns(MorphoWarning, match="no category fits VREB; did you mean VERB"):
        backend("matrix", SPANISH, rules="forbid VREB PRON")


def test_another_category_set_needs_no_second_training(cli, examples, tmp_path):
    model, two = tmp_path / "m.morpho", tmp_path / "two.tagset"
    two.write_text("lemma=essere -> BE\n* -> OTHER\n")
    assert (
        cli("train", examples / "treebank.conllu", "--backend", "matrix", "-o", model).status == 0
    )
    shown = cli("matrix", "show", "-m", model, "-O", f"categories={two}", "-O", "function=pair").out
    assert "BE\tBE\t1\t1\n" in shown
    assert {row.split("\t")[0] for row in shown.splitlines()} == {"first", "<s>", "BE", "OTHER"}
    assert "{POS}" in cli("matrix", "categories", "-m", model).out


def _conllu(*sentences):
    rows = (
        [
            f"{i}\t{w.split('/')[0]}\t_\t{w.split('/')[1]}" + "\t_" * 6
            for i, w in enumerate(s.split(), 1)
        ]
        for s in sentences
    )
    return "".join("\n".join(each) + "\n\n" for each in rows)


def test_suggested_rules_mend_what_the_matrix_cannot_see(cli, tmp_path):
    corpus, model, contexts, rules = (tmp_path / name for name in ("c.conllu", "m", "tsv", "rules"))
    near, far = "vi/VERB ya/ADV que/PRON va/VERB", "sol/NOUN ya/ADV que/SCONJ va/VERB"
    corpus.write_text(_conllu(*[near] * 9, *[far] * 6))
    cli("train", corpus, "--backend", "matrix", "-o", model)
    assert cli("matrix", "contexts", "-m", model, corpus, "-o", contexts).status == 0
    assert sum(c.form == "que" and c.left == ("NOUN", "ADV") for c in read_contexts(contexts)) == 6
    assert cli("matrix", "suggest", contexts, "-o", rules).status == 0
    assert "support 6, accuracy 100.0%, mends 6" in rules.read_text()
    assert "100.00" not in cli("eval", "-m", model, corpus).out.splitlines()[1].split()[2]
    assert cli("eval", "-m", model, corpus, "-O", f"rules={rules}").out.split()[7] == "100.00"


def test_a_context_that_nothing_decides_is_suggested_as_undecided():
    same = Context(("<s>", "NOUN"), "que", ("PRON", "SCONJ"), ("VERB", "<s>"), "PRON", "PRON", "x")
    rows = [same] * 5 + [same._replace(gold="SCONJ")] * 5
    assert [tuple(each) for each in suggest_rules(rows)] == [("undecided [PRON,SCONJ]", 10, 1, 5)]


def test_a_sequence_that_is_never_right_is_suggested_as_forbidden():
    row = Context(("<s>", "DET"), "a", ("NOUN", "VERB"), ("<s>", "<s>"), "NOUN", "VERB", "x")
    other = row._replace(form="b", choices=("ADJ", "VERB"), gold="ADJ")
    verb = row._replace(left=("<s>", "PRON"), gold="VERB")
    assert [each.rule for each in suggest_rules([row, other] * 3 + [verb] * 9)] == [
        "forbid DET VERB"
    ]


def test_a_rule_that_fits_one_passage_alone_is_not_suggested():
    right = Context(("<s>", "ADP"), "a", ("NOUN", "X"), ("<s>", "<s>"), "NOUN", "NOUN", "x")
    wrong = right._replace(chosen="X")
    passage, spread = [wrong] * 10 + [right] * 40, ([wrong] + [right] * 4) * 10
    assert suggest_rules(passage) == []
    assert suggest_rules(passage, validate=False) == suggest_rules(spread) != []


def test_contexts_read_back(tmp_path):
    rows = [Context(("a b", "c\\"), "#", ("x", "y z"), ("<s>", "<s>"), "y z", "x", "[#]")]
    write_contexts(rows, text := io.StringIO())
    (tmp_path / "c").write_text(text.getvalue())
    assert list(read_contexts(tmp_path / "c")) == rows
    (tmp_path / "c").write_text(text.getvalue().replace("version 1", "version 2"))
    with pytest.raises(SourceError, match="reads version 1"):
        list(read_contexts(tmp_path / "c"))


def test_the_stored_formats_of_version_1_open(backend, tags, fixtures):
    matrix = backend("matrix", data=(fixtures / "matrix-v1.counts").read_bytes())
    assert tags(matrix, "la/DET parte/VERB/NOUN") == "DET NOUN"
    first = next(read_contexts(fixtures / "contexts-v1.tsv"))
    assert (first.left, first.form, first.gold) == (("<s>", "DET"), "parte", "NOUN")
