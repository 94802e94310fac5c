"""Whole commands, with Python's start: the least of three turns each. The 100 series are epidemics
of the design, a third from each class, at N = 1,000. A forecast sees the first 12 of 21 counts.
"""

import sys
from dataclasses import replace

import yaml
from releases import ROOT, both_copies, row

from reference import write_counts
from sisnet.experiment.scenarios.fresh import fresh_epidemics
from sisnet.networks.classes import PUBLISHED_CLASSES

SISNET = (sys.executable, "-m", "sisnet")
FIRST = ("classify", "resources/examples/outbreak.csv", "--population", 1000, "--gamma", 0.2)


def design_series(count):
    """In units of the infectious period, so that they share one gamma."""
    config = yaml.safe_load((ROOT / "config.yaml").read_text("utf-8"))
    hypercube = {key: config[key] for key in ("population", "design", "seed")}
    drawn = (
        fresh_epidemics(name, count // 3 + 1, outbreaks=1, purpose="benchmark", hypercube=hypercube)
        for name in PUBLISHED_CLASSES
    )
    return [
        replace(series, times=series.times * scenario.gamma)
        for three in zip(*drawn, strict=True)
        for scenario, (series,) in three
    ][:count]


def in_turns(copies, arguments, *, cold=False):
    seconds = {}
    for copy in 3 * copies:
        if cold:
            copy.clear()
        seconds.setdefault(copy.folder, []).append(copy.seconds(*SISNET, *arguments))
    return map(min, seconds.values())


def measure():
    whole = design_series(100)
    begun = [replace(one, times=one.times[:12], counts=one.counts[:12]) for one in whole]
    with both_copies() as copies:
        first = in_turns(copies, FIRST, cold=True)
        rows = [row("The first `classify`, from an empty kernel cache", *first)]
        for command, series in (("classify", whole), ("forecast", begun)):
            path = write_counts(copies[0].folder.parent / f"{command}.csv", *series)
            arguments = (command, path, "--population", 1000, "--gamma", 1, "--jobs", 1)
            rows.append(row(f"`{command}` of 100 series", *in_turns(copies, arguments)))
    return rows
