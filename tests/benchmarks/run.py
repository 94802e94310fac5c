"""`make bench`: measure beside the peers, and write the tables in docs/published/benchmarks.

Name modules of this folder as arguments to renew their tables alone. Each module's docstring has
its method. Unless that says otherwise, times are CPU time on one core, with the kernels compiled.
A row is measured in one run. Other work can slow a time by half, so compare within a row.
"""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

TOPICS = (
    "simulator",
    "likelihood",
    "counts",
    "growth",
    "filtering",
    "recorded_counts",
    "reconstruction",
    "comparing",
    "rewiring",
    "readers",
    "release_commands",
    "release_workflow",
)
COLUMNS = ("task", "sisnet", "peer", "peer_result", "ratio")


def processor():
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    names = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def main():
    # One core for everyone; numpy reads this when it loads.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    sys.path.append(str(Path(__file__).resolve().parents[1]))
    from published import publish

    machine = {"machine": f"{processor()}, Python {platform.python_version()}"}
    for topic in sys.argv[1:] or TOPICS:
        rows = import_module(topic).measure()
        keys = [key for key in COLUMNS if any(row.get(key) for row in rows)]
        publish(
            "benchmarks", topic, [{key: row.get(key, "") for key in keys} | machine for row in rows]
        )


if __name__ == "__main__":
    main()
