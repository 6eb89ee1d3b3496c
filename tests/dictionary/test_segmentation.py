from pathlib import Path

import pytest

from morpho.dictionary import read_entries
from morpho.errors import MorphoWarning, SourceError

ENGLISH = Path(__file__).parents[2] / "docs/examples/english.seg"


@pytest.fixture
def entries(tmp_path):
    def read(text):
        (tmp_path / "t.seg").write_text(text, encoding="utf-8")
        return {" ".join(entry) for entry in read_entries(tmp_path / "t.seg")}

    return read


def test_the_tables_compile_to_a_model_that_works_both_ways(cli, tmp_path):
    model = tmp_path / "en.morpho"
    assert cli("compile", ENGLISH, "-o", model).status == 0
    found = cli("analyse", "-m", model, "walks", "wider", "unkinder", "unwide").out.splitlines()
    assert sorted(found) == [
        "unkinder\tunkind\tJJR",
        "unwide\t\t",
        "walks\twalk\tNNS",
        "walks\twalk\tVBZ",
        "wider\twide\tJJR",
    ]
    assert cli("generate", "-m", model, "unlock+VBD").out == "unlocked\tunlock\tVBD\n"


def test_a_prefix_inflects_if_it_has_a_tag_or_an_ending_needs_it(entries):
    text = """
        [prefixes]
        neg ne Polarity=Neg
        sup nej
        [endings]
        adj ý ADJ+Degree=Pos+Polarity=Pos
        adj ější ADJ+Degree=Sup sup
        [Roots]
        nov adj,neg nový Animacy=Inan
    """
    assert entries(text) == {
        "nový nový ADJ+Animacy=Inan+Degree=Pos+Polarity=Pos",
        "nenový nový ADJ+Animacy=Inan+Degree=Pos+Polarity=Neg",
        "nejnovější nový ADJ+Animacy=Inan+Degree=Sup",
    }


def test_no_character_is_reserved(entries):
    assert entries("[roots]\n\\#a\\ b n\n[endings]\nn \\0 N # note") == {"#a b0 #a b N"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[roots]\ncat nuon\n[endings]\nnoun s N", "t.seg:2:5: .* did you mean noun"),
        ("[root]\ncat n", "t.seg:1:1: .* did you mean roots"),
        ("cat n", "t.seg:1: expected"),
        ("[endings]\nn s", "t.seg:2: a row of .endings. has class, ending, tag"),
        ("[roots]\ncat n\n[endings]\nn s N ge", "t.seg:4:7: no prefix has the class ge"),
        ("[roots]\ncat p\n[prefixes]\np un", "t.seg:2:5: this root has no class of endings"),
        ("[roots]\n0 n\n[endings]\nn s N", "an empty root needs a lemma"),
        (
            "[roots]\n"
            + "a n,p\n" * 400
            + "[endings]\n"
            + "n s N\n" * 400
            + "[prefixes]\n"
            + "p u\n" * 400,
            "limit",
        ),
    ],
    ids=range(8),
)
def test_faults_are_placed(entries, text, message):
    with pytest.raises(SourceError, match=message):
        entries(text)


def test_an_unused_class_is_reported(entries):
    with pytest.warns(MorphoWarning, match="t.seg:5: no root has the class v"):
        entries("[roots]\ncat n\n[endings]\nn s N\nv s V")
