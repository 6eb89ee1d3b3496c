import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from morpho.cli.main import main


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """The whole suite runs on every core, unless `-n` says otherwise. Named tests start at once."""
    option = config.option
    is_worker = hasattr(config, "workerinput")
    if config.pluginmanager.hasplugin("xdist") and not (is_worker or option.file_or_dir):
        if option.numprocesses is None and not (option.usepdb or option.capture == "no"):
            option.numprocesses = "auto"
        if option.numprocesses and option.dist == "no":
            # A worker takes tests that stand together, so few fixtures are made twice.
            option.dist = "worksteal"
    return (yield)


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    """Neither a test nor a program that it starts writes to the user's cache folder."""
    with pytest.MonkeyPatch.context() as patch:
        folder = tmp_path_factory.mktemp("cache")
        patch.setenv("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME", str(folder))
        yield


class Outcome(NamedTuple):
    out: str
    err: str
    status: int


@pytest.fixture(scope="session")
def cli():
    """Run the `morpho` command in this process."""

    def run(*args, stdin=""):
        content = stdin.encode() if isinstance(stdin, str) else stdin
        source, out, err = (
            io.TextIOWrapper(io.BytesIO(initial), encoding="utf-8")
            for initial in (content, b"", b"")
        )
        with mock.patch.multiple(sys, stdin=source, stdout=out, stderr=err):
            try:
                status = main([str(arg) for arg in args])
            except SystemExit as stop:
                status = stop.code
        out.flush()
        err.flush()
        return Outcome(out.buffer.getvalue().decode(), err.buffer.getvalue().decode(), status)

    return run


@pytest.fixture(scope="session")
def data():
    """The folder of outside data: real lists, grammars and treebanks."""
    folder = os.environ.get("MORPHO_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("MORPHO_DATA does not name the folder of outside data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def peer():
    """Find another program, or skip the test."""

    def find(name):
        return shutil.which(name) or pytest.skip(f"{name} is not installed")

    return find


@pytest.fixture
def shell(peer, tmp_path, monkeypatch):
    """Runs a command line in a scratch folder. A test is skipped if it names a missing peer."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)

    def run(command, stdin=""):
        for program in re.findall(
            r"(?:^|[;|] *)((?:hfst|fst|lt-|cg-|foma|flookup|lexd|hunspell)\S*)", command
        ):
            peer(program)
        command = [peer("bash"), "-eo", "pipefail", "-c", command]
        done = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8")
        assert not done.returncode, done.stderr
        return done.stdout

    return run
