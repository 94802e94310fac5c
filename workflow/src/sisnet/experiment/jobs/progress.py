"""A short account of a run on the terminal. Snakemake's own log file keeps the whole one."""

import logging
import time
from typing import TextIO

# Snakemake's names for what it says of every job and at the start.
_ROUTINE = {"job_info", "group_info", "job_started", "job_finished", "resources_info", "run_info"}
_STEP_PERCENT = 10


class ProgressOnly(logging.Filter):
    """Lets warnings and errors through, and shows progress in place of the routine messages."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__()
        self._stream, self._began = stream, time.monotonic()
        self._is_running, self._shown = False, -1

    def filter(self, record: logging.LogRecord) -> bool:
        event = getattr(getattr(record, "event", None), "value", None)
        if event == "progress":
            self._show(vars(record)["done"], vars(record)["total"])
            return False
        if event == "run_info":
            self._is_running = True
            print("Running. The first jobs compile, and take longest.", file=self._stream)
        return record.levelno > logging.INFO or not (self._is_running or event in _ROUTINE)

    def _show(self, done: int, total: int) -> None:
        """One line that changes on a terminal; elsewhere a line at every tenth."""
        percent = 100 * done // total
        minutes, seconds = divmod(round(time.monotonic() - self._began), 60)
        line = f"{done} of {total} jobs done ({percent}%) in {minutes}:{seconds:02}"
        if self._stream.isatty():
            # The cursor goes back, so that the next line or an error writes over this one.
            print(line, end="\r" if done < total else "\n", file=self._stream, flush=True)
        elif percent // _STEP_PERCENT > self._shown:
            self._shown = percent // _STEP_PERCENT
            print(line, file=self._stream, flush=True)


def show_progress_only(logger: logging.Logger) -> None:
    """Filter what Snakemake's logger sends to the terminal."""
    for handler in logger.handlers:
        if isinstance(handler, logging.StreamHandler) and not hasattr(handler, "baseFilename"):
            handler.addFilter(ProgressOnly(handler.stream))
