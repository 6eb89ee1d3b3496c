"""A language folder's frequencies, and what they put in order."""

from pathlib import Path

import pytest

import morpho
from morpho.errors import SourceError

WORDS = "dreamt\tdream\tVERB+Tense=Past\ndreamed\tdream\tVERB+Tense=Past\ncafé\tcafé\tNOUN\n"


@pytest.fixture
def folder(tmp_path):
    def make(table, settings=""):
        (tmp_path / "words.tsv").write_text(WORDS, encoding="utf-8")
        (tmp_path / "counts.tsv").write_bytes(table if isinstance(table, bytes) else table.encode())
        (tmp_path / "language.toml").write_text(f'frequencies = "counts.tsv"\n{settings}')
        return tmp_path

    return make


@pytest.mark.parametrize("order", [["dreamt", "dreamed"], ["dreamed", "dreamt"]])
def test_the_commoner_form_comes_first(folder, order):
    model = morpho.compile(folder(f"{order[0]}\t4.2\t7\n\n{order[1]}\t3,1\n"))
    assert model.generate("dream", "VERB+Tense=Past") == order


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_saved_by_a_spreadsheet(folder, encoding):
    model = morpho.compile(folder("dreamt\t5\r\ncafé\t4\r\n".encode(encoding)))
    assert model.analyser.frequencies.of("café") == 40


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("dreamt", "a row is a form"),
        ("dreamt\tnan", "a row is a form"),
        ("dreamt\t3\t1\tmore", "a row is a form"),
        ("dreamt\t1200", "at most 9"),
        ("café\t2", "listed twice"),
    ],
)
def test_a_bad_row_is_named(folder, row, cause):
    with pytest.raises(SourceError, match=rf"counts.tsv:2.*{cause}"):
        morpho.compile(folder(f"café\t3\n{row}\n"))


def test_a_tagger_of_format_version_3_opens():
    model = morpho.load(Path(__file__).parents[1] / "fixtures" / "tagger-v3.morpho")
    (sentence,) = model.tag("LE RAGAZZE LAVANO I GATTI.")
    assert [token.lemma for token in sentence] == ["il", "ragazza", "lavare", "il", "gatto", "."]
    assert model.analyser.frequencies.of("gatti") == 41
