# The batches of records in the checks of `exact`.

RECORDS_IN_A_JOB = 50
FITTED_RECORDS = "results/link_checks/answers/{part}-{first}.tsv"


def fitted_records(part):
    firsts = range(0, getattr(settings.link_checks, part), RECORDS_IN_A_JOB)
    return expand(FITTED_RECORDS, part=part, first=firsts)


def end_of_records(wildcards):
    total = getattr(settings.link_checks, wildcards.part)
    return min(int(wildcards.first) + RECORDS_IN_A_JOB, total)
