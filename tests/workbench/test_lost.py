"""Another program saves the corpus without the reviewer's corrections."""

import os
import random
from pathlib import Path

import pytest

from morpho.errors import MorphoWarning, SourceError

pytestmark = pytest.mark.filterwarnings("ignore:.*correction")

NOUN = {"lemma": "porta", "tag": "NOUN+Gender=Fem+Number=Sing"}
NEW_SENTENCE = b"1\tEcco\tecco\tADV\t_\t_\t0\troot\t_\t_\n\n"


@pytest.fixture(params=["reload", "restart"])
def reopen(request, start, lexicon, corpus):
    """Opens the corpus at the first call, and reads it again at each later one."""
    opened = []

    def run():
        if opened and request.param == "reload":
            opened[-1].post("reload")
        else:
            opened.append(start(model=lexicon, corpus=corpus))
        return opened[-1]

    return run


def listed(api, *fields):
    return [tuple(each[field] for field in fields) for each in api.get("lost")["lost"]]


def ids(api):
    return [each["id"] for each in api.get("lost")["lost"]]


def replace(corpus, old, new):
    assert old in corpus.read_bytes()
    corpus.write_bytes(corpus.read_bytes().replace(old, new))


def test_older_text_is_reported_until_the_corrections_are_restored(reopen, corpus):
    api, older = reopen(), corpus.read_bytes()
    api.post("sentences/1/words/3", **NOUN)
    api.post("sentences/2/reviewed")
    corrected = corpus.read_bytes()
    for _ in range(2):
        corpus.write_bytes(NEW_SENTENCE + older)
        with pytest.warns(MorphoWarning, match="porta NOUN .* was lost: .* word 3 of sentence 2"):
            reopen()
        api = reopen()
        assert corpus.read_bytes() == NEW_SENTENCE + older
        status, word = api.get("status")["corpus"], api.get("sentences/2")["words"][2]
        assert (status["lost"], len(status["notices"])) == (2, 2)
        assert (word["lost"], word["checked"]) == (True, False)
        found = listed(api, "sentence", "word", "form", "reverted")
        assert found == [(2, 3, "porta", True), (3, 4, "città", True)]
        assert api.post("lost/restore", ids=ids(api))["notices"] == []
        assert corpus.read_bytes() == NEW_SENTENCE + corrected
        assert ids(reopen()) == []


def test_saved_and_unsaved_corrections_together(reopen, corpus, monkeypatch):
    api, older = reopen(), corpus.read_bytes()
    api.post("sentences/1/words/1", lemma="saved", tag="X")
    api.post("sentences/1/words/2", lemma="first", tag="X")
    monkeypatch.setattr("morpho.workbench.review.review._SMALL_BYTES", 0)
    monkeypatch.setattr("morpho.workbench.review.review._PAUSE_SECONDS", 600)
    api.post("sentences/1/words/2", lemma="second", tag="X")
    assert api.post("sentences/1/words/3", lemma="unsaved", tag="X")["corpus"]["unsaved"] == 2
    corpus.write_bytes(older)
    api = reopen()
    assert [mine["lemma"] for (mine,) in listed(api, "mine")] == ["saved", "second"]
    api.post("lost/drop", ids=ids(api)[:1])
    api.post("lost/restore", ids=ids(api))
    api.post("save")
    lemmas = [line.split("\t")[2] for line in corpus.read_text("utf-8").splitlines()[3:6]]
    assert lemmas == ["il", "second", "unsaved"]
    assert ids(reopen()) == []


def test_an_edit_on_purpose_stays_and_is_asked_about_once(reopen, corpus):
    api = reopen()
    api.post("sentences/1/words/1", lemma="mine", tag="X")
    api.post("sentences/3/words/2", lemma="ours", tag="NOUN+Gender=Fem+Number=Sing")
    replace(corpus, b"mine", b"theirs")
    replace(corpus, b"ours", b"porta")
    theirs, api = corpus.read_bytes(), reopen()
    assert listed(api, "sentence", "reverted") == [(1, False), (3, True)]
    assert api.post("lost/drop", ids=ids(api))["lost"] == 0
    assert reopen().get("status")["corpus"]["notices"] == []
    assert corpus.read_bytes() == theirs

    api = reopen()
    api.post("sentences/1/words/1", lemma="again", tag="X")
    corpus.write_bytes(theirs)
    assert listed(reopen(), "sentence", "reverted") == [(1, True)]


