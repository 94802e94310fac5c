"""Clearing up after a run that was killed, so that the same command resumes it.

Snakemake's locks are files that outlive a killed run and do not say whose they are. So each run
signs its name beside them, where Snakemake removes it with them.
"""

import atexit
import fcntl
import json
import os
import socket
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from sisnet.runtime.errors import InputError
from sisnet.storage.atomic import write_text

# The names that `atomic.replacing` gives to files that are still being written.
_SCRATCH = ".[0-9]*.partial.*"
_UNLOCK = "give this command once with --unlock, and then again without"


class _Owner(NamedTuple):
    user: str
    host: str
    pid: int
    since: float

    def __str__(self) -> str:
        since = time.strftime("%Y-%m-%d %H:%M", time.localtime(self.since))
        return f"{self.user}'s run of {since} (process {self.pid} on {self.host})"

    @property
    def is_here(self) -> bool:
        return self.host == socket.gethostname()

    def is_running_here(self) -> bool:
        try:
            process = psutil.Process(self.pid)
            # A younger process has only inherited the number.
            return process.create_time() <= self.since and process.status() != psutil.STATUS_ZOMBIE
        except psutil.Error as error:
            return not isinstance(error, psutil.NoSuchProcess)


def clear_stale_locks(folder: Path, *, dry_run: bool = False) -> str | None:
    """Remove the locks and scratch files of runs that died on this host, and sign for this run.

    Returns a note on the locks that stay. A dry run only looks.
    """
    state, note = folder / ".snakemake", None
    # A folder that cannot be written is Snakemake's to report.
    with (
        suppress(OSError, InputError),
        nullcontext(False) if dry_run else _taking_part(state) as shared,
    ):
        # A run signs before it locks, so in this order no lock is seen without its owner.
        locks = list(state.glob("locks/*.lock"))
        owners = {path: _read_owner(path) for path in state.glob("locks/[!.]*.owner")}
        obstacle = _obstacle(list(owners.values()), shared)
        if not (obstacle or dry_run):
            scratch = (folder / "results").rglob(_SCRATCH) if locks else ()
            for path in (*scratch, *locks, *owners):
                path.unlink(missing_ok=True)
        elif locks:
            note = f"{folder} is locked by {obstacle or 'a killed run. A real run will clear up'}"
    return note


@contextmanager
def _taking_part(state: Path) -> Iterator[bool]:
    """Yield whether another run holds the folder's `flock`; then share it until exit, and sign.

    That shows a run in another container, and lets only one run clear up at a time. A granted
    `flock` proves nothing, as on many shared file systems each node has its own.
    """
    (state / "locks").mkdir(parents=True, exist_ok=True)
    alive = os.open(state / "alive", os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        shared = False
    except OSError as error:
        shared = isinstance(error, BlockingIOError)
    try:
        yield shared
    finally:
        with suppress(OSError):
            fcntl.flock(alive, fcntl.LOCK_SH)
        owner = _Owner(psutil.Process().username(), socket.gethostname(), os.getpid(), time.time())
        signature = state / "locks" / f"{uuid.uuid4().hex}.owner"
        write_text(signature, json.dumps(owner._asdict()))
        atexit.register(signature.unlink, missing_ok=True)


def _obstacle(owners: list[_Owner | None], shared: bool) -> str | None:
    """Whose the locks may be, and what to do; None if all their owners are known to be dead."""
    for owner in filter(None, owners):
        if not owner.is_here:
            return (
                f"{owner}, which cannot be seen from here. If it was killed, start again on "
                f"{owner.host}; or make sure that it and its jobs have ended, {_UNLOCK}"
            )
        if owner.is_running_here():
            return f"{owner}, which is alive. Wait for it, or stop it"
    if shared:
        return "a run that is alive. Wait for it, or stop it"
    if not owners or None in owners:
        return f"a run that left no name. Make sure that it and its jobs have ended, {_UNLOCK}"
    return None


def _read_owner(path: Path) -> _Owner | None:
    try:
        return _Owner(**json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
