"""How these readers differ from a release's, on generated tables.

    python tests/verification/reading_study.py COMMIT FOLDER [TABLES]

It prints each kind of difference with some examples, which stay in FOLDER.
"""

import json
import os
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import generated_tables
import numpy as np

ROOT = Path(__file__).parents[2]
KINDS = ("counts", "counts", "states", "edges")


def reading(path):
    from sisnet.readers.counts.read import read_counts
    from sisnet.readers.networks.read import read_network
    from sisnet.readers.states.read import read_states

    if path.name.startswith("states"):
        found = read_states(path)
        return {"states": found.states.tolist(), "labels": found.labels, "times": str(found.times)}
    if path.name.startswith("edges"):
        found = read_network(path)
        return {"links": found.graph.links.tolist(), "labels": found.labels}
    series = read_counts(path, population=9000)
    fields = (
        "name",
        "kind",
        "times",
        "counts",
        "tested",
        "forecast_times",
        "blank_times",
        "time_unit",
        "origin",
    )
    found = {field: [str(getattr(one, field)) for one in series] for field in fields}
    return found | {"warnings": sorted({gist(line) for one in series for line in one.warnings})}


def gist(message):
    return re.sub(r"'[^']*'|\d+ [A-Z][a-z]+ \d+|\d+", "_", message.rpartition(".csv")[2])[:70]


def read_all(folder):
    from sisnet.runtime.errors import InputError

    found = {}
    for path in sorted(folder.glob("*.csv")):
        try:
            found[path.name] = reading(path)
        except InputError as error:
            found[path.name] = gist(str(error))
        except Exception as error:
            found[path.name] = f"CRASH {error!r}"[:70]
    print(json.dumps(found))


def differences(old, new):
    if isinstance(new, str):
        yield from [f"now refused{new}"] * (isinstance(old, dict) or "CRASH" in new)
    elif isinstance(old, str):
        yield f"now read, and was refused{old}"
    else:
        if fields := [name for name in new if name != "warnings" and old[name] != new[name]]:
            yield f"differs in {', '.join(fields)}"
        yield from (
            f"new warning: {one}"
            for one in set(new.get("warnings", ())) - set(old.get("warnings", ()))
        )
        yield from (
            f"lost warning: {one}"
            for one in set(old.get("warnings", ())) - set(new.get("warnings", ()))
        )


def main(commit, folder, tables=6000):
    folder, rng = Path(folder), np.random.default_rng(0)
    (folder / "release").mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", commit, "workflow/src"], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder / "release"], input=archive, check=True)
    for number in range(int(tables)):
        kind = KINDS[number % len(KINDS)]
        text = generated_tables.written(getattr(generated_tables, kind)(rng), rng)
        (folder / f"{kind}_{number}.csv").write_text(text, encoding="utf-8", newline="")
    old, new = (
        json.loads(
            subprocess.check_output(
                [sys.executable, __file__, folder],
                env=os.environ | {"PYTHONPATH": str(root / "workflow" / "src")},
            )
        )
        for root in (folder / "release", ROOT)
    )
    found = defaultdict(list)
    for name in new:
        for difference in [*differences(old[name], new[name])] or [
            "the same" if isinstance(new[name], dict) else "refused by both"
        ]:
            found[name.partition("_")[0], difference].append(name)
    for (kind, difference), names in sorted(found.items()):
        print(f"{kind} {len(names):5} {difference}: {' '.join(names[:3])}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else read_all(Path(sys.argv[1]))
