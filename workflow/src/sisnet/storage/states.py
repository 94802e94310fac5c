"""Writing node states."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sisnet.runtime.arrays import Floats, Ints
from sisnet.storage.atomic import format_of, replacing
from sisnet.storage.tables import as_text


def write_states(path: str | Path, labels: Sequence[str], times: Floats, states: Ints) -> None:
    """Write 0/1 states under a header of `time` and the nodes; TSV where the name ends in .tsv."""
    delimiter = "\t" if format_of(path) == ".tsv" else ","
    line = np.full(2 * len(labels), ord(delimiter), np.uint8)
    with (
        replacing(path, is_text=True) as scratch,
        scratch.open("w", encoding="utf-8", newline="") as file,
    ):
        header = csv.writer(file, delimiter=delimiter, lineterminator="\n")
        header.writerow(["time", *map(as_text, labels)])
        for time, row in zip(times, states, strict=True):
            line[1::2] = row + ord("0")
            file.write(f"{time:.12g}{line.tobytes().decode()}\n")
