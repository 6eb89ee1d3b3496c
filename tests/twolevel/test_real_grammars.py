from collections import defaultdict

import pytest

import morpho


def table(path):
    rows = defaultdict(set)
    for line in path.read_text().removesuffix("\n").split("\n"):
        given, answer = line.split("\t")
        rows[given].add(answer)
    return rows


@pytest.mark.filterwarnings("ignore::morpho.errors.MorphoWarning")
@pytest.mark.parametrize("name", ["kaz", "tur", "kir", "fao"])
def test_exactly_the_answers_of_hfst(data, name):
    folder = data / "grammars" / name
    model = morpho.compile([folder / f"{name}.lexc", folder / f"{name}.twol"])
    for word, expected in table(folder / "analyses.tsv").items():
        found = {reading.analysis for reading in model.analyse(word, exact=True)}
        assert (found or {"+?"}) == expected, word
    for analysis, expected in table(folder / "forms.tsv").items():
        assert set(model.generate(analysis, exact=True)) == expected, analysis


def test_the_tracer_agrees_with_hfst(data, cli, tmp_path):
    folder = data / "grammars" / "kaz"
    sample = list(table(folder / "analyses.tsv").items())[::200]
    rows = tmp_path / "sample.tsv"
    rows.write_text("".join(f"{word}\t{answer}\n" for word, found in sample for answer in found))
    outcome = cli("fst", "test", folder / "kaz.lexc", folder / "kaz.twol", rows)
    assert outcome.out.endswith(" passed, 0 failed\n")
