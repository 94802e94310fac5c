# What jobs ask of a machine, and the clearing up after a run that was killed.

from pathlib import Path

from sisnet.experiment.jobs.locks import clear_stale_locks

if workflow.is_main_process:
    clear_stale_locks(Path.cwd())


def memory(megabytes):
    """A job's memory, doubled at each retry."""
    return lambda wildcards, attempt: megabytes * 2 ** (attempt - 1)


def minutes(limit):
    """A job's time limit."""
    return limit
