# The atlas's sheets and samples.

ATLAS = settings.atlas
EXTRA_CLASSES = {extra.name: extra for extra in ATLAS.extra_classes}
POOLED_OUTBREAKS = 5


def sheet_files(name):
    extra = EXTRA_CLASSES.get(name)
    if extra and extra.graphs:
        return [f"results/atlas/sheets/{name}/graphs.npz"]
    populations = ATLAS.extra_populations if extra else ATLAS.populations
    if name == "barabasi_albert":
        populations = sorted({*populations, *ATLAS.hub_populations})
    return [f"results/atlas/sheets/{name}/{population}.npz" for population in populations]


def extra_graphs(wildcards):
    return EXTRA_CLASSES[wildcards.name].graphs


def sheet_recipe(wildcards):
    extra = EXTRA_CLASSES.get(wildcards.name)
    return {
        "generator": extra.generator if extra else wildcards.name,
        "options": extra.options if extra else {},
        "population": int(wildcards.population),
        "degrees": ATLAS.degrees,
        "events": ATLAS.extra_events if extra else ATLAS.events,
        "seed": settings.seed,
    }


FAMILY = "results/atlas/family/{local_share}-{population}.npz"


def family_files():
    """A list for each share of local links, of a file for each population."""
    if not (ATLAS.family and ATLAS.family.rebuild):
        return []
    return [
        expand(FAMILY, local_share=f"{share:g}", population=ATLAS.family.populations)
        for share in ATLAS.family.local_shares
    ]


def family_recipe(wildcards):
    return ATLAS.family.model_dump(include={"degree_cvs", "degrees", "events"}) | {
        "local_share": float(wildcards.local_share),
        "population": int(wildcards.population),
        "seed": settings.seed,
    }


# Scenarios in each class and outbreaks of each, by purpose and population. No two purposes share
# a scenario, so the test takes no part in building or tuning.
FRESH_SAMPLES = {
    "test": {one.population: (one.per_class, one.outbreaks) for one in ATLAS.other_populations}
    | {settings.population: (ATLAS.fresh_per_class, POOLED_OUTBREAKS)},
    "calibration": {one.population: (one.per_class, 2) for one in ATLAS.calibration.samples},
    "classifier": {settings.population: (ATLAS.classifier.per_class, ATLAS.classifier.outbreaks)},
}
FRESH = "results/atlas/epidemics/{purpose}/{population}-{network_class}.npz"


def fresh_sample(wildcards):
    population = int(wildcards.population)
    count, outbreaks = FRESH_SAMPLES[wildcards.purpose][population]
    return {
        "count": count,
        "outbreaks": outbreaks,
        "hypercube": HYPERCUBE | {"population": population},
    }


def fresh_files(purpose, population=None):
    return for_each_class(FRESH, purpose=purpose, population=population or FRESH_SAMPLES[purpose])
