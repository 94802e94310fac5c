"""Copies of the last release and of the checkout, which run in this same Python environment."""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from timing import cpu_time

RELEASE = "3032231"
ROOT = Path(__file__).resolve().parents[2]
BIN = Path(sys.executable).parent


@dataclass
class Copy:
    folder: Path

    @property
    def kernels(self):
        return self.folder.parent / f"{self.folder.name}-kernels"

    def clear(self):
        """As on a new machine: no compiled kernels, and no results."""
        for folder in (self.kernels, self.folder / ".snakemake"):
            shutil.rmtree(folder, ignore_errors=True)
        # The report must go too, or Snakemake finds nothing to be done.
        for path in self.folder.glob("results/*"):
            if path.is_dir():
                shutil.rmtree(path)
            elif path.name != "README.md":
                path.unlink()

    def seconds(self, *command):
        """The CPU time of a command and of all that it starts."""
        own = {
            "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(self.folder / "workflow" / "src"),
            "NUMBA_CACHE_DIR": str(self.kernels),
        }
        start = cpu_time()
        done = subprocess.run(
            [*map(str, command)], cwd=self.folder, env=os.environ | own, capture_output=True
        )
        if done.returncode:
            sys.exit(f"{command} failed in {self.folder}:\n{(done.stdout + done.stderr).decode()}")
        return cpu_time() - start

    def make(self, *arguments):
        """Without installing anything."""
        installed = ("--old-file=.venv/installed", "--old-file=.venv/installed-test")
        return self.seconds("make", *installed, f"BIN={BIN}", *arguments)


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=ROOT)


@contextmanager
def both_copies():
    """The checkout as it is now, and then the release."""
    with tempfile.TemporaryDirectory() as name:
        now, then = Path(name, "now"), Path(name, "then")
        listed = git("ls-files", "-z", "--cached", "--others", "--exclude-standard").decode()
        for path in (one for one in listed.split("\0") if (ROOT / one).is_file()):
            (now / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / path, now / path)
        then.mkdir()
        subprocess.run(["tar", "-xC", then], input=git("archive", RELEASE), check=True)
        Path(name, "shared").symlink_to(ROOT.parent / "shared")
        copies = Copy(now), Copy(then)
        for copy in copies:
            copy.seconds(sys.executable, "-m", "compileall", "-q", "workflow/src")
        yield copies


def row(task, now, then):
    digits = 1 if now < 100 else 0
    return {
        "task": task,
        "sisnet": f"{now:.{digits}f} s",
        "peer": f"commit {RELEASE}",
        "peer_result": f"{then:.{digits}f} s",
        "ratio": f"{then / now:.2f}×",
    }
