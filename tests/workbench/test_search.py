import random

import pytest

from morpho.corpus.induction import induce
from morpho.corpus.query import Corpus

QUERIES = {
    '[pos="NOUN"]': "lemma",
    'a:[] [pos!="NOUN"]': "a.pos,sent_id",
    '[Gender="Fem" | SpaceAfter="No"]+': "doc,Gender",
    "[]": "tag",
}


@pytest.mark.filterwarnings("ignore:.*no word has")
@pytest.mark.parametrize("seed", range(3))
def test_search_follows_corrections(start, corpus, seed):
    rng, api = random.Random(seed), start(corpus=corpus)
    for _ in range(6):
        fresh = Corpus.open(corpus)
        for query, by in QUERIES.items():
            found = api.get("search", query=query, width=5)
            assert found["hits"] == [
                hit.as_dict() | {"written": list(hit.written())} for hit in fresh.search(query)
            ]
            assert found["total"] == len(found["hits"])
            rows = api.get("frequencies", query=query, by=by, limit=100)["rows"]
            counts = {tuple(row["values"]): row["count"] for row in rows}
            assert counts == fresh.count(query, by.split(","))
            assert list(counts.values()) == sorted(counts.values(), reverse=True)
        tag = rng.choice(["NOUN", "VERB+Gender=Fem", "ADJ+Gender=Masc"])
        api.post(f"sentences/{rng.randint(1, 3)}/words/{rng.randint(1, 2)}", lemma="x", tag=tag)
    api.post("sentences/1/words/1", lemma="x", tag="X+Style=Arch")
    assert api.get("search", query='[Style="Arch"]')["total"] == 1


def test_pages_and_faults(start, treebank):
    api = start(corpus=treebank)
    hits = api.get("search", query="[]")["hits"]
    assert api.get("search", query="[]", offset=7, limit=3)["hits"] == hits[7:10]
    fault = api.get("search", 400, query='[lema="a"]')
    assert (fault["column"], fault["cause"]) == (2, "unknown attribute 'lema'; did you mean lemma?")
    assert "0 to 1,000" in api.get("search", 400, query="[]", limit=5000)["error"]


def test_the_tagset_is_induced_or_given(start, treebank, tmp_path):
    hierarchy = induce(treebank)
    hierarchy.save(tmp_path / "tagset.json")
    expected = {"classes": [root.as_dict() for root in hierarchy.roots]}
    assert start(tagset=tmp_path / "tagset.json").get("tagset") == expected
    api = start(corpus=treebank)
    assert api.get("tagset") == expected
    assert api.get("search", query='[class="N"]')["total"] == hierarchy["N"].tokens


def test_no_tagset_without_trees(start, tmp_path):
    (tmp_path / "flat.conllu").write_text("1\ta\ta\tX" + "\t_" * 6 + "\n")
    assert "no induced tagset" in start(corpus=tmp_path / "flat.conllu").get("tagset", 404)["error"]
