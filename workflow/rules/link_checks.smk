# How far `exact` can be believed on records of random design, and how much its intervals must widen.


include: "lookups/link_checks.smk"


rule fit_records:
    """Simulate some records of random design, and keep the chain's own intervals for each."""
    output:
        answers=FITTED_RECORDS,
    log:
        "results/logs/fit_records/{part}-{first}.log",
    benchmark:
        "results/benchmarks/fit_records/{part}-{first}.tsv"
    wildcard_constraints:
        part="training|test|independent",
        first="[0-9]+",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(700),
        runtime=minutes(20),
    params:
        code=code("link_checks/fit_records"),
        sizes=settings.link_checks.model_dump(include={"populations", "rows"}),
        stop=end_of_records,
        seed=settings.seed,
    script:
        "../scripts/link_checks/fit_records.py"


# At published size, this is the file that ships as reconstruction/exact/allowances.toml.
rule fit_allowances:
    """Find how much wider the intervals must be to hold the truth in the training records."""
    input:
        training=fitted_records("training"),
    output:
        allowances="results/link_checks/allowances.toml",
    log:
        "results/logs/fit_allowances.log",
    benchmark:
        "results/benchmarks/fit_allowances.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(400),
        runtime=minutes(5),
    params:
        code=code("link_checks/fit_allowances"),
    script:
        "../scripts/link_checks/fit_allowances.py"


rule score_link_checks:
    """Measure the widened intervals on other records, and count links among independent nodes."""
    input:
        allowances=rules.fit_allowances.output.allowances,
        test=fitted_records("test"),
        independent=fitted_records("independent"),
    output:
        **tables("link_checks", "answers", "coverage", "allowances", "seasons"),
    log:
        "results/logs/score_link_checks.log",
    benchmark:
        "results/benchmarks/score_link_checks.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(400),
        runtime=minutes(5),
    params:
        code=code("link_checks/score_link_checks"),
    script:
        "../scripts/link_checks/score_link_checks.py"


REPORTED["link_checks"] = list(rules.score_link_checks.output)
