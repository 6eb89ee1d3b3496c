import pytest

import morpho

NUMBER = "SFX S Y 1; SFX S 0 s . is:pl;"
AGENT = "SFX E Y 1; SFX E 0 er/S . ds:er; PFX U Y 1; PFX U 0 un . sp:un;"


@pytest.mark.parametrize(
    ("affixes", "entries", "lemma", "forms"),
    [
        (NUMBER + "PFX U Y 1; PFX U 0 un .", "tie/SU", "tie", "tie ties untie unties"),
        (NUMBER + "PFX U N 1; PFX U 0 un .", "tie/SU", "tie", "tie ties untie"),
        (NUMBER + "PFX U Y 1; PFX U 0 un/S .", "tie/U", "tie", "tie untie unties"),
        (NUMBER + "NEEDAFFIX n", "scissor/Sn", "scissor", "scissors"),
        (NUMBER + "FORBIDDENWORD f", "sheep/S; sheeps/f", "sheep", "sheep"),
        (NUMBER, "iPad/S", "iPad", "iPad iPads"),
        (NUMBER, "mouse po:n; mice st:mouse is:pl", "mouse", "mice mouse"),
        (NUMBER + AGENT, "lock/ESU po:v", "lock", "lock locks"),
        (NUMBER + AGENT, "lock/ESU po:v", "locker", "locker lockers"),
        (NUMBER + AGENT, "lock/ESU po:v", "unlock", "unlock unlocks"),
        (NUMBER + AGENT, "lock/E", "lock", "lock locker lockers"),
        (AGENT + "SFX D Y 1; SFX D 0 ed/U .", "arm/D po:v", "unarm", "unarmed"),
        ("FULLSTRIP; SFX P Y 1; SFX P go went go", "go/P", "go", "go went"),
        (
            "CIRCUMFIX x; PFX G Y 1; PFX G 0 ge/x .; SFX T Y 2; SFX T en t/Gx en; SFX T en e/G en",
            "sagen/T",
            "sagen",
            "gesagt sage sagen",
        ),
        (
            "COMPLEXPREFIXES; PFX U Y 1; PFX U 0 un .; PFX R Y 1; PFX R 0 re/U .",
            "tie/R",
            "tie",
            "retie tie unretie",
        ),
        (NUMBER + "ICONV 1; ICONV æ ae; OCONV 1; OCONV ae æ", "aeon/S", "æon", "æon æons"),
        (NUMBER + "COMPOUNDFLAG c", "sun/cS; hat/cS", "sun#hat", "sun-hat sun-hats sunhat sunhats "
         "suns-hat suns-hats"),
        (NUMBER, "cat/S", "dog", ""),
    ],
)  # fmt: skip
def test_a_paradigm_has_just_these_forms_and_each_leads_back(affixes, entries, lemma, forms, pair):
    model = morpho.compile(pair(affixes, entries))
    paradigm = model.paradigm(lemma)
    assert {form for form, _ in paradigm} == set(forms.split())
    for form, reading in paradigm:
        assert reading.analysis in [each.analysis for each in model.analyse(form, guess=False)]
        assert form in model.generate(reading.analysis, exact=True)


def test_a_query_may_be_partial(pair, cli):
    path = pair(NUMBER, "cat/S po:noun")
    assert morpho.compile(path).generate("cat", {"is": "pl"}) == ["cats"]
    assert cli("generate", "-m", path, "cat+is=pl").out.split() == ["cats", "cat", "po=noun+is=pl"]
