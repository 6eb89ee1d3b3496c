from pathlib import Path

import pytest

from morpho.analysis.reading import Reading, Word
from morpho.analysis.tagset_file import parse_tagset
from morpho.errors import SourceError
from morpho.notation import categories
from morpho.text import conllu

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
CZECH = EXAMPLES / "czech.tagset"


def tagset(text):
    return parse_tagset(text.splitlines(), "t.tagset")


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("NOUN+Number[psor]=Sing", {"POS": "NOUN", "Number[psor]": "Sing"}),
        ("VER:ind+pres", {"POS": "VER", "2": "ind", "3": "pres"}),
        ("<n><pl>", {"POS": "n", "2": "pl"}),
        (":", {"POS": ":"}),
        ("", {}),
    ],
)
def test_separated_tags_split_without_a_file(tag, expected):
    assert categories(tag) == expected


@pytest.mark.parametrize(
    ("rules", "tag", "expected"),
    [
        ("NN\tNOUN\nNNS\tNOUN+Number=Plur", "NNS", "NOUN+Number=Plur"),
        ("NN NOUN", "VB", "VB"),
        ("keep = POS Number", "N+Case=Dat+Number=Sing", "N+Number=Sing"),
        ("category Case = nom dat\nkeep = POS Case", "<n><pl><dat>", "n+Case=dat"),
        ("V Mood!=Ind|Sub -> other\nV -> finite", "V+Mood=Sub", "finite"),
        ("V Mood!=Ind|Sub -> other\nV -> finite", "V", "other"),
        ("tag=VER:* lemma=ess* -> AUX # comment", "VER:ind", "AUX"),
        ("* -> {POS}{Number}\n* -> {POS}?", "ADV", "ADV?"),
        ("\\* -> star\n\\# -> hash\n* -> any", "#", "hash"),
        ("join =\n[a]\nN -> n\n[b b]\nCase=Dat -> 3\n* -> -", "N+Case=Dat", "n3"),
        ("[a]\n* -> {POS}\n[b]\nNom ->\n* -> oblique", "N+Case=Nom", "N"),
        ("positions = A B C\nempty = 0\nB=* -> b\nC== -> {A}", "x0=", "x"),
    ],
)
def test_rules(rules, tag, expected):
    assert tagset(rules).convert(tag, "essere") == expected


def test_readings_that_become_alike_are_merged_and_words_are_converted():
    words = (Word("in", "in", "ADP", "ADP"), Word("il", "il", "DET+A=b", "DET"))
    readings = [
        Reading("a", "N+A=b", "N"),
        Reading("a", "N+A=c", "N", 1.0),
        Reading("in", "ADP+&il+DET+A=b", "ADP", words=words),
    ]
    plain, several = tagset("DET -> ART\n* -> {POS}").convert_readings(readings)
    assert (plain, several.tag) == (Reading("a", "N", "N"), "ADP+&il+ART")
    assert several.words[1] == Word("il", "il", "ART", "ART")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("positions = POS CASE\nCAES=1 -> x", "t.tagset:2: no position .* did you mean CASE"),
        ("postions = A", "t.tagset:1:1: no setting postions; did you mean positions"),
        ("N -> a b", "t.tagset:1:8: a result is one word"),
        ("\nN V A", "t.tagset:2: expected a rule"),
        ("# nothing", "no rules"),
    ],
)
def test_faults_are_placed(text, message):
    with pytest.raises(SourceError, match=message):
        tagset(text)


def test_the_command_splits_and_converts(cli):
    split = cli("tagset", "split", "-t", CZECH, "AAMP2----2N----").out
    assert split == "AAMP2----2N----\tPOS=A SUBPOS=A GENDER=M NUMBER=P CASE=2 DCOMP=2 NEG=N\n"
    converted = cli("tagset", "convert", "-t", CZECH, stdin="RR--6\n\n" + "N" * 16)
    assert converted.out.startswith("RR--6\tADP+Case=Loc\n\nNNN")
    assert "no rule fits" in converted.err


def test_a_failed_conversion_leaves_no_output(cli, tmp_path):
    (tmp_path / "t").write_text("* -> N+pl\n")
    corpus = "1\ta\ta\tX\t_\t_\t_\t_\t_\t_\n"
    done = cli("tagset", "corpus", "-t", tmp_path / "t", "-o", tmp_path / "out", stdin=corpus)
    assert (done.status, (tmp_path / "out").exists()) == (1, False)
    assert "--to xpos" in done.err


def test_czech_positional_tags_become_universal(cli, data):
    path = data / "treebanks/cs_pud-ud-test.conllu"
    done = cli("tagset", "corpus", "-t", CZECH, "--from", "xpos", "--to", "ud", path)
    ours, gold = (
        [word for sentence in sentences for word in sentence.words]
        for sentences in (conllu.parse(done.out.split("\n")), conllu.read(path))
    )
    pairs = list(zip(ours, gold, strict=True))
    assert ours[3].feats == "Case=Loc|Gender=Masc|Number=Sing"
    assert sum(a.upos == b.upos.replace("PROPN", "NOUN") for a, b in pairs) > 0.98 * len(pairs)
    assert sum(a.features.get("Case") == b.features.get("Case") for a, b in pairs) > 0.98 * len(
        pairs
    )
