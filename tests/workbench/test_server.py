import os
import signal
import socket
import time

import pytest

from morpho import limits

# Kills the server at one step of rewriting the corpus.
KILL = """
import os, signal
real = os.{call}
def call(*args):
    if {when}:
        {first}
        os.kill(os.getpid(), signal.SIGKILL)
    return real(*args)
os.{call} = call
"""
RENAME = "args[1].endswith('.conllu')"
STEPS = {
    "half written": KILL.format(call="fsync", when="os.fstat(args[0]).st_size > 1e6", first=""),
    "before the rename": KILL.format(call="replace", when=RENAME, first=""),
    "after the rename": KILL.format(call="replace", when=RENAME, first="real(*args)"),
}
ROW = "1\tw{0}\t{1}\tX\t_\t_\t0\troot\t_\tPadding={2}\n\n"


def large_corpus(lemmas):
    """Too large to be rewritten at each correction."""
    return "".join(ROW.format(n, lemmas.get(n, "old"), "x" * 400) for n in range(1, 6001)).encode()


def correct(server, lemmas):
    for number, lemma in lemmas.items():
        assert server.call(f"sentences/{number}/words/1", {"lemma": lemma, "tag": "X"})[0] == 200


@pytest.mark.parametrize("step", STEPS)
def test_a_kill_in_the_middle_of_saving_loses_no_correction(serve, start, tmp_path, step):
    corpus, lemmas = tmp_path / "large.conllu", {1: "first", 3000: "middle", 6000: "last"}
    corpus.write_bytes(large_corpus({}))
    # The pause is made long, so that the save begins after the last correction on any machine.
    pause = "import morpho.workbench.review.review as r; r._PAUSE_SECONDS = 600"
    server = serve(corpus, prelude=STEPS[step] + pause)
    correct(server, {3000: "for a moment"})
    correct(server, lemmas)
    with pytest.raises(OSError):
        server.call("save", {})
    assert server.process.wait() == -signal.SIGKILL
    assert corpus.read_bytes() == large_corpus(lemmas if step == "after the rename" else {})

    status = start(corpus=corpus).post("save")
    assert corpus.read_bytes() == large_corpus(lemmas)
    assert (status["edits"], status["notices"], status["place"]["sentence"]) == (4, [], 6000)


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 0)])
def test_a_large_corpus_is_saved_in_a_pause_and_at_the_end(serve, tmp_path, stop, status):
    corpus = tmp_path / "large.conllu"
    corpus.write_bytes(large_corpus({}))
    interruptible = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    server = serve(corpus, prelude=interruptible)
    correct(server, {5: "early"})
    deadline = time.monotonic() + 60
    while server.call("status")[1]["corpus"]["unsaved"] and time.monotonic() < deadline:
        time.sleep(0.3)
    assert corpus.read_bytes() == large_corpus({5: "early"})
    correct(server, {7: "late"})
    server.process.send_signal(stop)
    assert (server.process.wait(), server.process.stderr.read()) == (status, "")
    assert corpus.read_bytes() == large_corpus({5: "early", 7: "late"})
    assert sorted(os.listdir(tmp_path)) == ["large.conllu", "large.conllu.review"]


def test_foreign_requests_and_large_ones_are_refused(serve, lexicon, corpus):
    server = serve("-m", lexicon, corpus, "--allow-host", "desk.test")
    before, own = corpus.read_bytes(), server.url.rstrip("/")
    for headers in [
        {"Host": "other.test"},
        {"Host": "localhost.other.test:80"},
        {"Host": "other.test", "Origin": "http://other.test"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ]:
        assert server.call("status", **headers)[0] == 403
        assert server.call("sentences/1/words/1", {"lemma": "a", "tag": "X"}, **headers)[0] == 403
    assert corpus.read_bytes() == before
    for headers in (
        {"Origin": own},
        {"Host": "localhost:9"},
        {"Host": "[::1]"},
        {"Host": "desk.test"},
    ):
        assert server.call("status", **headers)[0] == 200
    status, answer = server.call("tag", {"text": "a" * limits.MAX_REQUEST_BYTES})
    assert (status, answer["error"]) == (
        413,
        "a request may have 1,048,576 bytes; send it in parts",
    )


def test_what_cannot_be_served_is_explained(cli, lexicon, corpus, tmp_path):
    (tmp_path / "plain.txt").write_text("Not a corpus.\n")
    (tmp_path / "empty.conllu").write_text("")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for args, status, cause in [
            ([], 2, "name a model"),
            (["-m", lexicon, corpus, corpus], 2, "one corpus"),
            ([corpus, "-o", corpus], 2, "would be overwritten"),
            ([corpus, "--train", corpus], 2, "under review"),
            ([tmp_path / "none.conllu"], 1, "No such file"),
            ([tmp_path / "none.lexc"], 1, "no such file"),
            ([tmp_path / "empty.conllu"], 1, "expected a sentence"),
            (["-m", lexicon, tmp_path / "plain.txt"], 1, "plain.txt:1: a CoNLL-U row"),
            ([corpus, "--port", taken.getsockname()[1]], 1, "already in use"),
        ]:
            outcome = cli("serve", "--port", 0, *args)
            assert (outcome.status, cause in outcome.err) == (status, True), outcome.err
