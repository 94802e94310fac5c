"""Where the benchmarks and the studies outside the workflow keep their tables."""

from pathlib import Path

import pandas as pd

PUBLISHED = Path(__file__).resolve().parents[1] / "docs" / "published"


def publish(folder, name, rows):
    """Write and show a table. `make docs` then renews the pages that quote it."""
    table = pd.DataFrame(rows)
    (PUBLISHED / folder).mkdir(exist_ok=True)
    table.to_csv(PUBLISHED / folder / f"{name}.tsv", sep="\t", index=False, float_format="%.4g")
    print(table.to_string(index=False), flush=True)
