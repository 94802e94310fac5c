"""The workflow's results for a user's own file."""

from collections.abc import Sequence
from typing import Any

import pandas as pd


def classification_table(
    results: Sequence[dict[str, Any]], read: Sequence[str], left_out: Sequence[Exception]
) -> pd.DataFrame:
    """One row for each of the objects that `sisnet classify --json` or `sisnet fit --json` prints.

    The first row also says what was read, and which series were left out and why.
    """
    table = pd.DataFrame(
        {"series": result["series"]}
        | {f"p_{name}": share for name, share in result.get("probabilities", {}).items()}
        | (
            {"summary": " ".join(result["summary"]), "unequal_contacts": result["unequal_contacts"]}
            if "summary" in result
            else {}
        )
        | {
            f"{name}_{end}": value
            for name, ends in result["parameters"].items()
            for end, value in ends.items()
        }
        | {"fit_p_value": result["fit"]["p_value"], "fit_ok": result["fit"]["ok"]}
        | {"warnings": " ".join(result["warnings"])}
        | {"observation": result["observation"]}
        | {
            f"if_missed_{name}": share
            for name, share in result.get("if_missed", {}).get("probabilities", {}).items()
        }
        | {"contacts": result["contacts"], "mostly_prior": ", ".join(result["mostly_prior"])}
        for result in results
    )
    blanks = [""] * (len(table) - 1)
    return table.assign(
        read=[" ".join(read), *blanks], left_out=[". ".join(map(str, left_out)), *blanks]
    )
