"""However `tag --jobs` is stopped, it ends and leaves no process."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial

import pytest

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")

PATIENCE = 60
KILLED = b"morpho: error: a worker process was killed, perhaps for lack of memory\n"
# A spawned worker runs this file too, under another name, before any code of morpho's.
SCRIPT = """
import multiprocessing, os, signal, sys

def at_start():
    {at_start}

class Swallowing:
    def __init__(self, module):
        self.module = module

    def find_spec(self, name, *_):
        if name == self.module:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                pass

if __name__ == "__main__":
    from morpho.cli.main import main

    {at_first}
    multiprocessing.set_start_method("{method}")
    os.register_at_fork(after_in_child=at_start)
    sys.exit(main())
at_start()
"""


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Command(subprocess.Popen):
    """It has a process group of its own, as in a terminal."""

    def group(self):
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error, ProcessLookupError):
                if os.getpgid(process.pid) == self.pid and process.status() != "zombie":
                    found.append(process)
        return found

    def workers(self):
        others = [each for each in self.group() if each.pid != self.pid]
        return [each for each in others if "resource_tracker" not in " ".join(each.cmdline())]

    def feed(self):
        self.stdin.write(b"la casa\n\n")

    def outcome(self):
        status = self.wait(PATIENCE)
        until(lambda: not self.group())
        return status, self.stderr.read()


@pytest.fixture(params=["fork", "spawn"])
def start(request, trained, tmp_path):
    started = []

    def run(*arguments, at_start="pass", at_first="pass"):
        script = SCRIPT.format(method=request.param, at_start=at_start, at_first=at_first)
        (tmp_path / "run.py").write_text(script)
        command = Command(
            [sys.executable, "run.py", "tag", "-m", trained, "--jobs", "2", *arguments],
            **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
            bufsize=0,
            cwd=tmp_path,
            env=os.environ | {"TMPDIR": str(tmp_path)},
            start_new_session=True,
            # A job in the background of a script ignores Ctrl-C, and its children would too.
            preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
        )
        started.append(command)
        return command

    yield run
    for command in started:
        with command:
            for process in command.group():
                process.kill()


@pytest.fixture
def long_file(tmp_path):
    (tmp_path / "long.txt").write_text("Maria porta il pane nella casa.\n" * 50_000)
    return "long.txt"


@pytest.fixture(params=["a pipe that pauses", "a file, with the output left unread"])
def running(request, start, long_file):
    command = start() if "pauses" in request.param else start(long_file)
    command.feed()
    assert command.stdout.read(1) == b"#"
    return command


def test_the_output_is_that_of_one_process(cli, start, trained, tagged, tmp_path):
    (corpus := tmp_path / "c.conllu").write_text(tagged.read_text("utf-8") * 150, "utf-8")
    command = start(corpus)
    assert command.stdout.readall().decode() == cli("tag", "-m", trained, corpus).out
    assert command.outcome() == (0, b"")


def test_no_input_is_no_fault(start):
    command = start()
    command.stdin.close()
    assert command.outcome() == (0, b"")


@pytest.mark.parametrize("send", [os.kill, getattr(os, "killpg", None)], ids=["parent", "group"])
def test_ctrl_c(running, send):
    send(running.pid, signal.SIGINT)
    assert running.outcome() == (130, b"")


def test_ctrl_c_while_the_workers_start(start):
    assert start(at_start="os.killpg(0, signal.SIGINT)").outcome() == (130, b"")


@pytest.mark.parametrize("module", ["candidates", "perceptron", "tagger.parallel"])
def test_ctrl_c_that_an_import_swallows_as_a_kernels_does(start, module):
    hook = f"sys.meta_path.insert(0, Swallowing('morpho.disambiguation.{module}'))"
    assert start(at_first=hook).outcome() == (130, b"")


def test_a_closed_output(running):
    running.stdout.close()
    assert running.outcome() == (0, b"")


def test_a_killed_worker(running):
    running.workers()[-1].kill()
    assert running.outcome() == (1, KILLED)


def test_a_worker_that_is_killed_as_it_starts(start, long_file):
    command = start(long_file, at_start="os.kill(os.getpid(), signal.SIGKILL)")
    assert command.outcome() == (1, KILLED)


def test_a_killed_worker_leaves_no_partial_file(start, tmp_path):
    os.mkfifo(tmp_path / "endless")
    command = start("endless", "--output-dir", "out")
    with open(tmp_path / "endless", "w") as text:
        print("Maria porta il pane nella casa.\n" * 20_000, file=text, flush=True)
        command.workers()[0].kill()
        assert command.outcome() == (1, KILLED)
    assert os.listdir(tmp_path / "out") == []


def test_a_killed_parent(running):
    running.kill()
    assert running.outcome() == (-signal.SIGKILL, b"")


def test_a_back_ends_program_and_files_go_with_the_workers(start, peer, long_file, tmp_path):
    peer("vislcg3")
    (tmp_path / "g.cg3").write_text('DELIMITERS = "<.>" ;\nSELECT (S) ;\n')
    command = start(long_file, "--backend", "cg3", "-O", "grammar=g.cg3")
    assert command.stdout.read(1) == b"#"
    command.send_signal(signal.SIGINT)
    assert command.outcome() == (130, b"")
    assert list(tmp_path.glob("morpho-cg3-*")) == []
