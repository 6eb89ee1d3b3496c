"""`morpho tag --dask` on a real cluster of two worker processes, on the loopback interface."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

distributed = pytest.importorskip("distributed")

TAG = [
    "tag",
    "-m",
    Path(__file__).parents[1] / "fixtures/tagger-v1.morpho",
    "--statistics=perceptron",
]


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as started:  # fmt: skip
        yield started


@pytest.fixture
def files(tmp_path):
    for number in range(30):
        text = f"Maria porta {number} libri nella casa. La porta è rossa.\n" * 200
        (tmp_path / f"{number:02}.txt").write_text(text, "utf-8")
    return sorted(tmp_path.iterdir())


def test_workers_write_the_files(cli, cluster, files, tmp_path):
    address = cluster.scheduler_address
    assert cli(*TAG, *files, "--dask", address, "--output-dir", tmp_path / "out") == ("", "", 0)
    cli(*TAG, *files, "--output-dir", tmp_path / "here")
    for name in (f"{path.stem}.conllu" for path in files):
        assert (tmp_path / "out" / name).read_bytes() == (tmp_path / "here" / name).read_bytes()


def test_a_workers_warning_reaches_the_user(cli, cluster, tmp_path):
    (tmp_path / "old.txt").write_bytes("È già qui.".encode("cp1252"))
    options = "--dask", cluster.scheduler_address, "--output-dir", tmp_path / "out"
    assert "read as Windows-1252" in cli(*TAG, tmp_path / "old.txt", *options).err


def test_a_bad_file_is_reported(cli, cluster, tmp_path):
    (tmp_path / "bad.conllu").write_text("1\ta\n")
    result = cli(*TAG, tmp_path / "bad.conllu", "--dask", cluster.scheduler_address)
    assert result.status == 1
    assert "bad.conllu:1: a CoNLL-U row" in result.err


def test_the_output_survives_the_death_of_every_worker(cli, cluster, files):
    command = [sys.executable, "-m", "morpho", *TAG, *files, "--dask", cluster.scheduler_address]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as tag:
        # The command now waits on the full pipe, with most batches still to do.
        output = tag.stdout.read(100)
        for nanny in cluster.workers.values():
            os.kill(nanny.pid, signal.SIGKILL)
        output += tag.stdout.read()
    assert tag.returncode == 0
    assert output.decode() == cli(*TAG, *files).out


def test_a_cluster_without_workers_is_waited_for_aloud(tmp_path):
    (tmp_path / "a.txt").write_text("Maria porta libri.")
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as empty:  # fmt: skip
        command = [sys.executable, "-m", "morpho", *TAG, "a.txt", "--dask", empty.scheduler_address]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=tmp_path, text=True, **pipes) as process:
            said = process.stderr.readline()
            empty.scale(1)
            assert "\tportare\t" in process.stdout.read()
    assert "has no worker; waiting for one" in said