def test_only_the_corrected_columns_count(reopen, corpus):
    def tidy():
        replace(corpus, b"\tS\t", b"\tSP\t")
        replace(corpus, b"nsubj\t_\tNote=x", b"obj\t_\tNote=y")
        replace(corpus, b"La\til", b"La\tlo")

    api, older = reopen(), corpus.read_bytes()
    api.post("sentences/1/words/3", **NOUN)
    api.post("sentences/1/words/1", lemma="il", tag="DET+Gender=Fem+Number=Sing")
    tidy()
    both = corpus.read_bytes()
    assert ids(reopen()) == []
    corpus.write_bytes(older)
    tidy()
    api = reopen()
    api.post("lost/restore", ids=ids(api))
    assert corpus.read_bytes() == both


def test_an_undo_can_be_lost_too(reopen, corpus):
    api, first = reopen(), corpus.read_bytes()
    api.post("sentences/1/words/1", lemma="slip", tag="X")
    older = corpus.read_bytes()
    api.post("undo")
    replace(corpus, b"La\til", b"La\ttheirs")
    assert ids(reopen()) == []
    corpus.write_bytes(older)
    api = reopen()
    api.post("lost/restore", ids=ids(api))
    assert corpus.read_bytes() == first


def test_correcting_or_undoing_a_lost_word_settles_it(reopen, corpus):
    api, older = reopen(), corpus.read_bytes()
    for word in 1, 2, 3:
        api.post(f"sentences/1/words/{word}", lemma="mine", tag="X")
    corpus.write_bytes(older)
    api = reopen()
    stale = ids(api)
    assert "stays as it is" in api.post("undo", 409)["error"]
    api.post("sentences/1/words/1", lemma="newer", tag="X")
    for route in "lost/restore", "lost/drop":
        assert "list of lost corrections has changed" in api.post(route, 409, ids=stale)["error"]
        assert "list of texts" in api.post(route, 400, ids="all")["error"]
    assert listed(api, "word") == listed(reopen(), "word") == [(2,)]
    assert corpus.read_bytes().count(b"mine") == 0


def test_a_sentence_whose_words_were_changed(reopen, corpus):
    api, older = reopen(), corpus.read_bytes()
    api.post("sentences/1/words/3", **NOUN)
    replace(corpus, b"\tvecchia\t", b"\tnuova\t")
    both = corpus.read_bytes()
    assert ids(reopen()) == []

    corpus.write_bytes(older[older.index(b"# sent_id = b") :])
    api = reopen()
    assert listed(api, "sentence", "form", "present") == [(1, None, None)]
    assert "no longer in the file" in api.post("lost/restore", 409, ids=ids(api))["error"]

    corpus.write_bytes(older.replace(b"\tvecchia\t", b"\tnuova\t"))
    api = reopen()
    assert listed(api, "form", "reverted") == [("porta", False)]
    api.post("lost/restore", ids=ids(api))
    assert (corpus.read_bytes(), ids(reopen())) == (both, [])

    corpus.write_bytes(NEW_SENTENCE)
    api = reopen()
    api.post("lost/drop", ids=ids(api))
    assert ids(reopen()) == []


@pytest.mark.parametrize("seed", range(4))
def test_any_older_text_can_be_brought_up_to_date(reopen, corpus, seed):
    rng, api, texts = random.Random(seed), reopen(), [corpus.read_bytes()]
    for step in range(30):
        if step % 5 == 4:
            corpus.write_bytes(rng.choice(texts))
            api = reopen()
            api.post("lost/restore", ids=ids(api))
            assert corpus.read_bytes() == texts[-1]
        elif step % 5 in (1, 3) and rng.random() < 0.5:
            api.post("undo")
        else:
            path = f"sentences/{rng.randint(1, 2)}/words/{rng.randint(1, 4)}"
            api.post(path, lemma=rng.choice("ab"), tag=rng.choice(["X", "ADJ+Degree=Pos"]))
        texts.append(corpus.read_bytes())


def test_many_losses_make_few_notices(start, tmp_path):
    corpus = tmp_path / "many.conllu"
    older = b"".join(NEW_SENTENCE.replace(b"Ecco", b"w%d" % n) for n in range(25))
    corpus.write_bytes(older)
    api = start(corpus=corpus)
    for number in range(1, 26):
        api.post(f"sentences/{number}/words/1", lemma="mine", tag="X")
    corpus.write_bytes(older)
    notices = api.post("reload")["notices"]
    assert (len(notices), "lacks 15 more" in notices[-1], len(ids(api))) == (11, True, 25)
    assert sorted(os.listdir(tmp_path)) == ["many.conllu", "many.conllu.review"]


def test_a_damaged_list_of_dropped_words_is_reported(start, corpus):
    start(corpus=corpus).post("sentences/3/reviewed")
    with Path(f"{corpus}.review").open("a") as journal:
        journal.write('{"do": "saved", "edits": 1, "dropped": [[1, 2]]}\n')
    with pytest.raises(SourceError, match="review:4: damaged"):
        start(corpus=corpus)
