"""A client that has not seen the latest change, and two servers on one corpus."""

import json
import os
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import pytest

MINE = {"lemma": "mine", "tag": "X"}
NEWER = {
    "the same word": ("sentences/1/words/3", {"lemma": "newer", "tag": "X"}),
    "another word": ("sentences/1/words/1", {"lemma": "newer", "tag": "X"}),
    "a confirmation": ("sentences/1/words/5", {"lemma": ".", "tag": "PUNCT"}),
    "a mark": ("sentences/1/reviewed", {}),
    "an undo": ("undo", {}),
}


@pytest.mark.parametrize(("path", "body"), NEWER.values(), ids=NEWER)
def test_an_older_client_is_refused_and_shown_the_sentence(start, lexicon, corpus, path, body):
    api = start(model=lexicon, corpus=corpus)
    seen = api.post("sentences/1/words/2", **MINE)
    current, before = api.post(path, **body), corpus.read_bytes()
    for route, fields in ("words/3", MINE), ("reviewed", {}), ("reviewed", {"reviewed": False}):
        refusal = api.post(f"sentences/1/{route}", 409, revision=seen["revision"], **fields)
        assert (refusal["stale"], refusal["current"]) == (True, current)
    assert corpus.read_bytes() == before
    api.post("sentences/1/words/3", revision=current["revision"], **MINE)
    assert b"porta\tmine" in corpus.read_bytes()


def test_a_revision_lasts_as_long_as_its_sentence_is_unchanged(start, lexicon, corpus):
    api = start(model=lexicon, corpus=corpus)
    seen = api.post("sentences/1/words/2", **MINE)
    api.post("sentences/2/reviewed")
    api = start(model=lexicon, corpus=corpus)
    seen = api.post("sentences/1/words/3", revision=seen["revision"], **MINE)
    corpus.write_bytes(corpus.read_bytes().replace(b"La\til", b"La\ttheirs"))
    api = start(model=lexicon, corpus=corpus)
    api.post("sentences/1/words/1", 409, revision=seen["revision"], **MINE)


def test_an_older_client_cannot_undo_a_newer_edit(start, lexicon, corpus):
    api = start(model=lexicon, corpus=corpus)
    own = api.post("sentences/1/words/2", **MINE)["corpus"]["last_edit"]
    api.post("undo")
    current, before = api.post("sentences/2/words/3", **MINE), corpus.read_bytes()
    refusal = api.post("undo", 409, last_edit=own)
    assert (refusal["current"], refusal["word"], corpus.read_bytes()) == (current, 3, before)
    api = start(model=lexicon, corpus=corpus)
    assert api.post("undo", last_edit=refusal["last_edit"])["corpus"]["last_edit"] == 0
    assert "nothing to undo" in api.post("undo", 409, last_edit=own)["error"]


def test_released_clients_send_no_precondition(start, lexicon, corpus):
    api, before = start(model=lexicon, corpus=corpus), corpus.read_bytes()
    key = api.get("sentences/1")["key"]
    api.post("sentences/1/words/3", lemma="first", tag="X")
    api.post("sentences/1/words/3", key=key, **MINE)
    api.post("sentences/1/reviewed", key=key)
    for body in {}, {"data": "anything"}, {"json": []}:
        assert api.client.post("/api/undo", **body).status_code == 200
    assert corpus.read_bytes() == before


def test_of_two_requests_on_one_revision_one_wins(serve, corpus):
    server = serve(corpus)
    revision = server.call("sentences/1")[1]["revision"]
    bodies = [{"lemma": f"lemma{n}", "tag": "X", "revision": revision} for n in range(6)]
    with ThreadPoolExecutor(6) as pool:
        statuses = list(pool.map(lambda body: server.call("sentences/1/words/1", body)[0], bodies))
    assert sorted(statuses) == [200, *[409] * 5]
    assert f"La\tlemma{statuses.index(200)}\t" in corpus.read_text("utf-8")


def test_a_second_server_cannot_cut_off_a_confirmed_edit(start, corpus, monkeypatch):
    first = start(corpus=corpus)
    first.post("sentences/3/reviewed")
    second, answers = start(corpus=corpus), []

    with ThreadPoolExecutor(1) as pool:

        def overtaken(path, real=os.path.getsize):
            """The second server gets its chance between the first one's check and its write."""
            monkeypatch.undo()
            answers.append(pool.submit(second.client.post, "/api/sentences/1/words/1", json=MINE))
            wait(answers, timeout=0.5)
            return real(path)

        monkeypatch.setattr(os.path, "getsize", overtaken)
        first.post("sentences/1/words/2", **MINE)
    records = map(json.loads, Path(f"{corpus}.review").read_text("utf-8").splitlines())
    words = [change[0] for record in records for change in record.get("changes", [])]
    assert (answers[0].result().status_code, words) == (409, [2])
