from pathlib import Path

MODEL = Path(__file__).parents[1] / "fixtures/learnt-v1.morpho"


def test_a_learnt_language_answers_in_its_treebanks_tags(start):
    api = start(model=MODEL)
    best = api.get("analyse", word="ĉevalojn")["readings"][0]
    assert (best["tag"], best["source"]) == ("NOUN+Case=Acc+Number=Plur", "lexicon")
    assert api.get("analyse", word="vidas")["readings"][0]["source"] == "corpus"
    assert "ĉevalojn" in str(api.get("paradigm", lemma="ĉevalo")["tables"])
    assert "kanti" in str(api.post("tag", text="Mi kantis."))
    assert api.get("suggest", word="ĉevaol")["suggestions"][0] == "ĉevalo"
