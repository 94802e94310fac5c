# Counts as they are collected, analysed with the observation model and ignoring it.


include: "lookups/observation.smk"


rule analyse_recordings:
    input:
        atlas=MODELS["atlas"],
    output:
        scores="results/observation/fresh/{network_class}-{first}.tsv",
        timing="results/observation/fresh/{network_class}-{first}_timing.tsv",
    log:
        "results/logs/analyse_recordings/{network_class}-{first}.log",
    benchmark:
        "results/benchmarks/analyse_recordings/{network_class}-{first}.tsv"
    wildcard_constraints:
        first=r"\d+",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(20),
    params:
        code=code("observation/analyse_recordings"),
        settings=OBSERVATION.model_dump(exclude={"fresh_per_class"}),
        batch=batch(RECORDED_PER_JOB, OBSERVATION.fresh_per_class),
        hypercube=HYPERCUBE,
    script:
        "../scripts/observation/analyse_recordings.py"


rule score_observation:
    input:
        scores=recorded_files(rules.analyse_recordings.output.scores),
        timing=recorded_files(rules.analyse_recordings.output.timing),
    output:
        **tables("observation", "summary", "matrices", "series_timing"),
        **figures("observation", "trends", "confusion"),
    log:
        "results/logs/score_observation.log",
    benchmark:
        "results/benchmarks/score_observation.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        code=code("observation/score_observation"),
    script:
        "../scripts/observation/score_observation.py"


REPORTED["observation"] = [*rules.score_observation.output]
