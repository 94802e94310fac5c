"""Whose locks may be cleared. test_faults.py kills and resumes real runs."""

import errno
import fcntl
import json
import os
import socket
import subprocess
import sys

import pytest

from sisnet.experiment.jobs.locks import clear_stale_locks
from sisnet.storage.bundle import BUNDLE

RUN = """
import sys
from pathlib import Path
from sisnet.experiment.jobs.locks import clear_stale_locks

clear_stale_locks(Path.cwd())
for path in map(Path, sys.argv[1:]):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("results/provenance.json")
print(flush=True)
input()
"""
LEFT = [".snakemake/locks/0.output.lock", "results/deep/.12.partial.rates.tsv"]


@pytest.fixture
def run(tmp_path):
    """A live run in `tmp_path`, with a lock and a scratch file."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", RUN, *LEFT], cwd=tmp_path, **pipes) as process:
        process.stdout.readline()
        yield process
        process.kill()


@pytest.fixture
def killed(run):
    run.kill()
    run.wait()
    return run


def left(folder):
    return [name for name in LEFT if (folder / name).exists()]


def change_owner(folder, **changes):
    for path in folder.glob(".snakemake/locks/*.owner"):
        path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def no_flock(*_):
    raise OSError(errno.ENOSYS, "Function not implemented")


FLOCKS = pytest.mark.parametrize(
    "flock", [fcntl.flock, lambda *_: None, no_flock], ids=["shared", "always granted", "absent"]
)


@FLOCKS
def test_a_run_killed_on_this_host_is_cleared_up(killed, tmp_path, monkeypatch, flock):
    monkeypatch.setattr(fcntl, "flock", flock)
    assert clear_stale_locks(tmp_path) is None
    assert left(tmp_path) == []


@FLOCKS
def test_a_live_run_is_left_alone(run, tmp_path, monkeypatch, flock):
    monkeypatch.setattr(fcntl, "flock", flock)
    note = clear_stale_locks(tmp_path)
    assert left(tmp_path) == LEFT
    assert f"process {run.pid} on" in note and "is alive" in note


def test_a_run_on_another_host_is_left_alone_and_named(killed, tmp_path, monkeypatch):
    """From there, a live run looks like this dead one: no process, and a free flock."""
    first = socket.gethostname()
    monkeypatch.setattr(socket, "gethostname", lambda: "second-login-node")
    note = clear_stale_locks(tmp_path)
    assert left(tmp_path) == LEFT
    assert f"process {killed.pid} on {first}" in note and "--unlock" in note


def test_a_live_run_in_another_container_is_left_alone(run, tmp_path):
    change_owner(tmp_path, pid=2**22 + 1)
    assert "is alive" in clear_stale_locks(tmp_path)
    assert left(tmp_path) == LEFT


def test_a_process_that_inherited_the_number_is_no_obstacle(killed, tmp_path):
    change_owner(tmp_path, pid=os.getpid(), since=1e9)
    clear_stale_locks(tmp_path)
    assert left(tmp_path) == []


@pytest.mark.parametrize("spoil", [os.remove, lambda path: os.truncate(path, 9)])
def test_locks_of_an_unknown_owner_stay(killed, tmp_path, spoil):
    for path in tmp_path.glob(".snakemake/locks/*.owner"):
        spoil(path)
    note = clear_stale_locks(tmp_path)
    assert left(tmp_path) == LEFT
    assert "--unlock" in note


def test_snakemake_heeds_a_dry_run_and_another_host(killed, tmp_path):
    def snakemake(*arguments):
        command = [sys.executable, "-m", "snakemake", "--snakefile", BUNDLE / "Snakefile"]
        command += ["results/provenance.json", "--cores=1", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    before = set(tmp_path.glob(".snakemake/locks/*"))
    planned = snakemake("--dry-run")
    assert left(tmp_path) == LEFT
    assert planned.returncode == 0 and "locked by a killed run" in planned.stderr

    change_owner(tmp_path, host="first-login-node")
    refused = snakemake()
    assert refused.returncode and "start again on first-login-node" in refused.stderr
    assert left(tmp_path) == LEFT
    assert set(tmp_path.glob(".snakemake/locks/*")) == before
