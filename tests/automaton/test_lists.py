import lzma
import random
from collections import defaultdict

import pytest

import morpho

LETTERS = ["abAB", "ab+_#/0 ", "aäÄżЖж中😀", "geza"]


def random_rows(rng):
    letters = rng.choice(LETTERS)

    def word():
        return "".join(rng.choices(letters, k=rng.randint(1, 7))).strip() or "x"

    tags = [word() for _ in range(rng.choice((2, 300)))]
    rows = []
    for _ in range(rng.choice((1, 20, 600))):
        lemma = word()
        cut = rng.randint(0, len(lemma))
        form = rng.choice([word(), lemma, lemma[:cut] + word() + lemma[cut:], lemma.swapcase()])
        rows.append((form, lemma, rng.choice(tags)))
    return rows, word


def compiled(rows, path):
    path.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    return morpho.compile([path])


@pytest.mark.parametrize("seed", range(40))
def test_every_row_comes_back_and_nothing_else(seed, tmp_path):
    rows, word = random_rows(random.Random(seed))
    model = compiled(rows, tmp_path / "list.tsv")
    readings, forms = defaultdict(set), defaultdict(set)
    for form, lemma, tag in rows:
        readings[form].add((lemma, tag))
        forms[f"{lemma}+{tag}"].add(form)
    words = [*readings, *(word() for _ in range(50))]
    for form, found in zip(words, model.analyse_many(words, exact=True), strict=True):
        assert [(each.lemma, each.tag) for each in found] == sorted(readings[form])
        assert model.analyse(form, exact=True) == found
    for query in [*forms, *(f"{word()}+{word()}" for _ in range(50))]:
        assert model.generate(query, exact=True) == sorted(forms[query])


def test_order_and_duplicates_do_not_change_the_file(tmp_path):
    rng = random.Random(5)
    rows = [row for _ in range(5) for row in random_rows(rng)[0]]
    first = compiled(rows, tmp_path / "a.tsv")
    second = compiled(rng.sample(rows * 2, 2 * len(rows)), tmp_path / "b.tsv")
    assert first.container.to_bytes() == second.container.to_bytes()


def test_a_very_long_entry(tmp_path):
    long = "ab" * 2500
    model = compiled([(long + "s", long, "N")], tmp_path / "list.tsv")
    assert model.analyse(long + "s")[0].lemma == long
    assert model.generate(long, "N") == [long + "s"]


def test_use_counters_rank_the_readings(tmp_path):
    rows = [("form", "lemma", "tag", "count"), ("era", "era", "N", "1"), ("era", "ser", "V", "99")]
    found = compiled(rows, tmp_path / "list.tsv").analyse("era")
    assert [each.lemma for each in found] == ["ser", "era"]
    assert found[0].weight == 0 < found[1].weight


@pytest.mark.parametrize("language", ["it", "de"])
def test_the_real_lists(language, data, cli, tmp_path):
    source, model = data / "lists" / f"{language}.tsv.xz", tmp_path / "list.morpho"
    assert cli("compile", source, "-o", model).status == 0
    assert model.stat().st_size <= {"it": 510_000, "de": 1_760_000}[language]
    with lzma.open(source, "rt", encoding="utf-8") as file:
        rows = (line.rstrip("\n").split("\t") for line in file)
        pairs = {f"{form.strip()}\t{lemma.strip()}+{tag.strip()}" for form, lemma, tag in rows}
    for command, side in (("analyse", 0), ("generate", 1)):
        inputs = "\n".join({pair.split("\t")[side] for pair in pairs})
        out = cli(command, "-m", model, "--exact", "--format", "xerox", stdin=inputs).out
        lines = list(filter(None, out.split("\n")))
        assert len(lines) == len(pairs)
        if side:
            lines = ("\t".join(line.split("\t")[::-1]) for line in lines)
        assert pairs == set(lines)
