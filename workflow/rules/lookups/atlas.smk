# The atlas's lookup tables (sheets) and samples.

ATLAS = settings.atlas
EXTRA_CLASSES = {extra.name: extra for extra in ATLAS.extra_classes if extra.name not in CLASSES}
# All that the shipped atlas lacks.
ADDED_CLASSES = [name for name in CLASSES if name not in PUBLISHED_CLASSES] + list(EXTRA_CLASSES)


def sheet_files(name):
    if name in PUBLISHED_CLASSES:
        hubs = ATLAS.hub_populations if name == "barabasi_albert" else []
        populations = sorted({*ATLAS.populations, *hubs})
    elif name not in EXTRA_CLASSES:
        populations = sorted({*ATLAS.extra_populations, settings.population})
    else:
        populations = ["graphs"] if EXTRA_CLASSES[name].graphs else ATLAS.extra_populations
    return expand("results/atlas/sheets/{name}/{size}.npz", name=name, size=populations)


def sheets_of(names):
    """Named inputs: each class's files. No name of an input can hold all that a class's can."""
    return {f"sheets_{place}": sheet_files(name) for place, name in enumerate(names)}


def chosen_models(wildcards):
    added = [name for name in CHOSEN_CLASSES[wildcards.study] if name not in PUBLISHED_CLASSES]
    return {"atlas": SOURCE_ATLAS[wildcards.study], **sheets_of(added)}


def extra_graphs(wildcards):
    return EXTRA_CLASSES[wildcards.name].graphs


def sheet_recipe(wildcards):
    own = EXTRA_CLASSES.get(wildcards.name) or class_named(wildcards.name)
    return {
        "generator": own.generator or own.name,
        "options": own.options,
        "population": int(wildcards.population),
        "degrees": ATLAS.degrees,
        "events": ATLAS.events if own.name in PUBLISHED_CLASSES else ATLAS.extra_events,
        "seed": settings.seed,
    }


FAMILY = "results/atlas/family/{local_share}-{population}.npz"


def family_files():
    """Named inputs: for each share of local links, a file for each population."""
    shares = ATLAS.family.local_shares if ATLAS.family and ATLAS.family.rebuild else []
    return {
        f"family_{place}": expand(
            FAMILY, local_share=f"{share:g}", population=ATLAS.family.populations
        )
        for place, share in enumerate(shares)
    }


def family_recipe(wildcards):
    return ATLAS.family.model_dump(include={"degree_cvs", "degrees", "events"}) | {
        "local_share": float(wildcards.local_share),
        "population": int(wildcards.population),
        "seed": settings.seed,
    }


# Training scenarios in each class and outbreaks of each, by purpose and population. No two purposes
# share a scenario, and none shares one with a test.
LEARNING = {settings.population: (ATLAS.classifier.per_class, ATLAS.classifier.outbreaks)}
FRESH_SAMPLES = {
    "classifier": LEARNING,
    "training": LEARNING,
}
FRESH = "results/atlas/epidemics/{purpose}/{population}-{network_class}.npz"


def fresh_sample(wildcards):
    """What a user's method learns from has as many counts as it will be tested on."""
    count, outbreaks = FRESH_SAMPLES[wildcards.purpose][int(wildcards.population)]
    rows = {"counts": CLASSIFICATION.counts} if wildcards.purpose == "training" else {}
    return {"count": count, "outbreaks": outbreaks, "hypercube": hypercube_of(wildcards), **rows}


def fresh_files(purpose, classes):
    return for_each_class(FRESH, classes, purpose=purpose, population=list(FRESH_SAMPLES[purpose]))
