"""The CPU time of all processes, on all cores and from an empty kernel cache. Each version runs its
own studies and tests, and there are more of both now. This section takes about 40 minutes.
"""

import sys

from releases import both_copies, row

SNAKEMAKE = (sys.executable, "-m", "snakemake", "--cores", "all")
PUBLISHED = ("--configfile", "resources/paper.yaml", "--config", "studies=[classification]")
MANY = "classification={train_per_class: 6000, test_per_class: 6000}"


def classification(copy, *config):
    """The release has no such target, and needs none, as it has no sweep."""
    has_target = "rule classification:" in (copy.folder / "Snakefile").read_text("utf-8")
    return copy.seconds(*SNAKEMAKE, *["classification"] * has_target, *PUBLISHED, *config)


TASKS = {
    "`make run`": lambda copy: copy.make("run"),
    "`make test`": lambda copy: copy.make("test"),
    "The classification study at the published size, without its sweep": classification,
}


def measure():
    rows = []
    with both_copies() as copies:
        for title, task in TASKS.items():
            for copy in copies:
                copy.clear()
            rows.append(row(title, *map(task, copies)))
            print(rows[-1], file=sys.stderr)
        copies[0].clear()
        batched = classification(copies[0], "classification={scenarios_per_job: 20}")
        rows.append({"task": "The same with `scenarios_per_job: 20`", "sisnet": f"{batched:.0f} s"})
        copies[0].clear()
        seconds = copies[0].seconds(*SNAKEMAKE, "--dry-run", "--config", MANY)
    return [*rows, {"task": "A dry run of 36,000 scenarios", "sisnet": f"{seconds:.1f} s"}]
