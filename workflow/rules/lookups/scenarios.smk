# The classification study's scenarios by name, known before any job runs.

import math
from functools import cache

from sisnet.experiment.scenarios.scenario import scenario_name
from sisnet.experiment.scenarios.user_table import read_scenario_table

CLASSIFICATION = settings.classification
SPLIT_SIZES = {"train": CLASSIFICATION.train_per_class, "test": CLASSIFICATION.test_per_class}
DESIGN_STEP = 100


def list_scenarios():
    """Rows of the user's table, or else the name, split and class that the design will give."""
    if CLASSIFICATION.scenario_table:
        with refusing_bad_input():
            return read_scenario_table(CLASSIFICATION.scenario_table, settings.population, CLASSES)
    return [
        {"name": scenario_name(name, split, number), "split": split, "network_class": name}
        for name in CLASSES
        for split, size in SPLIT_SIZES.items()
        for number in range(1, size + 1)
    ]


SCENARIOS = {row["name"]: row for row in list_scenarios()}
# Those of the config, unless a table has replaced the design.
TESTED_CLASSES = list(dict.fromkeys(row["network_class"] for row in SCENARIOS.values()))


@cache
def names_by_class(split):
    by_class = {}
    for name, row in SCENARIOS.items():
        if split in (None, row["split"]):
            by_class.setdefault(row["network_class"], []).append(name)
    return by_class


def scenario_names(split=None, per_class=None):
    """The names in one split or both, class by class, at most `per_class` of each."""
    return [name for names in names_by_class(split).values() for name in names[:per_class]]


def design_file(wildcards):
    """A table with this scenario's row, which stays as it is when other scenarios come or change.

    One table of them all, marked `ancient`, would not do: whenever it is due to be remade,
    Snakemake overlooks changed params in every job after it.
    """
    name = wildcards.scenario
    with refusing_bad_input():
        if name not in SCENARIOS:
            raise InputError(f"no scenario is named {name}; the first is {next(iter(SCENARIOS))}")
    if CLASSIFICATION.scenario_table:
        return f"results/classification/design/given-{name}.tsv"
    steps = math.ceil(int(name.rpartition("-")[2]) / DESIGN_STEP)
    network_class = SCENARIOS[name]["network_class"]
    return f"results/classification/design/first-{steps * DESIGN_STEP}-{network_class}.tsv"


def design_recipe(wildcards):
    """A row of the user's, or a class's hypercube and how many to take for each split."""
    kind, _, which = wildcards.part.partition("-")
    count, _, name = which.partition("-")
    own = class_named(SCENARIOS[which]["network_class"] if kind == "given" else name)
    recipe = {"source": source_digest(own.generator)}
    if kind == "given":
        return recipe | {"given": SCENARIOS[which] | own.network}
    size = {"network_class": name, "count": int(count)}
    return recipe | {"designed": size | HYPERCUBE | own.network}


def scenario_files(name, split=None, per_class=None):
    return [
        f"results/classification/scenarios/{one}/{name}" for one in scenario_names(split, per_class)
    ]
