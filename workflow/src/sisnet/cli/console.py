"""Warnings and progress on standard error."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sisnet.runtime.parallel import Progress

_SECONDS_BETWEEN_LINES = 5.0


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def warn(message: str) -> None:
    tell(f"warning: {message}")


class _Once(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self._said:
            self._said.add(message)
            tell(message)


@contextmanager
def telling_notes() -> Iterator[None]:
    """What the library logs, such as that it is compiling, is told once."""
    log, handler = logging.getLogger("sisnet"), _Once()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


@contextmanager
def progress(task: str) -> Iterator[Progress]:
    """Yield a callback for the share done: a bar on a terminal, else a line now and then."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress as Bar

        with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            row = bar.add_task(task, total=1.0)
            yield lambda share: bar.update(row, completed=share)
        return

    last_line = time.monotonic()

    def report(share: float) -> None:
        nonlocal last_line
        if share < 1 and time.monotonic() - last_line >= _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            tell(f"{task}: {share:.0%}")

    yield report
