"""What needs all of a dictionary's forms: a network, further stages, and the guesser."""

import pytest

import morpho
from morpho import limits

RULES = "SFX S Y 2; SFX S y ies y; SFX S 0 s [^y]; FORBIDDENWORD !"


def test_an_exported_network_has_the_right_forms_and_no_others(pair, cli, tmp_path):
    dic = pair(RULES, "fly/S; sheep/S; sheeps/!")
    assert cli("fst", "export", dic, "-o", tmp_path / "x.att").status == 0
    model = morpho.compile(tmp_path / "x.att")
    words = ["fly", "flies", "flys", "sheep", "sheeps"]
    lemmas = [[r.lemma for r in model.analyse(word)] for word in words]
    assert lemmas == [["fly"], ["fly"], [], ["sheep"], []]


def test_a_stage_applies_to_the_forms(pair, tmp_path):
    (rule := tmp_path / "rule.foma").write_text("regex i -> j ;\n")
    model = morpho.compile(pair(RULES, "fly/S"), then=rule)
    assert [r.lemma for r in model.analyse("fljes")] == ["fly"]
    assert not model.analyse("flies")


def test_too_many_forms_are_refused(pair, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_HUNSPELL_FORMS", 3)
    (rule := tmp_path / "rule.foma").write_text("regex ?* ;\n")
    with pytest.raises(morpho.MorphoError, match=r"xx\.dic: .* more than 3 forms"):
        morpho.compile(pair(RULES, "fly/S; cat/S"), then=rule)


def test_unknown_words_are_guessed_and_inflected(pair):
    model = morpho.compile(pair(RULES, "pony/S; berry/S; lady/S; cat/S"), guesser=True)
    assert model.analyse("zebbies")[0][:2] == ("zebby", "fl=S+sfx=S")
    assert model.analyse("zebbies", guess=False) == []
    assert sorted(model.generate("zebby", guess=True)) == ["zebbies", "zebby"]
