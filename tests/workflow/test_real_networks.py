"""The download rule, against a server on this machine."""

import hashlib
import os
import subprocess
import sys
import threading
import time
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from sisnet.experiment.config.networks import SOURCES, RealNetworkSettings
from sisnet.experiment.jobs.downloads import download
from sisnet.runtime.errors import InputError

ROOT = Path(__file__).resolve().parents[2]
CONTENT = b"1 2\n2 3\n"
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()
UNAVAILABLE = b"HTTP/1.0 503 Service Unavailable\r\n\r\n"
CUTS = {
    "length": b"HTTP/1.0 200 OK\r\nContent-Length: 8\r\n\r\n1 2",
    "chunked": b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n8\r\n1 2",
    "no length": b"HTTP/1.0 200 OK\r\n\r\n1 2",
}

# The real rule file, with a stand-in for the one network that the server has.
SNAKEFILE = f"""
from types import SimpleNamespace
from sisnet.experiment.config.networks import SOURCES, RealNetworkSettings

SOURCES["karate"] = SOURCES["karate"]._replace(sha256={CHECKSUM!r})
settings = SimpleNamespace(real_networks=RealNetworkSettings(**config))
ENVIRONMENT = {str(ROOT / "envs" / "sisnet.yaml")!r}
memory = minutes = lambda amount: amount

include: {str(ROOT / "workflow" / "rules" / "networks.smk")!r}

rule all:
    default_target: True
    input: real_network("karate"), real_network("dolphins")
"""


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if self.server.faults:
            self.wfile.write(self.server.faults.pop(0))
        else:
            super().do_GET()


@pytest.fixture
def faults():
    """Raw answers, which the server gives before it serves its folder."""
    return []


@pytest.fixture
def pauses(monkeypatch):
    monkeypatch.setattr(time, "sleep", (taken := []).append)
    return taken


@pytest.fixture
def server(tmp_path, monkeypatch, faults):
    """The address of a folder that holds karate.gml."""
    monkeypatch.setitem(os.environ, "no_proxy", "127.0.0.1")
    (folder := tmp_path / "served").mkdir()
    (folder / "karate.gml").write_bytes(CONTENT)
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as http:
        http.faults = faults
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


def test_the_rule_fetches_only_what_the_folder_lacks(server, tmp_path):
    (tmp_path / "Snakefile").write_text(SNAKEFILE, encoding="utf-8")
    (tmp_path / "dolphins.gml").touch()
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", "-c1", "--config", "folder=.", f"download={server}"],
        cwd=tmp_path, capture_output=True, text=True,
    )  # fmt: skip
    assert done.returncode == 0, done.stderr
    fetched = {path.name: path.read_bytes() for path in (tmp_path / "results/networks").iterdir()}
    assert fetched == {"karate.gml": CONTENT}


@pytest.mark.parametrize(
    ("name", "message"), [("karate.gml", f"has the checksum {CHECKSUM}"), ("absent.gml", "404")]
)
def test_a_wrong_or_absent_file_is_not_saved(server, pauses, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        download(f"{server}/{name}", tmp_path / name, SOURCES["karate"].sha256)
    assert not (tmp_path / name).exists()
    assert not pauses


def test_passing_faults_are_retried(server, faults, pauses, tmp_path):
    faults += [UNAVAILABLE, b"HTTP/1.0 429 Slow down\r\nRetry-After: 9000\r\n\r\n", b""]
    download(f"{server}/karate.gml", tmp_path / "saved", CHECKSUM)
    assert (tmp_path / "saved").read_bytes() == CONTENT
    assert pauses == [1, 60, 4]


@pytest.mark.parametrize(
    ("fault", "message"),
    [(UNAVAILABLE, "503"), *((cut, "connection was cut") for cut in CUTS.values())],
    ids=["unavailable", *CUTS],
)
def test_a_lasting_fault_is_named(server, faults, pauses, tmp_path, fault, message):
    faults += [fault] * 4
    with pytest.raises(InputError, match=f"in 4 tries: .*{message}"):
        download(f"{server}/karate.gml", tmp_path / "saved", CHECKSUM)
    assert not (tmp_path / "saved").exists()


def test_a_file_past_the_limit_is_refused_as_such(server, tmp_path, monkeypatch):
    monkeypatch.setattr("sisnet.experiment.jobs.downloads._MAX_BYTES", len(CONTENT) - 1)
    with pytest.raises(InputError, match="more than 7 bytes"):
        download(f"{server}/karate.gml", tmp_path / "saved", CHECKSUM)


def test_checksums_are_those_of_the_published_files(shared_data):
    settings = RealNetworkSettings(folder=str(shared_data / "networks"), download=False)
    for name, source in SOURCES.items():
        assert hashlib.sha256(settings.local_file(name).read_bytes()).hexdigest() == source.sha256
