# The files of all the classification study's scenarios: one for each, or one for each batch.

from sisnet.experiment.classification.settings import FEWEST_TRAINING_SCENARIOS, batch_size

BATCH_SIZE = CLASSIFICATION.scenarios_per_job or batch_size(len(SCENARIOS))
BATCH = "results/classification/batches/{network_class}/{split}-{first}"


wildcard_constraints:
    split="|".join(SPLIT_SIZES),


def study_files(name, split=None):
    """Those of one split or of both, class by class."""
    if BATCH_SIZE == 1:
        return scenario_files(name, split)
    return [
        f"{BATCH}/{name}".format(network_class=network_class, split=part, first=first)
        for network_class in TESTED_CLASSES
        for part in ([split] if split else SPLIT_SIZES)
        for first in range(1, len(names_by_class(part).get(network_class, ())) + 1, BATCH_SIZE)
    ]


def batch_recipe(wildcards):
    """The user's rows; or the hypercube up to the batch's end, of which it takes the last `size`."""
    first, own = int(wildcards.first), class_named(wildcards.network_class)
    names = names_by_class(wildcards.split).get(own.name, [])[first - 1 : first - 1 + BATCH_SIZE]
    with refusing_bad_input():
        if not first or not names:
            raise InputError(f"{own.name} has no {wildcards.split} scenario number {first}")
    recipe = {"source": source_digest(own.generator), "size": len(names)}
    if CLASSIFICATION.scenario_table:
        return recipe | {"given": [SCENARIOS[name] | own.network for name in names]}
    size = {"network_class": own.name, "count": first - 1 + len(names)}
    return recipe | {"designed": size | HYPERCUBE | own.network}


def enough_scenarios(name, split):
    """An input function for a split's files. Only a target that needs the split is refused."""

    def files(wildcards):
        fewest = FEWEST_TRAINING_SCENARIOS if split == "train" else 1
        with refusing_bad_input():
            if len(scenario_names(split, fewest)) < fewest * len(TESTED_CLASSES):
                raise InputError(
                    f"{CLASSIFICATION.scenario_table}: each class needs at least "
                    f"{FEWEST_TRAINING_SCENARIOS} train scenarios and 1 test scenario"
                )
        return study_files(name, split)

    return files
