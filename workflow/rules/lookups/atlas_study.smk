# What the atlas study tests.

TESTED = [("atlas", population) for population in FRESH_SAMPLES["test"]] + [
    ("kde", settings.population)
]


def model_of(wildcards):
    return MODELS[wildcards.method]


def tested_files(pattern):
    return [
        path
        for method, population in TESTED
        for path in for_each_class(pattern, method=method, population=population)
    ]


def protocol_at_size(wildcards):
    """Fewer continuations where each is long; they are also more alike there."""
    affordable = max(2, FORECASTING.continuations * 1000 // int(wildcards.population))
    return PROTOCOL | {"continuations": min(affordable, FORECASTING.continuations)}


def forecast_per_class(wildcards):
    """None for all of them."""
    limits = {one.population: one.forecast_per_class for one in ATLAS.other_populations}
    return limits.get(int(wildcards.population))
