"""The child of a fork can tag, whatever the parent's other threads were doing."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

PRELUDE = """
import os, random, signal, sys, threading, time
import morpho

TEXT = "Maria porta il pane nella casa. La vecchia Qwzxia lo sbarrava!"

def in_child(check):
    if not (child := os.fork()):
        signal.alarm(30)
        sys.exit(0 if check() else 1)
    assert os.waitpid(child, 0)[1] == 0

def in_thread(task):
    (thread := threading.Thread(target=task, daemon=True)).start()
    return thread
"""

BUSY = """
backend = sys.argv[2] or None
options = {"grammar": sys.argv[3]} if backend == "cg3" else {}
fresh = lambda: morpho.load(sys.argv[1]).with_tagger(backend=backend, options=options)
rng = random.Random(0)
# New words keep the tables growing. The child tags those that the thread was busy with.
texts = [" ".join("".join(rng.choices("aeiorstlN", k=7)) for _ in range(30)) for _ in range(5000)]
model, reference, done, stop = fresh(), fresh(), [], threading.Event()

def tag():
    while not stop.is_set():
        done.append(model.tag(texts[len(done) % len(texts)])[0][0].scores)

def agrees():
    text = f"{TEXT} {texts[len(done) % len(texts)]}"
    return model.tag(text) == reference.tag(text)

thread = in_thread(tag)
for _ in range(8):
    time.sleep(0.01)
    in_child(agrees)
stop.set()
thread.join()
assert agrees()
"""

OPENING = """
def linger(event, details):
    if event == "exec" and sys.argv[2] in repr(details[0]) and not importing.is_set():
        importing.set()
        time.sleep(0.3)

importing, model = threading.Event(), morpho.load(sys.argv[1])
sys.addaudithook(linger)
in_thread(lambda: model.tag(TEXT, particles=True))
assert importing.wait(30)
in_child(lambda: model.tag(TEXT, particles=True)[0][1].lemma == "portare")
"""

STUCK = """
from morpho.disambiguation.perceptron import Perceptron
from morpho.disambiguation.tagger.registry import BUILT_IN

class Waiting(Perceptron):
    is_in_disorder = False

    def disambiguate(self, sentence):
        assert not self.is_in_disorder
        if threading.current_thread() is not threading.main_thread():
            self.is_in_disorder = True
            inside.set()
            forked.wait()
            self.is_in_disorder = False
        return super().disambiguate(sentence)

BUILT_IN["perceptron"] = "__main__:Waiting"
inside, forked, model = threading.Event(), threading.Event(), morpho.load(sys.argv[1])
expected = model.tag(TEXT)
in_thread(lambda: model.tag(TEXT))
inside.wait()
in_child(lambda: model.tag(TEXT) == expected)
forked.set()
assert model.tag(TEXT) == expected
"""


def run(script, *arguments):
    command = [sys.executable, "-W", "ignore", "-c", PRELUDE + script, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    return done.returncode, done.stderr


@pytest.mark.parametrize("backend", ["", "cg3"])
def test_while_another_thread_tags(trained, peer, tmp_path, backend):
    if backend == "cg3":
        peer("vislcg3")
    (tmp_path / "g.cg3").write_text('DELIMITERS = "<.>" ;\nSELECT (S) ;\n')
    assert run(BUSY, trained, backend, tmp_path / "g.cg3") == (0, "")


@pytest.mark.parametrize(
    "module", ["disambiguation/tagger", "text/tokeniser", "analysis/guesser", "text/particles"]
)
def test_while_another_thread_opens_the_tagger(module):
    assert run(OPENING, "it", f"morpho/{module}") == (0, "")


def test_while_a_back_end_waits_for_the_thread_that_forks(trained):
    assert run(STUCK, trained) == (0, "")
