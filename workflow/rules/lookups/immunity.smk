# The SIR study's batches, and the published series that are at hand.

IMMUNITY = settings.immunity
OUTBREAKS_PER_JOB = 25
OUTBREAKS_PER_CLASS = {one.population: one.per_class for one in IMMUNITY.other_populations} | {
    settings.population: IMMUNITY.fresh_per_class
}
REAL_OUTBREAKS = IMMUNITY.real_files()


def outbreak_batch(wildcards):
    return batch(OUTBREAKS_PER_JOB, OUTBREAKS_PER_CLASS[int(wildcards.population)])(wildcards)


def outbreak_files(pattern):
    return [
        path
        for population, count in sorted(OUTBREAKS_PER_CLASS.items())
        for path in expand(pattern, population=population, first=range(0, count, OUTBREAKS_PER_JOB))
    ]
