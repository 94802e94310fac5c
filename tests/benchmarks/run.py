"""`make bench`: measure beside the peers, and write docs/benchmarks.md.

Name modules of this folder as arguments to renew their sections alone.
"""

import os
import platform
import re
import sys
from importlib import import_module
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOPICS = {
    "simulator": "Simulating",
    "likelihood": "The likelihood",
    "counts": "Classifying and forecasting",
    "growth": "How `fit` grows",
    "filtering": "The filter",
    "recorded_counts": "Counts as they are collected",
    "reconstruction": "Links from node states",
    "comparing": "Comparing networks",
    "rewiring": "Metrics and rewiring",
    "readers": "Reading files",
    "release_commands": "The commands beside the last release",
    "release_workflow": "The workflow beside the last release",
}
HEADINGS = {
    "task": "Task",
    "sisnet": "sisnet",
    "peer": "Peer",
    "peer_result": "Its result",
    "ratio": "Ratio",
}


def processor():
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    names = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def section(topic):
    module = import_module(topic)
    rows = module.measure()
    keys = [key for key in HEADINGS if any(row.get(key) for row in rows)]
    lines = [
        map(HEADINGS.get, keys),
        ["---"] * len(keys),
        *([row.get(key, "") for key in keys] for row in rows),
    ]
    table = "".join(f"| {' | '.join(cells)} |\n" for cells in lines)
    text = f"## {TOPICS[topic]}\n\n{module.__doc__.strip()}\n\n{table}"
    print(text, flush=True)
    return text


def main():
    # One core for everyone; numpy reads this when it loads.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    sys.path.append(str(HERE.parent))
    page = HERE.parents[1] / "docs" / "benchmarks.md"
    kept = re.findall(r"^(## (.*)\n(?:(?!## ).*\n)*)", page.read_text("utf-8"), re.MULTILINE)
    sections = {title: text for text, title in kept}
    sections |= {TOPICS[topic]: section(topic) for topic in sys.argv[1:] or TOPICS}
    head = (
        "# Benchmarks\n\n`make bench` writes this page, and `make bench TOPICS=growth` one "
        "section. Unless a section says\notherwise, times are CPU time on one core, with the "
        f"kernels compiled. Each row is measured in one run,\non {processor()} with "
        f"Python {platform.python_version()}. Other work on the machine can slow a time by "
        "half, so compare within a row.\n"
    )
    texts = [head, *(sections[title] for title in TOPICS.values())]
    page.write_text("\n".join(text.rstrip() + "\n" for text in texts), "utf-8")


if __name__ == "__main__":
    main()
