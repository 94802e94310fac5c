# What `sisnet compare` says of simulated pens, with transmission and without.

STUDIES_IN_A_JOB = 10


rule compare_studies:
    """Simulate some studies of every scenario, and weigh the true contacts in each."""
    output:
        answers="results/comparison/answers/{first,[0-9]+}.tsv",
    log:
        "results/logs/compare_studies/{first}.log",
    benchmark:
        "results/benchmarks/compare_studies/{first}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(600),
        runtime=minutes(20),
    params:
        code=code("comparison/compare_studies"),
        settings=settings.comparison.model_dump_json(),
        batch=STUDIES_IN_A_JOB,
        seed=settings.seed,
    script:
        "../scripts/comparison/compare_studies.py"


rule score_comparison:
    """Measure how often the factor claims transmission, and how often the intervals hold."""
    input:
        answers=expand(
            rules.compare_studies.output.answers,
            first=range(
                0, max(one.studies for one in settings.comparison.scenarios), STUDIES_IN_A_JOB
            ),
        ),
    output:
        **tables("comparison", "answers", "summary"),
        **figures("comparison", "factors"),
    log:
        "results/logs/score_comparison.log",
    benchmark:
        "results/benchmarks/score_comparison.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(5),
    params:
        code=code("comparison/score_comparison"),
    script:
        "../scripts/comparison/score_comparison.py"


REPORTED["comparison"] = list(rules.score_comparison.output)
